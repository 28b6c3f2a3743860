//! Altair 8K BASIC, releases 4.0 and 3.2.

use super::arithmetic::{Arithmetic, SUBSCRIPTS, WORDS};
use super::grammar::{Calls, Hooks, Names, StatementParser, Table};
use super::input::{self, Inputs, OnEmpty};
use super::print::{self, Printer};
use super::tokens::Lexicon;
use super::{
    Grammar, LAST_LINE, Parser, commands, control, data, definitions, expression, functions,
    hardware, loops, variables,
};
use crate::program::{Error, Stop, Type};
use crate::prompt::Style;
use crate::{Dialect, tape};
use basicc_runtime::dialects::{altair_8k, altair_8k_3_2};
use basicc_runtime::microsoft::errors::MISSING_OPERAND;
use basicc_runtime::stack::LoopRules;

/// Release 4.0, for which the classic games were published.
pub static DIALECT: Dialect = Dialect {
    runtime: &altair_8k::DIALECT,
    title: "Altair 8K BASIC 4.0",
    last_line: LAST_LINE,
    line_numbers_hold_blanks: false,
    loops: LoopRules::MICROSOFT,
    prompt: Style::ALTAIR_4_0,
    tape: Some(&tape::EIGHT_K),
    keywords: || LEXICON.words(),
    parse: |listing| Parser::parse(&DIALECT, &GRAMMAR, listing),
};

/// Release 3.2, the nearest to the manual of 1975.
pub static DIALECT_3_2: Dialect = Dialect {
    runtime: &altair_8k_3_2::DIALECT,
    title: "Altair 8K BASIC 3.2",
    last_line: LAST_LINE,
    line_numbers_hold_blanks: true,
    loops: LoopRules::MICROSOFT,
    prompt: Style::ALTAIR_3_2,
    tape: Some(&tape::EIGHT_K_3_2),
    keywords: || LEXICON_3_2.words(),
    parse: |listing| Parser::parse(&DIALECT_3_2, &GRAMMAR_3_2, listing),
};

/// How release 4.0 finds its keywords.
pub const LEXICON: Lexicon = Lexicon {
    keywords: &[
        "END", "FOR", "NEXT", "DATA", "INPUT", "DIM", "READ", "LET", "GOTO", "RUN", "IF",
        "RESTORE", "GOSUB", "RETURN", "REM", "STOP", "OUT", "ON", "NULL", "WAIT", "DEF", "POKE",
        "PRINT", "CONT", "LIST", "CLEAR", "CLOAD", "CSAVE", "NEW", "TAB(", "TO", "FN", "SPC(",
        "THEN", "NOT", "STEP", "AND", "OR", "SGN", "INT", "ABS", "USR", "FRE", "INP", "POS", "SQR",
        "RND", "LOG", "EXP", "COS", "SIN", "TAN", "ATN", "PEEK", "LEN", "STR$", "VAL", "ASC",
        "CHR$", "LEFT$", "RIGHT$", "MID$",
    ],
    most_blanks: |keyword, _| if keyword == "GOTO" { usize::MAX } else { 0 },
    abbreviates: false,
    has_print_mark: true,
    keeps_data: true,
    remarks: &["REM"],
    constant: |_| None,
};

/// How release 3.2 finds its keywords.
pub const LEXICON_3_2: Lexicon = Lexicon { most_blanks: |_, _| usize::MAX, ..LEXICON };

/// The statements of 8K BASIC, less those that reach the hardware.
pub const STATEMENTS: &[(&str, StatementParser)] = &[
    ("LET", variables::assignment),
    ("DIM", variables::dimension),
    ("DEF", definitions::define),
    ("IF", control::conditional),
    ("ELSE", control::alternative),
    ("GOTO", control::goto),
    ("GOSUB", control::gosub),
    ("RETURN", control::return_from_gosub),
    ("ON", control::on),
    ("FOR", loops::begin),
    ("NEXT", loops::next),
    ("END", |parser| control::finish(parser, Stop::End)),
    ("STOP", |parser| control::finish(parser, Stop::Break)),
    ("REM", control::remark),
    ("PRINT", print::print),
    ("INPUT", input::input),
    ("DATA", data::skip),
    ("READ", data::read),
    ("RESTORE", data::restore),
    ("CLEAR", commands::clear),
    ("RUN", commands::run),
    ("NEW", |parser| control::finish(parser, Stop::End)),
    ("CONT", commands::resume),
    ("NULL", commands::null),
    ("LIST", commands::list),
];

/// Release 4.0, of which the other dialects are variations.
pub const GRAMMAR: Grammar = Grammar {
    runtime: &altair_8k::DIALECT,
    lexicon: &LEXICON,
    statements: Table(&[STATEMENTS, hardware::STATEMENTS]),
    operands: Table(&[functions::OPERANDS, hardware::OPERANDS]),
    operators: Table(&[expression::BASIC_OPERATORS, expression::OPERATORS_8K]),
    has_relations: true,
    missing_operand: MISSING_OPERAND,
    arithmetic: Arithmetic::SINGLE,
    names: Names {
        are_long: true,
        suffixes: &[(b'$', Type::Text)],
        brackets: &[("(", ")")],
        have_dimensions: true,
        must_exist: false,
    },
    calls: Calls::OneNumber,
    printer: Printer::TERMINAL,
    inputs: Inputs::RELEASE_4,
    addresses: WORDS,
    least_count: 1,
    skips_after_jump: true,
    allows_empty_arm: true,
    clear_restores: true,
    hooks: Hooks::NONE,
};

const GRAMMAR_3_2: Grammar = Grammar {
    runtime: &altair_8k_3_2::DIALECT,
    lexicon: &LEXICON_3_2,
    statements: Table(&[
        &[("IF", control::conditional_3_2)],
        STATEMENTS,
        hardware::STATEMENTS_3_2,
        hardware::STATEMENTS,
    ]),
    missing_operand: Error::SYNTAX,
    inputs: Inputs { on_empty: OnEmpty::End, on_empty_again: OnEmpty::Accept, ..Inputs::RELEASE_4 },
    addresses: SUBSCRIPTS,
    ..GRAMMAR
};
