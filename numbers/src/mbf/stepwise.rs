//! The mathematical functions, step by step as the originals compute them: the specification.

use super::exact::{BIAS, Parts};
use super::{Error, Single, Version};

#[cold]
pub fn log(x: Single) -> Result<Single, Error> {
    if x <= Single::ZERO {
        return Err(Error::IllegalArgument);
    }
    let parts = Parts::of(x);
    let fraction = Parts { exponent: BIAS, ..parts }.normalise()?;
    let ratio = Single::ONE.minus(ROOT_2.divided_by(fraction.plus(ROOT_HALF)?)?)?;
    let series = odd_polynomial(ratio, &LOG_SERIES, Version::Altair8k40)?;
    let twos = Single::from_exact(f64::from(parts.exponent - BIAS));
    series.minus(Single::HALF)?.plus(twos)?.times(LN_2)
}

#[cold]
pub fn exp(x: Single) -> Result<Single, Error> {
    let twos = x.times(LOG2_E)?;
    if twos.to_f64() <= -128.0 {
        return Ok(Single::ZERO);
    }
    if twos.to_f64() >= 126.0 {
        return Err(Error::Overflow);
    }
    let above = twos.floor().plus(Single::ONE)?;
    let series = polynomial(above.times(LN_2)?.minus(x)?, &EXP_SERIES, Version::Altair8k40)?;
    series.times(Single::from_packed(((above.to_f64() as i32 + BIAS + 1) as u32) << 24))
}

#[cold]
pub fn sin(x: Single, version: Version) -> Result<Single, Error> {
    let turns = x.divided_by(TWO_PI)?;
    let to_peak = QUARTER.minus_in(turns.minus_in(turns.floor(), version)?, version)?;
    let folded = if to_peak.is_negative() {
        let to_trough = to_peak.plus_in(Single::HALF, version)?;
        to_trough.abs().minus_in(QUARTER, version)?
    } else {
        QUARTER.minus_in(to_peak, version)?
    };
    odd_polynomial(folded, &SIN_SERIES, version)
}

/// ATN of a number from zero to one.
#[cold]
pub fn atn(x: Single) -> Result<Single, Error> {
    odd_polynomial(x, &ATN_SERIES, Version::Altair8k40)
}

pub const ROOT_HALF: Single = Single::from_packed(0x8035_04F3);
pub const ROOT_2: Single = Single::from_packed(0x8135_04F3);
pub const LN_2: Single = Single::from_packed(0x8031_7218);
pub const LOG2_E: Single = Single::from_packed(0x8138_AA3B);
pub const HALF_PI: Single = Single::from_packed(0x8149_0FDB);
pub const TWO_PI: Single = Single::from_packed(0x8349_0FDB);
pub const QUARTER: Single = Single::from_exact(0.25);

// Coefficients, from the highest power down.
pub const LOG_SERIES: [Single; 3] = table([0x8019_56AA, 0x8076_22F1, 0x8238_AA45]);
pub const SIN_SERIES: [Single; 5] =
    table([0x861E_D7BA, 0x8799_2664, 0x8723_3458, 0x86A5_5DE0, 0x8349_0FDA]);
#[rustfmt::skip]
pub const EXP_SERIES: [Single; 8] = table([
    0x7494_2E40, 0x772E_4F70, 0x7A88_026E, 0x7C2A_A0E6,
    0x7EAA_AA50, 0x7F7F_FFFF, 0x8180_0000, 0x8100_0000,
]);
#[rustfmt::skip]
pub const ATN_SERIES: [Single; 9] = table([
    0x783B_D74A, 0x7B84_6E02, 0x7C2F_C1FE, 0x7D9A_3174, 0x7D5A_3D84,
    0x7E91_7FC8, 0x7E4C_BBE4, 0x7FAA_AA6C, 0x8100_0000,
]);

/// Unpacks a table of constants.
pub const fn table<const N: usize>(packed: [u32; N]) -> [Single; N] {
    let mut values = [Single::ZERO; N];
    let mut index = 0;
    while index < N {
        values[index] = Single::from_packed(packed[index]);
        index += 1;
    }
    values
}

fn polynomial(x: Single, series: &[Single], version: Version) -> Result<Single, Error> {
    series[1..].iter().try_fold(series[0], |sum, &next| sum.times(x)?.plus_in(next, version))
}

fn odd_polynomial(x: Single, series: &[Single], version: Version) -> Result<Single, Error> {
    polynomial(x.times(x)?, series, version)?.times(x)
}

/// 4K BASIC has no logarithm. It takes four of Newton's steps on the mantissa.
pub fn newton_root(value: Single) -> Result<Single, Error> {
    if value.is_negative() {
        return Err(Error::IllegalArgument);
    }
    if value.is_zero() {
        return Ok(Single::ZERO);
    }
    let parts = Parts::of(value);
    let square = Parts { exponent: BIAS + parts.exponent % 2, ..parts }.normalise()?;
    let step = |root, _| square.divided_by(root)?.plus(root)?.times(Single::HALF);
    let root = Parts::of((0..4).try_fold(square, step)?);
    Parts { exponent: root.exponent + (parts.exponent / 2 - BIAS / 2), ..root }.normalise()
}
