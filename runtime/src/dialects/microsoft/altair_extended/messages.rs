//! Extended BASIC's words for its errors.

use crate::Error;
use crate::dialects::microsoft::disk_basic::errors::{
    self, BAD_FILE_NAME, BAD_RECORD_NUMBER, FIELD_OVERFLOW, NOT_A_FIELD,
};

/// The original's message for an error.
pub fn message(error: Error) -> &'static str {
    match error.0 {
        1 => "NEXT WITHOUT FOR",
        2 => "SYNTAX ERROR",
        3 => "RETURN WITHOUT GOSUB",
        4 => "OUT OF DATA",
        5 => "ILLEGAL FUNCTION CALL",
        6 => "OVERFLOW",
        7 => "OUT OF MEMORY",
        8 => "UNDEFINED LINE NUMBER",
        9 => "SUBSCRIPT OUT OF RANGE",
        10 => "REDIMENSIONED ARRAY",
        11 => "DIVISION BY ZERO",
        12 => "ILLEGAL DIRECT",
        13 => "TYPE MISMATCH",
        14 => "OUT OF STRING SPACE",
        15 => "STRING TOO LONG",
        16 => "STRING FORMULA TOO COMPLEX",
        17 => "CAN'T CONTINUE",
        18 => "UNDEFINED USER FUNCTION",
        19 => "NO RESUME",
        20 => "RESUME WITHOUT ERROR",
        22 => "MISSING OPERAND",
        23 | 49 => "LINE BUFFER OVERFLOW",
        50 => "FIELD OVERFLOW",
        51 => "INTERNAL ERROR",
        52 => "BAD FILE NUMBER",
        53 => "FILE NOT FOUND",
        54 => "BAD FILE MODE",
        55 => "FILE ALREADY OPEN",
        56 => "DISK NOT MOUNTED",
        57 => "DISK I/O ERROR",
        58 => "FILE ALREADY EXISTS",
        59 => "SET TO NON-DISK STRING",
        60 => "DISK ALREADY MOUNTED",
        61 => "DISK FULL",
        62 => "INPUT PAST END",
        63 => "BAD RECORD NUMBER",
        64 => "BAD FILE NAME",
        65 => "MODE-MISMATCH",
        66 => "DIRECT STATEMENT IN FILE",
        67 => "TOO MANY FILES",
        68 => "OUT OF RANDOM BLOCKS",
        69 => "FILE LINK ERROR",
        _ => "UNPRINTABLE ERROR",
    }
}

/// What an error means in plain words.
pub fn meaning(error: Error) -> Option<&'static str> {
    Some(match error {
        FIELD_OVERFLOW => "the fields are longer than a record's 128 bytes",
        NOT_A_FIELD => "LSET and RSET need a variable that FIELD has set up and LET has left alone",
        BAD_RECORD_NUMBER => "a record's number must be from 1 to 2037",
        BAD_FILE_NAME => "a file's name must have from 1 to 8 characters",
        _ => errors::meaning(error),
    })
}
