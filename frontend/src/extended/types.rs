//! DEFINT, DEFSNG, DEFDBL and DEFSTR.
//!
//! In the original they take effect when executed, but a compiled name needs one type. So each
//! takes effect from its place in the text, or from a jump that leads straight to it.

use crate::microsoft::fault::syntax;
use crate::microsoft::grammar::StatementParser;
use crate::microsoft::tokens::Token;
use crate::microsoft::{Parsed, Parser, control};
use crate::program::Type;

pub const STATEMENTS: &[(&str, StatementParser)] = &[
    ("DEFINT", declare),
    ("DEFSNG", declare),
    ("DEFDBL", declare),
    ("DEFSTR", declare),
    ("GOTO", |parser| jump(parser, control::goto)),
    ("GOSUB", |parser| jump(parser, control::gosub)),
];

const UNDECLARED: [Type; 26] = [Type::Single; 26];

/// Starts the first line with no declarations.
pub fn begin_line(parser: &mut Parser) {
    if parser.line == 0 {
        parser.default_types = UNDECLARED;
    }
}

/// CLEAR forgets the declarations. That is followed only before the program's first branch: a later
/// CLEAR is usually on the way back to the start.
pub fn clear(parser: &mut Parser) {
    let mut before =
        parser.lines[..parser.line].iter().flatten().chain(&parser.tokens()[..parser.at]);
    if !before.any(branches) {
        parser.default_types = UNDECLARED;
    }
}

/// The types that hold after all the program's declarations.
pub fn settled(parser: &mut Parser) -> [Type; 26] {
    let current = std::mem::replace(&mut parser.default_types, UNDECLARED);
    scan(parser, 0, |_| false);
    std::mem::replace(&mut parser.default_types, current)
}

/// The statement whose keyword has just been taken. It takes one letter, or one range of them.
fn declare(parser: &mut Parser) -> Parsed<()> {
    let letter = |parser: &mut Parser| {
        let letter = parser.take_character(u8::is_ascii_uppercase);
        letter.map(|letter| usize::from(letter - b'A')).ok_or_else(|| parser.expected("a letter"))
    };
    let ty = declared_type(&parser.tokens()[parser.at - 1]).unwrap_or(Type::Single);
    let first = letter(parser)?;
    let last = if parser.take("-") { letter(parser)? } else { first };
    if last < first {
        return Err(syntax("the letters are in the wrong order", parser.span()));
    }
    parser.default_types[first..=last].fill(ty);
    if !parser.sees(",") {
        return Ok(());
    }
    let mut fault = parser.expected("the end of the statement");
    fault.diagnostic.hint = Some("release 4.1 takes one letter or range in each statement".into());
    Err(fault)
}

/// A jump that is not conditional, and is followed by what stands at its destination.
fn jump(parser: &mut Parser, statement: StatementParser) -> Parsed<()> {
    let start = parser.at;
    let is_conditional = parser.tokens()[..start].iter().any(|token| token.is("IF"));
    let destination = parser.line_number().ok().and_then(|line| parser.builder.line(line.number));
    if let Some(line) = destination.filter(|line| !is_conditional && line.index() > parser.line) {
        scan(parser, line.index(), |token| branches(token) && !token.is("GOSUB"));
    }
    parser.at = start;
    statement(parser)
}

/// Obeys the declarations from the start of a line up to a token that `stops`.
fn scan(parser: &mut Parser, first_line: usize, stops: fn(&Token) -> bool) {
    let cursor = (parser.line, parser.at, parser.statement.clause);
    let lines = parser.lines.iter().enumerate().skip(first_line);
    let tokens =
        lines.flat_map(|(line, tokens)| (0..tokens.len()).map(move |at| (line, at, &tokens[at])));
    for (line, at, token) in tokens.take_while(|(.., token)| !stops(token)) {
        (parser.line, parser.at, parser.statement.clause) = (line, at + 1, at);
        if declared_type(token).is_some() {
            // A fault is reported when the parser gets there.
            let _ = declare(parser);
        } else if token.is("CLEAR") {
            clear(parser);
        }
    }
    (parser.line, parser.at, parser.statement.clause) = cursor;
}

fn declared_type(token: &Token) -> Option<Type> {
    let types = [
        ("DEFINT", Type::Integer),
        ("DEFSNG", Type::Single),
        ("DEFDBL", Type::Double),
        ("DEFSTR", Type::Text),
    ];
    types.into_iter().find_map(|(keyword, ty)| token.is(keyword).then_some(ty))
}

fn branches(token: &Token) -> bool {
    ["IF", "GOTO", "GOSUB", "RETURN", "RESUME", "END", "STOP"]
        .iter()
        .any(|keyword| token.is(keyword))
}
