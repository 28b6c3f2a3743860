//! The statements and functions in which Extended BASIC is alone.

use super::disk;
use crate::dialects::microsoft::disk_basic::functions::pass;
use crate::dialects::microsoft::disk_basic::printing::{self, print_carried};
use crate::dialects::microsoft::disk_basic::statements::{define, start_afresh};
use crate::dialects::microsoft::disk_basic::types;
use crate::dialects::microsoft::parser::arithmetic::{WORDS, single};
use crate::dialects::microsoft::parser::functions::{byte_argument, ignoring_argument};
use crate::dialects::microsoft::parser::grammar::{OperandParser, StatementParser};
use crate::dialects::microsoft::parser::print::Printer;
use crate::dialects::microsoft::parser::variables::overwrite;
use crate::dialects::microsoft::parser::{Parsed, Parser, commands, control};
use crate::program::{Expr, Stop, Type};
use basicc_runtime::dialects::microsoft::disk_basic::{
    errors, files, output, records, sequential, strings, terminal,
};
use basicc_runtime::dialects::microsoft::print;

/// What DSKF always gives: the free groups of an empty disk.
const FREE_GROUPS: i32 = 280;

/// The statements, less those of the disk.
pub const STATEMENTS: &[(&str, StatementParser)] = &[
    ("PRINT", |parser| printing::print(parser, &CHOSEN_DEVICE)),
    ("LPRINT", |parser| printing::print_on_paper(parser, &CHOSEN_DEVICE)),
    ("MID$", |parser| overwrite(parser, &strings::OVERWRITE)),
    ("DEF", |parser| define(parser, WORDS)),
    ("DEFINT", |parser| declare(parser, Type::Integer)),
    ("DEFSNG", |parser| declare(parser, Type::Single)),
    ("DEFDBL", |parser| declare(parser, Type::Double)),
    ("DEFSTR", |parser| declare(parser, Type::Text)),
    ("WIDTH", width),
    ("CONSOLE", disk::ignore_bytes),
    ("CLEAR", clear),
    ("RUN", run),
    ("LIST", list),
];

/// The functions.
pub const OPERANDS: &[(&str, OperandParser)] = &[
    ("EOF", |parser| Ok(pass(&sequential::EOF, byte_argument(parser)?))),
    ("LOC", |parser| Ok(single(pass(&files::LOC, byte_argument(parser)?)))),
    ("LOF", |parser| Ok(pass(&records::LOF, byte_argument(parser)?))),
    ("DSKF", |parser| ignoring_argument(parser, Expr::integer(FREE_GROUPS, parser.last()))),
    ("DSKI$", |parser| Err(disk::no_sectors(parser))),
    ("LPOS", |parser| {
        ignoring_argument(parser, Expr::call(&output::PRINTER_COLUMN, [], parser.last()))
    }),
    // With an argument, it is the disk, track or sector of the last disk fault.
    ("ERR", |parser| match parser.sees("(") {
        true => ignoring_argument(parser, Expr::integer(0, parser.last())),
        false => Ok(Expr::call(&errors::ERR, [], parser.last())),
    }),
];

/// The terminal, which has tab stops and prints doubles.
pub const TERMINAL: Printer = Printer {
    number: |number| match number.ty {
        Type::Double => print_carried(&terminal::NUMBER, number),
        _ => (Printer::TERMINAL.number)(number),
    },
    text: &terminal::TEXT,
    ..Printer::TERMINAL
};

/// The printer or file that the statement has chosen.
const CHOSEN_DEVICE: Printer = Printer {
    number: |number| print_carried(&output::NUMBER, number),
    text: &output::TEXT,
    comma: &output::COMMA,
    tab: &output::TAB,
    spaces: &output::SPACES,
    new_line: &output::NEW_LINE,
    ..Printer::TERMINAL
};

fn declare(parser: &mut Parser, ty: Type) -> Parsed<()> {
    types::declare(parser, ty)?;
    if !parser.sees(",") {
        return Ok(());
    }
    let fault = parser.expected("the end of the statement");
    Err(fault.with_hint("release 4.1 takes one letter or range in each statement"))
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
        return disk::chain(parser);
    }
    start_afresh(parser);
    commands::run(parser)
}

/// LIST, which ends the run.
fn list(parser: &mut Parser) -> Parsed<()> {
    commands::list_range(parser, &["-"])?;
    parser.call(&print::NEW_LINE, []);
    control::finish(parser, Stop::End)
}
