//! MicroWorld BASIC's operators and numeric functions.

use crate::{Runtime, routines};
use basicc_numbers::decimal::{Decimal, Error};

/// Declares routines that are methods of [`Decimal`].
macro_rules! methods {
    ($($(#[$doc:meta])* $name:ident = $method:ident($($operand:ident),*) -> $result:ty;)*) => {$(
        routines! {
            $(#[$doc])*
            pub $name = $method($($operand: Decimal),*) -> Decimal;
        }

        fn $method(_: &mut Runtime, $($operand: Decimal),*) -> $result {
            Decimal::$method($($operand),*)
        }
    )*};
}

methods! {
    /// `+`.
    ADD = checked_add(left, right) -> Result<Decimal, Error>;
    /// `-`.
    SUBTRACT = checked_sub(left, right) -> Result<Decimal, Error>;
    /// `*`.
    MULTIPLY = checked_mul(left, right) -> Result<Decimal, Error>;
    /// `/`.
    DIVIDE = checked_div(left, right) -> Result<Decimal, Error>;
    /// INT.
    TRUNCATE = truncate(number) -> Decimal;
    /// ABS.
    ABSOLUTE = abs(number) -> Decimal;
    /// SQR.
    SQUARE_ROOT = sqrt(number) -> Result<Decimal, Error>;
    /// SIN.
    SINE = sin(number) -> Result<Decimal, Error>;
    /// COS.
    COSINE = cos(number) -> Result<Decimal, Error>;
    /// EXP.
    POWER_OF_TEN = exp10(number) -> Result<Decimal, Error>;
    /// LOG.
    LOGARITHM = log10(number) -> Result<Decimal, Error>;
}

routines! {
    /// A leading `-`.
    pub NEGATE = negate(number: Decimal) -> Decimal;
    /// -1, 0 or 1, as the first number is below, at or above the second.
    pub COMPARE = compare(left: Decimal, right: Decimal) -> i32 { range: (-1.0, 1.0) };
    /// The whole part, as a subscript or an address.
    pub TO_INTEGER = to_integer(number: Decimal) -> u16;
}

fn negate(_: &mut Runtime, number: Decimal) -> Decimal {
    -number
}

fn compare(_: &mut Runtime, left: Decimal, right: Decimal) -> i32 {
    left.compare(right) as i32
}

fn to_integer(_: &mut Runtime, number: Decimal) -> Result<u16, Error> {
    number.to_integer()
}
