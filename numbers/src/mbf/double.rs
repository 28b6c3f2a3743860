//! Double precision, as Extended BASIC and BASIC-80 compute it: to 64 bits, of which 56 are kept.

use core::cmp::Ordering;

use super::exact::{BIAS, product_exponent, quotient_exponent};
use super::{Error, Single, Version};

/// A number with a 56-bit mantissa. All bits clear is zero.
///
/// The high byte is the exponent, and the sign takes the place of the mantissa's leading one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Double(u64);

const SIGN: u64 = 1 << 55;
const TOP: u64 = 1 << 63;
/// The exponent byte from which every bit of the mantissa is before the point.
const ALL_WHOLE: i32 = 0xB8;

impl Double {
    /// Zero.
    pub const ZERO: Self = Self(0);

    /// The number that [`Self::to_bits`] gave.
    #[inline]
    pub const fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    /// The form in which compiled code holds the number.
    #[inline]
    pub const fn to_bits(self) -> u64 {
        self.0
    }

    /// The number whose eight bytes these are, in the order of the Altair's memory.
    pub const fn from_bytes(bytes: [u8; 8]) -> Self {
        if bytes[7] == 0 { Self::ZERO } else { Self(u64::from_le_bytes(bytes)) }
    }

    /// The eight bytes in the order of the Altair's memory.
    pub const fn to_bytes(self) -> [u8; 8] {
        self.0.to_le_bytes()
    }

    /// CDBL.
    #[inline]
    pub const fn from_single(value: Single) -> Self {
        Self((value.to_packed() as u64) << 32)
    }

    /// CSNG.
    #[inline]
    pub fn to_single(self) -> Result<Single, Error> {
        let Parts { negative, exponent, mantissa } = self.parts();
        super::exact::Parts { negative, exponent, mantissa: (mantissa >> 32) as u32 }.normalise()
    }

    /// Whether the number is zero.
    #[inline]
    pub const fn is_zero(self) -> bool {
        self.0 == 0
    }

    /// Whether the number is below zero.
    #[inline]
    pub const fn is_negative(self) -> bool {
        self.0 & SIGN != 0
    }

    /// The number with its sign changed.
    #[inline]
    pub const fn negate(self) -> Self {
        if self.is_zero() { self } else { Self(self.0 ^ SIGN) }
    }

    /// ABS.
    #[inline]
    pub const fn abs(self) -> Self {
        Self(self.0 & !SIGN)
    }

    /// The sum in Extended BASIC.
    #[inline]
    pub fn plus(self, other: Self) -> Result<Self, Error> {
        self.plus_in(other, Version::Extended)
    }

    #[inline]
    pub(super) fn plus_in(self, other: Self, version: Version) -> Result<Self, Error> {
        let (small, large) =
            if self.abs().0 < other.abs().0 { (self, other) } else { (other, self) };
        let gap = large.exponent() - small.exponent();
        if small.is_zero() || gap > 56 {
            return Ok(large);
        }
        let (small, large) = (small.parts(), large.parts());
        let aligned = small.mantissa >> gap;
        if small.negative != large.negative {
            // The seven high bytes are subtracted. Extended BASIC adds the byte below them.
            let below = if version == Version::Basic80 { 0 } else { aligned & 0xFF };
            let mantissa = (large.mantissa - (aligned & !0xFF)) | below;
            return Parts { mantissa, ..large }.normalise();
        }
        let (sum, carry) = large.mantissa.overflowing_add(aligned);
        let (exponent, mantissa) = (large.exponent + i32::from(carry), sum >> u32::from(carry));
        Parts { exponent, mantissa, ..large }.round()
    }

    /// The difference.
    #[inline]
    pub fn minus(self, other: Self) -> Result<Self, Error> {
        self.plus(other.negate())
    }

    /// The product.
    #[inline]
    pub fn times(self, other: Self) -> Result<Self, Error> {
        let (left, right) = (self.parts(), other.parts());
        let Some(exponent) = product_exponent(left.exponent, right.exponent)? else {
            return Ok(Self::ZERO);
        };
        let mantissa = ((u128::from(left.mantissa) * u128::from(right.mantissa)) >> 64) as u64;
        Parts { negative: left.negative != right.negative, exponent, mantissa }.normalise()
    }

