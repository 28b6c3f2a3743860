//! How integers, singles and doubles mix.
//!
//! The original's integer arithmetic turns to single precision when it overflows, so it always has
//! the value of single-precision arithmetic, and is written as that. An Integer has 16 bits.

use crate::dialects::microsoft::parser::arithmetic::{self as base, Arithmetic, WORDS};
use crate::dialects::microsoft::parser::expression::{Infix, rank};
use crate::dialects::microsoft::parser::{Parsed, Parser};
use crate::program::{Error, Expr, ExprKind, Operator, Relation, Type, Value};
use basicc_numbers::mbf::{Double, Number, Single};
use basicc_runtime::Routine;
use basicc_runtime::dialects::microsoft::disk_basic::{numbers, sequential};
use basicc_runtime::dialects::microsoft::functions::POWER;
use std::ops::RangeInclusive;

/// The conversions and comparisons.
pub const ARITHMETIC: Arithmetic = Arithmetic { convert, whole, compare, truth: sign };

/// The operators that are new, or that must allow for doubles.
pub const OPERATORS: &[(&str, Infix)] = &[
    ("+", (rank::SUM, |_, a, b| operate(Operator::Add, &numbers::ADD, a, b))),
    ("-", (rank::SUM, |_, a, b| operate(Operator::Subtract, &numbers::SUBTRACT, a, b))),
    ("*", (rank::PRODUCT, |_, a, b| operate(Operator::Multiply, &numbers::MULTIPLY, a, b))),
    ("/", (rank::PRODUCT, |_, a, b| operate(Operator::Divide, &numbers::DIVIDE, a, b))),
    ("^", (rank::POWER, |_, a, b| pair(&POWER, [a, b].map(|x| convert(x, Type::Single))))),
    // The one quotient that is no integer is that of -32768 and -1.
    (
        "\\",
        (rank::QUOTIENT, |parser, a, b| base::single(on_integers(parser, Operator::Divide, a, b))),
    ),
    ("MOD", (rank::REMAINDER, |parser, a, b| on_integers(parser, Operator::Remainder, a, b))),
    ("AND", (rank::AND, |parser, a, b| on_integers(parser, Operator::And, a, b))),
    ("OR", (rank::OR, |parser, a, b| on_integers(parser, Operator::Or, a, b))),
    ("XOR", (rank::XOR, |parser, a, b| on_integers(parser, Operator::Xor, a, b))),
    (
        "EQV",
        (rank::EQV, |parser, a, b| complement(parser, on_integers(parser, Operator::Xor, a, b))),
    ),
    (
        "IMP",
        (rank::IMP, |parser, a, b| on_integers(parser, Operator::Or, complement(parser, a), b)),
    ),
];

/// Converts a number to a numeric type.
pub fn convert(number: Expr, ty: Type) -> Expr {
    let span = number.span;
    match (number.ty, ty) {
        (_, Type::Integer) => whole(number, WORDS),
        (Type::Double, Type::Single) => Expr::call(&numbers::NARROW, [number], span),
        (Type::Double, _) if is_surely_double(&number) => number,
        (Type::Double, _) => Expr::call(&numbers::WIDEN, [number], span),
        (_, Type::Double) => match base::constant(&number) {
            Some(value) => Expr::constant(Value::Double(Double::from_single(value)), span),
            None => Expr::call(&numbers::WIDEN_SINGLE, [base::single(number)], span),
        },
        _ => base::single(number),
    }
}

/// A number as the argument of a routine that takes either precision, and keeps to it.
pub fn carried(number: Expr) -> Expr {
    let span = number.span;
    match (number.ty, base::constant(&number)) {
        (Type::Double, _) => number,
        (_, Some(value)) => {
            Expr::constant(Value::Double(Double::from_bits(Number::Single(value).to_bits())), span)
        }
        _ => Expr::call(&numbers::CARRY, [base::single(number)], span),
    }
}

