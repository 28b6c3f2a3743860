//! Builds conditions and choices, and settles at once those that are constant.

use crate::program::{Expr, ExprKind, Operator, Relation, Value};
use basicc_runtime::dialects::scanner::Orderings;
use std::cmp::Ordering;

/// The relation that holds for just these orderings.
pub fn relation(orderings: Orderings) -> Relation {
    match [Ordering::Less, Ordering::Equal, Ordering::Greater].map(|o| orderings.contains(&o)) {
        [true, true, _] => Relation::LessOrEqual,
        [true, _, true] => Relation::NotEqual,
        [_, true, true] => Relation::GreaterOrEqual,
        [true, ..] => Relation::Less,
        [.., true] => Relation::Greater,
        _ => Relation::Equal,
    }
}

/// Whether an Integer stands in `relation` to a constant.
pub fn compared(integer: Expr, relation: Relation, constant: i32) -> Expr {
    let span = integer.span;
    match integer_constant(&integer) {
        Some(known) => Expr::integer(-i32::from(relation.holds(known.cmp(&constant))), span),
        None => Expr::operate(
            Operator::Compare(relation),
            [integer, Expr::integer(constant, span)],
            span,
        ),
    }
}

/// One of two expressions, chosen now if the condition is a constant.
pub fn either(condition: Expr, then: Expr, otherwise: Expr) -> Expr {
    match integer_constant(&condition) {
        Some(0) => otherwise,
        Some(_) => then,
        None => {
            let span = condition.span;
            Expr::choose(condition, then, otherwise, span)
        }
    }
}

/// An effect that takes place if the condition holds.
pub fn when(condition: Expr, effect: Expr) -> Expr {
    let nothing = Expr::sequence([], effect.span);
    either(condition, effect, nothing)
}

/// The value of an Integer constant.
pub fn integer_constant(expr: &Expr) -> Option<i32> {
    match expr.kind {
        ExprKind::Constant(Value::Integer(value)) => Some(value),
        _ => None,
    }
}
