//! The dialects, as the frontend knows them.

use crate::program::Program;
use crate::{Listing, prompt, tape};
use basicc_runtime::stack::LoopRules;

/// Every dialect; the first is the default.
pub static DIALECTS: &[&Dialect] = &[
    &crate::microsoft::altair_8k::DIALECT,
    &crate::microsoft::altair_8k::DIALECT_3_2,
    &crate::microsoft::altair_4k::DIALECT,
    &crate::microsoft::mods::DIALECT,
    &crate::extended::DIALECT,
    &crate::tiny::DIALECT,
    &crate::scelbal::DIALECT,
    &crate::microworld::DIALECT,
];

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
    /// How FOR, NEXT, GOSUB and RETURN treat the stack.
    pub loops: LoopRules,
    /// Its prompt and commands.
    pub prompt: prompt::Style,
    /// How CSAVE records a program, if it has CSAVE.
    pub tape: Option<&'static tape::Format>,
    /// Its statements, functions and operators that are words, in capitals.
    pub keywords: fn() -> Vec<&'static str>,
    /// Its parser. However faulty the listing, the result is a program, which lists the faults.
    pub parse: fn(&Listing) -> Program,
}

impl Dialect {
    /// The dialect that `--dialect` knows by this name.
    pub fn named(name: &str) -> Option<&'static Self> {
        DIALECTS.iter().copied().find(|dialect| dialect.name().eq_ignore_ascii_case(name))
    }

    /// The name that `--dialect` takes.
    pub fn name(&self) -> &'static str {
        self.runtime.name
    }
}
