//! PRINT, LPRINT, WRITE and WIDTH.

use crate::dialects::microsoft::disk_basic::printing::{self, choose_file, print_carried};
use crate::dialects::microsoft::parser::arithmetic::WORDS;
use crate::dialects::microsoft::parser::grammar::StatementParser;
use crate::dialects::microsoft::parser::print::{Printer, print_single};
use crate::dialects::microsoft::parser::{Parsed, Parser};
use crate::program::{Expr, Type};
use basicc_runtime::dialects::microsoft::disk_basic::output as device;
use basicc_runtime::dialects::microsoft::mbasic::{output, terminal};

/// The statements.
pub const STATEMENTS: &[(&str, StatementParser)] = &[
    ("PRINT", |parser| printing::print(parser, &CHOSEN_DEVICE)),
    ("LPRINT", |parser| printing::print_on_paper(parser, &CHOSEN_DEVICE)),
    ("WRITE", write),
    ("WIDTH", |parser| {
        let routine = if parser.take("LPRINT") { &output::WIDTH } else { &terminal::WIDTH };
        parser.byte().map(|width| parser.call(routine, [width]))
    }),
];

/// The terminal.
pub const TERMINAL: Printer = Printer {
    number: |number| match number.ty {
        Type::Double => print_carried(&terminal::DOUBLE, number),
        _ => print_single(&terminal::SINGLE, number),
    },
    text: &terminal::TEXT,
    comma: &terminal::COMMA,
    tab: &terminal::TAB,
    spaces: &terminal::SPACES,
    distance: |parser| parser.integer(WORDS),
    ..Printer::TERMINAL
};

/// The printer or file that the statement has chosen.
const CHOSEN_DEVICE: Printer = Printer {
    number: |number| print_carried(&output::NUMBER, number),
    text: &output::TEXT,
    comma: &output::COMMA,
    tab: &output::TAB,
    spaces: &output::SPACES,
    new_line: &device::NEW_LINE,
    ..TERMINAL
};

/// WRITE, which prints values as INPUT would take them.
fn write(parser: &mut Parser) -> Parsed<()> {
    if parser.sees("#") {
        choose_file(parser)?;
    } else {
        parser.call(&device::TO_TERMINAL, []);
    }
    let mut has_more = !parser.at_end();
    while has_more {
        let value = parser.expression()?;
        match value.ty {
            Type::Text => parser.call(&output::QUOTED, [value]),
            _ => parser.builder.evaluate(print_carried(&output::BARE_NUMBER, value)),
        }
        has_more = !parser.at_end();
        if has_more {
            if !parser.take(";") {
                parser.expect(",")?;
            }
            parser.call(&device::TEXT, [Expr::text(b",", parser.last())]);
        }
    }
    parser.call(&output::END_RECORD, []);
    Ok(())
}
