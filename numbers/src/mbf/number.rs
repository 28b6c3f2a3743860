//! A number of Extended BASIC whose precision is known only when the program runs.

use core::cmp::Ordering;

use super::{Double, Error, Single, Version, basic_80, exact};

/// A number of either precision. An integer behaves as the single of the same value.
///
/// INT, FIX and VAL choose their result's precision by its value, and the arithmetic that follows
/// is only as precise as its operands: `INT(10#)/3` has six digits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    /// Single precision.
    Single(Single),
    /// Double precision.
    Double(Double),
}

/// Marks a single among the bit patterns that no double uses: those with an exponent of zero.
const SINGLE_MARK: u64 = 1 << 32;

impl Number {
    /// The number that [`Self::to_bits`] gave.
    #[inline]
    pub const fn from_bits(bits: u64) -> Self {
        if bits >> 32 == SINGLE_MARK >> 32 {
            Self::Single(Single::from_packed(bits as u32))
        } else {
            Self::Double(Double::from_bits(bits))
        }
    }

    /// The form in which compiled code holds the number. A double keeps its own bits.
    #[inline]
    pub const fn to_bits(self) -> u64 {
        match self {
            Self::Single(value) => SINGLE_MARK | value.to_packed() as u64,
            Self::Double(value) => value.to_bits(),
        }
    }

    /// CSNG.
    #[inline]
    pub fn to_single(self) -> Result<Single, Error> {
        match self {
            Self::Single(value) => Ok(value),
            Self::Double(value) => value.to_single(),
        }
    }

    /// CDBL.
    #[inline]
    pub const fn to_double(self) -> Double {
        match self {
            Self::Single(value) => Double::from_single(value),
            Self::Double(value) => value,
        }
    }

    /// CINT: the floor, after rounding to single precision.
    pub fn to_i16(self) -> Result<i16, Error> {
        self.to_single()?.to_i16().ok_or(Error::Overflow)
    }

    /// The sum.
    #[inline]
    pub fn plus(self, other: Self) -> Result<Self, Error> {
        self.combine(other, Single::plus, Double::plus)
    }

    /// The difference.
    #[inline]
    pub fn minus(self, other: Self) -> Result<Self, Error> {
        self.combine(other, Single::minus, Double::minus)
    }

    /// The product.
    #[inline]
    pub fn times(self, other: Self) -> Result<Self, Error> {
        self.combine(other, Single::times, Double::times)
    }

    /// The quotient.
    #[inline]
    pub fn divided_by(self, other: Self) -> Result<Self, Error> {
        self.combine(other, Single::divided_by, Double::divided_by)
    }

    /// How the values compare, whatever their precisions.
    #[inline]
    pub fn compare(self, other: Self) -> Ordering {
        self.to_double().cmp(&other.to_double())
    }

    /// Whether the number is below zero.
    #[inline]
    pub const fn is_negative(self) -> bool {
        self.to_double().is_negative()
    }

    /// The number with its sign changed.
    #[inline]
    pub const fn negate(self) -> Self {
        match self {
            Self::Single(value) => Self::Single(value.negate()),
            Self::Double(value) => Self::Double(value.negate()),
        }
    }

    /// ABS.
    #[inline]
    pub const fn abs(self) -> Self {
        if self.is_negative() { self.negate() } else { self }
    }

    /// INT. A double within the range of integers goes through CINT, and so is rounded first.
    pub fn floor(self) -> Result<Self, Error> {
        const LEAST_INTEGER: Double = Double::from_single(Single::from_i16(i16::MIN));
        match self {
            Self::Single(value) => Ok(Self::Single(value.floor())),
            Self::Double(value) if value == LEAST_INTEGER || value.abs() < LEAST_INTEGER.abs() => {
                Ok(Self::Single(Single::from_i16(self.to_i16()?)))
            }
            Self::Double(value) => value.floor_in(Version::Extended).map(Self::Double),
        }
    }

    /// FIX.
    pub fn truncate(self) -> Result<Self, Error> {
        let size = self.abs().floor()?;
        Ok(if self.is_negative() { size.negate() } else { size })
    }

    pub(super) fn times_ten(self) -> Result<Self, Error> {
        match self {
            Self::Single(value) => exact::times_ten(value).map(Self::Single),
            Self::Double(value) => value.times_ten().map(Self::Double),
        }
    }

    pub(super) fn tenth(self, version: Version) -> Result<Self, Error> {
        match self {
            Self::Double(value) if version == Version::Basic80 => {
                basic_80::tenth(value).map(Self::Double)
            }
            _ => self.divided_by(Self::Single(Single::TEN)),
        }
    }

    #[inline]
    fn combine(
        self,
        other: Self,
        single: impl Fn(Single, Single) -> Result<Single, Error>,
        double: impl Fn(Double, Double) -> Result<Double, Error>,
    ) -> Result<Self, Error> {
        match (self, other) {
            (Self::Single(left), Self::Single(right)) => single(left, right).map(Self::Single),
            _ => double(self.to_double(), other.to_double()).map(Self::Double),
        }
    }
}
