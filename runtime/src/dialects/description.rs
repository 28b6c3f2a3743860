//! What the runtime needs to know about a dialect.

use crate::machine::Firmware;
use crate::{Error, Runtime, Stop};
use basicc_numbers::mbf;

/// The run-time half of a dialect's description. Declare one with [`crate::dialect!`].
pub struct Dialect {
    /// The name that `--dialect` takes.
    pub name: &'static str,
    /// The terminal's width unless `--width` is given; 0 means that lines never wrap.
    pub width: u16,
    /// Whose variant of the Microsoft functions and RND to use, if the dialect uses them at all.
    pub version: mbf::Version,
    /// What machine code found of the original in memory.
    pub firmware: Firmware,
    /// Prints on the terminal what the original printed for an error or STOP, if anything.
    pub announce: fn(&mut Runtime, Stop) -> Result<(), Stop>,
    /// What an error means in plain words. [`Error::meaning`] serves most.
    pub meaning: fn(Error) -> Option<&'static str>,
    /// Offers an error to the program's own handler. On `true` the program goes on at its recovery
    /// label.
    pub trap: fn(&mut Runtime, Error) -> bool,
}

/// Declares the static `DIALECT` of a module, under the symbol by which an executable names it.
/// The linker then drops every other dialect.
#[macro_export]
macro_rules! dialect {
    ($(#[$doc:meta])* name: $name:literal, $($fields:tt)*) => {
        $(#[$doc])*
        #[unsafe(export_name = concat!("basicc_dialect_", $name))]
        pub static DIALECT: $crate::Dialect = $crate::Dialect { name: $name, $($fields)* };
    };
}

impl Dialect {
    /// The symbol under which the runtime library exports this description.
    pub fn symbol(&self) -> alloc::string::String {
        ["basicc_dialect_", self.name].concat()
    }
}
