//! Double precision, Extended BASIC's constants, and PRINT USING.

use basicc_numbers::mbf::{Double, Field, Number, Single};

use crate::{check, text};

/// Eight digits are a single, and sixteen a double.
pub fn number(hex: &str) -> Number {
    let bits = u64::from_str_radix(hex, 16).unwrap();
    match hex.len() {
        8 => Number::Single(Single::from_packed(bits as u32)),
        _ => Number::Double(Double::from_bits(bits)),
    }
}

#[test]
fn results_recorded_from_extended_basic() {
    check(include_str!("double.tsv"), |operation, first, second| {
        let result = match operation {
            "print" => return Ok(text(number(first).format().as_bytes()).trim().into()),
            "cmp" => {
                let order = number(first).compare(number(second));
                return Ok(["<", "=", ">"][(order as isize + 1) as usize].into());
            }
            "using" => {
                let (field, length) = Field::parse(second.as_bytes()).unwrap();
                assert_eq!(length, second.len(), "{second}");
                return Ok(format!("[{}]", text(field.format(number(first))?.as_bytes())));
            }
            "parse" => Number::read(first.as_bytes()).0?,
            "val" => Number::read_as_double(first.as_bytes()).0?,
            "add" => number(first).plus(number(second))?,
            "sub" => number(first).minus(number(second))?,
            "mul" => number(first).times(number(second))?,
            "div" => number(first).divided_by(number(second))?,
            "csng" => Number::Single(number(first).to_single()?),
            "cint" => Number::Single(Single::from_i16(number(first).to_i16()?)),
            "int" => number(first).floor()?,
            "fix" => number(first).truncate()?,
            _ => panic!("no operation {operation}"),
        };
        Ok(match Number::from_bits(result.to_bits()) {
            Number::Single(value) => format!("{:08X}", value.to_packed()),
            Number::Double(value) => format!("{:016X}", value.to_bits()),
        })
    });
}

#[test]
fn fuzz_constants_and_pictures() {
    for mut random in basicc_fuzzing::rounds(30_000) {
        let mut jumble = |alphabet: &[u8]| -> Vec<u8> {
            (0..random.usize(..40)).map(|_| alphabet[random.usize(..alphabet.len())]).collect()
        };
        let (constant, picture) =
            (jumble(b"00123456789999 .+-ED&HO#!%L"), jumble(b"######,.+-$*^^"));
        let (value, length) = Number::read(&constant);
        assert!(length <= constant.len());
        let any = Number::Double(Double::from_bytes(random.u64(..).to_le_bytes()));
        for value in value.into_iter().chain([any]) {
            assert!(value.format().as_bytes().len() >= 2);
            if let Some(Ok(filled)) = Field::parse(&picture).map(|(field, _)| field.format(value)) {
                assert!(!filled.as_bytes().is_empty());
            }
        }
    }
}
