//! The four operations in any version, with what BASIC-80 goes on with when they have no result.

use super::{Double, Error, Number, Single, Version, exact};

/// A result, or why there is none.
pub type Outcome<T> = Result<T, Excess<T>>;

/// An error, after some of which BASIC-80 only prints a message.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Excess<T> {
    /// The error.
    pub error: Error,
    /// The number that BASIC-80 goes on with, if it does.
    pub stand_in: Option<T>,
}

impl<T> Excess<T> {
    /// The same error, with `change` made to its stand-in.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Excess<U> {
        Excess { error: self.error, stand_in: self.stand_in.map(change) }
    }
}

impl<T> From<Error> for Excess<T> {
    fn from(error: Error) -> Self {
        Self { error, stand_in: None }
    }
}

/// The four operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Operation {
    /// The operation in single precision.
    #[inline]
    pub fn on_singles(self, left: Single, right: Single, version: Version) -> Outcome<Single> {
        let result = match self {
            Self::Add => left.plus_in(right, version),
            Self::Subtract => left.minus_in(right, version),
            Self::Multiply => left.times(right),
            // BASIC-80 tests the last steps of the exponent too, but by then has lost the signs.
            Self::Divide if version == Version::Basic80 && exact::quotient_wraps(left, right) => {
                return Err(Single::limit(Error::Overflow, false));
            }
            Self::Divide => left.divided_by(right),
        };
        let signs = (left.is_negative(), right.is_negative());
        result.map_err(|error| Single::limit(error, self.is_excess_negative(error, signs)))
    }

    /// The operation, as precisely as its more precise operand.
    #[inline]
    pub fn on_numbers(self, left: Number, right: Number, version: Version) -> Outcome<Number> {
        if let (Number::Single(left), Number::Single(right)) = (left, right) {
            let outcome = self.on_singles(left, right, version);
            return outcome.map(Number::Single).map_err(|excess| excess.map(Number::Single));
        }
        let (left, right) = (left.to_double(), right.to_double());
        let result = match self {
            Self::Add => left.plus_in(right, version),
            Self::Subtract => left.plus_in(right.negate(), version),
            Self::Multiply => left.times(right),
            Self::Divide => left.divided_in(right, version),
        };
        result.map(Number::Double).map_err(|error| {
            // In double precision, division by zero takes its sign from the divisor.
            let signs = (left.is_negative() && error == Error::Overflow, right.is_negative());
            Number::Double(Double::ZERO).limit(error, self.is_excess_negative(error, signs))
        })
    }

    fn is_excess_negative(self, error: Error, (left, right): (bool, bool)) -> bool {
        left != (right && error == Error::Overflow && matches!(self, Self::Multiply | Self::Divide))
    }
}

impl Single {
    /// An error for which the largest number of one sign stands in.
    #[cold]
    pub(super) fn limit(error: Error, is_negative: bool) -> Excess<Self> {
        let largest = Self::from_packed(0xFF7F_FFFF | u32::from(is_negative) << 23);
        Excess { error, stand_in: Some(largest) }
    }
}

impl Number {
    /// CSNG, whose rounding can overflow.
    #[inline]
    pub fn narrowed(self) -> Outcome<Single> {
        self.to_single().map_err(|error| Single::limit(error, self.is_negative()))
    }

    /// An error for which the largest number of this precision, and of one sign, stands in.
    #[cold]
    pub(super) fn limit(self, error: Error, is_negative: bool) -> Excess<Self> {
        let largest = Double::from_bits(0xFF7F_FFFF_FFFF_FFFF | u64::from(is_negative) << 55);
        match self {
            Self::Single(_) => Single::limit(error, is_negative).map(Self::Single),
            Self::Double(_) => Excess { error, stand_in: Some(Self::Double(largest)) },
        }
    }
}
