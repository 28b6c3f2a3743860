//! Holds SCELBAL's and MicroWorld BASIC's numbers to results recorded from the originals.
//!
//! A row is an operation, two operands and the result. A number is the original's four bytes in
//! hexadecimal, exponent first; any other result is printed text or the name of an error.

use basicc_numbers::decimal::{self, Decimal};
use basicc_numbers::float23::{self, Float23, Generator};

/// Checks every row against `compute`, which is given the operation and the operands.
fn check(rows: &str, mut compute: impl FnMut(&str, &str, &str) -> String) {
    for row in rows.lines() {
        let [operation, left, right, recorded] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("malformed row {row:?}");
        };
        assert_eq!(compute(operation, left, right).trim_start(), recorded, "{row}");
    }
}

fn bytes(hexadecimal: &str) -> u64 {
    u64::from_str_radix(hexadecimal, 16).unwrap_or_default()
}

#[test]
fn float23_matches_scelbal() {
    let mut generator = Generator::default();
    check(include_str!("vectors/float23.tsv"), |operation, text, right| {
        let [left, right] = [text, right].map(|number| Float23::from_bits(bytes(number)));
        let result = match operation {
            "+" => Ok(left + right),
            "-" => Ok(left - right),
            "*" => Ok(left * right),
            "/" => left.checked_div(right),
            "^" => left.power(right),
            "<" => Ok(Float23::from_integer(left.compare(right).is_lt().into())),
            "=" => Ok(Float23::from_integer(left.compare(right).is_eq().into())),
            "int" => left.floor(),
            "sgn" => Ok(left.signum()),
            "sqr" => left.sqrt(),
            "rnd" => Ok(generator.draw()),
            "parse" => Float23::parse(text.as_bytes()),
            "print" => return left.to_string(),
            _ => panic!("unknown operation {operation}"),
        };
        match result {
            Ok(number) => format!("{:08X}", number.to_bits()),
            Err(float23::Error::DivisionByZero) => "DZ".into(),
            Err(float23::Error::TooLargeToFix) => "FX".into(),
            Err(float23::Error::NegativeRoot) => "SQ".into(),
            Err(float23::Error::IllegalNumber) => "IN".into(),
        }
    });
}

/// What turns the original's two's complement exponent into the biased one, and back.
const EXPONENT_BIAS: u64 = 0x40;

fn from_bcd(hexadecimal: &str) -> Decimal {
    let digits: u64 = hexadecimal.get(2..).and_then(|text| text.parse().ok()).unwrap_or_default();
    Decimal::from_bits((bytes(hexadecimal) >> 24 ^ EXPONENT_BIAS) << 24 | digits)
}

fn to_bcd(number: Decimal) -> String {
    format!("{:02X}{:06}", number.to_bits() >> 24 ^ EXPONENT_BIAS, number.to_bits() & 0xFF_FFFF)
}

#[test]
fn decimal_matches_microworld() {
    let mut seed = [0; 2];
    check(include_str!("vectors/decimal.tsv"), |operation, text, right| {
        let [left, right] = [text, right].map(from_bcd);
        let result = match operation {
            "+" => left.checked_add(right),
            "-" => left.checked_sub(right),
            "*" => left.checked_mul(right),
            "/" => left.checked_div(right),
            "<" => Ok(Decimal::from_integer(left.compare(right).is_lt().into())),
            "int" => Ok(left.truncate()),
            "sqr" => left.sqrt(),
            "sin" => left.sin(),
            "cos" => left.cos(),
            "exp" => left.exp10(),
            "log" => left.log10(),
            "rnd" => Ok(Decimal::random(&mut seed)),
            "parse" => Decimal::parse(text.as_bytes()).map(|(number, _)| number),
            "print" => return left.to_string(),
            _ => panic!("unknown operation {operation}"),
        };
        match result {
            Ok(number) => to_bcd(number),
            Err(decimal::Error::Overflow) => "OVERFLOW".into(),
            Err(decimal::Error::Argument) => "ARG".into(),
            Err(decimal::Error::Syntax) => "SYNTAX".into(),
        }
    });
}

#[test]
fn decimal_constants_that_the_original_misreads_are_read_correctly() {
    let read = |text: &str| Decimal::parse(text.as_bytes()).map(|(number, _)| number.to_string());
    assert_eq!(read("2.5E0"), Ok(" 2.5".into()));
    assert_eq!(read(".01E2"), Ok(" 1".into()));
    assert_eq!(read("0E5"), Ok(" 0".into()));
    assert_eq!(read("1E-70"), Ok(" 0".into()));
    assert_eq!(read("1E63"), Err(decimal::Error::Overflow));
}

#[test]
fn clear_bits_are_zero() {
    assert_eq!(Float23::from_bits(0), Float23::ZERO);
    assert_eq!(Decimal::from_bits(0), Decimal::ZERO);
}
