//! PRINT, spelt out as one call for each item.

use super::arithmetic::single;
use super::grammar::OperandParser;
use super::{After, Parsed, Parser};
use crate::program::{Expr, Type};
use basicc_runtime::Routine;
use basicc_runtime::dialects::microsoft::print;

/// The routines that print on one device.
pub struct Printer {
    /// Makes the call that prints a number.
    pub number: fn(Expr) -> Expr,
    /// Prints a string.
    pub text: &'static Routine,
    /// Moves to the next zone.
    pub comma: &'static Routine,
    /// Moves to a column.
    pub tab: &'static Routine,
    /// Prints blanks.
    pub spaces: &'static Routine,
    /// Ends the line.
    pub new_line: &'static Routine,
    /// Parses the argument of TAB or SPC.
    pub distance: OperandParser,
}

impl Printer {
    /// 8K BASIC's terminal.
    pub const TERMINAL: Self = Self {
        number: |number| print_single(&print::NUMBER, number),
        text: &print::TEXT,
        comma: &print::COMMA,
        tab: &print::TAB,
        spaces: &print::SPACES,
        new_line: &print::NEW_LINE,
        distance: |parser| parser.byte(),
    };
}

/// The call that prints an Integer or Single with `routine`.
pub fn print_single(routine: &'static Routine, number: Expr) -> Expr {
    let span = number.span;
    Expr::call(routine, [single(number)], span)
}

/// PRINT.
pub fn print(parser: &mut Parser) -> Parsed<()> {
    items(parser, &parser.grammar.printer)
}

/// The list of a PRINT. Items need no separator, and the line stays open unless a value ends the list.
/// USING ends it too.
pub fn items(parser: &mut Parser, printer: &Printer) -> Parsed<()> {
    let mut ends_line = true;
    while !parser.at_end() {
        ends_line = false;
        if parser.sees("USING") {
            break;
        }
        if parser.take(",") {
            parser.call(printer.comma, []);
        } else if opens(parser, "TAB(")? {
            movement(parser, printer.tab, printer.distance)?;
        } else if opens(parser, "SPC(")? {
            movement(parser, printer.spaces, printer.distance)?;
        } else if !parser.take(";") {
            value(parser, printer)?;
            ends_line = true;
        }
    }
    if ends_line {
        parser.call(printer.new_line, []);
    }
    Ok(())
}

fn value(parser: &mut Parser, printer: &Printer) -> Parsed<()> {
    let is_label = parser.sees_quoted() && !parser.grammar.names.have_strings();
    let value = if is_label { parser.quoted()? } else { parser.expression()? };
    match value.ty {
        Type::Text => parser.call(printer.text, [value]),
        _ => parser.builder.evaluate((printer.number)(value)),
    }
    Ok(())
}

/// Takes TAB or SPC with its parenthesis, which in most dialects is part of the keyword.
fn opens(parser: &mut Parser, keyword: &str) -> Parsed<bool> {
    if parser.take(keyword.trim_end_matches('(')) {
        return parser.expect("(").map(|()| true);
    }
    Ok(parser.take(keyword))
}

fn movement(parser: &mut Parser, routine: &'static Routine, parse: OperandParser) -> Parsed<()> {
    let distance = parse(parser)?;
    parser.expect(")").after(&distance)?;
    parser.call(routine, [distance]);
    Ok(())
}
