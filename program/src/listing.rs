//! A decoded source, split into numbered lines.

use crate::{Diagnostic, Span};
use basicc_runtime::{Image, Line};

/// What a parser reads.
#[derive(Clone, Debug, Default)]
pub struct Listing {
    /// The source file's name, without its folder.
    pub name: String,
    /// The decoded text, with a line feed after each line. Spans are offsets into it.
    pub text: Vec<u8>,
    /// The program's lines, in the order of their numbers, each number once.
    pub lines: Vec<ListedLine>,
}

/// A numbered line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ListedLine {
    /// Its number; [`Line::DIRECT`] for a last line that the prompt obeys at once.
    pub number: u32,
    /// The whole line, from its number on.
    pub span: Span,
    /// What follows the number.
    pub body: Span,
}

impl Listing {
    /// The listing as the runtime keeps it.
    pub fn image(&self) -> Image {
        let located = |line: &ListedLine| {
            let Span { start, end } = line.span;
            Line { number: line.number, start, end }
        };
        let mut lines: Vec<_> = self.lines.iter().map(located).collect();
        lines.sort_by_key(|line| line.start);
        Image { name: self.name.clone(), listing: self.text.clone(), lines, resources: Vec::new() }
    }

    /// The diagnostic for a jump, at `span`, to a line that is not there.
    pub fn missing_line(&self, number: u32, span: Span) -> Diagnostic {
        let diagnostic =
            Diagnostic::new("missing-line", format!("there is no line {number}"), span);
        let after = self.lines.partition_point(|line| line.number < number);
        let neighbours = self.lines[after.saturating_sub(1)..].iter().take(2);
        match neighbours.min_by_key(|line| line.number.abs_diff(number)) {
            Some(nearest) => {
                diagnostic.with_hint(format!("the nearest is line {}", nearest.number))
            }
            None => diagnostic,
        }
    }
}

/// The line number that `text` starts with, which stops growing at `u32::MAX`, and its length.
pub fn line_number_at(text: &[u8], skips_blanks: bool) -> Option<(u32, usize)> {
    let run =
        text.iter().take_while(|&&byte| byte.is_ascii_digit() || skips_blanks && byte == b' ');
    let length = text[..run.count()].iter().rposition(u8::is_ascii_digit)? + 1;
    let digits = text[..length].iter().filter_map(|&byte| char::from(byte).to_digit(10));
    let append = |number: u32, digit| number.saturating_mul(10).saturating_add(digit);
    Some((digits.fold(0, append), length))
}
