//! The evidence that is a rare dialect's own.
//!
//! These dialects let much through, so that one takes a line is no sign that the line was written
//! for it. A mark is looked for only in a line that its dialect takes and Microsoft's do not.

use crate::analysis::misread;
use crate::analysis::words::{Kind, Line, Word};

/// What a mark is worth that only its dialect has. A dialect needs at least so much.
pub const OWN: usize = 3;

/// What one is worth that a slip of the finger gives as well, so that it counts only as a habit.
const HABIT: usize = 1;

/// Something that a line may have.
pub struct Mark {
    pub weight: usize,
    /// What it is, for the user.
    pub description: &'static str,
    pub is_in: fn(&Line) -> bool,
}

/// The rare dialects, in the order in which a tie is settled, with their weightier marks first.
pub const RARE: [(&str, &[Mark]); 4] =
    [("altair-8k-mods", MODS), ("scelbal", SCELBAL), ("tiny", TINY), ("microworld", MICROWORLD)];

const MODS: &[Mark] = &[
    own("MIN or MAX", |line| has_any(line, &["MIN", "MAX"])),
    own("UPPER$ or HEXV", |line| has_any(line, &["UPPER$", "HEXV"])),
    own("MEM or PORT", |line| has_any(line, &["MEM", "PORT"])),
    own("SET or PLOT", |line| has_any(line, &["SET", "PLOT"])),
    own("INPUT PROMPT or INPUT LINE", |line| {
        has_any(line, &["INPUT"]) && has_any(line, &["PROMPT", "LINE"])
    }),
    own("IF inside an expression", |line| {
        let opens = |word: &Word| word.text == b":" || word.is("THEN") || word.is("ELSE");
        line.words[1..].windows(2).any(|pair| pair[1].is("IF") && !opens(&pair[0]))
    }),
    habit("a keyword cut short", |line| {
        line.words.iter().any(|word| word.kind == Kind::Name && word.text.len() > 2)
    }),
];

const SCELBAL: &[Mark] = &[SINGLE_QUOTES, own("CHR or UDF", |line| has_any(line, &["CHR", "UDF"]))];

const TINY: &[Mark] = &[
    SINGLE_QUOTES,
    own("the array `@`", |line| has_sign(line, b"@")),
    own("a keyword cut short by a full stop", |line| {
        has_pair(line, |one, next| one.kind == Kind::Name && next.text.starts_with(b"."))
    }),
    own("`;` between statements", |line| has_sign(line, b";")),
    own("`#`", |line| has_sign(line, b"#")),
    own("SIZE", |line| has_any(line, &["SIZE"])),
    own("a jump to a formula", |line| {
        let jump = line.words.iter().skip_while(|word| !word.is("GOTO") && !word.is("GOSUB"));
        jump.skip(1).any(|word| word.kind != Kind::Number)
    }),
    own("`,` between assignments", |line| {
        line.words.windows(3).any(|run| run[0].text == b"," && run[2].text == b"=")
    }),
    CHAINED_IFS,
    NO_THEN,
    habit("INPUT without `;` after its text", |line| has_any(line, &["INPUT"])),
];

const MICROWORLD: &[Mark] = &[
    own("POKE or CALL with parentheses", |line| {
        has_pair(line, |one, next| (one.is("POKE") || one.is("CALL")) && next.text == b"(")
    }),
    own("PR for PRINT", |line| {
        has_pair(line, |one, next| one.is("PR") && !(one.touches(next) && next.kind == Kind::Name))
            || line.words.last().is_some_and(|last| last.is("PR"))
    }),
    own("a channel", |line| misread::channel(line).is_some()),
    CHAINED_IFS,
    NO_THEN,
];

const SINGLE_QUOTES: Mark = own("text in single quotes", |line| line.remark.starts_with(b"'"));

const NO_THEN: Mark = habit("IF without THEN", |line| missing_thens(line) > 0);

const CHAINED_IFS: Mark = own("one IF straight after another", |line| missing_thens(line) > 1);

const fn own(description: &'static str, is_in: fn(&Line) -> bool) -> Mark {
    Mark { weight: OWN, description, is_in }
}

const fn habit(description: &'static str, is_in: fn(&Line) -> bool) -> Mark {
    Mark { weight: HABIT, description, is_in }
}

fn missing_thens(line: &Line) -> usize {
    let count = |keyword| line.words.iter().filter(|word| word.is(keyword)).count();
    count("IF").saturating_sub(count("THEN"))
}

fn has_any(line: &Line, keywords: &[&str]) -> bool {
    line.words.iter().any(|word| keywords.iter().any(|keyword| word.is(keyword)))
}

fn has_sign(line: &Line, sign: &[u8]) -> bool {
    line.words.iter().any(|word| word.text == sign)
}

fn has_pair(line: &Line, is_wanted: impl Fn(&Word, &Word) -> bool) -> bool {
    line.words.windows(2).any(|pair| is_wanted(&pair[0], &pair[1]))
}
