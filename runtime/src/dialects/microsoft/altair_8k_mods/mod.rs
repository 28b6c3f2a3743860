//! The modified Altair 8K BASIC at run time.

pub mod additions;

use super::errors;
use crate::Error;
use crate::machine::Firmware;
use basicc_numbers::mbf::Version;

crate::dialect! {
    /// The modified 8K BASIC of 1978.
    name: "altair-8k-mods",
    width: 157,
    version: Version::Mods,
    firmware: Firmware::NONE,
    announce: |runtime, stop| errors::announce(runtime, stop, name),
    meaning: errors::meaning,
    trap: |_, _| false,
}

fn name(error: Error) -> &'static str {
    match error {
        Error::NEXT_WITHOUT_FOR => "NEXT W/O FOR",
        Error::RETURN_WITHOUT_GOSUB => "RETN W/O GOSUB",
        Error::OUT_OF_DATA => "OUT OF DATA",
        Error::ILLEGAL_ARGUMENT => "FUNCTION CALL",
        Error::OVERFLOW => "OVERFLOW",
        Error::OUT_OF_MEMORY => "MEMORY SPACE",
        Error::UNDEFINED_LINE => "UNDFND LINE",
        Error::SUBSCRIPT => "SUBSCRIPT",
        Error::REDIMENSIONED => "DIMENSION",
        Error::DIVISION_BY_ZERO => "DIVIDE BY 0",
        Error::ILLEGAL_DIRECT => "DIRECT",
        Error::TYPE_MISMATCH => "TYPE",
        Error::STRING_TOO_LONG => "LONG STRING",
        Error::CANNOT_CONTINUE => "CONTINUE",
        Error::UNDEFINED_FUNCTION => "UNDFND FUNCTION",
        errors::UNDEFINED_VARIABLE => "UNDFND VARIABLE",
        _ => "SYNTAX",
    }
}
