//! INPUT and LINE INPUT. INPUT checks a whole reply before it assigns any of it.

use crate::dialects::microsoft::disk_basic::files::{read_items, read_line, string_target};
use crate::dialects::microsoft::parser::fault::syntax;
use crate::dialects::microsoft::parser::grammar::StatementParser;
use crate::dialects::microsoft::parser::input::store;
use crate::dialects::microsoft::parser::{Parsed, Parser};
use crate::program::{Expr, StatementKind, Type};
use basicc_runtime::dialects::microsoft::disk_basic::sequential;
use basicc_runtime::dialects::microsoft::mbasic::input;
use basicc_runtime::{Routine, Text};

/// The statements.
pub const STATEMENTS: &[(&str, StatementParser)] = &[
    ("INPUT", |parser| if parser.sees("#") { read_items(parser, file_item) } else { ask(parser) }),
    ("LINE", |parser| {
        parser.expect("INPUT")?;
        if parser.sees("#") { read_line(parser) } else { ask_for_line(parser) }
    }),
];

fn file_item(ty: Type) -> &'static Routine {
    match ty {
        Type::Text => &sequential::TEXT,
        Type::Double => &sequential::DOUBLE,
        _ => &sequential::NUMBER,
    }
}

fn ask(parser: &mut Parser) -> Parsed<()> {
    // The original starts again from the last colon, so it tests any IF before the INPUT once more.
    let redo = parser.start_of_statement();
    let stays = stays(parser);
    if prompt(parser)? {
        parser.call(&input::PROMPT, [Expr::text(b"? ", parser.span())]);
    }
    let mut places = Vec::new();
    let listed = parser.list(|parser| match places.len() {
        Text::CAPACITY => Err(syntax("a reply cannot have so many items", parser.here())),
        _ => parser.target().map(|place| places.push((place, parser.last()))),
    });
    if listed.is_err() {
        parser.call(&input::LINE, [stays]);
        return listed;
    }
    let kinds = places.iter().map(|(place, _)| input::kind(parser.builder.type_of(place)));
    let kinds = Expr::text(&kinds.collect::<Vec<_>>(), parser.span());
    let is_accepted = Expr::call(&input::ASK, [kinds, stays], parser.span());
    parser.push(StatementKind::GotoUnless(is_accepted, redo));
    places.into_iter().try_for_each(|(place, span)| {
        let routine = match parser.builder.type_of(&place) {
            Type::Text => &input::TEXT,
            Type::Double => &input::DOUBLE,
            Type::Integer => &input::INTEGER,
            _ => &input::SINGLE,
        };
        store(parser, place, Expr::call(routine, [], span))
    })
}

fn ask_for_line(parser: &mut Parser) -> Parsed<()> {
    let stays = stays(parser);
    prompt(parser)?;
    let place = string_target(parser)?;
    parser.assign(place, Expr::call(&input::LINE, [stays], parser.span()));
    Ok(())
}

/// Whether a semicolon asks for the line to go on after the reply.
fn stays(parser: &mut Parser) -> Expr {
    Expr::integer(-i32::from(parser.take(";")), parser.span())
}

/// Prints the prompt, if one comes next, and says whether a question mark is to follow.
fn prompt(parser: &mut Parser) -> Parsed<bool> {
    if !parser.sees_quoted() {
        return Ok(true);
    }
    let prompt = parser.quoted()?;
    let has_mark = !parser.take(",");
    if has_mark {
        parser.expect(";")?;
    }
    parser.call(&input::PROMPT, [prompt]);
    Ok(has_mark)
}
