//! What belongs to the BASICs that basicc lacks, and whose it is.

use super::words::{Kind, Line, Word};
use crate::source::looks::{Looks, is_among};

/// Words of other BASICs: the words, whose they are, and what to do about one.
type Entry = (&'static str, &'static str, &'static str);

const NO_SCREEN: &str = "the terminal only prints lines, so remove it";
const NO_GRAPHICS: &str = "there are no graphics or sounds here";
const USE_GOTO: &str = "write it with IF and GOTO";
const USE_LOOPS: &str = "write it with FOR loops";

#[rustfmt::skip]
const STATEMENTS: &[Entry] = &[
    ("CLS", "TRS-80 BASIC and GW-BASIC", NO_SCREEN),
    ("LOCATE COLOR SCREEN KEY VIEW", "GW-BASIC", NO_SCREEN),
    ("PSET PRESET CIRCLE PAINT DRAW BEEP SOUND PLAY", "GW-BASIC", NO_GRAPHICS),
    ("SET RESET", "TRS-80 BASIC", NO_GRAPHICS),
    ("HOME HTAB VTAB TEXT INVERSE NORMAL FLASH", "Applesoft", NO_SCREEN),
    ("GR HGR HGR2 HPLOT HLIN VLIN PLOT", "Applesoft", NO_GRAPHICS),
    ("ONERR", "Applesoft", "write ON ERROR"),
    ("GET", "Commodore BASIC and Applesoft", "read a key with BASIC-80's INPUT$(1) or INKEY$"),
    ("SYS", "Commodore BASIC", "it calls 6502 code, which cannot run here"),
    ("GRAPHICS SETCOLOR DRAWTO POSITION", "Atari BASIC", NO_GRAPHICS),
    ("BORDER PAPER INK", "Sinclair BASIC", NO_SCREEN),
    ("VDU MODE COLOUR", "BBC BASIC", NO_SCREEN),
    ("REPEAT UNTIL", "BBC BASIC", USE_GOTO),
    ("ENDPROC LOCAL", "BBC BASIC", "write it with GOSUB"),
    ("DO LOOP SELECT CASE EXIT ELSEIF ENDIF", "QuickBASIC", USE_GOTO),
    ("SUB FUNCTION DECLARE", "QuickBASIC", "write it with GOSUB"),
    ("CONST", "QuickBASIC", "remove the word"),
    ("MAT CHANGE", "Dartmouth BASIC and the minicomputers' BASICs", USE_LOOPS),
    ("LINPUT", "Dartmouth BASIC and the minicomputers' BASICs", "write LINE INPUT"),
    ("FNEND", "Dartmouth BASIC and the minicomputers' BASICs", "a DEF here has one line"),
    ("FILL", "North Star BASIC", "write POKE"),
    ("FILE", "CBASIC", "write OPEN"),
];

#[rustfmt::skip]
const VALUES: &[Entry] = &[
    ("ZER CON IDN TRN INV DET", "the MAT statements of Dartmouth BASIC", USE_LOOPS),
    ("PI", "DEC, BBC and Sinclair BASIC", "set it to 3.14159 first"),
    ("TIMER TIME$ DATE$", "GW-BASIC", "there is no clock here"),
    ("TI TI$", "Commodore BASIC", "there is no clock here"),
    ("CSRLIN POINT", "GW-BASIC", "there is no screen to read here"),
    ("PDL SCRN", "Applesoft", NO_GRAPHICS),
    ("UCASE$ LCASE$ LTRIM$ RTRIM$", "QuickBASIC", "write it with MID$ and a loop"),
    ("SEG$", "DEC and TI BASIC", "write it with MID$"),
    ("EXAM", "North Star BASIC", "write PEEK"),
    ("LN", "BBC and Sinclair BASIC", "write LOG"),
    ("ASN ACS", "BBC and Sinclair BASIC", "write it with ATN"),
];

/// What to say of `word`, if it opens a statement of another BASIC.
pub fn statement(word: &[u8]) -> Option<String> {
    describe(STATEMENTS, word)
}

/// What to say of `word`, if it is a function or a constant of another BASIC.
pub fn value(word: &[u8]) -> Option<String> {
    describe(VALUES, word)
}

/// The hint for a fault at `position`, if its statement is another BASIC's. `keywords` are the
/// program's own.
pub fn explain(line: &Line, position: u32, keywords: &[&str]) -> Option<String> {
    let opens = |word: &&Word| word.text == b":" || word.is("THEN") || word.is("ELSE");
    let opener = line.words.iter().filter(opens).rfind(|word| word.span.end <= position);
    let text = line.text_from(opener.or(line.words.first())?.span.end).trim_ascii_start();
    let word = text.split(|byte| !byte.is_ascii_alphabetic()).next()?;
    let is_own = keywords.iter().any(|keyword| keyword.as_bytes().eq_ignore_ascii_case(word));
    let after = Looks(text[word.len()..].trim_ascii_start());
    let is_print = word.eq_ignore_ascii_case(b"PRINT");
    let hint = match text.first()? {
        _ if backslash(line).is_some() => BACKSLASH,
        b'!' => "`!` is PRINT in North Star BASIC, and REM in DEC's: write the word",
        _ if is_print && after.0.starts_with(b"@") => {
            "PRINT @ belongs to TRS-80 BASIC: the terminal only prints lines, so remove the place"
        }
        _ if is_own || Looks(text).is_assignment() => return None,
        _ => return statement(word),
    };
    Some(hint.into())
}

/// What to say of a [`backslash`].
pub const BACKSLASH: &str =
    "`\\` between statements belongs to DEC and North Star BASIC: write `:`";

/// The first `\` that stands between statements. Extended BASIC takes `A=1\B=2` for a division.
pub fn backslash<'a>(line: &'a Line) -> Option<&'a Word<'a>> {
    const OPENERS: &str =
        "PRINT INPUT IF FOR NEXT GOTO GOSUB RETURN LET READ DIM ON END STOP REM RESTORE";
    let mut is_condition = false;
    line.words.iter().find(|word| {
        if let Kind::Keyword(keyword) = word.kind {
            is_condition |= matches!(keyword, "IF" | "WHILE");
            is_condition &= !matches!(keyword, "THEN" | "GOTO");
        }
        is_condition &= word.text != b":";
        let rest = Looks(line.text_from(word.span.end).trim_ascii_start());
        let opener = rest.0.split(|byte| !byte.is_ascii_alphabetic()).next().unwrap_or_default();
        word.text == b"\\" && (is_among(opener, OPENERS) || !is_condition && rest.is_assignment())
    })
}

fn describe(entries: &[Entry], word: &[u8]) -> Option<String> {
    let (_, owner, cure) = entries.iter().find(|(words, ..)| is_among(word, words))?;
    Some(format!("{} belongs to {owner}: {cure}", String::from_utf8_lossy(word).to_uppercase()))
}
