//! Single precision.

use basicc_numbers::mbf::{Error, Random, Single, Version, exact};

use crate::text;

fn number(hex: &str) -> Single {
    Single::from_packed(u32::from_str_radix(hex, 16).unwrap())
}

/// The `rnd` rows of a table are successive calls.
fn check(rows: &str, version: Version) {
    let mut random = Random::new(version);
    crate::check(rows, |operation, first, second| {
        let result: Result<Single, Error> = match operation {
            "print" => return Ok(text(number(first).format(version).as_bytes()).trim().into()),
            "parse" => Single::read(first.as_bytes(), version).0,
            "add" => number(first).plus_in(number(second), version),
            "sub" => number(first).minus_in(number(second), version),
            "mul" => number(first).times(number(second)),
            "div" => number(first).divided_by(number(second)),
            "pow" => number(first).power(number(second), version),
            "int" => Ok(number(first).floor()),
            "sqr" => number(first).sqr(version),
            "log" => number(first).log(),
            "exp" => number(first).exp(),
            "sin" => number(first).sin(version),
            "cos" => number(first).cos(),
            "tan" => number(first).tan(),
            "atn" => number(first).atn(),
            "rnd" => Ok(random.rnd(number(first))),
            _ => panic!("no operation {operation}"),
        };
        Ok(format!("{:08X}", result?.to_packed()))
    });
}

#[test]
fn results_recorded_from_8k_basic() {
    check(include_str!("single.tsv"), Version::Altair8k40);
}

#[test]
fn results_recorded_from_8k_basic_3_2() {
    check(include_str!("single-8k-3.2.tsv"), Version::Altair8k32);
}

#[test]
fn results_recorded_from_4k_basic() {
    check(include_str!("single-4k.tsv"), Version::Altair4k);
}

#[test]
fn results_recorded_from_extended_basic() {
    check(include_str!("single-extended.tsv"), Version::Extended);
}

/// A number with long runs of equal bits, which is where rounding goes wrong.
fn awkward(random: &mut fastrand::Rng, exponent: u8) -> Single {
    let mantissa = match random.u8(..4) {
        0 => random.u32(..) << random.u32(..32),
        1 => !(random.u32(..) >> random.u32(..32)),
        2 => random.u32(..) >> random.u32(..32),
        _ => random.u32(..),
    };
    let sign = u32::from(random.bool()) << 23;
    Single::from_packed(u32::from(exponent) << 24 | sign | mantissa & 0x7F_FFFF)
}

#[test]
fn hardware_arithmetic_agrees_with_the_exact_routines() {
    let mut random = fastrand::Rng::with_seed(1975);
    for _ in 0..300_000 {
        let exponent = random.u8(..);
        let other =
            if random.bool() { exponent.wrapping_add(random.u8(..34)) } else { random.u8(..) };
        let (a, b) = (awkward(&mut random, exponent), awkward(&mut random, other));
        for version in [Version::Altair4k, Version::Altair8k40] {
            assert_eq!(a.plus_in(b, version), exact::add(a, b, version), "{a:?} + {b:?}");
        }
        assert_eq!(a.times(b), exact::multiply(a, b), "{a:?} * {b:?}");
        assert_eq!(a.divided_by(b), exact::divide(a, b), "{a:?} / {b:?}");
        assert_eq!(a.floor().to_f64(), a.to_f64().floor());
    }
}