/// Unary minus.
pub fn negation(parser: &mut Parser) -> Parsed<Expr> {
    let (operand, span) = (parser.expression_above(rank::NEGATION)?, parser.last());
    Ok(match (&operand.kind, operand.ty) {
        (ExprKind::Constant(Value::Double(value)), _) => {
            Expr::constant(Value::Double(value.negate()), span)
        }
        (_, Type::Double) => Expr::call(&numbers::NEGATE, [operand], span),
        _ => base::negate(operand, span),
    })
}

/// A number that is not a Double, and has the sign of this one.
pub fn sign(number: Expr) -> Expr {
    if number.ty != Type::Double {
        return number;
    }
    let zero = Expr::constant(Value::zero(Type::Double), number.span);
    pair(&numbers::COMPARE, [number, zero])
}

/// What is too large for 16 bits overflows. What is merely outside `range` is an illegal argument.
pub fn whole(number: Expr, range: RangeInclusive<i32>) -> Expr {
    let known = base::constant(&number).and_then(Single::to_i16).map(i32::from);
    if let Some(value) = known.filter(|value| range.contains(value)) {
        return Expr::integer(value, number.span);
    }
    let words = *WORDS.start()..=*WORDS.end().max(range.end());
    let word = match number.ty {
        Type::Integer => number,
        _ => convert(number, Type::Single).bounded(words.clone(), Error::OVERFLOW),
    };
    if range == words { word } else { word.bounded(range, Error::ILLEGAL_ARGUMENT) }
}

fn compare(relation: Relation, left: Expr, right: Expr) -> Expr {
    if left.ty != Type::Double && right.ty != Type::Double {
        return base::compare(relation, left, right);
    }
    let order = pair(&numbers::COMPARE, [left, right].map(|side| convert(side, Type::Double)));
    let zero = Expr::integer(0, order.span);
    base::compare(relation, order, zero)
}

fn operate(operator: Operator, on_doubles: &'static Routine, left: Expr, right: Expr) -> Expr {
    let operands = [left, right];
    if operands.iter().any(is_surely_double) {
        pair(on_doubles, operands.map(|operand| convert(operand, Type::Double)))
    } else if operands.iter().any(|operand| operand.ty == Type::Double) {
        pair(on_doubles, operands.map(carried))
    } else {
        let [left, right] = operands;
        base::operate(operator, left, right)
    }
}

/// Whether a number is a Double that cannot turn out to carry a single.
fn is_surely_double(number: &Expr) -> bool {
    let may_narrow = [
        &numbers::INT,
        &numbers::FIX,
        &numbers::VAL,
        &numbers::CARRY,
        &sequential::NUMBER,
        &sequential::DOUBLE,
    ];
    let keeps_precision = [
        &numbers::ADD,
        &numbers::SUBTRACT,
        &numbers::MULTIPLY,
        &numbers::DIVIDE,
        &numbers::NEGATE,
        &numbers::ABS,
    ];
    number.ty == Type::Double
        && match &number.kind {
            ExprKind::Constant(Value::Double(value)) => {
                matches!(Number::from_bits(value.to_bits()), Number::Double(_))
            }
            ExprKind::Call(routine, operands) if keeps_precision.contains(routine) => {
                operands.iter().any(is_surely_double)
            }
            ExprKind::Call(routine, _) => !may_narrow.contains(routine),
            _ => true,
        }
}

fn on_integers(parser: &Parser, operator: Operator, left: Expr, right: Expr) -> Expr {
    let span = left.span.to(right.span);
    Expr::operate(
        operator,
        [left, right].map(|operand| (parser.grammar.arithmetic.whole)(operand, WORDS)),
        span,
    )
}

fn complement(parser: &Parser, number: Expr) -> Expr {
    let all_ones = Expr::integer(-1, number.span);
    on_integers(parser, Operator::Xor, number, all_ones)
}

/// The call of a routine with two arguments.
pub fn pair(routine: &'static Routine, operands: [Expr; 2]) -> Expr {
    let span = operands[0].span.to(operands[1].span);
    Expr::call(routine, operands, span)
}
