//! PRINT, PRINT# and LPRINT, each of which can go on with USING.

use super::arithmetic::carried;
use super::files;
use crate::dialects::microsoft::parser::grammar::StatementParser;
use crate::dialects::microsoft::parser::print::{self, Printer};
use crate::dialects::microsoft::parser::{After, Parsed, Parser};
use crate::program::{Expr, Type};
use basicc_runtime::Routine;
use basicc_runtime::dialects::microsoft::disk_basic::{output, terminal, using};

/// The statements.
pub const STATEMENTS: &[(&str, StatementParser)] = &[
    ("PRINT", print),
    ("LPRINT", |parser| {
        parser.call(&output::TO_PRINTER, []);
        on_chosen_device(parser)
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

fn print(parser: &mut Parser) -> Parsed<()> {
    if parser.sees("#") {
        let file = files::number(parser)?;
        parser.call(&output::TO_FILE, [file]);
        parser.expect(",")?;
        return on_chosen_device(parser);
    }
    print::items(parser, &TERMINAL)?;
    if parser.sees("USING") {
        parser.call(&output::TO_TERMINAL, []);
    }
    with_template(parser)
}

fn on_chosen_device(parser: &mut Parser) -> Parsed<()> {
    print::items(parser, &CHOSEN_DEVICE)?;
    with_template(parser)
}

/// The rest of the statement from USING on, if that comes next.
fn with_template(parser: &mut Parser) -> Parsed<()> {
    if !parser.take("USING") {
        return Ok(());
    }
    let template = parser.typed(Type::Text)?;
    parser.expect(";").after(&template)?;
    parser.call(&using::BEGIN, [template]);
    let ends_line = loop {
        parser.call(&using::ADVANCE, []);
        let value = parser.expression()?;
        match value.ty {
            Type::Text => parser.call(&using::TEXT, [value]),
            _ => parser.call(&using::NUMBER, [carried(value)]),
        }
        if parser.at_end() {
            break true;
        }
        if !parser.take(";") && !parser.take(",") {
            return Err(parser.expected("`;` or `,`"));
        }
        if parser.at_end() {
            break false;
        }
    };
    parser.call(&using::FINISH, []);
    if ends_line {
        parser.call(&output::NEW_LINE, []);
    }
    Ok(())
}

fn print_carried(routine: &'static Routine, number: Expr) -> Expr {
    let span = number.span;
    Expr::call(routine, [carried(number)], span)
}
