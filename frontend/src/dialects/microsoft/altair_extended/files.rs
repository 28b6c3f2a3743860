//! The disk's statements, and the forms of INPUT.

use super::rewrite;
use crate::Diagnostic;
use crate::dialects::microsoft::parser::arithmetic::SUBSCRIPTS;
use crate::dialects::microsoft::parser::commands::editing_command;
use crate::dialects::microsoft::parser::grammar::StatementParser;
use crate::dialects::microsoft::parser::{After, Fault, Parsed, Parser, input};
use crate::program::{Error, Expr, ExprKind, Place, Program, Type};
use basicc_runtime::Routine;
use basicc_runtime::dialects::microsoft::disk_basic::{disk, files, records, sequential};
use basicc_runtime::dialects::microsoft::input::{ASK, REST};
use std::collections::HashSet;

/// The statements.
pub const STATEMENTS: &[(&str, StatementParser)] = &[
    ("OPEN", open),
    ("CLOSE", close),
    ("INPUT", read_items),
    ("LINE", read_line),
    ("FIELD", field),
    ("LSET", |parser| set(parser, false)),
    ("RSET", |parser| set(parser, true)),
    ("GET", |parser| transfer(parser, &records::GET)),
    ("PUT", |parser| transfer(parser, &records::PUT)),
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

/// A file's number, which may have a `#` before it.
pub fn number(parser: &mut Parser) -> Parsed<Expr> {
    parser.take("#");
    parser.byte()
}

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

/// Makes every read of a variable or array that FIELD names follow the reference that it may hold.
/// At the prompt, an earlier line may have named any string.
pub fn follow_fields(program: &mut Program, is_at_prompt: bool) {
    let mut fields = HashSet::new();
    rewrite::program(program, &mut |expr| {
        if let ExprKind::Assign(place, value) = &expr.kind
            && is_call(value, &records::FIELD)
        {
            fields.insert(rewrite::Symbol::of(place));
        }
    });
    rewrite::program(program, &mut |expr| match &mut expr.kind {
        ExprKind::Load(place)
            if expr.ty == Type::Text
                && (is_at_prompt || fields.contains(&rewrite::Symbol::of(place))) =>
        {
            *expr = Expr::call(&records::FOLLOW, [expr.clone()], expr.span);
        }
        // LSET and RSET need the reference itself.
        ExprKind::Call(routine, arguments) if **routine == records::SET => {
            if let ExprKind::Call(_, followed) = &mut arguments[0].kind {
                arguments[0] = followed.remove(0);
            }
        }
        _ => {}
    });
}

fn is_call(expr: &Expr, wanted: &Routine) -> bool {
    matches!(expr.kind, ExprKind::Call(routine, _) if routine == wanted)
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

fn close(parser: &mut Parser) -> Parsed<()> {
    if parser.at_end() {
        parser.call(&files::CLOSE_ALL, []);
        return Ok(());
    }
    if parser.sees("#") {
        return Err(parser
            .expected("a file's number")
            .with_hint("in release 4.1, CLOSE takes no `#`"));
    }
    parser.list(|parser| parser.byte().map(|file| parser.call(&files::CLOSE, [file])))
}

/// INPUT, from the terminal or a file.
fn read_items(parser: &mut Parser) -> Parsed<()> {
    let Some(file) = input_file(parser)? else { return input::input(parser) };
    parser.list(|parser| {
        let place = parser.target()?;
        let is_text = parser.builder.type_of(&place) == Type::Text;
        let routine = if is_text { &sequential::TEXT } else { &sequential::NUMBER };
        input::store(parser, place, Expr::call(routine, [file.clone()], parser.span()))
    })
}

/// LINE INPUT.
fn read_line(parser: &mut Parser) -> Parsed<()> {
    parser.expect("INPUT")?;
    let file = input_file(parser)?;
    if file.is_none() {
        input::optional_prompt(parser)?;
    }
    let (place, span) = (string_target(parser)?, parser.span());
    let line = match file {
        Some(file) => Expr::call(&sequential::LINE, [file], span),
        None => {
            parser.call(&ASK, [Expr::text(b"", span)]);
            Expr::call(&REST, [], span)
        }
    };
    parser.assign(place, line);
    Ok(())
}

/// The number of the file to read, if `#` comes next.
fn input_file(parser: &mut Parser) -> Parsed<Option<Expr>> {
    if !parser.sees("#") {
        return Ok(None);
    }
    let checked = Expr::call(&sequential::FROM_FILE, [number(parser)?], parser.span());
    let mut steps = Vec::new();
    let file = parser.keep(checked, &mut steps);
    steps.into_iter().for_each(|step| parser.builder.evaluate(step));
    parser.expect(",").map(|()| Some(file))
}

fn field(parser: &mut Parser) -> Parsed<()> {
    let file = number(parser)?;
    parser.call(&records::BEGIN_FIELDS, [file]);
    while parser.take(",") {
        let length = parser.byte().map_err(|fault| match fault.error {
            Error::TYPE_MISMATCH => {
                fault.with_hint("a name runs on into AS: put it in parentheses")
            }
            _ => fault,
        })?;
        let place = expect_as(parser).and_then(|()| string_target(parser)).after(&length)?;
        parser.assign(place, Expr::call(&records::FIELD, [length], parser.span()));
    }
    Ok(())
}

/// LSET or RSET.
fn set(parser: &mut Parser, is_right: bool) -> Parsed<()> {
    let (place, span) = (string_target(parser)?, parser.span());
    parser.expect("=")?;
    let value = parser.typed(Type::Text)?;
    let side = Expr::integer(-i32::from(is_right), span);
    parser.call(&records::SET, [parser.builder.load(place, span), value, side]);
    Ok(())
}

/// GET or PUT.
fn transfer(parser: &mut Parser, routine: &'static Routine) -> Parsed<()> {
    let file = number(parser)?;
    let record = match parser.take(",") {
        true => parser.integer(SUBSCRIPTS).after(&file)?,
        false => Expr::integer(-1, parser.span()),
    };
    let arguments = [file, record];
    parser.expect_end().after_all(&arguments)?;
    parser.call(routine, arguments);
    Ok(())
}

fn string_target(parser: &mut Parser) -> Parsed<Place> {
    let start = parser.at;
    let place = parser.pinned_target()?;
    parser.convert(parser.builder.load(place.clone(), parser.since(start)), Type::Text)?;
    Ok(place)
}

/// AS is no keyword, but two letters.
fn expect_as(parser: &mut Parser) -> Parsed<()> {
    if parser.take("A") && parser.take("S") { Ok(()) } else { Err(parser.expected("`AS`")) }
}
