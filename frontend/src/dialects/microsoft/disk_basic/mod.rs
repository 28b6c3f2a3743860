//! What Disk Extended BASIC and BASIC-80 both add to the parser of their family.

pub mod addresses;
pub mod arithmetic;
pub mod files;
pub mod functions;
pub mod printing;
pub mod statements;
pub mod trapping;
pub mod types;

mod rewrite;

use super::parser::Parser;
use super::parser::arithmetic::SUBSCRIPTS;
use super::parser::grammar::Names;
use crate::editing::prompt::{Command, Style};
use crate::program::{Expr, Type};
use basicc_runtime::dialects::microsoft::disk_basic::terminal;
use std::ops::RangeInclusive;

/// The prompt, with its editing commands.
pub const PROMPT: Style = Style {
    commands: &[
        (&["NEW"], Command::New),
        (&["CONT"], Command::Continue),
        (&["AUTO"], Command::Auto),
        (&["DELETE"], Command::Delete),
        (&["EDIT"], Command::Edit),
        (&["RENUM"], Command::Renumber),
        (&["MERGE"], Command::Merge),
    ],
    keeps_indent: true,
    declarations: types::DECLARATIONS,
    any_error_abandons: false,
    ..Style::ALTAIR_4_0
};

/// What stands for 16 bits, with a sign or without.
pub const UNSIGNED_WORDS: RangeInclusive<i32> = -32768..=65535;

/// Names of four types.
pub const NAMES: Names = Names {
    are_long: true,
    suffixes: &[
        (b'$', Type::Text),
        (b'%', Type::Integer),
        (b'!', Type::Single),
        (b'#', Type::Double),
    ],
    brackets: &[("(", ")"), ("[", "]")],
    have_dimensions: true,
    must_exist: false,
    subscript: |parser| parser.integer(SUBSCRIPTS),
};

/// The hook before the first line.
pub fn begin(parser: &mut Parser) {
    types::settle(parser);
    if may_use(parser, "TRON") {
        parser.on_line = begin_traced_line;
    }
    trapping::begin(parser);
}

/// The hook after the last.
pub fn finish(parser: &mut Parser) {
    trapping::finish(parser);
    let is_at_prompt = parser.is_at_prompt();
    files::follow_fields(parser.builder.program(), is_at_prompt);
    addresses::move_into_memory(parser);
}

fn begin_traced_line(parser: &mut Parser) {
    if !parser.is_direct() {
        let line = parser.listed();
        let number = Expr::integer(line.number as i32, line.span);
        parser.builder.evaluate(Expr::call(&terminal::TRACE, [number], line.span));
    }
}

/// Whether a keyword stands in the program, or may have been typed earlier at the prompt.
pub fn may_use(parser: &Parser, keyword: &str) -> bool {
    parser.is_at_prompt() || parser.mentions(keyword)
}
