//! The functions of [`super::stepwise`] for ordinary arguments, with the checks proved away.
//!
//! Each makes the same roundings in the same order, and gives `None` where it cannot be sure to.

use super::Single;
use super::hardware::{floor, is_doubtful_sum, round};
use super::stepwise::{
    ATN_SERIES, EXP_SERIES, LN_2, LOG_SERIES, LOG2_E, ROOT_2, ROOT_HALF, SIN_SERIES, TWO_PI,
};

/// Below this, a series whose last coefficient is 1 could end just under that power of two.
const TINY: f64 = 1.0 / (1 << 20) as f64;

#[inline(always)]
pub fn log(x: Single) -> Option<Single> {
    Some(Single::rounded(log2(x.to_f64())? * LN_2.to_f64()))
}

#[inline(always)]
pub fn exp(x: Single) -> Option<Single> {
    let x = (x.to_f64().abs() < 80.0).then_some(x.to_f64())?;
    exp_below(floor(round(x * LOG2_E.to_f64())) + 1.0, x)
}

#[inline(always)]
pub fn sqr(x: Single) -> Option<Single> {
    let half_log = round(log2(x.to_f64())? * (LN_2.to_f64() / 2.0));
    // The root's power of two follows from the argument's, so the series need not wait for it.
    let above = f64::from((twos_above(x.to_f64()) + 1) >> 1);
    let twos = round(half_log * LOG2_E.to_f64());
    (above - 1.0..above).contains(&twos).then_some(())?;
    exp_below(above, half_log)
}

#[inline(always)]
pub fn sin(x: Single) -> Option<Single> {
    let x = (x.to_f64().abs() > TINY).then_some(x.to_f64())?;
    let turns = round(x / TWO_PI.to_f64());
    let fraction = if x > 0.0 { turns - floor(turns) } else { sum(turns, -floor(turns))? };
    // The rest of the folding is exact.
    let folded = (sum(0.25, -fraction)?.abs() - 0.5).abs() - 0.25;
    Some(Single::rounded(odd_polynomial(folded, const { alternating(SIN_SERIES) })))
}

/// ATN of a number from zero to one.
#[inline(always)]
pub fn atn(x: Single) -> Option<Single> {
    let x = (x.to_f64() * x.to_f64() > TINY).then_some(x.to_f64())?;
    Some(Single::rounded(odd_polynomial(x, const { alternating(ATN_SERIES) })))
}

#[inline(always)]
fn log2(x: f64) -> Option<f64> {
    const MANTISSA: u64 = (1 << 52) - 1;
    (x > 0.0).then_some(())?;
    let fraction = f64::from_bits(x.to_bits() & MANTISSA | 0.5f64.to_bits());
    let ratio = 1.0 - round(ROOT_2.to_f64() / round(fraction + ROOT_HALF.to_f64()));
    let series = round(odd_polynomial(ratio, LOG_SERIES.map(Single::to_f64)));
    sum(sum(series, -0.5)?, f64::from(twos_above(x)))
}

/// EXP, given the least power of two that is above the result.
#[inline(always)]
fn exp_below(above: f64, x: f64) -> Option<Single> {
    let shortfall = sum(round(above * LN_2.to_f64()), -x)?;
    (shortfall > TINY).then_some(())?;
    // Adding 2^52 leaves a whole number in the low bits, from where it becomes an exponent field.
    let scale = f64::from_bits((above + ((1u64 << 52) + 1023) as f64).to_bits() << 52);
    Some(Single::from_exact(polynomial(shortfall, const { alternating(EXP_SERIES) }) * scale))
}

/// The least power of two that is above a positive number.
#[inline(always)]
fn twos_above(x: f64) -> i32 {
    (x.to_bits() >> 52) as i32 - 1022
}

#[inline(always)]
fn sum(left: f64, right: f64) -> Option<f64> {
    (!is_doubtful_sum(left + right)).then(|| round(left + right))
}

#[inline(always)]
fn polynomial<const N: usize>(x: f64, series: [f64; N]) -> f64 {
    series[1..].iter().fold(series[0], |sum, next| round(round(sum * x) + next))
}

/// The result is yet to be rounded.
#[inline(always)]
fn odd_polynomial<const N: usize>(x: f64, series: [f64; N]) -> f64 {
    polynomial(round(x * x), series) * x
}

/// Prepares a series in which each coefficient outweighs the term before, of the other sign.
///
/// The original cuts that term short at 2^-8 of the coefficient's last place. Making the
/// coefficient larger by all but that much gives the same rounding, with no test.
const fn alternating<const N: usize>(series: [Single; N]) -> [f64; N] {
    const ALMOST_THE_CUT: u64 = (1 << 21) - 1;
    let mut prepared = [series[0].to_f64(); N];
    let mut index = 1;
    while index < N {
        prepared[index] = f64::from_bits(series[index].to_f64().to_bits() + ALMOST_THE_CUT);
        index += 1;
    }
    prepared
}

#[cfg(test)]
mod tests {
    use super::super::{Single, Version, quick, stepwise};

    /// Tries every `stride`th number, and returns the share of tries that the quick way took on.
    fn compare(stride: usize) -> f64 {
        let (mut tried, mut taken) = (0u64, 0u64);
        for x in (1 << 24..=u32::MAX).step_by(stride).map(Single::from_packed) {
            let mut check = |name, quick: Option<Single>, stepwise: &dyn Fn() -> _| {
                tried += 1;
                if let Some(quick) = quick {
                    taken += 1;
                    assert_eq!(Ok(quick), stepwise(), "{name}({x:?})");
                }
            };
            check("LOG", quick::log(x), &|| stepwise::log(x));
            check("EXP", quick::exp(x), &|| stepwise::exp(x));
            check("SQR", quick::sqr(x), &|| stepwise::exp(stepwise::log(x)?.times(Single::HALF)?));
            check("SIN", quick::sin(x), &|| stepwise::sin(x, Version::Altair8k40));
            check("4K SIN", quick::sin(x), &|| stepwise::sin(x, Version::Altair4k));
            if (Single::ZERO..=Single::ONE).contains(&x) {
                check("ATN", quick::atn(x), &|| stepwise::atn(x));
            }
        }
        taken as f64 / tried as f64
    }

    #[test]
    fn quick_functions_agree_with_stepwise_ones() {
        assert!(compare(20_011) > 0.4);
    }

    #[test]
    #[ignore = "takes a quarter of an hour in a release build"]
    fn quick_functions_agree_with_stepwise_ones_everywhere() {
        assert!(compare(1) > 0.4);
    }
}
