//! A function of many arguments at once, in a fraction of the time that they take one by one.

use super::lanes::{Doubts, Lanes};
use super::stepwise::HALF_PI;
use super::{Version, quick};

/// The functions that a [`Batch`] can work out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Function {
    Sqr,
    Power,
    Log,
    Exp,
    Sin,
    Cos,
    Tan,
    Atn,
}

/// Some arguments, and a function's results for them.
#[repr(C)]
pub struct Batch {
    /// The first arguments, and the second if the function has two. They may be any `f64`s, but a
    /// result only means something if they are singles.
    pub arguments: [[f64; Self::LENGTH]; 2],
    /// The results.
    pub results: [f64; Self::LENGTH],
}

/// So many vectors are worked on in turn, which hides the wait for each step.
const STRANDS: usize = 4;

impl Batch {
    /// How many results it has.
    pub const LENGTH: usize = 16;

    /// Fills in the results. Where that would take more than the usual steps, it puts a NaN in
    /// place of the first argument instead. 4K BASIC's SQR is another function, and is not here.
    #[inline(always)]
    pub fn work_out(&mut self, function: Function, version: Version) {
        const WIDTH: usize = Batch::LENGTH / STRANDS;
        for column in 0..WIDTH {
            let (mut x, mut y) = (Lanes([0.0; STRANDS]), Lanes([0.0; STRANDS]));
            for strand in 0..STRANDS {
                x.0[strand] = self.arguments[0][strand * WIDTH + column];
                y.0[strand] = self.arguments[1][strand * WIDTH + column];
            }
            let mut steps =
                Steps { doubts: Doubts::NONE, is_basic_80: version == Version::Basic80 };
            let results = steps.function(function, x, y);
            for strand in 0..STRANDS {
                let first = f64::from_bits(x.0[strand].to_bits() | steps.doubts.0[strand]);
                self.arguments[0][strand * WIDTH + column] = first;
                self.results[strand * WIDTH + column] = results.0[strand];
            }
        }
    }
}

type Strands = Lanes<STRANDS>;

struct Steps {
    doubts: Doubts<STRANDS>,
    is_basic_80: bool,
}

impl Steps {
    #[inline(always)]
    fn function(&mut self, function: Function, x: Strands, y: Strands) -> Strands {
        match function {
            Function::Sqr if self.is_basic_80 => {
                let log = self.log(x);
                self.exp(log * 0.5)
            }
            Function::Sqr => quick::sqr(x, &mut self.doubts),
            Function::Power => self.power(x, y),
            Function::Log => self.log(x),
            Function::Exp => self.exp(x),
            Function::Sin => self.sin(x),
            Function::Cos => self.cos(x),
            Function::Tan => {
                let cosine = self.cos(x);
                self.doubts.require(cosine, |cosine| cosine != 0.0);
                (self.sin(x) / cosine).round()
            }
            Function::Atn => self.atn(x),
        }
    }

    #[inline(always)]
    fn power(&mut self, base: Strands, exponent: Strands) -> Strands {
        self.doubts.require(exponent.abs(), |size| (size > 1e-9) & (size < 1e6));
        // Only a negative base cares whether the exponent is whole, and whether it is odd.
        let halves = (exponent * 0.5).provided(base, |base| base < 0.0, 0.0.into());
        let oddness = halves - halves.floor();
        self.doubts.require(oddness, |oddness| (oddness == 0.0) | (oddness == 0.5));
        let log = self.log(base.abs());
        let size = self.exp((exponent * log).round());
        size.provided(oddness, |oddness| oddness == 0.0, -size)
    }

    #[inline(always)]
    fn log(&mut self, x: Strands) -> Strands {
        let doubts = &mut self.doubts;
        if self.is_basic_80 { quick::log_80(x, doubts) } else { quick::log(x, doubts) }
    }

    #[inline(always)]
    fn exp(&mut self, x: Strands) -> Strands {
        let doubts = &mut self.doubts;
        if self.is_basic_80 { quick::exp_80(x, doubts) } else { quick::exp(x, doubts) }
    }

