//! From a file as someone saved it to a clean [`Listing`](crate::Listing).
//!
//! Every line of the file stays a line of the text, so that diagnostics can point into the file.

mod encoding;
mod joined;
mod layout;
mod lines;
pub(crate) mod looks;
mod markup;
mod regions;
mod repair;
pub(crate) mod saved;
pub mod tape;
#[cfg(test)]
mod tests;
mod typography;

use crate::{Diagnostic, Dialect, Span};
pub use basicc_program::line_number_at;
pub(crate) use layout::opening_lines;
pub use lines::{Split, split};
pub use repair::{Repair, repair};
pub use saved::{Expected, FITS_BOTH};

/// The largest source file, in bytes.
pub const LARGEST_SOURCE: usize = 2 << 20;

/// The longest line, in bytes.
pub const LONGEST_LINE: usize = 4096;

/// The codes of the diagnostics that say only what was done, and not what is wrong.
pub const NOTES: [&str; 2] = [lines::SKIPPED_TEXT, repair::FIXED];

/// A file's text.
pub struct Decoded {
    /// The text, with a line feed after each line. It is UTF-8 if the file was text.
    pub text: Vec<u8>,
    /// The dialect, if the file's format tells it.
    pub dialect: Option<&'static Dialect>,
    /// What had to be guessed.
    pub warning: Option<Diagnostic>,
}

/// Why a file has no text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unreadable {
    /// It is larger than [`LARGEST_SOURCE`].
    TooLarge,
    /// It is not text, nor any saved form of a program.
    Binary,
    /// It is the kind of document or archive named, and may have a listing inside.
    Container(&'static str),
    /// It is a saved program, with the fault described.
    Damaged(String),
}

impl std::fmt::Display for Unreadable {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::TooLarge => {
                write!(
                    formatter,
                    "the file is larger than the limit of {} MiB",
                    LARGEST_SOURCE >> 20
                )
            }
            Self::Container(kind) => {
                write!(formatter, "this is {kind}: save the listing in it as plain text")
            }
            Self::Damaged(fault) => formatter.write_str(fault),
            Self::Binary => formatter.write_str("this is a binary file, not a BASIC listing"),
        }
    }
}

/// Reads a file in any of the forms in which listings are saved.
pub fn decode(bytes: &[u8]) -> Result<Decoded, Unreadable> {
    decode_as(bytes, Expected::default())
}

/// The same, where something is known of the dialect. That settles whose a saved program is.
pub fn decode_as(bytes: &[u8], expected: Expected) -> Result<Decoded, Unreadable> {
    if bytes.len() > LARGEST_SOURCE {
        return Err(Unreadable::TooLarge);
    }
    if let Some(kind) = markup::container(bytes) {
        return Err(Unreadable::Container(kind));
    }
    if let Some(decoded) = tape::read(bytes) {
        return decoded.map_err(Unreadable::Damaged);
    }
    if let Some(decoded) = saved::read(bytes, expected) {
        return decoded.map_err(Unreadable::Damaged);
    }
    let characters = encoding::characters(bytes).ok_or(Unreadable::Binary)?;
    let text = markup::without_html(&characters.text).ok_or(Unreadable::Container("a web page"))?;
    let text = typography::plain(&text, expected.keeps_blanks());
    let foreign = text.char_indices().find(|(_, character)| !character.is_ascii());
    let warning = foreign.filter(|_| characters.is_guessed).map(|(start, character)| {
        let span = Span::new(start, start + character.len_utf8());
        Diagnostic::new("encoding", "the file is not UTF-8, and is read as Latin-1", span)
            .with_hint("if this character is wrong, save the file as UTF-8")
    });
    Ok(Decoded { text: text.into_bytes(), dialect: None, warning })
}

/// The span of each line of `text`, without its line feed.
pub fn physical_lines(text: &[u8]) -> impl Iterator<Item = Span> {
    let mut start = 0;
    text.split(|&byte| byte == b'\n').map(move |line| {
        let span = Span::new(start, start + line.len());
        start += line.len() + 1;
        span
    })
}
