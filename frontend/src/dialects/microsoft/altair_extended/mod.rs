//! Altair Disk Extended BASIC 4.1: what it adds to the parser of its family.

mod addresses;
mod arithmetic;
mod files;
mod functions;
mod keywords;
mod printing;
mod rewrite;
mod saved;
mod statements;
mod trapping;
mod types;

use super::altair_8k;
use super::parser::grammar::{Calls, Hooks, Names, Table};
use super::parser::input::Inputs;
use super::parser::{self, Grammar, LAST_LINE, Parser, hardware};
use crate::Dialect;
use crate::editing::prompt::{Command, Style};
use crate::program::{Expr, Type};
use basicc_runtime::dialects::microsoft::{
    altair_extended,
    disk_basic::{numbers, terminal},
};
use basicc_runtime::stack::LoopRules;
use keywords::LEXICON;
use std::ops::RangeInclusive;

/// Disk Extended BASIC 4.1.
pub static DIALECT: Dialect = Dialect {
    runtime: &altair_extended::DIALECT,
    title: "Altair Disk Extended BASIC 4.1",
    last_line: LAST_LINE,
    line_numbers_hold_blanks: true,
    loops: LoopRules::MICROSOFT,
    prompt: PROMPT,
    tape: Some(&saved::TAPE),
    saved: saved::detokenise,
    references: |body| LEXICON.references(body),
    keywords: || LEXICON.words(),
    parse: |listing| Parser::parse(&DIALECT, &GRAMMAR, listing),
};

const PROMPT: Style = Style {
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
    declarations: &["DEFINT", "DEFSNG", "DEFDBL", "DEFSTR"],
    any_error_abandons: false,
    ..Style::ALTAIR_4_0
};

/// What stands for 16 bits, with a sign or without.
const UNSIGNED_WORDS: RangeInclusive<i32> = -32768..=65535;

const GRAMMAR: Grammar = Grammar {
    runtime: &altair_extended::DIALECT,
    lexicon: &LEXICON,
    statements: Table(&[
        statements::STATEMENTS,
        types::STATEMENTS,
        trapping::STATEMENTS,
        printing::STATEMENTS,
        files::STATEMENTS,
        altair_8k::STATEMENTS,
        hardware::STATEMENTS,
    ]),
    operands: Table(&[functions::OPERANDS, parser::functions::OPERANDS, hardware::OPERANDS]),
    operators: Table(&[arithmetic::OPERATORS]),
    arithmetic: arithmetic::ARITHMETIC,
    names: Names {
        suffixes: &[
            (b'$', Type::Text),
            (b'%', Type::Integer),
            (b'!', Type::Single),
            (b'#', Type::Double),
        ],
        brackets: &[("(", ")"), ("[", "]")],
        ..altair_8k::GRAMMAR.names
    },
    calls: Calls::Any { empties_strings: false, defers_equals: true },
    printer: printing::TERMINAL,
    inputs: Inputs {
        reply_item: |ty| match ty {
            Type::Double => &numbers::INPUT,
            _ => (Inputs::RELEASE_4.reply_item)(ty),
        },
        data_item: |ty| match ty {
            Type::Double => &numbers::READ,
            _ => (Inputs::RELEASE_4.data_item)(ty),
        },
        can_be_direct: true,
        ..Inputs::RELEASE_4
    },
    addresses: UNSIGNED_WORDS,
    allows_empty_arm: false,
    hooks: Hooks { begin, finish },
    ..altair_8k::GRAMMAR
};

fn begin(parser: &mut Parser) {
    types::settle(parser);
    if may_use(parser, "TRON") {
        parser.on_line = begin_traced_line;
    }
    trapping::begin(parser);
}

fn finish(parser: &mut Parser) {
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
fn may_use(parser: &Parser, keyword: &str) -> bool {
    parser.is_at_prompt() || parser.mentions(keyword)
}
