//! The ways in which a run ends.

use crate::console::Closed;
use basicc_numbers::mbf;

/// Why a program stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// END, or the last line.
    End,
    /// STOP: the prompt can continue after it.
    Break,
    /// One of the dialect's own errors.
    Error(Error),
    /// The terminal has gone, its input has ended, or Ctrl-C was typed.
    Closed(Closed),
    /// Something that the original had no error for; [`crate::Runtime::remark`] says what.
    Failed,
    /// The program asks to run the one named in [`crate::Runtime::remark`].
    Chain,
}

/// A BASIC error, numbered as in Extended BASIC. Each dialect has its own words for it, and may
/// define more numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Error(pub u8);

#[expect(missing_docs, reason = "the names say it")]
impl Error {
    pub const NEXT_WITHOUT_FOR: Self = Self(1);
    pub const SYNTAX: Self = Self(2);
    pub const RETURN_WITHOUT_GOSUB: Self = Self(3);
    pub const OUT_OF_DATA: Self = Self(4);
    pub const ILLEGAL_ARGUMENT: Self = Self(5);
    pub const OVERFLOW: Self = Self(6);
    pub const OUT_OF_MEMORY: Self = Self(7);
    pub const UNDEFINED_LINE: Self = Self(8);
    pub const SUBSCRIPT: Self = Self(9);
    pub const REDIMENSIONED: Self = Self(10);
    pub const DIVISION_BY_ZERO: Self = Self(11);
    pub const ILLEGAL_DIRECT: Self = Self(12);
    pub const TYPE_MISMATCH: Self = Self(13);
    pub const OUT_OF_STRING_SPACE: Self = Self(14);
    pub const STRING_TOO_LONG: Self = Self(15);
    pub const STRING_TOO_COMPLEX: Self = Self(16);
    pub const CANNOT_CONTINUE: Self = Self(17);
    pub const UNDEFINED_FUNCTION: Self = Self(18);
}

impl Error {
    /// What the error means in plain words, if it is one that dialects have in common.
    pub fn meaning(self) -> Option<&'static str> {
        Some(match self {
            Self::NEXT_WITHOUT_FOR => "this NEXT has no FOR loop in progress",
            Self::SYNTAX => "this statement is malformed",
            Self::RETURN_WITHOUT_GOSUB => "this RETURN has no GOSUB to go back to",
            Self::OUT_OF_DATA => "READ has used up all the DATA",
            Self::ILLEGAL_ARGUMENT => "a value is outside the range allowed here",
            Self::OVERFLOW => "a number is too large",
            Self::OUT_OF_MEMORY => "arrays are too large, or GOSUB, FOR or FN is nested too deeply",
            Self::UNDEFINED_LINE => "there is no line with that number",
            Self::SUBSCRIPT => "a subscript does not fit the array's dimensions",
            Self::REDIMENSIONED => "the array already has dimensions, from a DIM or an earlier use",
            Self::DIVISION_BY_ZERO => "division by zero",
            Self::ILLEGAL_DIRECT => "this statement needs a line number",
            Self::TYPE_MISMATCH => "a string stands where a number belongs, or the reverse",
            Self::OUT_OF_STRING_SPACE => "there is no room for more strings",
            Self::STRING_TOO_LONG => "a string is too long",
            Self::STRING_TOO_COMPLEX => "a string expression is too complex",
            Self::CANNOT_CONTINUE => "there is no stopped program to continue",
            Self::UNDEFINED_FUNCTION => "no DEF has been executed for this function",
            _ => return None,
        })
    }
}

impl From<mbf::Error> for Error {
    fn from(error: mbf::Error) -> Self {
        match error {
            mbf::Error::Overflow => Self::OVERFLOW,
            mbf::Error::DivisionByZero => Self::DIVISION_BY_ZERO,
            mbf::Error::IllegalArgument => Self::ILLEGAL_ARGUMENT,
        }
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl From<mbf::Error> for Stop {
    fn from(error: mbf::Error) -> Self {
        Self::Error(error.into())
    }
}

impl From<Closed> for Stop {
    fn from(closed: Closed) -> Self {
        Self::Closed(closed)
    }
}
