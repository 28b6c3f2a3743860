//! Cassette tapes: one that CSAVE recorded as a source, and the statements CSAVE and CLOAD.

mod crunch;
mod format;
mod statements;
#[cfg(test)]
mod tests;

pub use format::Format;
pub(crate) use format::{EIGHT_K, EIGHT_K_3_2, EXTENDED};
pub(crate) use statements::{load_array, load_program, save_array, save_program};

use crate::source::Decoded;
use crate::{Diagnostic, Span};
use basicc_altair::tape::{self, ARRAY_HEADER, Found};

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
    let dialect = Some(Format::of_record(found).0);
    Some(text(found).map(|text| Decoded { text, dialect, warning }))
}

/// A recorded program as text, with a line feed after each line, or what is wrong with it.
pub fn text(found: &Found) -> Result<Vec<u8>, String> {
    let (_, format) = Format::of_record(found);
    (format.text)(&found.program)
}
