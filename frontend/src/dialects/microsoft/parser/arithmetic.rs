//! Conversions between numbers, and the operators built on them.
//!
//! The 8K dialects have only one type of number. An Integer here is a Single that is known to be
//! whole, such as a length or the result of a relation.

use super::{Fault, Parsed, Parser};
use crate::Span;
use crate::program::{Error, Expr, ExprKind, Operator, Place, Relation, Type, Value};
use basicc_numbers::mbf::Single;
use std::ops::RangeInclusive;

/// The 16-bit integers.
pub const WORDS: RangeInclusive<i32> = -32768..=32767;

/// The subscripts.
pub const SUBSCRIPTS: RangeInclusive<i32> = 0..=32767;

/// How a dialect's numbers mix. Every operand is a number.
pub struct Arithmetic {
    /// Converts to a numeric type.
    pub convert: fn(Expr, Type) -> Expr,
    /// Converts to an Integer that must lie in a range.
    pub whole: fn(Expr, RangeInclusive<i32>) -> Expr,
    /// Compares.
    pub compare: fn(Relation, Expr, Expr) -> Expr,
    /// Gives an Integer or Single that is zero exactly when the operand is.
    pub truth: fn(Expr) -> Expr,
}

impl Arithmetic {
    /// That of the dialects with single precision only.
    pub const SINGLE: Self = Self {
        convert: |number, ty| match ty {
            Type::Integer => whole(number, WORDS),
            _ => single(number),
        },
        whole,
        compare,
        truth: |number| number,
    };
}

/// An Integer or Single as a Single.
pub fn single(number: Expr) -> Expr {
    let span = number.span;
    match number.ty {
        Type::Integer => Expr::operate(Operator::ToSingle, [number], span),
        _ => number,
    }
}

/// The floor of an Integer or Single, which is an illegal argument outside `range`.
pub fn whole(number: Expr, range: RangeInclusive<i32>) -> Expr {
    let known = constant(&number).and_then(Single::to_i16).map(i32::from);
    match (known.filter(|value| range.contains(value)), &number.kind) {
        (Some(value), _) => Expr::integer(value, number.span),
        (_, ExprKind::Operate(Operator::Compare(_), _)) if range == WORDS => number,
        _ => number.bounded(range, Error::ILLEGAL_ARGUMENT),
    }
}

/// Compares two Integers or Singles, or two strings.
pub fn compare(relation: Relation, left: Expr, right: Expr) -> Expr {
    let span = left.span.to(right.span);
    let operands = if left.ty == right.ty { [left, right] } else { [single(left), single(right)] };
    Expr::operate(Operator::Compare(relation), operands, span)
}

/// The value of a Single constant.
pub fn constant(expr: &Expr) -> Option<Single> {
    if let ExprKind::Constant(Value::Single(value)) = expr.kind { Some(value) } else { None }
}

/// The negative of an Integer or Single, as a Single.
pub fn negate(number: Expr, span: Span) -> Expr {
    match constant(&number) {
        Some(value) => Expr::single(value.negate(), span),
        None => Expr::operate(Operator::Negate, [single(number)], span),
    }
}

/// One of the four operations, in single precision.
pub fn operate(operator: Operator, left: Expr, right: Expr) -> Expr {
    let span = left.span.to(right.span);
    Expr::operate(operator, [single(left), single(right)], span)
}

/// An Integer plus a constant.
pub fn offset(integer: Expr, by: i32) -> Expr {
    let span = integer.span;
    Expr::operate(Operator::Add, [integer, Expr::integer(by, span)], span)
}

/// A bitwise operator on 16 bits.
pub fn logical(parser: &mut Parser, operator: Operator, left: Expr, right: Expr) -> Expr {
    let span = left.span.to(right.span);
    let word = |parser: &Parser, number| (parser.grammar.arithmetic.convert)(number, Type::Integer);
    let mut steps = Vec::new();
    // The left operand is converted last, which shows only if the right one can fail in another way.
    let operands = if left.ty == Type::Integer || is_plain(&right) {
        [word(parser, left), word(parser, right)]
    } else {
        let (left, right) = (parser.hold(left, &mut steps), word(parser, right));
        [word(parser, left), parser.hold(right, &mut steps)]
    };
    then(steps, Expr::operate(operator, operands, span))
}

/// Evaluates `steps`, and then `value`.
pub fn then(mut steps: Vec<Expr>, value: Expr) -> Expr {
    if steps.is_empty() {
        return value;
    }
    let span = value.span;
    steps.push(value);
    Expr::sequence(steps, span)
}

/// Evaluates the case whose key is the least that is not below the Integer `key`, or else the last.
/// The keys must ascend.
pub fn select(key: &Expr, mut cases: Vec<(i32, Expr)>) -> Expr {
    let upper = cases.split_off(cases.len() / 2);
    let Some(&(boundary, _)) = cases.last() else {
        return upper.into_iter().next().expect("there is a case").1;
    };
    let is_lower = compare(Relation::LessOrEqual, key.clone(), Expr::integer(boundary, key.span));
    Expr::choose(is_lower, select(key, cases), select(key, upper), key.span)
}

/// Whether evaluating `expr` neither fails nor changes anything.
fn is_plain(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Constant(_) | ExprKind::Load(Place::Variable(_)) => true,
        ExprKind::Operate(Operator::Compare(_) | Operator::ToSingle, operands) => {
            operands.iter().all(is_plain)
        }
        _ => false,
    }
}

impl Parser<'_> {
    /// Adds to `steps` what evaluates `expr`, and returns what yields that value as often as needed,
    /// until the statement assigns to a variable.
    pub fn hold(&mut self, expr: Expr, steps: &mut Vec<Expr>) -> Expr {
        if is_plain(&expr) { expr } else { self.keep(expr, steps) }
    }

    /// Like [`Self::hold`], but the value outlasts assignments.
    pub fn keep(&mut self, expr: Expr, steps: &mut Vec<Expr>) -> Expr {
        let (variable, span) = (self.builder.hidden_variable("held", expr.ty), expr.span);
        self.held.push(variable);
        steps.push(Expr::assign(Place::Variable(variable), expr, span));
        self.builder.load(Place::Variable(variable), span)
    }

    /// Converts to `ty`, which must be a string's exactly if `expr` is one.
    pub fn convert(&self, expr: Expr, ty: Type) -> Parsed<Expr> {
        match (expr.ty, ty) {
            (Type::Text, Type::Text) => Ok(expr),
            (Type::Text, _) | (_, Type::Text) => Err(Fault::mismatch(expr)),
            _ => Ok((self.grammar.arithmetic.convert)(expr, ty)),
        }
    }

    /// Converts a number to an Integer in `range`.
    pub fn whole(&self, expr: Expr, range: RangeInclusive<i32>) -> Parsed<Expr> {
        Ok((self.grammar.arithmetic.whole)(numeric(expr)?, range))
    }
}

/// Checks that `expr` is a number.
pub fn numeric(expr: Expr) -> Parsed<Expr> {
    if expr.ty == Type::Text { Err(Fault::mismatch(expr)) } else { Ok(expr) }
}
