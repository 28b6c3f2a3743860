//! The general statements that are new or changed.

use crate::dialects::microsoft::disk_basic::functions::pass;
use crate::dialects::microsoft::disk_basic::statements::{self as shared, define};
use crate::dialects::microsoft::disk_basic::{UNSIGNED_WORDS, addresses, may_use, types};
use crate::dialects::microsoft::parser::arithmetic::{SUBSCRIPTS, WORDS};
use crate::dialects::microsoft::parser::grammar::StatementParser;
use crate::dialects::microsoft::parser::loops::known;
use crate::dialects::microsoft::parser::{Parsed, Parser, commands, control, data};
use crate::program::{ArrayId, Error, Expr, ExprKind, Operator, Place, Stop, Type, Value};
use crate::tokens::Kind;
use basicc_runtime::dialects::microsoft::disk_basic::{files, strings};
use basicc_runtime::dialects::microsoft::mbasic::{functions, input};
use basicc_runtime::machine;

/// The statements.
pub const STATEMENTS: &[(&str, StatementParser)] = &[
    ("DEF", |parser| define(parser, UNSIGNED_WORDS)),
    ("DEFINT", |parser| declare(parser, Type::Integer)),
    ("DEFSNG", |parser| declare(parser, Type::Single)),
    ("DEFDBL", |parser| declare(parser, Type::Double)),
    ("DEFSTR", |parser| declare(parser, Type::Text)),
    ("OPTION", option),
    ("RANDOMIZE", randomize),
    ("CALL", call),
    ("RESTORE", data::restore_to_line),
    ("CLEAR", clear),
    ("RUN", run),
    ("END", end),
    ("SYSTEM", end),
    ("NULL", |parser| parser.byte().map(|count| parser.builder.evaluate(count))),
    ("LIST", |parser| {
        commands::list_range(parser, &["-"])?;
        control::finish(parser, Stop::End)
    }),
];

/// The hidden variable with the least subscript.
const BASE: &str = "OPTION BASE";
/// The hidden function that fails once it is too late for OPTION BASE.
const CHECK_BASE: &str = "OPTION";

/// A subscript. An array keeps its element 0 under OPTION BASE 1, but nothing can reach it.
pub fn subscript(parser: &mut Parser) -> Parsed<Expr> {
    let subscript = parser.integer(SUBSCRIPTS)?;
    if !may_use(parser, "OPTION") || known(&subscript).is_some_and(|value| value > 0.0) {
        return Ok(subscript);
    }
    let (base, span) =
        (Place::Variable(parser.hidden_variable(BASE, Type::Integer)), subscript.span);
    let base = parser.builder.load(base, span);
    let above = Expr::operate(Operator::Subtract, [subscript, base.clone()], span);
    Ok(Expr::operate(Operator::Add, [above.bounded(SUBSCRIPTS, Error::SUBSCRIPT), base], span))
}

fn option(parser: &mut Parser) -> Parsed<()> {
    if !["B", "A", "S", "E"].iter().all(|letter| parser.take(letter)) {
        return Err(parser.expected("`BASE`"));
    }
    let (check, span) = (parser.hidden_function(CHECK_BASE), parser.span());
    parser.builder.evaluate(parser.builder.invoke(check, span));
    let base = match parser.peek().map(|token| &token.kind) {
        Some(Kind::Constant(Value::Single(base))) => base.to_i16().map(i32::from),
        Some(Kind::Character(digit)) => Some(i32::from(*digit) - i32::from(b'0')),
        _ => None,
    };
    let base =
        base.filter(|base| matches!(base, 0 | 1)).ok_or_else(|| parser.expected("0 or 1"))?;
    parser.advance();
    for (name, value) in [(BASE, base), (CHECK_BASE, -1)] {
        let variable = parser.hidden_variable(name, Type::Integer);
        parser.assign(Place::Variable(variable), Expr::integer(value, span));
    }
    Ok(())
}

/// Makes OPTION BASE fail after another, or once there is an array.
pub fn finish_option(parser: &mut Parser) {
    if !parser.mentions("OPTION") {
        return;
    }
    let (check, span) = (parser.hidden_function(CHECK_BASE), Default::default());
    let is_set = Place::Variable(parser.hidden_variable(CHECK_BASE, Type::Integer));
    let is_set = parser.builder.load(is_set, span);
    let program = parser.builder.program();
    let count = |array| Expr::new(ExprKind::Count(ArrayId(array)), Type::Integer, span);
    let obstacles = (0..program.arrays.len() as u32).map(count).chain([is_set]);
    let checks = obstacles.map(|obstacle| obstacle.bounded(0..=0, Error::REDIMENSIONED));
    let body = &mut program.functions[check.index()].body;
    *body = Expr::sequence(checks.chain([body.clone()]).collect::<Vec<_>>(), span);
}

fn declare(parser: &mut Parser, ty: Type) -> Parsed<()> {
    parser.list(|parser| types::declare(parser, ty))
}

fn randomize(parser: &mut Parser) -> Parsed<()> {
    let asked = Expr::call(&input::SEED, [], parser.span());
    let seed = if parser.at_end() { asked } else { parser.integer(WORDS)? };
    parser.call(&functions::RANDOMIZE, [seed]);
    Ok(())
}

/// CALL, of the address that a simple variable holds.
fn call(parser: &mut Parser) -> Parsed<()> {
    const MOST_ARGUMENTS: usize = 32;
    let (routine, span) = (Place::Variable(parser.simple_variable()?), parser.span());
    let routine = parser.whole(parser.builder.load(routine, span), UNSIGNED_WORDS)?;
    let (mut arguments, mut count) = (Expr::text(b"", span), 0);
    while count < MOST_ARGUMENTS && parser.take(if count == 0 { "(" } else { "," }) {
        let address = pass(&strings::MKI, addresses::address_of_next(parser)?);
        (arguments, count) = (Expr::operate(Operator::Join, [arguments, address], span), count + 1);
    }
    if count > 0 {
        parser.expect(")")?;
    }
    parser.call(&machine::CALL, [routine, arguments]);
    Ok(())
}

/// CLEAR. The sizes that it may set are checked, and then not needed.
fn clear(parser: &mut Parser) -> Parsed<()> {
    for (index, range) in [SUBSCRIPTS, UNSIGNED_WORDS, UNSIGNED_WORDS].into_iter().enumerate() {
        if (index == 0 || parser.take(",")) && !parser.at_end() && !parser.sees(",") {
            let size = parser.integer(range)?;
            parser.builder.evaluate(size);
        }
    }
    parser.expect_end()?;
    start_afresh(parser);
    commands::clear_variables(parser);
    Ok(())
}

fn run(parser: &mut Parser) -> Parsed<()> {
    if !parser.at_end() && !parser.sees_line_number() {
        return super::chaining::run_program(parser);
    }
    start_afresh(parser);
    commands::run(parser)
}

/// What CLEAR and RUN forget besides the variables.
fn start_afresh(parser: &mut Parser) {
    shared::start_afresh(parser);
    if may_use(parser, "RND") {
        parser.call(&functions::RESTART, []);
    }
}

/// END or SYSTEM.
fn end(parser: &mut Parser) -> Parsed<()> {
    parser.expect_end()?;
    if may_use(parser, "OPEN") {
        parser.call(&files::CLOSE_ALL, []);
    }
    control::finish(parser, Stop::End)
}
