//! Single precision: the number, its conversions, and its arithmetic on the hardware's.

use super::hardware::{self, DROPPED, is_doubtful_sum, is_ordinary};
use super::{Error, Version, exact};

/// A number with a 24-bit mantissa, held as the `f64` of the same value.
///
/// Compiled code can produce `-0.0`, which means zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Single(f64);

/// An `f64`'s exponent field less our exponent byte.
const EXPONENT_OFFSET: u64 = 894;

impl Single {
    /// Zero.
    pub const ZERO: Self = Self(0.0);
    /// One.
    pub const ONE: Self = Self(1.0);
    pub(super) const HALF: Self = Self(0.5);
    pub(super) const TEN: Self = Self(10.0);

    /// Wraps a value that the format holds exactly.
    #[inline]
    pub const fn from_exact(value: f64) -> Self {
        Self(value)
    }

    /// The exact value.
    #[inline]
    pub const fn to_f64(self) -> f64 {
        self.0
    }

    /// The number whose four bytes these are, in the order of the Altair's memory.
    #[inline]
    pub const fn from_bytes(bytes: [u8; 4]) -> Self {
        Self::from_packed(u32::from_le_bytes(bytes))
    }

    /// The four bytes in the order of the Altair's memory: the mantissa from its low end, with the
    /// sign in place of its leading one, then the exponent.
    #[inline]
    pub const fn to_bytes(self) -> [u8; 4] {
        self.to_packed().to_le_bytes()
    }

    /// Like [`Self::from_bytes`], with the exponent as the high byte: `0x8100_0000` is 1.
    #[inline]
    pub const fn from_packed(packed: u32) -> Self {
        let packed = packed as u64;
        if packed >> 24 == 0 {
            return Self::ZERO;
        }
        let (sign, exponent) = (packed >> 23 & 1, (packed >> 24) + EXPONENT_OFFSET);
        Self(f64::from_bits(sign << 63 | exponent << 52 | (packed & 0x7F_FFFF) << DROPPED))
    }

    /// The inverse of [`Self::from_packed`].
    #[inline]
    pub const fn to_packed(self) -> u32 {
        if self.is_zero() {
            return 0;
        }
        let bits = self.0.to_bits();
        let exponent = (bits >> 52).wrapping_sub(EXPONENT_OFFSET) & 0xFF;
        (exponent << 24 | bits >> 63 << 23 | bits >> DROPPED & 0x7F_FFFF) as u32
    }

    /// The same value as a 16-bit integer.
    #[inline]
    pub const fn from_i16(value: i16) -> Self {
        Self(value as f64)
    }

    /// The floor, for a number from -32768 up to but excluding 32768.
    #[inline]
    pub fn to_i16(self) -> Option<i16> {
        (-32768.0..32768.0).contains(&self.0).then(|| self.floor().0 as i16)
    }

    /// Whether the number is zero.
    #[inline]
    pub const fn is_zero(self) -> bool {
        self.0 == 0.0
    }

    /// Whether the number is below zero.
    #[inline]
    pub const fn is_negative(self) -> bool {
        self.0 < 0.0
    }

    /// The number with its sign changed.
    #[inline]
    pub const fn negate(self) -> Self {
        Self(-self.0)
    }

    /// ABS.
    #[inline]
    pub const fn abs(self) -> Self {
        Self(self.0.abs())
    }

    /// SGN: -1, 0 or 1.
    #[inline]
    pub fn sign(self) -> Self {
        Self(f64::from(i8::from(self.0 > 0.0) - i8::from(self.0 < 0.0)))
    }

    /// INT.
    #[inline]
    pub fn floor(self) -> Self {
        Self(hardware::floor(self.0))
    }

    /// The whole number to which BASIC-80 rounds: halves go away from zero, and so does the number
    /// just short of a half, to which adding a half gives 1.
    #[inline]
    pub fn nearest(self) -> Self {
        let size = hardware::floor(
            self.0.abs() + if self.0 < 0.0 { 0.5 } else { 0.5 + 1.0 / f64::from(1 << 25) },
        );
        if self.0.abs() >= f64::from(1 << 23) { self } else { Self(size.copysign(self.0)) }
    }

    /// The sum, in every version but 4K BASIC: see [`Self::plus_in`].
    #[inline]
    pub fn plus(self, other: Self) -> Result<Self, Error> {
        self.plus_in(other, Version::Altair8k40)
    }

    /// The difference, in every version but 4K BASIC: see [`Self::minus_in`].
    #[inline]
    pub fn minus(self, other: Self) -> Result<Self, Error> {
        self.plus(other.negate())
    }

    /// The sum. 4K BASIC's differs from the others' when a power of two meets a number of the
    /// other sign that is 2^25 times smaller.
    #[inline]
    pub fn plus_in(self, other: Self, version: Version) -> Result<Self, Error> {
        let sum = self.0 + other.0;
        if is_doubtful_sum(sum) || !is_ordinary(sum) {
            return exact::add(self, other, version);
        }
        Ok(Self::rounded(sum))
    }

    /// The difference: see [`Self::plus_in`].
    #[inline]
    pub fn minus_in(self, other: Self, version: Version) -> Result<Self, Error> {
        self.plus_in(other.negate(), version)
    }

    /// The product.
    #[inline]
    pub fn times(self, other: Self) -> Result<Self, Error> {
        let product = self.0 * other.0;
        if is_ordinary(product) { Ok(Self::rounded(product)) } else { exact::multiply(self, other) }
    }

    /// The quotient.
    #[inline]
    pub fn divided_by(self, other: Self) -> Result<Self, Error> {
        let quotient = self.0 / other.0;
        if is_ordinary(quotient) { Ok(Self::rounded(quotient)) } else { exact::divide(self, other) }
    }

    /// Rounds half away from zero, with no regard to the range.
    #[inline]
    pub(super) fn rounded(value: f64) -> Self {
        Self(hardware::round(value))
    }
}
