//! The functions that are new, or that must allow for doubles.

use super::arithmetic::{self, convert};
use super::{UNSIGNED_WORDS, addresses};
use crate::dialects::microsoft::parser::arithmetic::{WORDS, compare, numeric, single, then};
use crate::dialects::microsoft::parser::functions::{byte_argument, call};
use crate::dialects::microsoft::parser::grammar::OperandParser;
use crate::dialects::microsoft::parser::{After, Parsed, Parser};
use crate::program::{Expr, ExprKind, Operator, Relation, Type, Value};
use crate::tokens::Kind;
use basicc_runtime::dialects::microsoft::disk_basic::{errors, numbers, strings};
use basicc_runtime::dialects::microsoft::functions::STR;
use basicc_runtime::{Routine, machine};

/// The operands that open with a keyword or a sign.
pub const OPERANDS: &[(&str, OperandParser)] = &[
    ("-", arithmetic::negation),
    ("CINT", |parser| conversion(parser, Type::Integer)),
    ("CSNG", |parser| conversion(parser, Type::Single)),
    ("CDBL", |parser| conversion(parser, Type::Double)),
    ("SGN", |parser| Ok(apply(Operator::Sign, arithmetic::sign(number(parser)?)))),
    ("ABS", |parser| by_precision(parser, &numbers::ABS, |x| apply(Operator::Absolute, x))),
    ("INT", |parser| by_precision(parser, &numbers::INT, |x| apply(Operator::Floor, x))),
    ("FIX", |parser| by_precision(parser, &numbers::FIX, |x| pass(&numbers::FIX_SINGLE, x))),
    ("STR$", |parser| by_precision(parser, &numbers::STR, |x| pass(&STR, x))),
    ("VAL", |parser| call(parser, &numbers::VAL)),
    ("INSTR", position),
    ("STRING$", repeat),
    ("SPACE$", |parser| {
        let count = byte_argument(parser)?;
        let blank = Expr::integer(b' '.into(), parser.last());
        Ok(Expr::call(&strings::REPEAT, [count, blank], parser.last()))
    }),
    ("HEX$", |parser| of_word(parser, &strings::HEX)),
    ("OCT$", |parser| of_word(parser, &strings::OCT)),
    ("MKI$", |parser| call(parser, &strings::MKI)),
    ("MKS$", |parser| call(parser, &strings::MKS)),
    ("MKD$", |parser| call(parser, &strings::MKD)),
    ("CVI", |parser| call(parser, &strings::CVI)),
    ("CVS", |parser| call(parser, &strings::CVS)),
    ("CVD", |parser| call(parser, &strings::CVD)),
    ("ERL", |parser| Ok(single(Expr::call(&errors::ERL, [], parser.last())))),
    ("ERR", |parser| Ok(Expr::call(&errors::ERR, [], parser.last()))),
    ("USR", usr),
    ("VARPTR", addresses::varptr),
];

/// The digit after USR, or 0.
pub fn usr_number(parser: &mut Parser) -> Expr {
    let digit = match parser.peek().map(|token| &token.kind) {
        Some(Kind::Constant(Value::Single(digit))) => {
            digit.to_i16().filter(|n| (0..10).contains(n))
        }
        _ => None,
    };
    parser.at += usize::from(digit.is_some());
    Expr::integer(digit.unwrap_or(0).into(), parser.last())
}

fn number(parser: &mut Parser) -> Parsed<Expr> {
    numeric(parser.parenthesised()?)
}

fn conversion(parser: &mut Parser, ty: Type) -> Parsed<Expr> {
    let number = number(parser)?;
    parser.convert(number, ty)
}

fn by_precision(
    parser: &mut Parser,
    of_double: &'static Routine,
    of_single: fn(Expr) -> Expr,
) -> Parsed<Expr> {
    let x = number(parser)?;
    Ok(if x.ty == Type::Double { pass(of_double, x) } else { of_single(single(x)) })
}

