//! The general statements that are new or changed.

use super::{addresses, functions, may_use};
use crate::Diagnostic;
use crate::dialects::microsoft::parser::commands::editing_command;
use crate::dialects::microsoft::parser::grammar::StatementParser;
use crate::dialects::microsoft::parser::{Fault, Parsed, Parser, control, definitions};
use crate::program::{Error, Expr, StatementKind};
use basicc_runtime::dialects::microsoft::disk_basic::{errors, files, terminal};
use basicc_runtime::machine;
use std::ops::RangeInclusive;

/// The statements.
pub const STATEMENTS: &[(&str, StatementParser)] = &[
    ("'", control::remark),
    ("IF", conditional),
    ("SWAP", swap),
    ("ERASE", erase),
    ("TRON", |parser| set_tracing(parser, true)),
    ("TROFF", |parser| set_tracing(parser, false)),
    ("LLIST", editing_command),
    ("AUTO", editing_command),
    ("DELETE", editing_command),
    ("EDIT", editing_command),
    ("RENUM", editing_command),
    ("MERGE", editing_command),
    ("SAVE", editing_command),
];

/// IF, which may have a comma after its condition.
fn conditional(parser: &mut Parser) -> Parsed<()> {
    control::test(parser, |parser| {
        parser.take(",");
        parser.sees("GOTO")
    })
}

fn swap(parser: &mut Parser) -> Parsed<()> {
    let first = parser.pinned_target()?;
    parser.expect(",")?;
    let (second, span) = (parser.pinned_target()?, parser.span());
    if parser.builder.type_of(&first) != parser.builder.type_of(&second) {
        let problem = Diagnostic::new("type-mismatch", "SWAP needs two of the same type", span);
        return Err(Fault::new(Error::TYPE_MISMATCH, problem));
    }
    let mut steps = Vec::new();
    let old = parser.keep(parser.builder.load(first.clone(), span), &mut steps);
    steps.push(Expr::assign(first, parser.builder.load(second.clone(), span), span));
    steps.push(Expr::assign(second, old, span));
    steps.into_iter().for_each(|step| parser.builder.evaluate(step));
    Ok(())
}

fn erase(parser: &mut Parser) -> Parsed<()> {
    parser.list(|parser| {
        let name = parser.name()?;
        let array = parser.builder.array(&name.text, name.ty);
        parser.push(StatementKind::Erase(array));
        Ok(())
    })
}

/// DEF FN, or DEF USR with one of the `addresses`.
pub fn define(parser: &mut Parser, addresses: RangeInclusive<i32>) -> Parsed<()> {
    if parser.take("USR") {
        let number = functions::usr_number(parser);
        parser.expect("=")?;
        let address = parser.integer(addresses)?;
        parser.call(&machine::DEFINE_USR, [number, address]);
        return Ok(());
    }
    definitions::define(parser)
}

fn set_tracing(parser: &mut Parser, is_on: bool) -> Parsed<()> {
    parser.call(&terminal::SET_TRACING, [Expr::integer(-i32::from(is_on), parser.span())]);
    Ok(())
}

/// What CLEAR and RUN forget besides the variables.
pub fn start_afresh(parser: &mut Parser) {
    for (keyword, routine) in [("OPEN", &files::CLOSE_ALL), ("ERROR", &errors::RESET)] {
        if may_use(parser, keyword) {
            parser.call(routine, []);
        }
    }
    addresses::clear(parser);
}
