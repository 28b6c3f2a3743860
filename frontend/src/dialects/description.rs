//! What the frontend needs to know about a dialect.

use crate::Listing;
use crate::editing::prompt;
use crate::program::{Program, Rules};
use crate::source::saved::Saved;
use crate::tokens::format::Format;
use crate::tokens::references::Reference;
use basicc_runtime::stack::LoopRules;

/// The compile-time half of a dialect's description.
pub struct Dialect {
    /// The run-time half, which has the name.
    pub runtime: &'static basicc_runtime::Dialect,
    /// What the original was, in a few words.
    pub title: &'static str,
    /// The greatest line number.
    pub last_line: u32,
    /// Whether, in a file, a line's number goes on past blanks, so that `2 0 END` is line 20.
    pub line_numbers_hold_blanks: bool,
    /// Whether, in a text file, the blanks at a line's end belong to a string that is left open.
    /// BASIC-80 saved such files itself; the others' were typed up or scanned, and may be padded.
    pub(crate) open_strings_hold_blanks: bool,
    /// How FOR, NEXT, GOSUB and RETURN treat the stack.
    pub loops: LoopRules,
    /// Its prompt and commands.
    pub prompt: prompt::Style,
    /// How CSAVE records a program, if it has CSAVE.
    pub tape: Option<&'static Format>,
    /// A file in the form that its SAVE writes, or what is wrong with it; `None` for other files.
    pub(crate) saved: SavedReader,
    /// The lines that the text after a line's number names, for RENUM.
    pub(crate) references: fn(&[u8]) -> Vec<Reference>,
    /// Its statements, functions and operators that are words, in capitals.
    pub keywords: fn() -> Vec<&'static str>,
    /// Its parser. However faulty the listing, the result is a program, which lists the faults.
    pub parse: fn(&Listing) -> Program,
}

type SavedReader = fn(&[u8]) -> Option<Result<Saved, String>>;

impl Dialect {
    /// The name that `--dialect` takes.
    pub fn name(&self) -> &'static str {
        self.runtime.name
    }
}

impl From<&Dialect> for Rules {
    fn from(dialect: &Dialect) -> Self {
        Self { runtime: dialect.runtime, loops: dialect.loops }
    }
}
