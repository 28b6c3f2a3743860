//! The general statements that are new or changed.

use super::{addresses, files, functions, may_use};
use crate::Diagnostic;
use crate::dialects::microsoft::parser::commands::{self, editing_command};
use crate::dialects::microsoft::parser::grammar::StatementParser;
use crate::dialects::microsoft::parser::variables::overwrite;
use crate::dialects::microsoft::parser::{Fault, Parsed, Parser, control, definitions};
use crate::program::{Error, Expr, StatementKind, Stop, Type};
use basicc_runtime::dialects::microsoft::disk_basic::{
    self as extended, errors, strings, terminal,
};
use basicc_runtime::dialects::microsoft::print;
use basicc_runtime::machine;

/// The statements.
pub const STATEMENTS: &[(&str, StatementParser)] = &[
    ("'", control::remark),
    ("MID$", |parser| overwrite(parser, &strings::OVERWRITE)),
    ("IF", conditional),
    ("SWAP", swap),
    ("ERASE", erase),
    ("DEF", define),
    ("TRON", |parser| set_tracing(parser, true)),
    ("TROFF", |parser| set_tracing(parser, false)),
    ("WIDTH", width),
    ("CONSOLE", files::ignore_bytes),
    ("CLEAR", clear),
    ("RUN", run),
    ("LIST", list),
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

/// DEF USR or DEF FN.
fn define(parser: &mut Parser) -> Parsed<()> {
    if parser.take("USR") {
        let number = functions::usr_number(parser);
        parser.expect("=")?;
        let address = parser.typed(Type::Integer)?;
        parser.call(&machine::DEFINE_USR, [number, address]);
        return Ok(());
    }
    definitions::define(parser)
}

fn set_tracing(parser: &mut Parser, is_on: bool) -> Parsed<()> {
    parser.call(&terminal::SET_TRACING, [Expr::integer(-i32::from(is_on), parser.span())]);
    Ok(())
}

fn width(parser: &mut Parser) -> Parsed<()> {
    let width = parser.integer(15..=255)?;
    parser.call(&terminal::WIDTH, [width]);
    Ok(())
}

fn clear(parser: &mut Parser) -> Parsed<()> {
    commands::clear(parser)?;
    start_afresh(parser);
    Ok(())
}

fn run(parser: &mut Parser) -> Parsed<()> {
    if !parser.at_end() && !parser.sees_line_number() {
        return files::chain(parser);
    }
    start_afresh(parser);
    commands::run(parser)
}

/// What CLEAR and RUN forget besides the variables.
fn start_afresh(parser: &mut Parser) {
    for (keyword, routine) in [("OPEN", &extended::files::CLOSE_ALL), ("ERROR", &errors::RESET)] {
        if may_use(parser, keyword) {
            parser.call(routine, []);
        }
    }
    addresses::clear(parser);
}

/// LIST, which ends the run.
fn list(parser: &mut Parser) -> Parsed<()> {
    commands::list_range(parser, &["-"])?;
    parser.call(&print::NEW_LINE, []);
    control::finish(parser, Stop::End)
}
