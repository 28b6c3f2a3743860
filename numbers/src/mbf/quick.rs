//! The functions of [`super::stepwise`] and [`super::basic_80`] for ordinary arguments, with the
//! checks proved away.
//!
//! Each makes the same roundings in the same order, and has doubts where it cannot be sure to.

use super::lanes::{Doubts, Lanes};
use super::stepwise::{
    ATN_SERIES, EXP_SERIES, LN_2, LOG_SERIES, LOG2_E, ROOT_2, ROOT_HALF, SIN_SERIES, TWO_PI,
};
use super::{Single, basic_80, hardware};

/// Below this, a series whose last coefficient is 1 could end just under that power of two.
const TINY: f64 = 1.0 / (1 << 20) as f64;
/// Larger angles are beyond [`Lanes::floor`].
const HUGE: f64 = (1_u64 << 50) as f64;
/// Adding this to a small whole number leaves that in the low bits.
const WHOLE_BITS: f64 = (1_u64 << 52) as f64;

/// One of these functions of one number, unless it has doubts.
#[inline(always)]
pub fn attempt(
    function: impl Fn(Lanes<1>, &mut Doubts<1>) -> Lanes<1>,
    x: Single,
) -> Option<Single> {
    let mut doubts = Doubts::NONE;
    let Lanes([result]) = function(x.to_f64().into(), &mut doubts);
    (doubts.0 == [0]).then_some(Single::from_exact(result))
}

/// The same, or else what `slowly` gives.
#[inline(always)]
pub fn or_else<E>(
    function: impl Fn(Lanes<1>, &mut Doubts<1>) -> Lanes<1>,
    x: Single,
    slowly: impl FnOnce(Single) -> Result<Single, E>,
) -> Result<Single, E> {
    // Unwrapping the slow result keeps the quick one from passing through memory with it.
    let result = if let Some(result) = attempt(function, x) { result } else { slowly(x)? };
    Ok(result)
}

#[inline(always)]
pub fn log<const N: usize>(x: Lanes<N>, doubts: &mut Doubts<N>) -> Lanes<N> {
    (log2(x, doubts) * LN_2.to_f64()).round()
}

#[inline(always)]
pub fn exp<const N: usize>(x: Lanes<N>, doubts: &mut Doubts<N>) -> Lanes<N> {
    doubts.require(x, |x| x.abs() < 80.0);
    exp_below((x * LOG2_E.to_f64()).round().floor() + 1.0, x, doubts)
}

#[inline(always)]
pub fn sqr<const N: usize>(x: Lanes<N>, doubts: &mut Doubts<N>) -> Lanes<N> {
    let half_log = (log2(x, doubts) * (LN_2.to_f64() / 2.0)).round();
    // The root's power of two follows from the argument's, so the series need not wait for it.
    let above = ((twos_above(x) + 1.0) * 0.5).floor();
    let twos = (half_log * LOG2_E.to_f64()).round();
    doubts.require(twos.floor() - above, |gap| gap == -1.0);
    exp_below(above, half_log, doubts)
}

#[inline(always)]
pub fn sin<const N: usize>(x: Lanes<N>, doubts: &mut Doubts<N>) -> Lanes<N> {
    doubts.require(x.abs(), |size| (size > TINY) & (size < HUGE));
    let turns = (x / TWO_PI.to_f64()).round();
    let fraction = doubts.round_sum(turns - turns.floor());
    // The rest of the folding is exact.
    let folded = (doubts.round_sum(0.25 - fraction).abs() - 0.5).abs() - 0.25;
    odd_polynomial(folded, const { alternating(SIN_SERIES) })
}

/// ATN of a number from zero to one.
#[inline(always)]
pub fn atn<const N: usize>(x: Lanes<N>, doubts: &mut Doubts<N>) -> Lanes<N> {
    doubts.require(x * x, |square| square > TINY);
    odd_polynomial(x, const { alternating(ATN_SERIES) })
}

