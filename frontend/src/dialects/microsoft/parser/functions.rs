//! The built-in functions of numbers and strings.

use super::arithmetic::{offset, then};
use super::grammar::OperandParser;
use super::{After, Parsed, Parser, definitions, expression};
use crate::program::{Expr, Operator, Type};
use basicc_runtime::Routine;
use basicc_runtime::dialects::microsoft::{functions as routines, print};

/// What FRE always gives: memory and string space are no longer scarce.
const FREE_BYTES: i32 = 32767;

/// The operands of 8K BASIC, less those that reach the hardware.
pub const OPERANDS: &[(&str, OperandParser)] = &[
    ("+", |parser| parser.operand()),
    ("-", expression::negation),
    ("NOT", expression::complement),
    ("FN", definitions::call),
    ("SGN", |parser| apply(parser, Operator::Sign, Type::Single)),
    ("INT", |parser| apply(parser, Operator::Floor, Type::Single)),
    ("ABS", |parser| apply(parser, Operator::Absolute, Type::Single)),
    ("SQR", |parser| call(parser, &routines::SQR)),
    ("RND", |parser| call(parser, &routines::RND)),
    ("LOG", |parser| call(parser, &routines::LOG)),
    ("EXP", |parser| call(parser, &routines::EXP)),
    ("COS", |parser| call(parser, &routines::COS)),
    ("SIN", |parser| call(parser, &routines::SIN)),
    ("TAN", |parser| call(parser, &routines::TAN)),
    ("ATN", |parser| call(parser, &routines::ATN)),
    ("FRE", |parser| ignoring_argument(parser, Expr::integer(FREE_BYTES, parser.last()))),
    ("POS", |parser| ignoring_argument(parser, Expr::call(&print::COLUMN, [], parser.last()))),
    ("LEN", |parser| apply(parser, Operator::Length, Type::Text)),
    ("ASC", |parser| apply(parser, Operator::Code, Type::Text)),
    ("STR$", |parser| call(parser, &routines::STR)),
    ("VAL", |parser| call(parser, &routines::VAL)),
    ("CHR$", character),
    ("LEFT$", left),
    ("RIGHT$", right),
    ("MID$", middle),
];

/// A function that is a routine of one parameter.
pub fn call(parser: &mut Parser, routine: &'static Routine) -> Parsed<Expr> {
    let argument = parser.parenthesised()?;
    Ok(Expr::call(routine, [parser.convert(argument, routine.parameters[0])?], parser.last()))
}

/// A number from 0 to 255 in parentheses.
pub fn byte_argument(parser: &mut Parser) -> Parsed<Expr> {
    let argument = parser.parenthesised()?;
    parser.whole(argument, 0..=255)
}

/// The opening of a function whose first argument is a string, up to the comma after it.
pub fn first_string(parser: &mut Parser) -> Parsed<Expr> {
    parser.expect("(")?;
    let text = parser.expression()?;
    parser.expect(",").after(&text)?;
    parser.convert(text, Type::Text)
}

/// The rest of MID$, from its start on: how many characters to skip, and how many to take.
pub fn stretch(parser: &mut Parser) -> Parsed<[Expr; 2]> {
    let skipped = offset(parser.integer(1..=255)?, -1);
    let count = match parser.sees(")") {
        true => Expr::integer(255, skipped.span),
        false => parser.next_byte().after(&skipped)?,
    };
    let stretch = [skipped, count];
    parser.expect(")").after_all(&stretch)?;
    Ok(stretch)
}

fn apply(parser: &mut Parser, operator: Operator, ty: Type) -> Parsed<Expr> {
    let argument = parser.parenthesised()?;
    Ok(Expr::operate(operator, [parser.convert(argument, ty)?], parser.last()))
}

/// A function whose argument is evaluated, and has no bearing on its `value`.
pub fn ignoring_argument(parser: &mut Parser, value: Expr) -> Parsed<Expr> {
    Ok(then(vec![parser.parenthesised()?], value))
}

fn character(parser: &mut Parser) -> Parsed<Expr> {
    Ok(Expr::operate(Operator::Character, [byte_argument(parser)?], parser.last()))
}

fn left(parser: &mut Parser) -> Parsed<Expr> {
    let [text, count] = string_and_count(parser)?;
    let span = parser.last();
    Ok(Expr::operate(Operator::Middle, [text, Expr::integer(0, span), count], span))
}

fn right(parser: &mut Parser) -> Parsed<Expr> {
    Ok(Expr::operate(Operator::Right, string_and_count(parser)?, parser.last()))
}

fn middle(parser: &mut Parser) -> Parsed<Expr> {
    let text = first_string(parser)?;
    let [skipped, count] = stretch(parser).after(&text)?;
    Ok(Expr::operate(Operator::Middle, [text, skipped, count], parser.last()))
}

fn string_and_count(parser: &mut Parser) -> Parsed<[Expr; 2]> {
    let text = first_string(parser)?;
    let count = parser.integer(parser.grammar.least_count..=255).after(&text)?;
    let arguments = [text, count];
    parser.expect(")").after_all(&arguments)?;
    Ok(arguments)
}