    /// The quotient. The original takes it for zero when the divisor is 2^126 or more in size.
    #[inline]
    pub fn divided_by(self, other: Self) -> Result<Self, Error> {
        let (left, right) = (self.parts(), other.parts());
        let below_one = left.mantissa < right.mantissa;
        let exponent = quotient_exponent(left.exponent, right.exponent, below_one)?;
        let Some(exponent) = exponent.filter(|_| right.exponent != 0xFF) else {
            return Ok(Self::ZERO);
        };
        let dividend = u128::from(left.mantissa) << (63 + u32::from(below_one));
        let mantissa = (dividend / u128::from(right.mantissa)) as u64;
        Parts { negative: left.negative != right.negative, exponent, mantissa }.round()
    }

    #[inline]
    pub(super) fn divided_in(self, other: Self, version: Version) -> Result<Self, Error> {
        let tested = self.exponent() - other.exponent() + BIAS - 1;
        match (self.divided_by(other), tested) {
            // BASIC-80 catches one of the two exponents that wrap round.
            (Ok(_), 0xFE) if version == Version::Basic80 => Err(Error::Overflow),
            (Err(Error::Overflow), 0xFF) if version == Version::Basic80 => Ok(Self::ZERO),
            (quotient, _) => quotient,
        }
    }

    /// Ten times the value, as reading and printing find it: `(4x + x) * 2`.
    pub(super) fn times_ten(self) -> Result<Self, Error> {
        let scaled = |value: Self, by: i32| {
            Parts { exponent: value.exponent() + by, ..value.parts() }.normalise()
        };
        scaled(scaled(self, 2)?.plus(self)?, 1)
    }

    /// INT, which Extended BASIC works out this way only from a size of 2^15 up.
    pub(super) fn floor_in(self, version: Version) -> Result<Self, Error> {
        let parts = self.parts();
        if parts.exponent >= ALL_WHOLE || self.is_zero() {
            return Ok(self);
        }
        let (mantissa, shift) = (parts.mantissa >> 8, (ALL_WHOLE - parts.exponent).min(63));
        let whole = if parts.negative {
            // Extended BASIC loses a borrow out of the six low bytes: INT(-65536#) is -66048.
            let low: u64 = if version == Version::Basic80 { !0 } else { (1 << 48) - 1 };
            ((mantissa & !low | (mantissa - 1) & low) >> shift) + 1
        } else {
            mantissa >> shift
        };
        Parts { exponent: ALL_WHOLE + 8, mantissa: whole, ..parts }.normalise()
    }

    /// The whole part of a positive number below 2^56.
    pub(super) fn whole_part(self) -> u64 {
        self.parts().mantissa.checked_shr((ALL_WHOLE + 8 - self.exponent()) as u32).unwrap_or(0)
    }

    #[inline]
    pub(super) const fn exponent(self) -> i32 {
        (self.0 >> 56) as i32
    }

    #[inline]
    fn parts(self) -> Parts {
        let mantissa = if self.is_zero() { 0 } else { self.0 << 8 | TOP };
        Parts { negative: self.is_negative(), exponent: self.exponent(), mantissa }
    }
}

impl Ord for Double {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let rank = |value: &Self| {
            let size = i128::from(value.abs().0);
            if value.is_negative() { -size } else { size }
        };
        rank(self).cmp(&rank(other))
    }
}

impl PartialOrd for Double {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A number taken apart, with a byte below the mantissa that only decides the rounding.
#[derive(Clone, Copy)]
struct Parts {
    negative: bool,
    exponent: i32,
    mantissa: u64,
}

impl Parts {
    #[inline]
    fn normalise(self) -> Result<Double, Error> {
        let Some(highest) = self.mantissa.checked_ilog2() else { return Ok(Double::ZERO) };
        let shift = 63 - highest;
        match self.exponent - shift as i32 {
            ..=0 => Ok(Double::ZERO),
            exponent => Self { exponent, mantissa: self.mantissa << shift, ..self }.round(),
        }
    }

    /// Rounds half away from zero. The mantissa's top bit is taken to be set.
    #[inline]
    fn round(self) -> Result<Double, Error> {
        let (fraction, carry) = (self.mantissa << 1).overflowing_add(0x100);
        match self.exponent + i32::from(carry) {
            0x100.. => Err(Error::Overflow),
            exponent => {
                Ok(Double((exponent as u64) << 56 | u64::from(self.negative) << 55 | fraction >> 9))
            }
        }
    }
}