#[inline(always)]
pub fn log_80<const N: usize>(x: Lanes<N>, doubts: &mut Doubts<N>) -> Lanes<N> {
    doubts.require(x, |x| x > 0.0);
    let (fraction, [a, b, c, d]) = (mantissa(x), basic_80::LOG_NUMERATOR.map(Single::to_f64));
    let numerator = doubts.round_sum((polynomial(fraction, &[a, b]) * fraction).round() + c);
    let numerator = doubts.round_sum((numerator * fraction).round() + d);
    let denominator = polynomial(fraction, &basic_80::LOG_DENOMINATOR.map(Single::to_f64));
    let ratio = (numerator / denominator).round();
    (doubts.round_sum(ratio + twos_above(x)) * LN_2.to_f64()).round()
}

#[inline(always)]
pub fn exp_80<const N: usize>(x: Lanes<N>, doubts: &mut Doubts<N>) -> Lanes<N> {
    let twos = (x * LOG2_E.to_f64()).round();
    doubts.require(twos.abs(), |size| (size > TINY) & (size < 120.0));
    let whole = twos.floor();
    let series = basic_80::POWER_OF_TWO_SERIES.map(Single::to_f64);
    hurried_polynomial(doubts.round_sum(twos - whole), &series, 2) * two_to_the(whole)
}

#[inline(always)]
pub fn sin_80<const N: usize>(x: Lanes<N>, doubts: &mut Doubts<N>) -> Lanes<N> {
    doubts.require(x.abs(), |size| (size >= basic_80::LEAST_ANGLE.to_f64()) & (size < HUGE));
    let turns = (x.abs() * basic_80::TURNS_IN_A_RADIAN.to_f64()).round();
    // The folding is exact.
    let fraction = turns - turns.floor();
    let folded = fraction.provided(fraction, |it| it < 0.25, (fraction - 0.75).abs() - 0.25);
    let size = odd_polynomial(folded, const { alternating(basic_80::SIN_SERIES) });
    size.provided(x, |x| x > 0.0, -size)
}

#[inline(always)]
fn log2<const N: usize>(x: Lanes<N>, doubts: &mut Doubts<N>) -> Lanes<N> {
    doubts.require(x, |x| x > 0.0);
    let ratio = 1.0 - (ROOT_2.to_f64() / (mantissa(x) + ROOT_HALF.to_f64()).round()).round();
    let series = hurried_polynomial((ratio * ratio).round(), &LOG_SERIES.map(Single::to_f64), 0);
    let below_one = doubts.round_sum((series * ratio).round() - 0.5);
    doubts.round_sum(below_one + twos_above(x))
}

/// EXP, given the least power of two that is above the result.
#[inline(always)]
fn exp_below<const N: usize>(above: Lanes<N>, x: Lanes<N>, doubts: &mut Doubts<N>) -> Lanes<N> {
    let shortfall = doubts.round_sum((above * LN_2.to_f64()).round() - x);
    doubts.require(shortfall, |shortfall| shortfall > TINY);
    hurried_polynomial(shortfall, &const { alternating(EXP_SERIES) }, 2) * two_to_the(above)
}

/// A positive number, scaled to lie from a half up to one.
#[inline(always)]
fn mantissa<const N: usize>(x: Lanes<N>) -> Lanes<N> {
    x.map(|x| if N == 1 { hardware::mantissa(x) } else { hardware::mantissa_anywhere(x) })
}

/// The least power of two that is above a positive number.
#[inline(always)]
fn twos_above<const N: usize>(x: Lanes<N>) -> Lanes<N> {
    x.map(|x| f64::from_bits(x.to_bits() >> 52 | WHOLE_BITS.to_bits())) - (WHOLE_BITS + 1022.0)
}

