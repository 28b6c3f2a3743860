//! Finds the line numbers that a line refers to.

use crate::Span;
use crate::program::line_number_at;
use crate::tokens::references::Reference;
use basicc_runtime::dialects::scanner::Cursor;

/// How a dialect names lines.
pub struct Jumps {
    /// The words that a line number can follow.
    pub words: &'static [&'static str],
    /// The marks that can enclose a string.
    pub quotes: &'static [u8],
    /// Whether a whole expression, up to a `;`, gives the line.
    pub are_computed: bool,
}

impl Jumps {
    /// The lines that `body` names.
    pub fn references(&self, body: &[u8]) -> Vec<Reference> {
        let (mut cursor, mut references) = (Cursor::new(body, 0), Vec::new());
        while !cursor.take("REM") {
            if self.words.iter().any(|word| cursor.take(word)) {
                references.extend(self.destination(&mut cursor));
                continue;
            }
            let Some(byte) = cursor.advance() else { break };
            if self.quotes.contains(&byte) {
                cursor.take_while(|&inside| inside != byte);
                cursor.advance();
            }
        }
        references
    }

    fn destination(&self, cursor: &mut Cursor) -> Option<Reference> {
        cursor.skip_blanks();
        let start = cursor.position;
        let number = line_number_at(cursor.take_while(u8::is_ascii_digit), false);
        let span = Span::new(start, cursor.position);
        if self.are_computed && !matches!(cursor.skip_blanks(), None | Some(b';')) {
            return Some(Reference::Computed);
        }
        number.map(|(number, _)| Reference::Line(number, span))
    }
}
