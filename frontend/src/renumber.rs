//! Finds the line numbers that a line of Extended BASIC refers to, and changes them for RENUM.

use crate::Span;
use crate::extended::LEXICON;
use crate::microsoft::tokens::{Kind, Token};

/// The keywords after which numbers are line numbers.
const BEFORE_LINES: [&str; 13] = [
    "GOTO", "GOSUB", "THEN", "ELSE", "RUN", "LIST", "LLIST", "RESUME", "ERL", "DELETE", "EDIT",
    "RENUM", "AUTO",
];

/// `body`, with each line number in it replaced by what `renumber` gives.
pub fn rewrite(body: &[u8], mut renumber: impl FnMut(u32) -> u32) -> Vec<u8> {
    let tokens = LEXICON.tokenise(body, Span::new(0, body.len()));
    let (mut text, mut copied) = (Vec::new(), 0);
    for (index, number) in references(body, &tokens) {
        // In ON ERROR GOTO 0 and RESUME 0, the zero names no line.
        let mut before = tokens[..index].iter().rev().take(2);
        if number != 0 || !before.any(|token| token.is("ERROR") || token.is("RESUME")) {
            let place = tokens[index].span.range();
            text.extend(&body[copied..place.start]);
            text.extend(renumber(number.into()).to_string().bytes());
            copied = place.end;
        }
    }
    [&text, &body[copied..]].concat()
}

/// The index and value of each of the `tokens` of `text` that is a line number.
pub(crate) fn references(text: &[u8], tokens: &[Token]) -> Vec<(usize, u16)> {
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
