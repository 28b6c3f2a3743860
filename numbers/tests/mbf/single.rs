//! Single precision. A row is an operation, two operands and the result, with numbers packed as hex.

use basicc_numbers::mbf::{Error, Single, Version, exact};

fn number(hex: &str) -> Single {
    Single::from_packed(u32::from_str_radix(hex, 16).unwrap())
}

fn outcome(result: Result<Single, Error>) -> String {
    match result {
        Ok(value) => format!("{:08X}", value.to_packed()),
        Err(Error::Overflow) => "OV".into(),
        Err(Error::DivisionByZero) => "/0".into(),
        Err(Error::IllegalArgument) => "FC".into(),
    }
}

fn evaluate(operation: &str, first: &str, second: &str, version: Version) -> String {
    if operation == "parse" {
        return outcome(Single::read(first.as_bytes(), version).0);
    }
    let x = number(first);
    outcome(match operation {
        "print" => return String::from_utf8_lossy(x.format(version).as_bytes()).trim().into(),
        "add" => x.plus_in(number(second), version),
        "sub" => x.minus_in(number(second), version),
        "mul" => x.times(number(second)),
        "div" => x.divided_by(number(second)),
        "pow" => x.power(number(second), version),
        "int" => Ok(x.floor()),
        "sqr" => x.sqr(version),
        "log" => x.log(),
        "exp" => x.exp(),
        "sin" => x.sin(version),
        "cos" => x.cos(),
        "tan" => x.tan(),
        "atn" => x.atn(),
        _ => panic!("no operation {operation}"),
    })
}

fn check(rows: &str, version: Version) {
    for row in rows.lines() {
        let [operation, first, second, result] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("malformed row {row}")
        };
        assert_eq!(evaluate(operation, first, second, version), result, "{version:?}: {row}");
    }
}

#[test]
fn results_recorded_from_8k_basic() {
    check(include_str!("single.tsv"), Version::Altair8k40);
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
