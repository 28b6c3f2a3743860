//! PRINT, PRINT# and LPRINT, each of which can go on with USING.

use super::arithmetic::carried;
use super::files;
use crate::dialects::microsoft::parser::print::{self, Printer};
use crate::dialects::microsoft::parser::{After, Parsed, Parser};
use crate::program::{Expr, Type};
use basicc_runtime::Routine;
use basicc_runtime::dialects::microsoft::disk_basic::{output, using};

/// PRINT. `chosen` prints on a file.
pub fn print(parser: &mut Parser, chosen: &Printer) -> Parsed<()> {
    if parser.sees("#") {
        choose_file(parser)?;
        return on_chosen_device(parser, chosen);
    }
    print::print(parser)?;
    if parser.sees("USING") {
        parser.call(&output::TO_TERMINAL, []);
    }
    with_template(parser)
}

/// LPRINT. `chosen` prints on the printer.
pub fn print_on_paper(parser: &mut Parser, chosen: &Printer) -> Parsed<()> {
    parser.call(&output::TO_PRINTER, []);
    on_chosen_device(parser, chosen)
}

/// The number of the file to write, and the comma after it.
pub fn choose_file(parser: &mut Parser) -> Parsed<()> {
    let file = files::number(parser)?;
    parser.call(&output::TO_FILE, [file]);
    parser.expect(",")
}

fn on_chosen_device(parser: &mut Parser, chosen: &Printer) -> Parsed<()> {
    print::items(parser, chosen)?;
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

/// The call that prints a number of either precision with `routine`.
pub fn print_carried(routine: &'static Routine, number: Expr) -> Expr {
    let span = number.span;
    Expr::call(routine, [carried(number)], span)
}
