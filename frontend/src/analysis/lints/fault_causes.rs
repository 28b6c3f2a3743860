//! Faults that come of a later BASIC's habits, or of lines that copying has run together.

use super::words::{Kind, Line, Word};

/// Statements that none of the dialects has, and what to do about each.
const LATER_STATEMENTS: [(&[&str], &str); 4] = [
    (&["RANDOMIZE"], "remove it, as RND starts afresh in each run at a terminal"),
    (&["WHILE", "WEND", "REPEAT", "UNTIL", "LOOP"], "write the loop with IF and GOTO"),
    (&["CLS", "HOME", "LOCATE", "COLOR", "SCREEN"], "the terminal only prints lines, so remove it"),
    (&["OPTION"], "remove it, as the lowest subscript is fixed"),
];

/// The hint for a fault at `position` in `listing`, if its statement is from a later BASIC.
pub fn later_basic(listing: &[u8], line: &Line, position: u32) -> Option<String> {
    let opens = |word: &&Word| word.text == b":" || word.kind == Kind::Keyword("THEN");
    let opener = line.words.iter().filter(opens).rfind(|word| word.span.end <= position);
    let start = opener.or(line.words.first())?.span.end;
    let statement = listing[start as usize..line.span.end as usize].trim_ascii_start();
    let length = statement.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    if matches!(statement[length..].trim_ascii_start(), [b'=' | b'$' | b'(', ..]) {
        return None;
    }
    let word = String::from_utf8_lossy(&statement[..length]).to_uppercase();
    let (_, cure) = LATER_STATEMENTS.iter().find(|(words, _)| words.contains(&&*word))?;
    Some(format!("{word} is from another BASIC: {cure}"))
}

/// The hint for `**`.
pub fn power(line: &Line) -> Option<String> {
    let is_power = |pair: &[Word]| pair.iter().all(|word| word.text == b"*");
    line.words.windows(2).any(is_power).then(|| "a power is written with `^`".into())
}

/// The hint for a line that holds a greater line number with a statement after it.
pub fn joined_lines(line: &Line) -> Option<String> {
    const OPENERS: [&str; 9] =
        ["PRINT", "INPUT", "IF", "FOR", "NEXT", "LET", "DIM", "RETURN", "END"];
    line.words.windows(2).find_map(|pair| {
        let number = pair[0].spelling().parse::<u32>().ok().filter(|&it| it > line.number)?;
        matches!(pair[1].kind, Kind::Keyword(keyword) if OPENERS.contains(&keyword))
            .then(|| format!("if line {number} has been joined to this one, part the two"))
    })
}
