//! Microsoft BASIC-80 5.21 for CP/M: where it parts from Disk Extended BASIC.

pub mod chained;

mod arithmetic;
mod chaining;
mod disk;
mod functions;
mod input;
mod keywords;
mod loops;
mod printing;
mod saved;
mod statements;

use super::altair_8k;
use super::disk_basic::{self, UNSIGNED_WORDS};
use super::parser::grammar::{Calls, Hooks, Names, Table};
use super::parser::input::Inputs;
use super::parser::{self, Grammar, LAST_LINE, Parser, hardware, pairs};
use crate::Dialect;
use crate::editing::prompt::{Command, Style};
use crate::program::{Error, Type};
use basicc_runtime::dialects::microsoft::disk_basic::numbers;
use basicc_runtime::dialects::microsoft::{data, mbasic};
use basicc_runtime::stack::LoopRules;
use keywords::LEXICON;

/// BASIC-80 5.21.
pub static DIALECT: Dialect = Dialect {
    runtime: &mbasic::DIALECT,
    title: "Microsoft BASIC-80 5.21 (MBASIC) for CP/M",
    last_line: LAST_LINE,
    line_numbers_hold_blanks: true,
    open_strings_hold_blanks: true,
    loops: LoopRules::MICROSOFT,
    prompt: PROMPT,
    tape: None,
    saved: saved::read,
    references: |body| LEXICON.references(body),
    keywords: || LEXICON.words(),
    parse: |listing| Parser::parse(&DIALECT, &GRAMMAR, listing),
};

const PROMPT: Style = Style {
    ready: "Ok\n",
    commands: &[
        (&["NEW"], Command::New),
        (&["CONT"], Command::Continue),
        (&["AUTO"], Command::Auto),
        (&["DELETE"], Command::Delete),
        (&["EDIT"], Command::Edit),
        (&["RENUM"], Command::Renumber),
        (&["MERGE"], Command::Merge),
        (&["SYSTEM"], Command::Leave),
    ],
    ..disk_basic::PROMPT
};

const GRAMMAR: Grammar = Grammar {
    runtime: &mbasic::DIALECT,
    lexicon: &LEXICON,
    statements: Table(&[
        statements::STATEMENTS,
        chaining::STATEMENTS,
        loops::STATEMENTS,
        printing::STATEMENTS,
        input::STATEMENTS,
        disk::STATEMENTS,
        disk_basic::statements::STATEMENTS,
        disk_basic::trapping::STATEMENTS,
        disk_basic::files::STATEMENTS,
        altair_8k::STATEMENTS,
        hardware::STATEMENTS,
    ]),
    operands: Table(&[
        functions::OPERANDS,
        disk_basic::functions::OPERANDS,
        parser::functions::OPERANDS,
        hardware::OPERANDS,
    ]),
    operators: Table(&[arithmetic::OPERATORS, disk_basic::arithmetic::OPERATORS]),
    missing_line_number: Error::SYNTAX,
    loses_place: false,
    arithmetic: arithmetic::ARITHMETIC,
    names: Names { subscript: statements::subscript, ..disk_basic::NAMES },
    calls: Calls::Any { empties_strings: false, defers_equals: true, has_locals: true },
    printer: printing::TERMINAL,
    inputs: Inputs {
        data_item: |ty| match ty {
            Type::Text => &mbasic::input::READ_TEXT,
            Type::Double => &numbers::READ,
            _ => &data::NUMBER,
        },
        ..Inputs::RELEASE_4
    },
    addresses: UNSIGNED_WORDS,
    least_count: 0,
    hooks: Hooks { begin, finish },
    ..altair_8k::GRAMMAR
};

fn begin(parser: &mut Parser) {
    pairs::collect(parser);
    disk_basic::begin(parser);
}

fn finish(parser: &mut Parser) {
    chaining::finish(parser);
    statements::finish_option(parser);
    disk_basic::finish(parser);
}
