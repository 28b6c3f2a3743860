//! The dialect that a text names for itself.

use crate::source;
use crate::{DIALECTS, Diagnostic, Dialect, Span};

/// The dialect named by a shebang or by a remark on the first line: `REM DIALECT: TINY`,
/// `REM --dialect tiny` or just `REM TINY`.
pub fn named_in(text: &[u8]) -> Option<Result<&'static Dialect, Diagnostic>> {
    source::opening_lines(text).into_iter().find_map(|span| {
        let line = String::from_utf8_lossy(&text[span.range()]).to_lowercase();
        let line = line.trim_start_matches(|c: char| c.is_ascii_digit() || c.is_whitespace());
        named_by(line.strip_prefix("rem").or_else(|| line.strip_prefix(['#', '\'']))?, span)
    })
}

fn named_by(remark: &str, span: Span) -> Option<Result<&'static Dialect, Diagnostic>> {
    let Some((_, rest)) = remark.split_once("dialect") else {
        return Dialect::named(remark.trim()).map(Ok);
    };
    let name = rest.split([' ', ':', '=', ',', ';']).find(|word| !word.is_empty())?;
    let unknown = || {
        let known: Vec<_> = DIALECTS.iter().map(|dialect| dialect.name()).collect();
        Diagnostic::new("unknown-dialect", "no dialect has this name", span)
            .with_hint(format!("the dialects are {}", known.join(", ")))
    };
    let found = Dialect::named(name.trim_end_matches('.')).ok_or_else(unknown);
    // Without a colon, the word may be part of a sentence.
    (found.is_ok() || rest.starts_with([':', '='])).then_some(found)
}
