//! Single-precision arithmetic as the 8080 did it, in integers: the specification.
//!
//! A result is worked out to 32 bits, of which the last eight only decide the rounding.

use super::{Error, Single, Version};

/// The sum.
#[cold]
pub fn add(left: Single, right: Single, version: Version) -> Result<Single, Error> {
    let (mut small, mut large) = (Parts::of(left), Parts::of(right));
    if small.exponent > large.exponent {
        (small, large) = (large, small);
    }
    let gap = (large.exponent - small.exponent) as u32;
    // 4K BASIC lacks this short cut, which shows just below a power of two.
    if small.exponent == 0 || (gap > 24 && version != Version::Altair4k) {
        return large.round();
    }
    let aligned = small.mantissa.checked_shr(gap).unwrap_or(0);
    if small.negative != large.negative {
        let negative = large.negative != (aligned > large.mantissa);
        return Parts { negative, mantissa: large.mantissa.abs_diff(aligned), ..large }.normalise();
    }
    match large.mantissa.overflowing_add(aligned) {
        (mantissa, false) => Parts { mantissa, ..large },
        (rest, true) => Parts { mantissa: TOP | rest >> 1, exponent: large.exponent + 1, ..large },
    }
    .round()
}

/// The product. Overflow is judged from the exponents alone, so it can come a factor of two early.
#[cold]
pub fn multiply(left: Single, right: Single) -> Result<Single, Error> {
    let (left, right) = (Parts::of(left), Parts::of(right));
    let Some(exponent) = product_exponent(left.exponent, right.exponent)? else {
        return Ok(Single::ZERO);
    };
    let mantissa = ((u64::from(left.mantissa) * u64::from(right.mantissa)) >> 32) as u32;
    Parts { negative: left.negative != right.negative, exponent, mantissa }.normalise()
}

/// The quotient.
#[cold]
pub fn divide(left: Single, right: Single) -> Result<Single, Error> {
    let (left, right) = (Parts::of(left), Parts::of(right));
    let below_one = left.mantissa < right.mantissa;
    let Some(exponent) = quotient_exponent(left.exponent, right.exponent, below_one)? else {
        return Ok(Single::ZERO);
    };
    let dividend = u64::from(left.mantissa) << (31 + u32::from(below_one));
    let mantissa = (dividend / u64::from(right.mantissa)) as u32;
    Parts { negative: left.negative != right.negative, exponent, mantissa }.round()
}

/// Ten times the value, as reading and printing find it: `(4x + x) * 2`.
pub(super) fn times_ten(value: Single) -> Result<Single, Error> {
    let scaled = |value: Single, by: i32| {
        let parts = Parts::of(value);
        Parts { exponent: parts.exponent + by, ..parts }.normalise()
    };
    scaled(scaled(value, 2)?.plus(value)?, 1)
}

/// The exponent byte of a product before it is normalised, or `None` if the product is zero.
pub(super) fn product_exponent(left: i32, right: i32) -> Result<Option<i32>, Error> {
    if left == 0 || right == 0 { Ok(None) } else { in_range(left + right - BIAS) }
}

/// The exponent byte of a quotient, or `None` if it is zero.
///
/// The original tests the range before its last adjustment, so the largest quotients wrap around.
pub(super) fn quotient_exponent(
    left: i32,
    right: i32,
    below_one: bool,
) -> Result<Option<i32>, Error> {
    if right == 0 {
        return Err(Error::DivisionByZero);
    }
    if left == 0 {
        return Ok(None);
    }
    let Some(tested) = in_range(left - right + BIAS - 1)? else { return Ok(None) };
    match (tested + 2 - i32::from(below_one)) & 0xFF {
        0 if below_one => Err(Error::Overflow),
        0 => Ok(None),
        exponent => Ok(Some(exponent)),
    }
}

/// Whether the quotient passes the early test of its range, and may yet be too large.
#[inline]
pub(super) fn quotient_wraps(left: Single, right: Single) -> bool {
    let tested = Parts::of(left).exponent - Parts::of(right).exponent + BIAS - 1;
    matches!(tested, 0xFE | 0xFF) && !right.is_zero()
}

fn in_range(exponent: i32) -> Result<Option<i32>, Error> {
    if exponent > 0xFF { Err(Error::Overflow) } else { Ok((exponent > 0).then_some(exponent)) }
}

/// The exponent byte of numbers from a half up to one.
pub(super) const BIAS: i32 = 0x80;
const TOP: u32 = 1 << 31;

/// A number taken apart: `mantissa / 2^32 * 2^(exponent - BIAS)`.
#[derive(Clone, Copy)]
pub(super) struct Parts {
    pub negative: bool,
    pub exponent: i32,
    pub mantissa: u32,
}

impl Parts {
    #[inline]
    pub fn of(value: Single) -> Self {
        let packed = value.to_packed();
        let mantissa = if packed == 0 { 0 } else { packed << 8 | TOP };
        Self { negative: packed & 1 << 23 != 0, exponent: (packed >> 24) as i32, mantissa }
    }

    /// Shifts the leading one to the top, then rounds. What underflows is zero.
    #[inline]
    pub fn normalise(self) -> Result<Single, Error> {
        if self.mantissa == 0 {
            return Ok(Single::ZERO);
        }
        let shift = self.mantissa.leading_zeros();
        let exponent = self.exponent - shift as i32;
        Self { exponent, mantissa: self.mantissa << shift, ..self }.round()
    }

    /// Rounds half away from zero.
    #[inline]
    fn round(self) -> Result<Single, Error> {
        if self.exponent <= 0 {
            return Ok(Single::ZERO);
        }
        let (mantissa, carry) = self.mantissa.overflowing_add(0x80);
        let exponent = u8::try_from(self.exponent + i32::from(carry)).or(Err(Error::Overflow))?;
        let signed = u32::from(self.negative) << 23 | (mantissa & !TOP) >> 8;
        Ok(Single::from_packed(u32::from(exponent) << 24 | signed))
    }
}
