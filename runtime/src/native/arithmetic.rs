//! Single-precision arithmetic, for the cases that compiled code does not do in line.

use crate::{Routine, Runtime, routines};
use basicc_numbers::mbf::{Error, Single};

routines! {
    /// The sum.
    pub ADD = add(left: Single, right: Single) -> Single;
    /// The difference.
    pub SUBTRACT = subtract(left: Single, right: Single) -> Single;
    /// The product.
    pub MULTIPLY = multiply(left: Single, right: Single) -> Single;
    /// The quotient.
    pub DIVIDE = divide(left: Single, right: Single) -> Single;
}

/// All four.
pub static ALL: [&Routine; 4] = [&ADD, &SUBTRACT, &MULTIPLY, &DIVIDE];

fn add(runtime: &mut Runtime, left: Single, right: Single) -> Result<Single, Error> {
    left.plus_in(right, runtime.dialect.version)
}

fn subtract(runtime: &mut Runtime, left: Single, right: Single) -> Result<Single, Error> {
    left.minus_in(right, runtime.dialect.version)
}

fn multiply(_: &mut Runtime, left: Single, right: Single) -> Result<Single, Error> {
    left.times(right)
}

fn divide(_: &mut Runtime, left: Single, right: Single) -> Result<Single, Error> {
    left.divided_by(right)
}
