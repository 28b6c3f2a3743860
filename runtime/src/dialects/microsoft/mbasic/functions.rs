//! The functions for which BASIC-80 has new series, and RANDOMIZE.

use crate::{Random, Runtime, Stop, routines};
use basicc_numbers::mbf::{self, Error, Number, Single, Version, basic_80};

routines! {
    /// SQR.
    pub SQR = sqr_80(x: Single) -> Single { range: (0.0, f64::INFINITY) };
    /// The `^` operator.
    pub POWER = power_80(base: Single, exponent: Single) -> Single;
    /// LOG.
    pub LOG = log_80(x: Single) -> Single { range: (-90.0, 90.0) };
    /// EXP.
    pub EXP = exp_80(x: Single) -> Single { range: (0.0, f64::INFINITY) };
    /// SIN.
    pub SIN = sin_80(x: Single) -> Single { range: (-1.001, 1.001) };
    /// COS.
    pub COS = cos_80(x: Single) -> Single { range: (-1.001, 1.001) };
    /// TAN.
    pub TAN = tan_80(x: Single) -> Single;
    /// CINT of a double.
    pub CINT = round_double(x: Number) -> i16;
    /// RANDOMIZE.
    pub RANDOMIZE = randomize(seed: i16) -> ();
    /// Takes RND back to its start, as CLEAR and RUN do, unless the run has a seed of its own.
    pub RESTART = restart_random() -> ();
}

fn sqr_80(runtime: &mut Runtime, x: Single) -> Result<Single, Stop> {
    runtime.settle(basic_80::sqr(x))
}

fn power_80(runtime: &mut Runtime, base: Single, exponent: Single) -> Result<Single, Stop> {
    runtime.settle(basic_80::power(base, exponent))
}

fn log_80(_: &mut Runtime, x: Single) -> Result<Single, Error> {
    basic_80::log(x)
}

fn exp_80(runtime: &mut Runtime, x: Single) -> Result<Single, Stop> {
    runtime.settle(basic_80::exp(x))
}

fn sin_80(_: &mut Runtime, x: Single) -> Result<Single, Error> {
    basic_80::sin(x)
}

fn cos_80(_: &mut Runtime, x: Single) -> Result<Single, Error> {
    basic_80::cos(x)
}

fn tan_80(runtime: &mut Runtime, x: Single) -> Result<Single, Stop> {
    runtime.settle(basic_80::tan(x))
}

fn round_double(_: &mut Runtime, x: Number) -> Result<i16, Error> {
    basic_80::integer(x)
}

fn randomize(runtime: &mut Runtime, seed: i16) {
    runtime.random.randomize(seed);
}

fn restart_random(runtime: &mut Runtime) {
    if runtime.seed.is_none() {
        runtime.random = Random::new(mbf::Random::new(Version::Basic80));
    }
}
