//! Single-precision arithmetic, for the cases that compiled code does not do in line.

use crate::{Routine, Runtime, Stop, routines};
use basicc_numbers::mbf::{Operation, Single};

routines! {
    /// The sum.
    pub ADD = add(left: Single, right: Single) -> Single;
    /// The difference.
    pub SUBTRACT = subtract(left: Single, right: Single) -> Single;
    /// The product.
    pub MULTIPLY = multiply(left: Single, right: Single) -> Single;
    /// The quotient.
    pub DIVIDE = divide(left: Single, right: Single) -> Single;
    /// The whole number to which a dialect that rounds converts.
    pub NEAREST = nearest(x: Single) -> Single;
}

/// The four operations.
pub static ALL: [&Routine; 4] = [&ADD, &SUBTRACT, &MULTIPLY, &DIVIDE];

fn add(runtime: &mut Runtime, left: Single, right: Single) -> Result<Single, Stop> {
    runtime.settle(Operation::Add.on_singles(left, right, runtime.dialect.version))
}

fn subtract(runtime: &mut Runtime, left: Single, right: Single) -> Result<Single, Stop> {
    runtime.settle(Operation::Subtract.on_singles(left, right, runtime.dialect.version))
}

fn multiply(runtime: &mut Runtime, left: Single, right: Single) -> Result<Single, Stop> {
    runtime.settle(Operation::Multiply.on_singles(left, right, runtime.dialect.version))
}

fn divide(runtime: &mut Runtime, left: Single, right: Single) -> Result<Single, Stop> {
    runtime.settle(Operation::Divide.on_singles(left, right, runtime.dialect.version))
}

fn nearest(_: &mut Runtime, x: Single) -> Single {
    x.nearest()
}
