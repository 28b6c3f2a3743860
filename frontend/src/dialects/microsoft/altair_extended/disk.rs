//! The statements that name files, which may have the number of a drive, and the forms of INPUT.

use crate::Diagnostic;
use crate::dialects::microsoft::disk_basic::files::{
    close, expect_as, justified, number, read_items, read_line, string_target,
};
use crate::dialects::microsoft::parser::commands::editing_command;
use crate::dialects::microsoft::parser::grammar::StatementParser;
use crate::dialects::microsoft::parser::{After, Fault, Parsed, Parser, input};
use crate::program::{Error, Expr, Type};
use basicc_runtime::Routine;
use basicc_runtime::dialects::microsoft::disk_basic::{disk, files, records, sequential};
use basicc_runtime::dialects::microsoft::input::{ASK, REST};

/// The statements.
pub const STATEMENTS: &[(&str, StatementParser)] = &[
    ("OPEN", open),
    ("CLOSE", |parser| close(parser, bare_number)),
    (
        "INPUT",
        |parser| if parser.sees("#") { read_items(parser, item) } else { input::input(parser) },
    ),
    ("LINE", line_input),
    ("LSET", |parser| set(parser, false)),
    ("RSET", |parser| set(parser, true)),
    ("KILL", |parser| with_name(parser, &disk::KILL, Vec::new())),
    ("NAME", |parser| {
        let old = parser.typed(Type::Text)?;
        expect_as(parser).after(&old)?;
        with_name(parser, &disk::RENAME, vec![old])
    }),
    ("FILES", |parser| {
        ignore_bytes(parser)?;
        parser.call(&disk::LIST, []);
        Ok(())
    }),
    ("MOUNT", ignore_bytes),
    ("UNLOAD", |parser| {
        ignore_bytes(parser)?;
        parser.call(&files::CLOSE_ALL, []);
        Ok(())
    }),
    ("LOAD", |parser| {
        let rest = parser.tokens()[parser.at..].iter().take_while(|token| !token.is(":"));
        if rest.last().is_some_and(|token| token.is("R")) {
            chain(parser)
        } else {
            editing_command(parser)
        }
    }),
    ("DSKO$", |parser| Err(no_sectors(parser))),
    ("DSKINI", |parser| Err(no_sectors(parser))),
];

/// RUN with a name, or LOAD with the option to run.
pub fn chain(parser: &mut Parser) -> Parsed<()> {
    let name = name_and_drive(parser)?;
    if parser.take(",") {
        parser.expect("R").after(&name)?;
    }
    parser.expect_end().after(&name)?;
    parser.call(&disk::CHAIN, [name]);
    Ok(())
}

/// A list of drives or ports, which are checked and have no other effect.
pub fn ignore_bytes(parser: &mut Parser) -> Parsed<()> {
    if parser.at_end() {
        Ok(())
    } else {
        parser.list(|parser| parser.byte().map(|byte| parser.builder.evaluate(byte)))
    }
}

/// The fault of reaching for the disk's sectors.
pub fn no_sectors(parser: &Parser) -> Box<Fault> {
    let message = "the disk is a folder, and has no tracks or sectors";
    Fault::new(Error::ILLEGAL_ARGUMENT, Diagnostic::new("unsupported", message, parser.last()))
}

fn open(parser: &mut Parser) -> Parsed<()> {
    let mode = parser.typed(Type::Text)?;
    let file = parser.expect(",").and_then(|()| number(parser)).after(&mode)?;
    let arguments = vec![mode, file];
    parser.expect(",").after_all(&arguments)?;
    with_name(parser, &files::OPEN, arguments)
}

/// Calls `routine` with some arguments and then the name that comes next.
fn with_name(
    parser: &mut Parser,
    routine: &'static Routine,
    mut arguments: Vec<Expr>,
) -> Parsed<()> {
    arguments.push(name_and_drive(parser).after_all(&arguments)?);
    parser.call(routine, arguments);
    Ok(())
}

/// A file's name. Every drive is the same folder, so the number of one is only checked.
fn name_and_drive(parser: &mut Parser) -> Parsed<Expr> {
    let name = parser.typed(Type::Text)?;
    if !parser.at_end() {
        let drive = parser.next_byte().after(&name)?;
        parser.builder.evaluate(drive);
    }
    Ok(name)
}

fn bare_number(parser: &mut Parser) -> Parsed<Expr> {
    if parser.sees("#") {
        let fault = parser.expected("a file's number");
        return Err(fault.with_hint("in release 4.1, CLOSE takes no `#`"));
    }
    parser.byte()
}

fn item(ty: Type) -> &'static Routine {
    if ty == Type::Text { &sequential::TEXT } else { &sequential::NUMBER }
}

fn line_input(parser: &mut Parser) -> Parsed<()> {
    parser.expect("INPUT")?;
    if parser.sees("#") {
        return read_line(parser);
    }
    input::optional_prompt(parser)?;
    let (place, span) = (string_target(parser)?, parser.span());
    parser.call(&ASK, [Expr::text(b"", span)]);
    parser.assign(place, Expr::call(&REST, [], span));
    Ok(())
}

/// LSET or RSET.
fn set(parser: &mut Parser, is_right: bool) -> Parsed<()> {
    let (_, arguments) = justified(parser, is_right)?;
    parser.call(&records::SET, arguments);
    Ok(())
}
