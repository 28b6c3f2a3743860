//! DATA, READ and RESTORE.

use super::{Parsed, Parser, input};
use crate::Span;
use crate::program::{Expr, Type};
use crate::tokens::Kind;
use basicc_runtime::dialects::microsoft::data;

/// The program's DATA statements.
#[derive(Default)]
pub struct Lists {
    /// The number of each one's line.
    lines: Vec<u32>,
    /// Whether every number in them is a 16-bit integer.
    are_whole: bool,
}

/// Finds the DATA statements and tells the runtime where they are. READ does not find one that
/// follows THEN.
pub fn collect(parser: &mut Parser) {
    if !parser.grammar.lexicon.keeps_data {
        return;
    }
    let mut spans = Vec::new();
    parser.visit_each("DATA", |parser| {
        let opens_statement = parser.at == 1 || parser.tokens()[parser.at - 2].is(":");
        if opens_statement && !parser.is_direct() {
            let (list, end) =
                (parser.peek().filter(|token| token.kind == Kind::Raw), parser.last().end);
            spans.push(list.map_or(Span { start: end, end }, |token| token.span));
            parser.data.lines.push(parser.listed().number);
        }
    });
    publish(parser, &spans);
}

/// Tells the runtime where the lists are.
pub fn publish(parser: &mut Parser, spans: &[Span]) {
    let version = parser.grammar.runtime.version;
    parser.data.are_whole = spans.iter().all(|&span| data::is_whole(parser.source(span), version));
    let table = spans.iter().flat_map(|span| [span.start, span.end]).flat_map(u32::to_le_bytes);
    parser.builder.program().image.resources.push((data::RESOURCE.into(), table.collect()));
}

/// DATA, which does nothing when it is reached.
pub fn skip(parser: &mut Parser) -> Parsed<()> {
    parser.skip_statement();
    Ok(())
}

/// READ.
pub fn read(parser: &mut Parser) -> Parsed<()> {
    // Only a program that traps errors lives to see that a READ which fails has taken nothing.
    if !parser.mentions("ERROR") {
        return read_list(parser);
    }
    parser.call(&data::BEGIN_READ, []);
    read_list(parser)?;
    parser.call(&data::END_READ, []);
    Ok(())
}

fn read_list(parser: &mut Parser) -> Parsed<()> {
    parser.list(|parser| {
        let start = parser.at;
        let place = parser.target()?;
        let item = item(parser, parser.builder.type_of(&place), parser.since(start));
        input::store(parser, place, item)
    })
}

/// What takes the next item, for a target of type `ty`.
pub fn item(parser: &Parser, ty: Type, span: Span) -> Expr {
    let routine = (parser.grammar.inputs.data_item)(ty);
    // Knowing that the values are whole lets the optimiser keep them in integers.
    let is_whole = *routine == data::NUMBER && parser.data.are_whole;
    Expr::call(if is_whole { &data::WHOLE_NUMBER } else { routine }, [], span)
}

/// RESTORE.
pub fn restore(parser: &mut Parser) -> Parsed<()> {
    rewind(parser, 0);
    Ok(())
}

/// RESTORE, which may name the line to go on from.
pub fn restore_to_line(parser: &mut Parser) -> Parsed<()> {
    if parser.at_end() {
        return restore(parser);
    }
    let line = parser.line_number()?;
    parser.line_label(line)?;
    rewind(parser, line.number);
    Ok(())
}

/// Makes READ go on from the first DATA at or after a line.
pub fn rewind(parser: &mut Parser, line: u32) {
    let statement = parser.data.lines.partition_point(|&number| number < line);
    parser.call(&data::RESTORE, [Expr::integer(statement as i32, parser.span())]);
}
