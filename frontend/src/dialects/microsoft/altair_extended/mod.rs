//! Altair Disk Extended BASIC 4.1: what it adds to the parser of its family.

mod disk;
mod keywords;
pub(super) mod saved;
mod statements;

use super::altair_8k;
use super::disk_basic::{self, UNSIGNED_WORDS, arithmetic, files, functions, trapping};
use super::parser::grammar::{Calls, Hooks, Table};
use super::parser::input::Inputs;
use super::parser::{self, Grammar, LAST_LINE, Parser, hardware};
use crate::Dialect;
use crate::program::Type;
use basicc_runtime::dialects::microsoft::{altair_extended, disk_basic::numbers};
use basicc_runtime::stack::LoopRules;
use keywords::LEXICON;

/// Disk Extended BASIC 4.1.
pub static DIALECT: Dialect = Dialect {
    runtime: &altair_extended::DIALECT,
    title: "Altair Disk Extended BASIC 4.1",
    last_line: LAST_LINE,
    line_numbers_hold_blanks: true,
    open_strings_hold_blanks: false,
    loops: LoopRules::MICROSOFT,
    prompt: disk_basic::PROMPT,
    tape: Some(&saved::TAPE),
    saved: saved::read,
    references: |body| LEXICON.references(body),
    keywords: || LEXICON.words(),
    parse: |listing| Parser::parse(&DIALECT, &GRAMMAR, listing),
};

const GRAMMAR: Grammar = Grammar {
    runtime: &altair_extended::DIALECT,
    lexicon: &LEXICON,
    statements: Table(&[
        statements::STATEMENTS,
        disk::STATEMENTS,
        disk_basic::statements::STATEMENTS,
        trapping::STATEMENTS,
        files::STATEMENTS,
        altair_8k::STATEMENTS,
        hardware::STATEMENTS,
    ]),
    operands: Table(&[
        statements::OPERANDS,
        functions::OPERANDS,
        parser::functions::OPERANDS,
        hardware::OPERANDS,
    ]),
    operators: Table(&[arithmetic::OPERATORS]),
    arithmetic: arithmetic::ARITHMETIC,
    names: disk_basic::NAMES,
    calls: Calls::Any { empties_strings: false, defers_equals: true, has_locals: false },
    printer: statements::TERMINAL,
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
    hooks: Hooks { begin: disk_basic::begin, finish: disk_basic::finish },
    ..altair_8k::GRAMMAR
};
