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
const SIGN: u32 = 1 << 31;
/// The biased exponent lies between the sign and this many bits of digits.
const EXPONENT_SHIFT: u32 = 24;
const POWERS_OF_TEN: [u32; 9] =
    [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

/// A MicroWorld number: a fraction of six digits times a power of ten. All bits clear is zero.
///
/// Negating zero gives a number of its own, which is printed as `-0` and is less than zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Decimal(u32);

/// Why an operation has no result. It is as wide as a number, so that a `Result` stays in registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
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
        Self(bits as u32)
    }

    /// The form in which compiled code holds the number: sign, biased exponent, digits.
    pub const fn to_bits(self) -> u64 {
        self.0 as u64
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
        match self.exponent() {
            _ if self.is_negative() => Err(Error::Syntax),
            ..=0 => Ok(0),
            1..DIGITS => {
                let whole = without_digits(self.digits(), (DIGITS - self.exponent()) as u8);
                whole.try_into().map_err(|_| Error::Overflow)
            }
            _ => Err(Error::Overflow),
        }
    }

    /// The integer that equals the number, if it has up to six digits and is not a strange zero.
    pub fn as_whole(self) -> Option<i32> {
        if self.digits() == 0 {
            return (self == Self::ZERO).then_some(0);
        }
        let unit = POWERS_OF_TEN.get(usize::try_from(DIGITS - self.exponent()).ok()?)?;
        let size = self.digits().is_multiple_of(*unit).then_some(self.digits() / unit)? as i32;
        Some(if self.is_negative() { -size } else { size })
    }

    /// The order of two numbers: by sign, then exponent, then digits.
    #[inline]
    pub fn compare(self, other: Self) -> Ordering {
        let rank = |number: Self| {
            let size = number.abs().to_bits() as i64;
            if number.is_negative() { !size } else { size }
        };
        rank(self).cmp(&rank(other))
    }

    /// The sum.
    #[inline]
    pub fn checked_add(self, other: Self) -> Result<Self, Error> {
        let (major, minor) =
            if self.exponent() < other.exponent() { (other, self) } else { (self, other) };
        let kept = u64::from(major.digits() * 100);
        let gap = major.exponent().abs_diff(minor.exponent());
        let aligned = u64::from(without_digits(minor.digits() * 100, gap));
        if major.is_negative() == minor.is_negative() {
            Self::rounded(major.is_negative(), (kept + aligned) * 10, major.exponent() + 1)
        } else {
            let negative = if kept < aligned { minor.is_negative() } else { major.is_negative() };
            Self::rounded(negative, kept.abs_diff(aligned) * 100, major.exponent())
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
        let product = u64::from(self.digits()) * u64::from(other.digits());
        Self::rounded(
            self.is_negative() != other.is_negative(),
            product / 100,
            self.exponent() + other.exponent(),
        )
    }

    /// The quotient.
    #[inline]
    pub fn checked_div(self, divisor: Self) -> Result<Self, Error> {
        let dividend = u64::from(self.digits()) * 10_000_000;
        let quotient = dividend.checked_div(divisor.digits().into()).ok_or(Error::Argument)?;
        let exponent = (self.exponent() - divisor.exponent()).wrapping_add(1);
        Self::rounded(self.is_negative() != divisor.is_negative(), quotient * 100, exponent)
    }

    /// ABS.
    pub const fn abs(self) -> Self {
        self.signed(false)
    }

    const fn new(digits: u32, exponent: i8) -> Self {
        Self((exponent.wrapping_sub(LEAST_EXPONENT) as u32) << EXPONENT_SHIFT | digits)
    }

    const fn signed(self, negative: bool) -> Self {
        Self(self.0 & !SIGN | if negative { SIGN } else { 0 })
    }

    const fn is_negative(self) -> bool {
        self.0 & SIGN != 0
    }

    const fn exponent(self) -> i8 {
        (self.abs().0 >> EXPONENT_SHIFT) as i8 + LEAST_EXPONENT
    }

    const fn digits(self) -> u32 {
        self.0 % (1 << EXPONENT_SHIFT)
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
            LEAST_EXPONENT..=GREATEST_EXPONENT => Ok(Self::new(digits, exponent).signed(negative)),
            _ => Err(Error::Overflow),
        }
    }
}

impl Neg for Decimal {
    type Output = Self;

    fn neg(self) -> Self {
        self.signed(!self.is_negative())
    }
}

/// `digits` without its last `count` decimal digits.
#[inline]
fn without_digits(digits: u32, count: u8) -> u32 {
    POWERS_OF_TEN.get(usize::from(count)).map_or(0, |power| digits / power)
}
