//! The functions of BASIC-80, which has new series for LOG, EXP and SIN, and rounds to integers.

use super::exact::{BIAS, Parts};
use super::stepwise::{HALF_PI, LN_2, LOG2_E, QUARTER, table};
use super::{Double, Error, Excess, Number, Operation, Outcome, Single, Version, quick};

// Coefficients, from the highest power down.
pub(super) const LOG_NUMERATOR: [Single; 4] =
    table([0x8319_F79A, 0x8343_6324, 0x848D_CD75, 0x8283_7FA9]);
pub(super) const LOG_DENOMINATOR: [Single; 4] =
    table([0x8100_0000, 0x834D_B0E2, 0x8311_720A, 0x7F35_04F4]);
#[rustfmt::skip]
pub(super) const POWER_OF_TWO_SERIES: [Single; 7] = table([
    0x7459_887C, 0x7726_97E0, 0x7A1E_1DC4, 0x7C63_505E, 0x7E75_FE1A, 0x8031_7218, 0x8100_0000,
]);
pub(super) const SIN_SERIES: [Single; 5] =
    table([0x861E_D7FB, 0x8799_2665, 0x8723_3458, 0x86A5_5DE1, 0x8349_0FDB]);
pub(super) const TURNS_IN_A_RADIAN: Single = Single::from_packed(0x7E22_F983);

/// Below this size an angle is its own sine.
pub(super) const LEAST_ANGLE: Single = Single::from_packed(0x7700_0000);
/// Below this size a power of two is 1.
const LEAST_POWER: Single = Single::from_packed(0x6800_0000);

/// LOG.
#[inline]
pub fn log(x: Single) -> Result<Single, Error> {
    quick::or_else(quick::log_80, x, stepwise_log)
}

#[cold]
pub(super) fn stepwise_log(x: Single) -> Result<Single, Error> {
    if x <= Single::ZERO {
        return Err(Error::IllegalArgument);
    }
    let parts = Parts::of(x);
    let fraction = Parts { exponent: BIAS, ..parts }.normalise()?;
    let ratio = polynomial(fraction, &LOG_NUMERATOR)?
        .divided_by(polynomial(fraction, &LOG_DENOMINATOR)?)?;
    ratio.plus(Single::from_exact(f64::from(parts.exponent - BIAS)))?.times(LN_2)
}

/// EXP.
#[inline]
pub fn exp(x: Single) -> Outcome<Single> {
    quick::or_else(quick::exp_80, x, stepwise_exp)
}

#[cold]
pub(super) fn stepwise_exp(x: Single) -> Outcome<Single> {
    let twos = product(x, LOG2_E).map_err(exp_of_excess)?;
    if twos.to_f64() <= -128.0 {
        return Ok(Single::ZERO);
    }
    if twos.to_f64() >= 126.0 {
        return Err(Single::limit(Error::Overflow, false));
    }
    if twos.abs() < LEAST_POWER {
        return Ok(Single::ONE);
    }
    let whole = twos.floor();
    let scale = Single::from_packed(((whole.to_f64() as i32 + BIAS + 1) as u32) << 24);
    product(polynomial(twos.minus(whole)?, &POWER_OF_TWO_SERIES)?, scale)
}

/// The `^` operator.
#[inline]
pub fn power(base: Single, exponent: Single) -> Outcome<Single> {
    if exponent.is_zero() {
        return Ok(Single::ONE);
    }
    if base.is_zero() {
        let infinite = || Err(Single::limit(Error::DivisionByZero, false));
        return if exponent.is_negative() { infinite() } else { Ok(Single::ZERO) };
    }
    let is_small_whole = exponent.floor() == exponent && exponent.abs().to_f64() < 16_777_216.0;
    if base.is_negative() && !is_small_whole {
        return Err(Error::IllegalArgument.into());
    }
    let is_negative = base.is_negative() && exponent.to_f64() as i32 & 1 == 1;
    let signed = |size: Single| if is_negative { size.negate() } else { size };
    let size = product(exponent, log(base.abs())?).map_err(exp_of_excess).and_then(exp);
    size.map(signed).map_err(|excess| excess.map(signed))
}

/// SQR.
#[inline]
pub fn sqr(x: Single) -> Outcome<Single> {
    power(x, Single::HALF)
}

/// SIN.
#[inline]
pub fn sin(x: Single) -> Result<Single, Error> {
    quick::or_else(quick::sin_80, x, stepwise_sin)
}

#[cold]
pub(super) fn stepwise_sin(x: Single) -> Result<Single, Error> {
    if x.abs() < LEAST_ANGLE {
        return Ok(x);
    }
    let turns = x.abs().times(TURNS_IN_A_RADIAN)?;
    let mut folded = turns.minus(turns.floor())?;
    if folded >= QUARTER {
        folded = folded.minus(QUARTER)?.minus(Single::HALF)?.abs().minus(QUARTER)?;
    }
    let size = polynomial(folded.times(folded)?, &SIN_SERIES)?.times(folded)?;
    Ok(if x.is_negative() { size.negate() } else { size })
}

/// COS.
#[inline]
pub fn cos(x: Single) -> Result<Single, Error> {
    sin(x.plus(HALF_PI)?)
}

/// TAN.
pub fn tan(x: Single) -> Outcome<Single> {
    Operation::Divide.on_singles(sin(x)?, cos(x)?, Version::Basic80)
}

/// CINT.
pub fn integer(number: Number) -> Result<i16, Error> {
    let raised = Operation::Add.on_numbers(number, Number::Single(Single::HALF), Version::Basic80);
    let raised = raised.map_err(|excess| excess.error)?.to_single()?.to_f64();
    if raised.abs() >= 32768.0 {
        return Err(Error::Overflow);
    }
    Ok(raised as i16 - i16::from(raised <= 0.0))
}

/// INT, which keeps to the precision of its argument.
pub fn floor(number: Number) -> Result<Number, Error> {
    Ok(match number {
        Number::Single(value) => Number::Single(value.floor()),
        Number::Double(value) => Number::Double(value.floor_in(Version::Basic80)?),
    })
}

/// A tenth of a positive double, as reading and printing find it.
pub(super) fn tenth(value: Double) -> Result<Double, Error> {
    const TENTH: Double = Double::from_bits(0x7D4C_CCCC_CCCC_CCCD);
    if value.exponent() <= 0x40 {
        return value.times(TENTH);
    }
    // All but tiny numbers go by way of a series: a tenth is 3/32 + 3/512 + 3/8192 and so on.
    let lowered = |value: Double, by: u64| match value.to_bits().checked_sub(by << 56) {
        Some(bits) => Double::from_bytes(bits.to_le_bytes()),
        None => Double::ZERO,
    };
    let first = lowered(value, 2).plus(lowered(value, 1))?;
    let sum = (1..=15).try_fold(first, |sum, term| sum.plus(lowered(first, 4 * term)))?;
    Ok(lowered(sum, 3))
}

#[inline(always)]
fn product(left: Single, right: Single) -> Outcome<Single> {
    Operation::Multiply.on_singles(left, right, Version::Basic80)
}

/// EXP of an argument that has overflowed. The message is printed only once.
fn exp_of_excess(excess: Excess<Single>) -> Excess<Single> {
    excess.map(|largest| if largest.is_negative() { Single::ZERO } else { largest })
}

#[inline(always)]
fn polynomial(x: Single, series: &[Single]) -> Result<Single, Error> {
    series[1..].iter().try_fold(series[0], |sum, &next| sum.times(x)?.plus(next))
}
