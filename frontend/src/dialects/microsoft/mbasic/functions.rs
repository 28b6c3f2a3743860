//! The functions that are new, or whose results have changed.

use crate::Diagnostic;
use crate::dialects::microsoft::disk_basic::functions::pass;
use crate::dialects::microsoft::disk_basic::{addresses, files};
use crate::dialects::microsoft::parser::functions::{byte_argument, call, ignoring_argument};
use crate::dialects::microsoft::parser::grammar::OperandParser;
use crate::dialects::microsoft::parser::{After, Fault, Parsed, Parser};
use crate::program::{Error, Expr};
use basicc_numbers::mbf::Single;
use basicc_runtime::dialects::microsoft::functions::RND;
use basicc_runtime::dialects::microsoft::mbasic::{self, functions, input, output, terminal};

/// The operands that open with a keyword.
pub const OPERANDS: &[(&str, OperandParser)] = &[
    ("SQR", |parser| call(parser, &functions::SQR)),
    ("LOG", |parser| call(parser, &functions::LOG)),
    ("EXP", |parser| call(parser, &functions::EXP)),
    ("SIN", |parser| call(parser, &functions::SIN)),
    ("COS", |parser| call(parser, &functions::COS)),
    ("TAN", |parser| call(parser, &functions::TAN)),
    ("RND", |parser| match parser.sees("(") {
        true => call(parser, &RND),
        false => Ok(pass(&RND, Expr::single(Single::ONE, parser.last()))),
    }),
    ("POS", |parser| ignoring_argument(parser, Expr::call(&terminal::POS, [], parser.last()))),
    ("LPOS", |parser| ignoring_argument(parser, Expr::call(&output::LPOS, [], parser.last()))),
    ("EOF", |parser| Ok(pass(&mbasic::files::EOF, byte_argument(parser)?))),
    ("LOC", |parser| Ok(pass(&mbasic::files::LOC, byte_argument(parser)?))),
    ("LOF", |parser| Ok(pass(&mbasic::files::LOF, byte_argument(parser)?))),
    ("INKEY$", |parser| Ok(Expr::call(&input::INKEY, [], parser.last()))),
    ("INPUT", characters),
    ("VARPTR", varptr),
];

/// INPUT$, of the keyboard or a file.
fn characters(parser: &mut Parser) -> Parsed<Expr> {
    parser.expect("$")?;
    parser.expect("(")?;
    let mut arguments = vec![parser.integer(1..=255)?];
    if parser.take(",") {
        arguments.push(files::number(parser).after_all(&arguments)?);
    }
    parser.expect(")").after_all(&arguments)?;
    let routine = if arguments.len() == 1 { &input::KEYS } else { &mbasic::files::BYTES };
    Ok(Expr::call(routine, arguments, parser.last()))
}

fn varptr(parser: &mut Parser) -> Parsed<Expr> {
    match parser.tokens().get(parser.at + 1).filter(|token| token.is("#")) {
        None => addresses::varptr(parser),
        Some(token) => {
            let message = "a file's buffer is not in the emulated memory";
            let problem = Diagnostic::new("unsupported", message, token.span);
            Err(Fault::new(Error::ILLEGAL_ARGUMENT, problem))
        }
    }
}
