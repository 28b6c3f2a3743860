//! The statements that read and write open files.

use super::rewrite;
use crate::dialects::microsoft::parser::arithmetic::SUBSCRIPTS;
use crate::dialects::microsoft::parser::grammar::{OperandParser, StatementParser};
use crate::dialects::microsoft::parser::{After, Parsed, Parser, input};
use crate::program::{Error, Expr, ExprKind, Place, Program, Type};
use basicc_runtime::Routine;
use basicc_runtime::dialects::microsoft::disk_basic::{files, records, sequential};
use std::collections::HashSet;

/// The statements.
pub const STATEMENTS: &[(&str, StatementParser)] = &[
    ("FIELD", field),
    ("GET", |parser| transfer(parser, &records::GET)),
    ("PUT", |parser| transfer(parser, &records::PUT)),
];

/// A file's number, which may have a `#` before it.
pub fn number(parser: &mut Parser) -> Parsed<Expr> {
    parser.take("#");
    parser.byte()
}

/// Makes every read of a variable or array that FIELD names follow the reference that it may hold.
/// At the prompt, an earlier line may have named any string.
pub fn follow_fields(program: &mut Program, is_at_prompt: bool) {
    let mut fields = HashSet::new();
    rewrite::program(program, &mut |expr| {
        if let ExprKind::Assign(place, value) = &expr.kind
            && (is_call(value, &records::FIELD) || is_call(value, &records::INHERIT))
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
        // What changes a field, or hands it on, needs the reference itself.
        ExprKind::Call(routine, arguments)
            if [&records::SET, &records::JUSTIFY, &records::OVERWRITE, &records::INHERIT]
                .contains(routine) =>
        {
            if let ExprKind::Call(routine, followed) = &mut arguments[0].kind
                && **routine == records::FOLLOW
            {
                arguments[0] = followed.remove(0);
            }
        }
        _ => {}
    });
}

fn is_call(expr: &Expr, wanted: &Routine) -> bool {
    matches!(expr.kind, ExprKind::Call(routine, _) if routine == wanted)
}

/// CLOSE, of the files whose numbers `number` parses, or of all.
pub fn close(parser: &mut Parser, number: OperandParser) -> Parsed<()> {
    if parser.at_end() {
        parser.call(&files::CLOSE_ALL, []);
        return Ok(());
    }
    parser.list(|parser| number(parser).map(|file| parser.call(&files::CLOSE, [file])))
}

/// INPUT#. `item` gives the routine that reads for a target of each type.
pub fn read_items(parser: &mut Parser, item: fn(Type) -> &'static Routine) -> Parsed<()> {
    let file = input_file(parser)?;
    parser.list(|parser| {
        let place = parser.target()?;
        let routine = item(parser.builder.type_of(&place));
        input::store(parser, place, Expr::call(routine, [file.clone()], parser.span()))
    })
}

/// LINE INPUT#.
pub fn read_line(parser: &mut Parser) -> Parsed<()> {
    let file = input_file(parser)?;
    let place = string_target(parser)?;
    parser.assign(place, Expr::call(&sequential::LINE, [file], parser.span()));
    Ok(())
}

/// The rest of LSET or RSET: the target, and the arguments of the routine that sets it.
pub fn justified(parser: &mut Parser, is_right: bool) -> Parsed<(Place, [Expr; 3])> {
    let (place, span) = (string_target(parser)?, parser.span());
    parser.expect("=")?;
    let value = parser.typed(Type::Text)?;
    let side = Expr::integer(-i32::from(is_right), span);
    Ok((place.clone(), [parser.builder.load(place, span), value, side]))
}

/// The number of the file to read, and the comma after it.
fn input_file(parser: &mut Parser) -> Parsed<Expr> {
    let checked = Expr::call(&sequential::FROM_FILE, [number(parser)?], parser.span());
    let mut steps = Vec::new();
    let file = parser.keep(checked, &mut steps);
    steps.into_iter().for_each(|step| parser.builder.evaluate(step));
    parser.expect(",").map(|()| file)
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

/// A target that must be a string.
pub fn string_target(parser: &mut Parser) -> Parsed<Place> {
    let start = parser.at;
    let place = parser.pinned_target()?;
    parser.convert(parser.builder.load(place.clone(), parser.since(start)), Type::Text)?;
    Ok(place)
}

/// AS is no keyword, but two letters.
pub fn expect_as(parser: &mut Parser) -> Parsed<()> {
    if parser.take("A") && parser.take("S") { Ok(()) } else { Err(parser.expected("`AS`")) }
}
