//! BASIC-80's words for its errors.

use crate::Error;
use crate::dialects::microsoft::disk_basic::errors::{
    self, BAD_FILE_NAME, BAD_RECORD_NUMBER, FIELD_OVERFLOW,
};

/// The text has no NEXT for a FOR.
pub const FOR_WITHOUT_NEXT: Error = Error(26);
/// The text has no WEND for a WHILE.
pub const WHILE_WITHOUT_WEND: Error = Error(29);
/// A WEND has no loop in progress.
pub const WEND_WITHOUT_WHILE: Error = Error(30);

/// The original's message for an error.
pub fn message(error: Error) -> &'static str {
    match error.0 {
        1 => "NEXT without FOR",
        2 => "Syntax error",
        3 => "RETURN without GOSUB",
        4 => "Out of DATA",
        5 => "Illegal function call",
        6 => "Overflow",
        7 => "Out of memory",
        8 => "Undefined line number",
        9 => "Subscript out of range",
        10 => "Duplicate Definition",
        11 => "Division by zero",
        12 => "Illegal direct",
        13 => "Type mismatch",
        14 => "Out of string space",
        15 => "String too long",
        16 => "String formula too complex",
        17 => "Can't continue",
        18 => "Undefined user function",
        19 => "No RESUME",
        20 => "RESUME without error",
        22 => "Missing operand",
        23 => "Line buffer overflow",
        26 => "FOR Without NEXT",
        29 => "WHILE without WEND",
        30 => "WEND without WHILE",
        50 => "FIELD overflow",
        51 => "Internal error",
        52 => "Bad file number",
        53 => "File not found",
        54 => "Bad file mode",
        55 => "File already open",
        57 => "Disk I/O error",
        58 => "File already exists",
        61 => "Disk full",
        62 => "Input past end",
        63 => "Bad record number",
        64 => "Bad file name",
        66 => "Direct statement in file",
        67 => "Too many files",
        _ => "Unprintable error",
    }
}

/// What an error means in plain words.
pub fn meaning(error: Error) -> Option<&'static str> {
    Some(match error {
        Error::NEXT_WITHOUT_FOR => "the FOR that pairs with this NEXT has no loop in progress",
        FOR_WITHOUT_NEXT => "no NEXT pairs with this FOR",
        WHILE_WITHOUT_WEND => "no WEND pairs with this WHILE",
        WEND_WITHOUT_WHILE => "this WEND has no WHILE loop in progress",
        FIELD_OVERFLOW => "this goes past the end of the record",
        BAD_RECORD_NUMBER => "a record's number must be from 1 to 32767",
        BAD_FILE_NAME => "a file's name has up to 8 characters, and up to 3 more after a dot",
        _ => errors::meaning(error),
    })
}
