//! The commands that also work as statements of a program.

use super::arithmetic::SUBSCRIPTS;
use super::fault::syntax;
use super::{After, Fault, LAST_LINE, Parsed, Parser, control, data};
use crate::Diagnostic;
use crate::program::{Error, Expr, StatementKind, Stop};
use basicc_runtime::Line;
use basicc_runtime::dialects::microsoft::list;
use std::ops::RangeInclusive;

/// CLEAR. The amount of string space that it may ask for is checked, and then not needed.
pub fn clear(parser: &mut Parser) -> Parsed<()> {
    if !parser.at_end() {
        let space = parser.integer(SUBSCRIPTS)?;
        parser.expect_end().after(&space)?;
        parser.builder.evaluate(space);
    }
    clear_variables(parser);
    Ok(())
}

/// RUN, from the first line or from a given one.
pub fn run(parser: &mut Parser) -> Parsed<()> {
    if parser.at_end() {
        return run_from_start(parser);
    }
    clear_variables(parser);
    control::goto(parser)
}

/// RUN without a line number.
pub fn run_from_start(parser: &mut Parser) -> Parsed<()> {
    parser.expect_end()?;
    clear_variables(parser);
    if !parser.grammar.clear_restores {
        data::rewind(parser, 0);
    }
    let first = parser.builder.program().lines.first().copied();
    parser.push(match first {
        Some((number, label)) if number != Line::DIRECT => StatementKind::Goto(label),
        _ => StatementKind::Finish(Stop::End),
    });
    Ok(())
}

/// Forgets the variables, arrays, functions, loops and subroutines.
pub fn clear_variables(parser: &mut Parser) {
    parser.push(StatementKind::Clear);
    if parser.grammar.clear_restores && parser.grammar.lexicon.keeps_data {
        data::rewind(parser, 0);
    }
}

/// CONT, which never has anything to continue while a program is running.
pub fn resume(parser: &mut Parser) -> Parsed<()> {
    parser.expect_end()?;
    let problem = Diagnostic::new("direct", "CONT works only at the prompt", parser.span());
    Err(Fault::new(Error::CANNOT_CONTINUE, problem))
}

/// NULL. No terminal needs nulls after a line any more, so the count is only checked.
pub fn null(parser: &mut Parser) -> Parsed<()> {
    let count = parser.integer(0..=70)?;
    parser.builder.evaluate(count);
    Ok(())
}

/// LIST, from a line on. It ends the run. Typed at the prompt it also takes a range, which the
/// originals refused.
pub fn list(parser: &mut Parser) -> Parsed<()> {
    let first = parser.line_number()?.number;
    let has_last = parser.is_direct() && parser.take("-") && !parser.at_end();
    let last = if has_last { parser.line_number()?.number } else { LAST_LINE };
    parser.expect_end()?;
    list_lines(parser, first..=last);
    control::finish(parser, Stop::End)
}

/// The rest of a LIST of one line, or of a range whose ends can be left out.
pub fn list_range(parser: &mut Parser, separators: &[&str]) -> Parsed<()> {
    let lists_all = parser.at_end();
    let first = parser.line_number()?.number;
    let last = match lists_all || separators.iter().any(|separator| parser.take(separator)) {
        true if parser.at_end() => LAST_LINE,
        true => parser.line_number()?.number,
        false => first,
    };
    parser.expect_end()?;
    list_lines(parser, first..=last);
    Ok(())
}

/// A command that only the prompt obeys.
pub fn editing_command(parser: &mut Parser) -> Parsed<()> {
    Err(syntax("this command changes the program, so it works only at the prompt", parser.span()))
}

fn list_lines(parser: &mut Parser, numbers: RangeInclusive<u32>) {
    let (listing, lexicon) = (parser.listing, parser.grammar.lexicon);
    let image = &mut parser.builder.program().image;
    if image.resource(list::RESOURCE).is_empty() {
        let lines: Vec<_> =
            listing.lines.iter().map(|line| lexicon.respell(listing, line)).collect();
        image.resources.push((list::RESOURCE.into(), lines.join(&b'\n')));
    }
    let skipped = listing.lines.partition_point(|line| line.number < *numbers.start());
    let count = listing.lines[skipped..].partition_point(|line| line.number <= *numbers.end());
    let span = parser.span();
    parser.call(&list::LIST, [skipped, count].map(|number| Expr::integer(number as i32, span)));
}
