//! Finds the line numbers that a line refers to.

use super::{Kind, Lexicon, Token};
use crate::Span;
use crate::program::line_number_at;

/// A line that a statement names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reference {
    /// The line of this number, whose digits are at this place.
    Line(u32, Span),
    /// A line that is known only when the statement runs.
    Computed,
}

/// The keywords after which numbers are line numbers.
const BEFORE_LINES: [&str; 14] = [
    "GOTO", "GOSUB", "THEN", "ELSE", "RUN", "LIST", "LLIST", "RESUME", "ERL", "DELETE", "EDIT",
    "RENUM", "AUTO", "RESTORE",
];

/// A line number among a line's tokens.
pub struct Numeral {
    /// The keyword that makes it one.
    pub keyword: &'static str,
    /// The index of its first token.
    pub index: usize,
    /// Its value.
    pub number: u16,
    /// Its digits.
    pub span: Span,
}

impl Lexicon {
    /// The lines that `body` names.
    pub fn references(&self, body: &[u8]) -> Vec<Reference> {
        let tokens = self.tokenise(body, Span::new(0, body.len()));
        // In ON ERROR GOTO 0 and RESUME 0, the zero names no line.
        let names_line = |numeral: &Numeral| {
            let mut before = tokens[..numeral.index].iter().rev().take(2);
            numeral.number != 0 || !before.any(|token| token.is("ERROR") || token.is("RESUME"))
        };
        let numerals = numerals(body, &tokens).into_iter().filter(names_line);
        numerals.map(|numeral| Reference::Line(numeral.number.into(), numeral.span)).collect()
    }
}

/// The line numbers among the `tokens` of `text`.
pub fn numerals(text: &[u8], tokens: &[Token]) -> Vec<Numeral> {
    let (mut numerals, mut keyword) = (Vec::<Numeral>::new(), None);
    let mut conditionals = Conditionals::default();
    for (index, token) in tokens.iter().enumerate() {
        let length = match token.kind {
            // Each digit is a token, unless the dialect converts numbers as a line is entered.
            _ if numerals.last().is_some_and(|last| token.span.start < last.span.end) => continue,
            Kind::Constant(_) => token.span.range().len(),
            Kind::Character(b'0'..=b'9') => text.len() - token.span.range().start,
            _ => {
                let is_between = [",", "-", "=", "<", ">"].iter().any(|mark| token.is(mark));
                let opening = BEFORE_LINES.into_iter().find(|word| token.is(word));
                let is_in_expression = conditionals.pass(&tokens[..index], token);
                keyword = keyword.filter(|_| is_between).or(opening.filter(|_| !is_in_expression));
                continue;
            }
        };
        let start = token.span.range().start;
        if let Some(keyword) = keyword
            && let Some((number, digits)) = line_number_at(&text[start..start + length], true)
            && let Ok(number) = number.try_into()
            && start + digits >= token.span.range().end
        {
            numerals.push(Numeral {
                keyword,
                index,
                number,
                span: Span::new(start, start + digits),
            });
        }
    }
    numerals
}

/// Follows the modified 8K BASIC's `A=IF B THEN 10 ELSE 20`, whose numbers are not lines.
#[derive(Default)]
struct Conditionals {
    /// How many such expressions have yet to come to their ELSE.
    open: usize,
    /// Whether the last token was a THEN or an ELSE of one.
    follows_arm: bool,
}

impl Conditionals {
    /// Goes past `token`, and tells whether it is the THEN or ELSE of an expression.
    fn pass(&mut self, earlier: &[Token], token: &Token) -> bool {
        let is_arm = self.open > 0 && (token.is("THEN") || token.is("ELSE"));
        let ends_statement = |last: &Token| [":", "THEN", "ELSE"].iter().any(|it| last.is(it));
        if token.is("IF") && (self.follows_arm || !earlier.last().is_none_or(ends_statement)) {
            self.open += 1;
        } else if token.is(":") {
            self.open = 0;
        } else if is_arm && token.is("ELSE") {
            self.open -= 1;
        }
        self.follows_arm = is_arm;
        is_arm
    }
}
