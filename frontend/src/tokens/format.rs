//! How each original with a cassette kept a program in memory, and so on tape.

use super::Lexicon;
use basicc_altair::tape::{Layout, Program};

/// The form of a program on tape.
pub struct Format {
    pub(crate) layout: Layout,
    pub(crate) lexicon: &'static Lexicon,
    /// The bytes that stand for a keyword or an operator.
    pub(crate) token: fn(&[u8]) -> Option<Vec<u8>>,
    /// The text of a program, with a line feed after each line, or what is wrong with it.
    pub(crate) text: fn(&Program) -> Result<Vec<u8>, String>,
}
