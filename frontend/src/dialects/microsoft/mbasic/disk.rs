//! The statements that name files, and those that fill a field.

use crate::dialects::microsoft::disk_basic::files::{close, expect_as, justified, number};
use crate::dialects::microsoft::parser::arithmetic::SUBSCRIPTS;
use crate::dialects::microsoft::parser::grammar::StatementParser;
use crate::dialects::microsoft::parser::variables::overwrite;
use crate::dialects::microsoft::parser::{After, Parsed, Parser};
use crate::program::{Expr, Type};
use basicc_runtime::dialects::microsoft::disk_basic::{files as table, records};
use basicc_runtime::dialects::microsoft::mbasic::{disk, files};

/// The length of a record, unless OPEN gives one.
const USUAL_RECORD: i32 = 128;

/// The statements.
pub const STATEMENTS: &[(&str, StatementParser)] = &[
    ("OPEN", open),
    ("CLOSE", |parser| close(parser, number)),
    ("RESET", |parser| parser.expect_end().map(|()| parser.call(&table::CLOSE_ALL, []))),
    ("LSET", |parser| justify(parser, false)),
    ("RSET", |parser| justify(parser, true)),
    ("MID$", |parser| overwrite(parser, &records::OVERWRITE)),
    ("KILL", |parser| parser.typed(Type::Text).map(|name| parser.call(&disk::KILL, [name]))),
    ("NAME", |parser| {
        let old = parser.typed(Type::Text)?;
        let new = expect_as(parser).and_then(|()| parser.typed(Type::Text)).after(&old)?;
        parser.call(&disk::RENAME, [old, new]);
        Ok(())
    }),
    ("FILES", |parser| {
        let all = Expr::text(b"*.*", parser.span());
        let pattern = if parser.at_end() { all } else { parser.typed(Type::Text)? };
        parser.call(&disk::LIST, [pattern]);
        Ok(())
    }),
];

fn open(parser: &mut Parser) -> Parsed<()> {
    let mut arguments = vec![parser.typed(Type::Text)?];
    arguments.push(parser.expect(",").and_then(|()| number(parser)).after_all(&arguments)?);
    let name = parser.expect(",").and_then(|()| parser.typed(Type::Text));
    arguments.push(name.after_all(&arguments)?);
    arguments.push(match parser.take(",") {
        true => parser.integer(SUBSCRIPTS).after_all(&arguments)?,
        false => Expr::integer(USUAL_RECORD, parser.span()),
    });
    parser.call(&files::OPEN, arguments);
    Ok(())
}

/// LSET or RSET.
fn justify(parser: &mut Parser, is_right: bool) -> Parsed<()> {
    let (place, arguments) = justified(parser, is_right)?;
    parser.assign(place, Expr::call(&records::JUSTIFY, arguments, parser.span()));
    Ok(())
}
