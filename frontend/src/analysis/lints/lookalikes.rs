//! Letters typed or scanned for digits, and digits for letters.

use crate::analysis::words::{Kind, Line, Word};
use crate::source::looks::digit_like;
use crate::{Diagnostic, Span};

/// The misread words in a line, in order.
pub fn find(line: &Line, keywords: &[&str]) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for (index, word) in line.words.iter().enumerate() {
        let next = line.words.get(index + 1).filter(|next| word.touches(next));
        // Tiny BASIC needs nothing between a condition and the assignment that it governs.
        let is_assigned = line.words.get(index + 2).is_some_and(|after| after.text == b"=");
        found.extend(match (word.kind, next) {
            (Kind::Number, Some(next))
                if next.kind == Kind::Name && (line.is_faulty || !is_assigned) =>
            {
                // `2I` is more often a missing `*` than 21.
                let text = [word.text, next.text].concat();
                number(&text, word.span.to(next.span)).filter(|_| next.text != b"I")
            }
            (Kind::Item, _) if is_among_numbers(line) => number(word.text.trim_ascii(), word.span),
            (Kind::Name, _) if line.is_faulty => keyword(word, keywords),
            _ => None,
        });
    }
    found
}

/// `text` with digits for the letters that look like them, if that makes it a number.
pub fn as_number(text: &[u8]) -> Option<String> {
    let digit = |&byte: &u8| match byte {
        b'0'..=b'9' | b'.' | b'-' => Some(char::from(byte)),
        _ => digit_like(byte).map(char::from),
    };
    text.iter().map(digit).collect()
}

fn number(text: &[u8], span: Span) -> Option<Diagnostic> {
    let letter = text.iter().copied().find(|&byte| digit_like(byte).is_some())?;
    let meant = as_number(text).filter(|_| text.iter().any(u8::is_ascii_digit))?;
    let message = format!("`{}` has the letter {}", String::from_utf8_lossy(text), letter as char);
    Some(Diagnostic::new("lookalike", message, span).with_hint(format!("did you mean {meant}?")))
}

fn is_among_numbers(line: &Line) -> bool {
    let mut items = line.words.iter().filter(|word| word.kind == Kind::Item);
    items.all(|item| as_number(item.text.trim_ascii()).is_some())
}

/// As in `GOT0`, `PR1NT` or `PRlNT`.
fn keyword(word: &Word, keywords: &[&str]) -> Option<Diagnostic> {
    let resembles = |keyword: &&&str| {
        let alike = |(&typed, meant): (&u8, u8)| {
            typed.eq_ignore_ascii_case(&meant)
                || matches!((typed, meant), (b'0', b'O') | (b'1' | b'l', b'I') | (b'1', b'L'))
        };
        let is_whole =
            word.text.get(keyword.len()..).is_some_and(|rest| keyword.len() > 2 || rest.is_empty());
        let is_misread = !word.text.to_ascii_uppercase().starts_with(keyword.as_bytes());
        is_whole && is_misread && word.text.iter().zip(keyword.bytes()).all(alike)
    };
    let meant = keywords.iter().find(resembles)?;
    let message = format!("`{}` has a character misread", word.spelling());
    Some(
        Diagnostic::new("lookalike", message, word.span)
            .with_hint(format!("did you mean {meant}?")),
    )
}
