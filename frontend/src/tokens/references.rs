//! Finds the line numbers that a line refers to.

use super::{Kind, Token};

/// The keywords after which numbers are line numbers.
const BEFORE_LINES: [&str; 13] = [
    "GOTO", "GOSUB", "THEN", "ELSE", "RUN", "LIST", "LLIST", "RESUME", "ERL", "DELETE", "EDIT",
    "RENUM", "AUTO",
];

/// The index and value of each of the `tokens` of `text` that is a line number.
pub fn references(text: &[u8], tokens: &[Token]) -> Vec<(usize, u16)> {
    let mut expects_lines = false;
    let reference = |(index, token): (usize, &Token)| {
        if let Kind::Constant(_) = token.kind {
            let digits = String::from_utf8_lossy(&text[token.span.range()]).replace(' ', "");
            return digits.parse().ok().filter(|_| expects_lines).map(|number| (index, number));
        }
        let is_between = [",", "-", "=", "<", ">"].iter().any(|mark| token.is(mark));
        expects_lines =
            expects_lines && is_between || BEFORE_LINES.iter().any(|word| token.is(word));
        None
    };
    tokens.iter().enumerate().filter_map(reference).collect()
}
