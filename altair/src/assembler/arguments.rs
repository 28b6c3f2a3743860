//! A macro's arguments, which are text: reading them, and putting them in its body.

use super::Syntax;
use super::lexer::{is_in_word, plain};
use crate::Diagnostic;
use alloc::vec::Vec;
use core::ops::Range;

pub(super) enum Argument {
    Text(Vec<u8>),
    /// The expression after a `%`, which stands for its value in decimal.
    Value(Range<usize>),
}

/// The arguments in `text` from `at` to its comment, each without one pair of angle brackets.
pub(super) fn split(
    text: &[u8],
    mut at: usize,
    syntax: Syntax,
) -> Result<Vec<Argument>, Diagnostic> {
    let mut arguments = Vec::new();
    loop {
        at = text.len() - text[at..].trim_ascii_start().len();
        let start = at;
        let argument = read(text, &mut at, syntax)?;
        let is_last = text.get(at) != Some(&b',');
        match text[start..at] {
            [] if is_last && arguments.is_empty() => {}
            [b'%', ..] => arguments.push(Argument::Value(start + 1..at)),
            _ => arguments.push(Argument::Text(argument)),
        }
        if is_last {
            return Ok(arguments);
        }
        at += 1;
    }
}

fn read(text: &[u8], at: &mut usize, syntax: Syntax) -> Result<Vec<u8>, Diagnostic> {
    let escape = if syntax == Syntax::Cpm { b'^' } else { b'!' };
    let (start, mut argument, mut depth, mut length) = (*at, Vec::new(), 0_usize, 0);
    while let Some((&byte, rest)) = text[*at..].split_first() {
        match byte {
            b',' | b';' if depth == 0 => break,
            b'\'' | b'"' if let Some(inside) = rest.iter().position(|&it| it == byte) => {
                argument.extend(&text[*at..][..inside + 2]);
                *at += inside + 1;
            }
            _ if byte == escape && !rest.is_empty() => {
                argument.push(rest[0]);
                *at += 1;
            }
            b'<' if depth > 0 || *at == start => {
                argument.extend((depth > 0).then_some(byte));
                depth += 1;
            }
            b'>' if depth > 0 => {
                depth -= 1;
                argument.extend((depth > 0).then_some(byte));
            }
            _ if syntax == Syntax::Cpm => argument.push(byte.to_ascii_uppercase()),
            _ => argument.push(byte),
        }
        *at += 1;
        if !byte.is_ascii_whitespace() {
            length = argument.len();
        }
    }
    if depth > 0 {
        return Err(Diagnostic::new(start..start + 1, "this bracket is not closed"));
    }
    argument.truncate(length);
    Ok(argument)
}

/// `text` with each parameter replaced by what `look_up` gives, or `None` if that passes `limit`
/// bytes. An `&` on either side of a parameter is dropped, and in a string there must be one
/// before it, or under CP/M after it.
pub(super) fn substitute<'a>(
    text: &[u8],
    syntax: Syntax,
    look_up: impl Fn(&str) -> Option<&'a [u8]>,
    limit: usize,
) -> Option<Vec<u8>> {
    let mut result = Vec::with_capacity(text.len());
    let (mut at, mut copied, mut quote) = (0, 0, None);
    while let Some(&byte) = text.get(at) {
        let start = at;
        at += 1;
        if quote == Some(byte) {
            quote = None;
        } else if matches!(byte, b'\'' | b'"') {
            quote = quote.or(Some(byte));
        } else if byte != b'$' && is_in_word(byte) {
            // The `$` that ends a CP/M message is no part of the word before it.
            at += text[at..].iter().take_while(|&&byte| is_in_word(byte)).count();
            at -= text[start + 1..at].iter().rev().take_while(|&&byte| byte == b'$').count();
            let (is_after, is_before) =
                (text[..start].ends_with(b"&"), text[at..].starts_with(b"&"));
            if (quote.is_none() || is_after || (is_before && syntax == Syntax::Cpm))
                && let Some(argument) = look_up(&plain(&text[start..at]))
            {
                result.extend(&text[copied..copied.max(start - usize::from(is_after))]);
                result.extend(argument);
                copied = at + usize::from(is_before);
                if result.len() > limit {
                    return None;
                }
            }
        }
    }
    result.extend(&text[copied..]);
    Some(result)
}
