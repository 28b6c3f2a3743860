//! SCELBAL's operators and numeric functions.

use crate::{Part, Runtime, routines};
use basicc_numbers::float23::{Error, Float23, Generator};

routines! {
    /// `+`.
    pub ADD = add(left: Float23, right: Float23) -> Float23;
    /// `-`.
    pub SUBTRACT = subtract(left: Float23, right: Float23) -> Float23;
    /// `*`.
    pub MULTIPLY = multiply(left: Float23, right: Float23) -> Float23;
    /// `/`.
    pub DIVIDE = divide(left: Float23, right: Float23) -> Float23;
    /// `^`.
    pub POWER = power(left: Float23, right: Float23) -> Float23;
    /// -1, 0 or 1, as the first number is below, at or above the second.
    pub COMPARE = compare(left: Float23, right: Float23) -> i32 { range: (-1.0, 1.0) };
    /// INT.
    pub FLOOR = floor(number: Float23) -> Float23;
    /// The whole part, as a subscript.
    pub FIX = fix(number: Float23) -> i32 { range: (-4_194_304.0, 4_194_304.0) };
    /// SGN.
    pub SIGN = sign(number: Float23) -> Float23;
    /// ABS.
    pub ABSOLUTE = absolute(number: Float23) -> Float23;
    /// SQR.
    pub SQUARE_ROOT = square_root(number: Float23) -> Float23;
    /// RND, which ignores its argument.
    pub RANDOM = random(ignored: Float23) -> Float23;
}

impl Part for Generator {}

fn add(_: &mut Runtime, left: Float23, right: Float23) -> Float23 {
    left + right
}

fn subtract(_: &mut Runtime, left: Float23, right: Float23) -> Float23 {
    left - right
}

fn multiply(_: &mut Runtime, left: Float23, right: Float23) -> Float23 {
    left * right
}

fn divide(_: &mut Runtime, left: Float23, right: Float23) -> Result<Float23, Error> {
    left.checked_div(right)
}

fn power(_: &mut Runtime, left: Float23, right: Float23) -> Result<Float23, Error> {
    left.power(right)
}

fn compare(_: &mut Runtime, left: Float23, right: Float23) -> i32 {
    left.compare(right) as i32
}

fn floor(_: &mut Runtime, number: Float23) -> Result<Float23, Error> {
    number.floor()
}

fn fix(_: &mut Runtime, number: Float23) -> Result<i32, Error> {
    number.fix()
}

fn sign(_: &mut Runtime, number: Float23) -> Float23 {
    number.signum()
}

fn absolute(_: &mut Runtime, number: Float23) -> Float23 {
    number.abs()
}

fn square_root(_: &mut Runtime, number: Float23) -> Result<Float23, Error> {
    number.sqrt()
}

fn random(runtime: &mut Runtime, _: Float23) -> Float23 {
    if runtime.parts.find::<Generator>().is_none() {
        runtime.parts.insert(Generator::seeded(runtime.seed.unwrap_or(0) as u16));
    }
    runtime.parts.get::<Generator>().draw()
}
