//! A fault found in assembly source or Intel HEX.

use alloc::string::String;
use core::ops::Range;

/// A fault in a file, with enough to point at it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// The bytes of the file that are at fault.
    pub span: Range<usize>,
    /// What is wrong.
    pub message: String,
    /// What might put it right.
    pub hint: Option<String>,
}

impl Diagnostic {
    pub(crate) fn new(span: Range<usize>, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), hint: None }
    }

    pub(crate) fn with_hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    /// The line of `source` on which the fault starts, counted from 1.
    pub fn line_number(&self, source: &[u8]) -> usize {
        lines(source).take_while(|line| line.start <= self.span.start).count().max(1)
    }
}

/// The spans of a text's lines, which end in CR, LF or both. Ctrl-Z ends the text, as under CP/M.
pub(crate) fn lines(source: &[u8]) -> impl Iterator<Item = Range<usize>> {
    const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";
    let length = source.iter().position(|&byte| byte == 0x1A).unwrap_or(source.len());
    let mut next = if source.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
    core::iter::from_fn(move || {
        let start = next;
        let rest = source.get(start..length).filter(|rest| !rest.is_empty())?;
        let end = start + rest.iter().take_while(|byte| !b"\r\n".contains(byte)).count();
        next = end + if source[end..].starts_with(b"\r\n") { 2 } else { 1 };
        Some(start..end)
    })
}
