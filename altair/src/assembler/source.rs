//! Divides a source into statements.

use super::Syntax;
use crate::diagnostic::lines;
use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::Range;

/// A label, an operation and a comment, any of which may be missing.
#[derive(Clone)]
pub(super) struct Statement<'a> {
    /// Its text, after any parameters have been replaced.
    pub(super) text: Cow<'a, [u8]>,
    /// Where it was written.
    pub(super) span: Range<usize>,
    /// The line on which it was written, from 1.
    pub(super) row: usize,
}

pub(super) fn statements(source: &[u8], syntax: Syntax) -> Vec<Statement<'_>> {
    let mut statements = Vec::new();
    for (line, row) in lines(source).zip(1..) {
        let mut add = |span: Range<usize>| {
            statements.push(Statement { text: source[span.clone()].into(), span, row });
        };
        if syntax == Syntax::Standard {
            add(line);
            continue;
        }
        let mut start = line.start;
        while start <= line.end {
            start += number_length(&source[start..line.end]);
            let end = start + cpm_statement_length(&source[start..line.end]);
            add(start..end);
            start = end + 1;
        }
    }
    statements
}

/// How much of `text` is a line number, or the indentation of a comment that starts with `*`.
fn number_length(text: &[u8]) -> usize {
    let digits = text.trim_ascii_start();
    let rest = &digits[digits.iter().take_while(|byte| byte.is_ascii_digit()).count()..];
    match rest {
        _ if rest.trim_ascii_start().starts_with(b"*") => {
            text.len() - rest.trim_ascii_start().len()
        }
        _ if rest.len() == digits.len() => 0,
        // What follows one blank is still in the first column.
        [b' ', after @ ..] => text.len() - after.len(),
        _ => text.len() - rest.len(),
    }
}

/// Under CP/M a `!` ends a statement, even in its comment, though not in a string.
pub(super) fn cpm_statement_length(text: &[u8]) -> usize {
    let (mut quote, mut is_comment) = (None, text.starts_with(b"*"));
    for (at, &byte) in text.iter().enumerate() {
        match (byte, quote) {
            (b'!', None) => return at,
            (b';', None) => is_comment = true,
            (b'\'' | b'"', None) if !is_comment => quote = Some(byte),
            _ if quote == Some(byte) => quote = None,
            _ => {}
        }
    }
    text.len()
}