#[inline(always)]
fn two_to_the<const N: usize>(whole: Lanes<N>) -> Lanes<N> {
    (whole + (WHOLE_BITS + 1023.0)).map(|field| f64::from_bits(field.to_bits() << 52))
}

#[inline(always)]
fn polynomial<const N: usize>(x: Lanes<N>, series: &[f64]) -> Lanes<N> {
    go_on(series[0].into(), x, &series[1..])
}

/// The steps are written out, because a loop here would keep a batch from being vectorised.
#[inline(always)]
fn go_on<const N: usize>(mut sum: Lanes<N>, x: Lanes<N>, rest: &[f64]) -> Lanes<N> {
    macro_rules! steps {
        ($($index:literal)*) => {
            assert!(rest.len() <= [$($index),*].len());
            $(if let Some(&next) = rest.get($index) {
                sum = ((sum * x).round() + next).round();
            })*
        };
    }
    steps!(0 1 2 3 4 5 6 7);
    sum
}

/// The same as [`polynomial`], for a series whose early roundings seldom reach the result.
///
/// Each rounding waits for the one before. A guess that makes only those of the last `steps` is
/// ready in less than half the time, and the processor goes on with it while the rest confirm it.
#[inline(always)]
fn hurried_polynomial<const N: usize>(x: Lanes<N>, series: &[f64], steps: usize) -> Lanes<N> {
    let exact = polynomial(x, series);
    if N > 1 {
        return exact;
    }
    let (early, late) = series.split_at(series.len() - steps);
    // The terms are taken in pairs, which do not wait for one another.
    let (mut estimate, mut power) = (None, Lanes::from(1.0));
    for pair in early.rchunks(2) {
        let term = power * if let [high, low] = *pair { x * high + low } else { pair[0].into() };
        (estimate, power) = (Some(estimate.map_or(term, |sum| sum + term)), power * (x * x));
    }
    let guess = go_on(estimate.unwrap_or(exact).round(), x, late);
    // The black box keeps this a branch. A selection would wait for both.
    if guess.0 == exact.0 { guess } else { core::hint::black_box(exact) }
}

#[inline(always)]
fn odd_polynomial<const N: usize, const M: usize>(x: Lanes<N>, series: [f64; M]) -> Lanes<N> {
    (polynomial((x * x).round(), &series) * x).round()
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
    use super::super::{Single, Version, basic_80, quick, stepwise};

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
            check("LOG", quick::attempt(quick::log, x), &|| stepwise::log(x));
            check("EXP", quick::attempt(quick::exp, x), &|| stepwise::exp(x));
            check("SQR", quick::attempt(quick::sqr, x), &|| {
                stepwise::exp(stepwise::log(x)?.times(Single::HALF)?)
            });
            check("SIN", quick::attempt(quick::sin, x), &|| stepwise::sin(x, Version::Altair8k40));
            check("4K SIN", quick::attempt(quick::sin, x), &|| stepwise::sin(x, Version::Altair4k));
            check("BASIC-80's LOG", quick::attempt(quick::log_80, x), &|| {
                basic_80::stepwise_log(x)
            });
            check("BASIC-80's EXP", quick::attempt(quick::exp_80, x), &|| {
                basic_80::stepwise_exp(x).map_err(|excess| excess.error)
            });
            check("BASIC-80's SIN", quick::attempt(quick::sin_80, x), &|| {
                basic_80::stepwise_sin(x)
            });
            if (Single::ZERO..=Single::ONE).contains(&x) {
                check("ATN", quick::attempt(quick::atn, x), &|| stepwise::atn(x));
            }
        }
        taken as f64 / tried as f64
    }

    #[test]
    fn quick_functions_agree_with_stepwise_ones() {
        assert!(compare(20_011) > 0.3);
    }

    #[test]
    #[ignore = "takes a quarter of an hour in a release build"]
    fn quick_functions_agree_with_stepwise_ones_everywhere() {
        assert!(compare(1) > 0.3);
    }
}
