//! SCELBAL's 23-bit binary floating point.
//!
//! A number is a 24-bit two's complement fraction times a power of two. Nothing overflows or
//! underflows: the eight-bit exponent wraps round. Sums are truncated, and products and quotients
//! are rounded before they are normalised, so their last bit is often lost.

mod functions;
mod text;

use core::cmp::Ordering;
use core::ops::{Add, Mul, Neg, Sub};

pub use functions::Generator;

/// The bits of a fraction after its sign.
const PRECISION: i8 = 23;
const QUIET_NAN: u64 = 0x7FF8 << 48;

/// A SCELBAL number. All bits clear is zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Float23 {
    /// In units of 2^-23, sign-extended from 24 bits.
    fraction: i32,
    exponent: i8,
}

/// Why an operation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    /// The divisor is zero.
    DivisionByZero,
    /// The whole part needs more than 23 bits.
    TooLargeToFix,
    /// The square root of a negative number.
    NegativeRoot,
    /// The text is not a number.
    IllegalNumber,
}

impl Float23 {
    /// Zero, and what a false relation gives.
    pub const ZERO: Self = Self::new(0, 0);
    /// One, and what a true relation gives.
    pub const ONE: Self = Self::new(0x40_0000, 1);

    /// The number that [`Self::to_bits`] gave.
    pub const fn from_bits(bits: u64) -> Self {
        Self::new((bits as i32) << 8 >> 8, (bits >> 24) as i8)
    }

    /// The original's four bytes, low byte first.
    pub const fn to_bits(self) -> u64 {
        (self.fraction as u64 & 0xFF_FFFF) | (self.exponent as u8 as u64) << 24
    }

    /// The form in which compiled code holds the number. Zero, and a normalised number from 2^-64 up
    /// to 2^64 in size, is the `f64` of the same value. Any other is a NaN that has its bits.
    #[inline]
    pub fn to_held(self) -> f64 {
        let is_ordinary =
            self.fraction.unsigned_abs() >> 22 == 1 && (-63..=64).contains(&self.exponent);
        if !is_ordinary && self != Self::ZERO {
            return f64::from_bits(QUIET_NAN | self.to_bits() << 16);
        }
        let power = 1023 + i64::from(self.exponent) - i64::from(PRECISION);
        f64::from(self.fraction) * f64::from_bits((power as u64) << 52)
    }

    /// The number that [`Self::to_held`] gave.
    #[inline]
    pub fn from_held(held: f64) -> Self {
        let bits = held.to_bits();
        if held.is_nan() {
            return Self::from_bits(bits >> 16);
        } else if held == 0.0 {
            return Self::ZERO;
        }
        let size = (bits >> 30) as i32 & 0x3F_FFFF | 0x40_0000;
        Self::new(if held < 0.0 { -size } else { size }, (bits >> 52).wrapping_sub(1022) as i8)
    }

    /// The integer from which [`Self::from_integer`] makes this very number.
    pub fn as_whole(self) -> Option<i32> {
        self.fix().ok().filter(|&whole| Self::from_integer(whole) == self)
    }

    /// The number equal to `whole`, of which at most 23 bits may be significant.
    pub const fn from_integer(whole: i32) -> Self {
        Self::normalised(whole < 0, whole.unsigned_abs() << 8, PRECISION)
    }

    /// Whether the number counts as zero, for which only the fraction's high byte is looked at.
    pub const fn is_zero(self) -> bool {
        self.fraction >> 16 == 0
    }

    /// Whether the number is below zero.
    pub const fn is_negative(self) -> bool {
        self.fraction < 0
    }

    /// The sign of the difference, which is how the original compares.
    #[inline]
    pub fn compare(self, other: Self) -> Ordering {
        ((self - other).fraction >> 16).cmp(&0)
    }

    /// The quotient.
    #[inline]
    pub fn checked_div(self, divisor: Self) -> Result<Self, Error> {
        if divisor.abs().is_zero() {
            return Err(Error::DivisionByZero);
        }
        let halves = (self.magnitude() << PRECISION) / divisor.magnitude();
        let exponent = self.exponent.wrapping_sub(divisor.exponent).wrapping_add(1);
        let negative = self.is_negative() != divisor.is_negative();
        Ok(Self::normalised(negative, (halves.div_ceil(2) << 8) as u32, exponent))
    }

    /// ABS.
    pub fn abs(self) -> Self {
        if self.is_negative() { -self } else { self }
    }

    const fn new(fraction: i32, exponent: i8) -> Self {
        Self { fraction, exponent }
    }

    /// The number `magnitude` * 2^(`exponent` - 31), cut to 23 bits.
    #[inline]
    const fn normalised(negative: bool, magnitude: u32, exponent: i8) -> Self {
        if magnitude == 0 {
            return Self::ZERO;
        }
        let zeros = magnitude.leading_zeros();
        let fraction = (magnitude << zeros >> 9) as i32;
        let exponent = exponent.wrapping_sub(zeros as i8 - 1);
        Self::new(if negative { -fraction } else { fraction }, exponent)
    }

    fn magnitude(self) -> u64 {
        self.fraction.unsigned_abs().into()
    }

    /// The number times 2^`power`.
    fn scaled(self, power: i8) -> Self {
        Self::new(self.fraction, self.exponent.wrapping_add(power))
    }
}

impl Neg for Float23 {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(-self.fraction << 8 >> 8, self.exponent)
    }
}

impl Add for Float23 {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        if other.is_zero() {
            return self;
        }
        if self.is_zero() {
            return other;
        }
        let gap = self.exponent.wrapping_sub(other.exponent);
        let (larger, smaller) = if gap < 0 { (other, self) } else { (self, other) };
        // A borrow left over from comparing the exponents enters the test for a negligible operand.
        let borrow = (other.exponent as u8) < self.exponent as u8;
        if gap.wrapping_sub(borrow.into()).unsigned_abs() > PRECISION as u8 {
            return larger;
        }
        let sum = larger.fraction + (smaller.fraction >> gap.unsigned_abs());
        Self::normalised(sum < 0, sum.unsigned_abs() << 7, larger.exponent.wrapping_add(1))
    }
}

impl Sub for Float23 {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Float23 {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        const ROUNDING_BIT: u64 = 1 << 22;
        let product = self.magnitude() * other.magnitude();
        let rounded = product + (product & ROUNDING_BIT);
        let exponent = self.exponent.wrapping_add(other.exponent).wrapping_add(1);
        let negative = self.is_negative() != other.is_negative();
        Self::normalised(negative, (rounded >> 16) as u32, exponent)
    }
}
