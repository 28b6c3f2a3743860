//! Cassette tapes that CSAVE recorded, as sources.

#[cfg(test)]
mod tests;

use super::Decoded;
pub use crate::tokens::format::Format;
use crate::{DIALECTS, Diagnostic, Dialect, Span};
use basicc_altair::tape::{self, ARRAY_HEADER, EXTENDED_MARKS, Found, Layout};

/// The last program on a tape, as text; `None` if `bytes` are not a tape with a program on it.
pub fn read(bytes: &[u8]) -> Option<Result<Decoded, String>> {
    // In a listing with parity bits, "SSS" looks like the mark of a program.
    let mut leader = bytes.iter().take_while(|&&byte| byte != tape::PROGRAM_MARK);
    if !bytes.starts_with(&ARRAY_HEADER) && leader.any(|byte| b"\r\n".contains(&(byte & 0x7F))) {
        return None;
    }
    let programs = tape::programs(bytes);
    let whole = programs.iter().rfind(|found| found.is_complete);
    let found = whole.or(programs.last().filter(|found| !found.program.lines.is_empty()))?;
    let name = found.program.name.escape_ascii();
    let warn = |message| Diagnostic::new("tape", message, Span::default());
    let warning = match programs.len() {
        _ if !found.is_complete => {
            Some(warn(format!("the tape ends or is damaged in program {name}")))
        }
        1 => None,
        count => Some(
            warn(format!(
                "of the {count} programs on the tape, this is the last whole one, {name}"
            ))
            .with_hint("for another, use CLOAD in `basicc repl --cassette FILE`"),
        ),
    };
    let dialect = Some(recorder_of(found).0);
    Some(text(found).map(|text| Decoded { text, dialect, warning }))
}

/// A recorded program as text, with a line feed after each line, or what is wrong with it.
pub fn text(found: &Found) -> Result<Vec<u8>, String> {
    let (_, format) = recorder_of(found);
    (format.text)(&found.program)
}

/// The dialect that is likeliest to have made a record, and its format.
fn recorder_of(found: &Found) -> (&'static Dialect, &'static Format) {
    let is_extended = |layout: Layout| layout.marks >= EXTENDED_MARKS;
    let differences = |&(_, Format { layout, .. }): &(_, &Format)| {
        (is_extended(*layout) != is_extended(found.layout), layout.address != found.layout.address)
    };
    let formats = DIALECTS.iter().filter_map(|&dialect| Some((dialect, dialect.tape?)));
    formats.min_by_key(differences).expect("some dialect has a cassette")
}
