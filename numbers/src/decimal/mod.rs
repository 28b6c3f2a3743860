//! MicroWorld BASIC's six-digit decimal floating point.
//!
//! The original holds its digits in BCD. Here they are one binary integer, so that an operation is
//! a few machine instructions. Operators work to eight digits and round to six.

mod functions;
mod text;

use core::cmp::Ordering;
use core::ops::Neg;

/// The significant digits of a number.
const DIGITS: i8 = 6;
/// The smallest exponent, which is also that of zero.
const LEAST_EXPONENT: i8 = -64;
const GREATEST_EXPONENT: i8 = 63;
const POWERS_OF_TEN: [u32; 9] =
    [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

/// A MicroWorld number: 0.`digits` * 10^`exponent`. All bits clear is zero.
///
/// Negating zero gives a number of its own, which is printed as `-0` and is less than zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decimal {
    negative: bool,
    exponent: i8,
    digits: u32,
}

/// Why an operation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    /// The result is too large.
    Overflow,
    /// A divisor of zero, or an argument outside the function's domain.
    Argument,
    /// A malformed constant, or a negative number where a count or an address is wanted.
    Syntax,
}

impl Decimal {
    /// Zero.
    pub const ZERO: Self = Self::new(0, LEAST_EXPONENT);
    /// What memory that was never written holds: a zero that prints as `.0` and is above zero.
    pub const UNSET: Self = Self::new(0, 0);
    /// One.
    pub const ONE: Self = Self::new(100_000, 1);

    /// The number that [`Self::to_bits`] gave.
    pub const fn from_bits(bits: u64) -> Self {
        let exponent = (bits >> 24 & 0x7F) as i8 + LEAST_EXPONENT;
        Self { negative: bits >> 31 & 1 != 0, exponent, digits: bits as u32 & 0xF_FFFF }
    }

    /// The form in which compiled code holds the number: sign, biased exponent, digits.
    pub const fn to_bits(self) -> u64 {
        let biased = self.exponent.wrapping_sub(LEAST_EXPONENT) as u64;
        (self.negative as u64) << 31 | biased << 24 | self.digits as u64
    }

    /// The number equal to `whole`.
    pub const fn from_integer(whole: u16) -> Self {
        let Some(last_place) = whole.checked_ilog10() else { return Self::ZERO };
        let length = last_place as i8 + 1;
        Self::new(whole as u32 * POWERS_OF_TEN[(DIGITS - length) as usize], length)
    }

    /// The whole part, as a subscript, count or address.
    #[inline]
    pub fn to_integer(self) -> Result<u16, Error> {
        match self.exponent {
            _ if self.negative => Err(Error::Syntax),
            ..=0 => Ok(0),
            1..DIGITS => {
                let whole = without_digits(self.digits, (DIGITS - self.exponent) as u8);
                whole.try_into().map_err(|_| Error::Overflow)
            }
            _ => Err(Error::Overflow),
        }
    }

    /// The order of two numbers: by sign, then exponent, then digits.
    #[inline]
    pub fn compare(self, other: Self) -> Ordering {
        let rank = |number: Self| {
            let size = number.abs().to_bits() as i64;
            if number.negative { !size } else { size }
        };
        rank(self).cmp(&rank(other))
    }

    /// The sum.
    #[inline]
    pub fn checked_add(self, other: Self) -> Result<Self, Error> {
        let (major, minor) =
            if self.exponent < other.exponent { (other, self) } else { (self, other) };
        let kept = u64::from(major.digits * 100);
        let gap = major.exponent.abs_diff(minor.exponent);
        let aligned = u64::from(without_digits(minor.digits * 100, gap));
        if major.negative == minor.negative {
            Self::rounded(major.negative, (kept + aligned) * 10, major.exponent + 1)
        } else {
            let negative = if kept < aligned { minor.negative } else { major.negative };
            Self::rounded(negative, kept.abs_diff(aligned) * 100, major.exponent)
        }
    }

    /// The difference.
    #[inline]
    pub fn checked_sub(self, other: Self) -> Result<Self, Error> {
        self.checked_add(-other)
    }

    /// The product.
    #[inline]
    pub fn checked_mul(self, other: Self) -> Result<Self, Error> {
        let product = u64::from(self.digits) * u64::from(other.digits);
        Self::rounded(
            self.negative != other.negative,
            product / 100,
            self.exponent + other.exponent,
        )
    }

    /// The quotient.
    #[inline]
    pub fn checked_div(self, divisor: Self) -> Result<Self, Error> {
        let dividend = u64::from(self.digits) * 10_000_000;
        let quotient = dividend.checked_div(divisor.digits.into()).ok_or(Error::Argument)?;
        let exponent = (self.exponent - divisor.exponent).wrapping_add(1);
        Self::rounded(self.negative != divisor.negative, quotient * 100, exponent)
    }

    /// ABS.
    pub const fn abs(self) -> Self {
        Self { negative: false, ..self }
    }

    const fn new(digits: u32, exponent: i8) -> Self {
        Self { negative: false, exponent, digits }
    }

    /// Normalises and rounds a result of ten digits. The exponent wraps as the original's byte does.
    #[inline]
    fn rounded(negative: bool, mut wide: u64, mut exponent: i8) -> Result<Self, Error> {
        if wide < 100 {
            return Ok(Self::ZERO);
        }
        // The carry from the last decrement of the exponent is still set when the half is added.
        let mut carry = false;
        while wide < 1_000_000_000 {
            wide *= 10;
            carry = exponent != 0;
            exponent = exponent.wrapping_sub(1);
        }
        let mut digits = ((wide + 5_000 + 100 * u64::from(carry)) / 10_000) as u32;
        if digits == 1_000_000 {
            digits /= 10;
            exponent = exponent.wrapping_add(1);
        }
        match exponent {
            ..LEAST_EXPONENT => Ok(Self::ZERO),
            LEAST_EXPONENT..=GREATEST_EXPONENT => Ok(Self { negative, exponent, digits }),
            _ => Err(Error::Overflow),
        }
    }
}

impl Default for Decimal {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Neg for Decimal {
    type Output = Self;

    fn neg(self) -> Self {
        Self { negative: !self.negative, ..self }
    }
}

/// `digits` without its last `count` decimal digits.
#[inline]
fn without_digits(digits: u32, count: u8) -> u32 {
    POWERS_OF_TEN.get(usize::from(count)).map_or(0, |power| digits / power)
}