    #[inline(always)]
    fn sin(&mut self, x: Strands) -> Strands {
        let doubts = &mut self.doubts;
        if self.is_basic_80 { quick::sin_80(x, doubts) } else { quick::sin(x, doubts) }
    }

    #[inline(always)]
    fn cos(&mut self, x: Strands) -> Strands {
        let angle = self.doubts.round_sum(x + HALF_PI.to_f64());
        self.sin(angle)
    }

    #[inline(always)]
    fn atn(&mut self, x: Strands) -> Strands {
        let (size, is_small) = (x.abs(), |size| size < 1.0);
        let reduced = size.provided(size, is_small, (1.0 / size).round());
        let series = quick::atn(reduced, &mut self.doubts);
        let angle = series.provided(size, is_small, HALF_PI.to_f64() - series);
        let angle = self.doubts.round_sum(angle);
        angle.provided(x, |x| x > 0.0, -angle)
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Single, basic_80};
    use super::*;
    use Function::*;

    fn alone(function: Function, version: Version, x: Single, y: Single) -> Option<Single> {
        match (function, version == Version::Basic80) {
            (Sqr, false) => x.sqr(version).ok(),
            (Power, false) => x.power(y, version).ok(),
            (Log, false) => x.log().ok(),
            (Exp, false) => x.exp().ok(),
            (Sin, false) => x.sin(version).ok(),
            (Cos, false) => x.cos().ok(),
            (Tan, false) => x.tan().ok(),
            (Atn, _) => x.atn().ok(),
            (Sqr, true) => basic_80::sqr(x).ok(),
            (Power, true) => basic_80::power(x, y).ok(),
            (Log, true) => basic_80::log(x).ok(),
            (Exp, true) => basic_80::exp(x).ok(),
            (Sin, true) => basic_80::sin(x).ok(),
            (Cos, true) => basic_80::cos(x).ok(),
            (Tan, true) => basic_80::tan(x).ok(),
        }
    }

    /// Tries every `stride`th number, with exponents of many kinds in turn.
    fn compare(stride: usize) {
        let exponents = [2.0, 3.0, -1.0, 0.0, 0.5, -2.5, 1.0, 7.0, 16_777_218.0, -0.015_625];
        for version in [Version::Altair8k40, Version::Basic80] {
            for function in [Sqr, Power, Log, Exp, Sin, Cos, Tan, Atn] {
                let mut numbers =
                    (0..=u32::MAX).step_by(stride).map(Single::from_packed).peekable();
                let (mut tried, mut taken) = (0_usize, 0);
                while numbers.peek().is_some() {
                    let xs = [(); Batch::LENGTH].map(|()| numbers.next().unwrap_or(Single::ONE));
                    let ys: [_; Batch::LENGTH] = core::array::from_fn(|index| {
                        let other = Single::from_packed(xs[index].to_packed().swap_bytes());
                        exponents
                            .get((tried + index) % 13)
                            .map_or(other, |&y| Single::from_exact(y))
                    });
                    let arguments = [xs, ys].map(|it| it.map(Single::to_f64));
                    let mut batch = Batch { arguments, results: [0.0; Batch::LENGTH] };
                    batch.work_out(function, version);
                    for index in (0..Batch::LENGTH).filter(|&it| !batch.arguments[0][it].is_nan()) {
                        let (x, y) = (xs[index], ys[index]);
                        assert_eq!(
                            Some(Single::from_exact(batch.results[index])),
                            alone(function, version, x, y),
                            "{version:?}: {function:?} of {x:?} and {y:?}"
                        );
                        taken += 1;
                    }
                    tried += Batch::LENGTH;
                }
                assert!(taken * 20 > tried, "{version:?}: {function:?} declines too much");
            }
        }
    }

    #[test]
    fn a_batch_agrees_with_one_number_at_a_time() {
        compare(200_003);
    }

    #[test]
    #[ignore = "takes a minute in a release build"]
    fn a_batch_agrees_with_one_number_at_a_time_more_thoroughly() {
        compare(61);
    }
}
