//! Changes the line numbers that a line of Extended BASIC refers to, for RENUM.

use crate::Span;
use crate::dialects::microsoft::altair_extended::LEXICON;
use crate::tokens::references::references;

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
