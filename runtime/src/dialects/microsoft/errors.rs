//! The errors that only some Altair BASICs have, and how they all report an error or a STOP.

use crate::{Error, Line, Runtime, Stop};
use alloc::format;

/// A statement ends where an operand belongs.
pub const MISSING_OPERAND: Error = Error(22);

/// The modified 8K BASIC reads a variable that nothing has named as a target.
pub const UNDEFINED_VARIABLE: Error = Error(40);

/// What an error means in plain words.
pub(crate) fn meaning(error: Error) -> Option<&'static str> {
    match error {
        MISSING_OPERAND => Some("the statement ends where a value belongs"),
        UNDEFINED_VARIABLE => Some("the variable is read before anything has been assigned to it"),
        _ => error.meaning(),
    }
}

/// The two characters by which release 3.2 knows an error.
pub(crate) fn code(error: Error) -> &'static str {
    const FROM_1: [&str; 18] = [
        "NF", "SN", "RG", "OD", "FC", "OV", "OM", "US", "BS", "DD", "/0", "ID", "TM", "OS", "LS",
        "ST", "CN", "UF",
    ];
    FROM_1.get(usize::from(error.0.wrapping_sub(1))).unwrap_or(&"SN")
}

/// Ends the terminal's line, even an empty one, and reports an error by its `name` or a STOP.
pub(crate) fn announce(
    runtime: &mut Runtime,
    stop: Stop,
    name: fn(Error) -> &'static str,
) -> Result<(), Stop> {
    let message: &[&str] = match stop {
        Stop::Error(error) => &["?", name(error), " ERROR"],
        Stop::Break => &["BREAK"],
        _ => return Ok(()),
    };
    runtime.console.new_line()?;
    report(runtime, message)
}

/// Prints the pieces of a message, says which line it is about, and ends the terminal's line.
pub(crate) fn report(runtime: &mut Runtime, message: &[&str]) -> Result<(), Stop> {
    for piece in message {
        runtime.console.print(piece.as_bytes())?;
    }
    if let Some(line) = runtime.line().filter(|line| line.number != Line::DIRECT) {
        runtime.console.print(format!(" IN {}", line.number).as_bytes())?;
    }
    Ok(runtime.console.new_line()?)
}
