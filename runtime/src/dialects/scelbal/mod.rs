//! SCELBAL at run time: its arithmetic, arrays, terminal and two-letter errors.

pub mod arithmetic;
pub mod arrays;
pub mod terminal;

use crate::machine::Firmware;
use crate::{Error, Line, Runtime, Stop};
use alloc::format;
use basicc_numbers::float23;
use basicc_numbers::mbf;

crate::dialect! {
    /// SCELBAL.
    name: "scelbal",
    width: 0,
    version: mbf::Version::Altair8k40,
    firmware: Firmware::NONE,
    announce,
    meaning,
    trap: |_, _| false,
}

/// `SQ`: the square root of a negative number.
const NEGATIVE_ROOT: Error = Error::ILLEGAL_ARGUMENT;
/// `IN`: a malformed constant or reply.
pub const ILLEGAL_NUMBER: Error = Error(100);
/// `I(`: parentheses that do not pair.
pub const UNPAIRED_PARENTHESIS: Error = Error(101);
/// `IQ`: a string that does not end.
pub const UNPAIRED_QUOTE: Error = Error(102);
/// `IF`: an IF without THEN or GOTO.
pub const MALFORMED_IF: Error = Error(103);
/// `LE`: a LET without `=`.
pub const MALFORMED_LET: Error = Error(104);
/// `FE`: a FOR without `=` or TO.
pub const MALFORMED_FOR: Error = Error(105);
/// `DE`: a DIM without a whole number in parentheses.
pub const MALFORMED_DIM: Error = Error(106);
/// `AF`: a subscript without its `)`.
pub const MALFORMED_SUBSCRIPT: Error = Error(107);
/// `BG`: more than there is room for.
pub const TOO_BIG: Error = Error(108);

/// Each error with its letters, and its meaning where that is SCELBAL's own.
const ERRORS: [(Error, &str, Option<&str>); 18] = [
    (Error::SYNTAX, "SY", None),
    (Error::RETURN_WITHOUT_GOSUB, "RT", None),
    (Error::UNDEFINED_LINE, "UN", None),
    (Error::DIVISION_BY_ZERO, "DZ", None),
    (Error::NEXT_WITHOUT_FOR, "FN", Some("this NEXT is not the innermost loop's, or STEP is zero")),
    (Error::OVERFLOW, "FX", Some("a whole number needs more than 23 bits")),
    (Error::OUT_OF_MEMORY, "GS", Some("GOSUB or FOR is nested too deeply")),
    (Error::SUBSCRIPT, "OR", Some("a subscript is out of range")),
    (Error::UNDEFINED_FUNCTION, "FA", Some("this is no function, nor an array that has had a DIM")),
    (NEGATIVE_ROOT, "SQ", Some("a negative number has no square root")),
    (ILLEGAL_NUMBER, "IN", Some("a constant or a reply is not a number")),
    (UNPAIRED_PARENTHESIS, "I(", Some("the parentheses do not pair")),
    (UNPAIRED_QUOTE, "IQ", Some("a string has no closing quote")),
    (MALFORMED_IF, "IF", Some("this IF is malformed")),
    (MALFORMED_LET, "LE", Some("this assignment has no `=`")),
    (MALFORMED_FOR, "FE", Some("this FOR is malformed")),
    (MALFORMED_DIM, "DE", Some("this DIM is malformed")),
    (MALFORMED_SUBSCRIPT, "AF", Some("a subscript has no `)`")),
];

/// Prints the original's message, such as `DZ AT LINE 10`.
pub fn announce(runtime: &mut Runtime, stop: Stop) -> Result<(), Stop> {
    let letters = match stop {
        Stop::Error(error) => ERRORS.iter().find(|row| row.0 == error).map_or("BG", |row| row.1),
        // With no STOP, a break is Ctrl-C, which a terminal has echoed already.
        Stop::Break if runtime.console.is_interactive() => "",
        Stop::Break => "^C",
        _ => return Ok(()),
    };
    runtime.console.print(letters.as_bytes())?;
    if let Some(line) = runtime.line().filter(|line| line.number != Line::DIRECT) {
        runtime.console.print(format!(" AT LINE {}", line.number).as_bytes())?;
    }
    Ok(runtime.console.new_line()?)
}

/// What an error means in plain words.
pub fn meaning(error: Error) -> Option<&'static str> {
    match ERRORS.iter().find(|row| row.0 == error) {
        Some(row) => row.2.or(error.meaning()),
        None => Some("a formula is missing or too long, or the arrays are too large"),
    }
}

impl From<float23::Error> for Stop {
    fn from(error: float23::Error) -> Self {
        Self::Error(match error {
            float23::Error::DivisionByZero => Error::DIVISION_BY_ZERO,
            float23::Error::TooLargeToFix => Error::OVERFLOW,
            float23::Error::NegativeRoot => NEGATIVE_ROOT,
            float23::Error::IllegalNumber => ILLEGAL_NUMBER,
        })
    }
}
