//! MicroWorld BASIC at run time: its arithmetic, string buffer, channels and error messages.

pub mod arithmetic;
pub mod buffer;
pub mod call;
pub mod channels;
pub mod grammar;
pub mod items;
pub mod memory;

use crate::machine::Firmware;
use crate::{Error, Runtime, Stop};
use basicc_numbers::decimal;
use basicc_numbers::mbf;

crate::dialect! {
    /// MicroWorld BASIC.
    name: "microworld",
    width: 0,
    version: mbf::Version::Altair8k40,
    firmware: Firmware::NONE,
    announce,
    meaning,
    trap: |_, _| false,
}

/// `MEMORY ERROR`: the arrays are too large. It alone is not followed by its line.
pub const NO_ROOM: Error = Error(100);
/// A NEXT with nothing on the stack, which the original takes for an overflow.
pub const EMPTY_STACK: Error = Error(101);

/// Prints the original's message, then the line.
pub fn announce(runtime: &mut Runtime, stop: Stop) -> Result<(), Stop> {
    let Stop::Error(error) = stop else { return Ok(()) };
    // The prompt's own errors have no line.
    let line = runtime.line().filter(|line| line.start < line.end);
    if line.is_some() && !channels::has_ended_line_early(runtime) {
        runtime.console.new_line()?;
    }
    let name: &[u8] = match error {
        Error::OUT_OF_MEMORY | EMPTY_STACK => b"STACK OVERFLOW",
        Error::OVERFLOW | Error::STRING_TOO_LONG => b"OVERFLOW",
        Error::NEXT_WITHOUT_FOR => b"NEXT",
        Error::ILLEGAL_ARGUMENT => b"ARG",
        Error::UNDEFINED_LINE => b"NOGO",
        Error::RETURN_WITHOUT_GOSUB => b"RETURN",
        Error::OUT_OF_DATA => b"DATA",
        Error::SUBSCRIPT | Error::REDIMENSIONED => b"DIM",
        Error::TYPE_MISMATCH => b"TYPE",
        Error::CANNOT_CONTINUE => b"FILE",
        NO_ROOM => b"MEMORY",
        _ => b"SYNTAX",
    };
    runtime.console.print(&[name, b" ERROR"].concat())?;
    if let Some(line) = line.filter(|_| error != NO_ROOM) {
        runtime.console.new_line()?;
        runtime.console.print(runtime.image.text_of(line).trim_ascii())?;
    }
    Ok(runtime.console.new_line()?)
}

/// What an error means in plain words.
pub fn meaning(error: Error) -> Option<&'static str> {
    Some(match error {
        Error::SYNTAX => "a statement or an item is malformed, or a count or subscript is negative",
        Error::ILLEGAL_ARGUMENT => "division by zero, or an argument outside the function's domain",
        Error::NEXT_WITHOUT_FOR => "this NEXT does not name the innermost loop's variable",
        Error::SUBSCRIPT => "the array has had no DIM, or the subscript is too large",
        Error::REDIMENSIONED => "the array has had a DIM already",
        Error::STRING_TOO_LONG => "a string is longer than 160 characters",
        Error::OUT_OF_MEMORY => "GOSUB, FOR or a formula is nested too deeply",
        NO_ROOM => "the arrays are too large",
        EMPTY_STACK => return Error::NEXT_WITHOUT_FOR.meaning(),
        _ => return error.meaning(),
    })
}

impl From<decimal::Error> for Error {
    fn from(error: decimal::Error) -> Self {
        match error {
            decimal::Error::Overflow => Self::OVERFLOW,
            decimal::Error::Argument => Self::ILLEGAL_ARGUMENT,
            decimal::Error::Syntax => Self::SYNTAX,
        }
    }
}

impl From<decimal::Error> for Stop {
    fn from(error: decimal::Error) -> Self {
        Self::Error(error.into())
    }
}