fn of_word(parser: &mut Parser, routine: &'static Routine) -> Parsed<Expr> {
    let argument = parser.parenthesised()?;
    Ok(pass(routine, parser.whole(argument, UNSIGNED_WORDS)?))
}

fn apply(operator: Operator, operand: Expr) -> Expr {
    let span = operand.span;
    Expr::operate(operator, [operand], span)
}

/// The call of a routine with one argument.
pub fn pass(routine: &'static Routine, argument: Expr) -> Expr {
    let span = argument.span;
    Expr::call(routine, [argument], span)
}

/// INSTR, whose first argument may say where to start.
fn position(parser: &mut Parser) -> Parsed<Expr> {
    parser.expect("(")?;
    let first = parser.expression()?;
    let mut arguments = match first.ty {
        Type::Text => vec![Expr::integer(1, first.span), first],
        _ => vec![parser.whole(first, 1..=255)?],
    };
    while arguments.len() < 3 {
        let text = parser.expect(",").and_then(|()| parser.typed(Type::Text));
        arguments.push(text.after_all(&arguments)?);
    }
    parser.expect(")").after_all(&arguments)?;
    Ok(Expr::call(&strings::INSTR, arguments, parser.last()))
}

/// STRING$, of a code or of a string's first character.
fn repeat(parser: &mut Parser) -> Parsed<Expr> {
    parser.expect("(")?;
    let count = parser.byte()?;
    let what = parser.expect(",").and_then(|()| parser.expression()).after(&count)?;
    parser.expect(")").after(&what).after(&count)?;
    let code = match what.ty {
        Type::Text => apply(Operator::Code, what),
        _ => parser.whole(what, 0..=255)?,
    };
    Ok(Expr::call(&strings::REPEAT, [count, code], parser.last()))
}

/// The 8080 routine is told its argument's type, so here an integer must be passed as one.
fn usr(parser: &mut Parser) -> Parsed<Expr> {
    let number = usr_number(parser);
    let (argument, span) = (parser.parenthesised()?, parser.last());
    let call = |routine, argument| Expr::call(routine, [number.clone(), argument], span);
    Ok(match argument.ty {
        Type::Text => call(&machine::USR_TEXT, argument),
        Type::Double => call(&machine::USR_DOUBLE, convert(argument, Type::Double)),
        Type::Integer => call(&machine::USR_INTEGER, argument),
        _ if is_integer_if_small(parser, &argument) => {
            let mut steps = Vec::new();
            let value = parser.hold(argument, &mut steps);
            let [low, high] =
                [(Relation::GreaterOrEqual, WORDS.start()), (Relation::LessOrEqual, WORDS.end())]
                    .map(|(relation, &bound)| {
                        compare(relation, value.clone(), Expr::integer(bound, span))
                    });
            let small = single(call(&machine::USR_INTEGER, convert(value.clone(), Type::Integer)));
            let fits = Expr::operate(Operator::And, [low, high], span);
            then(steps, Expr::choose(fits, small, call(&machine::USR_SINGLE, value), span))
        }
        _ => call(&machine::USR_SINGLE, argument),
    })
}

/// Whether the original has this Single as an integer, so long as it fits in one.
fn is_integer_if_small(parser: &Parser, number: &Expr) -> bool {
    use Operator::{Absolute, Add, Floor, Multiply, Negate, Subtract, ToSingle};
    match &number.kind {
        ExprKind::Operate(ToSingle | Floor, _) => true,
        ExprKind::Operate(Add | Subtract | Multiply | Negate | Absolute, operands) => {
            operands.iter().all(|operand| is_integer_if_small(parser, operand))
        }
        ExprKind::Call(routine, _) => **routine == numbers::FIX_SINGLE,
        ExprKind::Constant(_) => {
            let spelling = parser.source(number.span);
            spelling.contains(&b'&') || !spelling.iter().any(|byte| b".!Ee".contains(byte))
        }
        _ => false,
    }
}
