//! BASIC-80. Where it goes on after an error, the result is the error's code and the stand-in.

use basicc_numbers::mbf::{
    Error, Excess, Field, Number, Operation, Outcome, Random, Single, Version, basic_80,
};

use crate::double::number;
use crate::{check, code, text};

const VERSION: Version = Version::Basic80;

fn show(outcome: Outcome<Number>) -> Result<String, Error> {
    let hex = |number| match number {
        Number::Single(value) => format!("{:08X}", value.to_packed()),
        Number::Double(value) => format!("{:016X}", value.to_bits()),
    };
    match outcome {
        Ok(number) => Ok(hex(number)),
        Err(Excess { error, stand_in }) => {
            Ok(format!("{} {}", code(error), hex(stand_in.ok_or(error)?)))
        }
    }
}

fn read(text: &str, as_double: bool) -> Outcome<Number> {
    let widened = |number: Number| Number::Double(number.to_double());
    let outcome = Number::read_in(text.trim_start().as_bytes(), VERSION, as_double).0;
    outcome.map(widened).map_err(|excess| excess.map(widened))
}

#[test]
fn results_recorded_from_basic_80() {
    let mut random = Random::new(VERSION);
    check(include_str!("basic-80.tsv"), |operation, first, second| {
        let apply = |it: Operation| show(it.on_numbers(number(first), number(second), VERSION));
        let single = |hex| number(hex).to_single().unwrap();
        let outcome = match operation {
            "add" => return apply(Operation::Add),
            "sub" => return apply(Operation::Subtract),
            "mul" => return apply(Operation::Multiply),
            "div" => return apply(Operation::Divide),
            "int" => return show(Ok(basic_80::floor(number(first))?)),
            "parse" | "val" => return show(read(first, operation == "val")),
            "print" => return Ok(text(number(first).format_in(VERSION).as_bytes()).trim().into()),
            "using" => {
                let field = Field::parse(second.as_bytes()).unwrap().0;
                let filled = field.format_in(number(first), VERSION)?;
                return Ok(format!("[{}]", text(filled.as_bytes())));
            }
            "csng" => number(first).narrowed(),
            "cint" => Ok(Single::from_i16(basic_80::integer(number(first))?)),
            "pow" => basic_80::power(single(first), single(second)),
            "sqr" => basic_80::sqr(single(first)),
            "log" => Ok(basic_80::log(single(first))?),
            "exp" => basic_80::exp(single(first)),
            "sin" => Ok(basic_80::sin(single(first))?),
            "cos" => Ok(basic_80::cos(single(first))?),
            "tan" => basic_80::tan(single(first)),
            "atn" => Ok(single(first).atn()?),
            "rnd" => Ok(random.rnd(single(first))),
            "randomize" => {
                random.randomize(first.parse().unwrap());
                Ok(random.rnd(Single::ZERO))
            }
            _ => panic!("no operation {operation}"),
        };
        show(outcome.map(Number::Single).map_err(|excess| excess.map(Number::Single)))
    });
}

#[test]
fn the_nearest_whole_number_is_that_of_cint() {
    let halves = (-32769..32769).map(|whole| Single::from_exact(f64::from(whole) + 0.5));
    for near in halves.flat_map(|half| half.to_packed() - 2..=half.to_packed() + 2) {
        let x = Single::from_packed(near);
        assert_eq!(x.nearest().to_i16(), basic_80::integer(Number::Single(x)).ok(), "{x:?}");
    }
}
