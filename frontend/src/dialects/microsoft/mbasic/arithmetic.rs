//! BASIC-80 rounds to an integer where Extended BASIC cut the fraction off.

use crate::dialects::microsoft::disk_basic::arithmetic::{self as disk, pair};
use crate::dialects::microsoft::disk_basic::functions::pass;
use crate::dialects::microsoft::parser::arithmetic::{Arithmetic, WORDS, constant};
use crate::dialects::microsoft::parser::expression::{Infix, rank};
use crate::program::{Expr, ExprKind, Operator, Type};
use basicc_runtime::dialects::microsoft::mbasic::functions::{CINT, POWER};
use basicc_runtime::native::arithmetic::NEAREST;
use std::ops::RangeInclusive;

/// The conversions and comparisons.
pub const ARITHMETIC: Arithmetic = Arithmetic { convert, whole, ..disk::ARITHMETIC };

/// The operator that has a routine of its own.
pub const OPERATORS: &[(&str, Infix)] =
    &[("^", (rank::POWER, |_, a, b| pair(&POWER, [a, b].map(|x| convert(x, Type::Single)))))];

fn convert(number: Expr, ty: Type) -> Expr {
    if ty == Type::Integer { whole(number, WORDS) } else { disk::convert(number, ty) }
}

fn whole(number: Expr, range: RangeInclusive<i32>) -> Expr {
    let rounded = match (number.ty, constant(&number)) {
        (_, Some(value)) => Expr::single(value.nearest(), number.span),
        (Type::Double, _) if range.end() <= WORDS.end() => pass(&CINT, number),
        _ if is_whole(&number) => number,
        _ => pass(&NEAREST, disk::convert(number, Type::Single)),
    };
    disk::whole(rounded, range)
}

/// Whether the form of an expression shows that it has no fraction.
fn is_whole(number: &Expr) -> bool {
    use Operator::{Absolute, Add, Floor, Multiply, Negate, Subtract, ToSingle};
    match &number.kind {
        _ if number.ty == Type::Integer => true,
        ExprKind::Operate(ToSingle | Floor, _) => true,
        ExprKind::Operate(Add | Subtract | Multiply | Negate | Absolute, operands) => {
            operands.iter().all(is_whole)
        }
        _ => constant(number).is_some_and(|value| value.floor() == value),
    }
}
