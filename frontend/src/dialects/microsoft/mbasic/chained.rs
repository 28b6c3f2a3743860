//! The BASIC-80 program that a CHAIN leads to, which starts with what it has been handed.

use super::chaining::{each_element, give_bounds};
use super::{DIALECT, GRAMMAR};
use crate::dialects::microsoft::disk_basic::functions::pass;
use crate::dialects::microsoft::parser::{Parser, data};
use crate::program::{Error, Expr, Place, Program, StatementKind, Type};
use crate::{ListedLine, Listing, Span};
use basicc_runtime::dialects::microsoft::disk_basic::{errors, records, strings};
use basicc_runtime::dialects::microsoft::mbasic::handover::{self, Handover, Symbol};
use basicc_runtime::dialects::microsoft::mbasic::{chain, functions};

/// `listing`, with the lines of the earlier program that CHAIN MERGE keeps and it does not replace.
pub fn merged(mut listing: Listing, handover: &[u8]) -> Listing {
    for (number, body) in Handover(handover).kept_lines() {
        let number = u32::from(number);
        if let Err(index) = listing.lines.binary_search_by_key(&number, |line| line.number) {
            let start = listing.text.len();
            listing.text.extend([number.to_string().as_bytes(), body, b"\n"].concat());
            let end = listing.text.len() - 1;
            let (span, body) = (Span::new(start, end), Span::new(end - body.len(), end));
            listing.lines.insert(index, ListedLine { number, span, body });
        }
    }
    listing
}

/// Parses the program, with a start that takes over the variables and files and goes to its line.
pub fn parse(listing: &Listing, handover: &[u8]) -> Program {
    Parser::parse_after(&DIALECT, &GRAMMAR, listing, |parser| {
        let Some(span) = listing.lines.first().map(|line| line.span) else { return };
        parser.move_to((0, 0));
        parser.builder.program().image.resources.push((handover::RESOURCE.into(), handover.into()));
        // At the prompt, these are as the last program left them.
        data::rewind(parser, 0);
        for routine in [&errors::RESET, &functions::RESTART, &chain::ARRIVE] {
            parser.call(routine, []);
        }
        Handover(handover).symbols().iter().for_each(|symbol| receive(parser, symbol, span));
        if let Some(number) = Handover(handover).start().map(u32::from) {
            match parser.builder.line(number) {
                Some(line) => parser.builder.push(StatementKind::Goto(line), span),
                None => {
                    parser.builder.fault(Error::UNDEFINED_LINE, listing.missing_line(number, span))
                }
            }
        }
    })
}

fn receive(parser: &mut Parser, symbol: &Symbol, span: Span) {
    let mut suffixes = GRAMMAR.names.suffixes.iter();
    let suffix = suffixes.find(|suffix| symbol.name.as_bytes().last() == Some(&suffix.0));
    let (ty, bytes) = (suffix.map_or(Type::Single, |it| it.1), Expr::call(&chain::TAKE, [], span));
    let value = match ty {
        Type::Integer => pass(&strings::CVI, bytes),
        Type::Single => pass(&strings::CVS, bytes),
        Type::Double => pass(&strings::CVD, bytes),
        _ if symbol.has_field => pass(&records::INHERIT, bytes),
        _ => bytes,
    };
    if symbol.bounds.is_empty() {
        let variable = parser.builder.variable(&symbol.name, ty);
        return parser.builder.evaluate(Expr::assign(Place::Variable(variable), value, span));
    }
    let array = parser.builder.array(&symbol.name, ty);
    let bounds = symbol.bounds.iter().map(|&bound| Expr::integer(bound.into(), span));
    give_bounds(parser, array, bounds.collect(), span);
    each_element(parser, array, span, |_, place| Expr::assign(place, value, span));
}
