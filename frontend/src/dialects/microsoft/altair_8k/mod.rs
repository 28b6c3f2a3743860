//! Altair 8K BASIC 4.0.

mod tape;

pub use tape::TAPE;

use super::parser::arithmetic::{Arithmetic, SUBSCRIPTS, WORDS};
use super::parser::grammar::{Calls, Hooks, Names, StatementParser, Table};
use super::parser::input::{self, Inputs};
use super::parser::print::{self, Printer};
use super::parser::{
    Grammar, LAST_LINE, Parser, commands, control, data, definitions, expression, functions,
    hardware, loops, variables,
};
use crate::Dialect;
use crate::editing::prompt::Style;
use crate::program::{Error, Stop, Type};
use crate::tokens::Lexicon;
use basicc_runtime::dialects::microsoft::altair_8k;
use basicc_runtime::dialects::microsoft::errors::MISSING_OPERAND;
use basicc_runtime::stack::LoopRules;

/// Release 4.0, for which the classic games were published.
pub static DIALECT: Dialect = Dialect {
    runtime: &altair_8k::DIALECT,
    title: "Altair 8K BASIC 4.0",
    last_line: LAST_LINE,
    line_numbers_hold_blanks: false,
    open_strings_hold_blanks: false,
    loops: LoopRules::MICROSOFT,
    prompt: Style::ALTAIR_4_0,
    tape: Some(&TAPE),
    saved: |_| None,
    references: |body| LEXICON.references(body),
    keywords: || LEXICON.words(),
    parse: |listing| Parser::parse(&DIALECT, &GRAMMAR, listing),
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
    has_whole_words: false,
    continues_lines: false,
    has_print_mark: true,
    keeps_data: true,
    remarks: &["REM"],
    constant: |_| None,
};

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
    missing_line_number: Error::UNDEFINED_LINE,
    loses_place: true,
    arithmetic: Arithmetic::SINGLE,
    names: Names {
        are_long: true,
        suffixes: &[(b'$', Type::Text)],
        brackets: &[("(", ")")],
        have_dimensions: true,
        must_exist: false,
        subscript: |parser| parser.integer(SUBSCRIPTS),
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
