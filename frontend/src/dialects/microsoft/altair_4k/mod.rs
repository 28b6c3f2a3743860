//! Altair 4K BASIC 3.2: numbers only, with relations only in IF.

mod input;

use super::parser::arithmetic::SUBSCRIPTS;
use super::parser::grammar::{Hooks, Names, StatementParser, Table};
use super::parser::print::{Printer, print_single};
use super::parser::{After, Grammar, LAST_LINE, Parsed, Parser, commands, expression, loops};
use super::{altair_8k, altair_8k_3_2};
use crate::editing::prompt::{Command, Style};
use crate::program::{Error, Expr, Operator, Place, StatementKind, Stop, Type, VariableId};
use crate::tokens::Lexicon;
use crate::{Dialect, Span};
use basicc_runtime::dialects::microsoft::altair_4k::{self, input as items};
use basicc_runtime::dialects::microsoft::print;
use basicc_runtime::stack::LoopRules;

/// 4K BASIC.
pub static DIALECT: Dialect = Dialect {
    runtime: &altair_4k::DIALECT,
    title: "Altair 4K BASIC 3.2",
    last_line: LAST_LINE,
    line_numbers_hold_blanks: true,
    open_strings_hold_blanks: false,
    loops: LoopRules::MICROSOFT,
    prompt: PROMPT,
    tape: None,
    saved: |_| None,
    references: |body| LEXICON.references(body),
    keywords: || LEXICON.words(),
    parse: |listing| Parser::parse(&DIALECT, &GRAMMAR, listing),
};

const PROMPT: Style = Style {
    leaves_gap: |stop| !matches!(stop, Stop::Error(_)),
    commands: &[(&["NEW"], Command::New)],
    ..Style::ALTAIR_3_2
};

/// How 4K BASIC finds its keywords.
pub const LEXICON: Lexicon = Lexicon {
    keywords: items::KEYWORDS,
    has_print_mark: false,
    keeps_data: false,
    ..altair_8k_3_2::LEXICON
};

const STATEMENTS: &[(&str, StatementParser)] = &[
    ("IF", conditional),
    ("FOR", begin_loop),
    ("NEXT", next),
    ("INPUT", input::input),
    ("READ", input::read),
    ("RESTORE", input::restore),
    ("RUN", commands::run_from_start),
    ("CLEAR", |parser| {
        commands::clear_variables(parser);
        Ok(())
    }),
];

const GRAMMAR: Grammar = Grammar {
    runtime: &altair_4k::DIALECT,
    lexicon: &LEXICON,
    statements: Table(&[STATEMENTS, altair_8k::STATEMENTS]),
    operators: Table(&[expression::BASIC_OPERATORS]),
    has_relations: false,
    missing_operand: Error::SYNTAX,
    names: Names {
        are_long: false,
        suffixes: &[],
        have_dimensions: false,
        ..altair_8k::GRAMMAR.names
    },
    printer: Printer {
        number: |number| print_single(&print::NUMBER_ANYWHERE, number),
        // Only the low byte counts.
        distance: |parser| {
            let (distance, span) = (parser.integer(SUBSCRIPTS)?, parser.last());
            Ok(Expr::operate(Operator::And, [distance, Expr::integer(255, span)], span))
        },
        ..Printer::TERMINAL
    },
    skips_after_jump: false,
    hooks: Hooks { finish: input::finish, ..Hooks::NONE },
    ..altair_8k::GRAMMAR
};

fn conditional(parser: &mut Parser) -> Parsed<()> {
    let left = parser.expression()?;
    let outcomes =
        parser.outcomes(true)?.ok_or_else(|| parser.expected("a relation")).after(&left)?;
    let right = parser.expression().after(&left)?;
    let condition = parser.relate(outcomes, left, right)?;
    parser.expect("THEN").after(&condition)?;
    parser.branch(condition)
}

/// FOR, whose variable can be an element of an array.
fn begin_loop(parser: &mut Parser) -> Parsed<()> {
    let start = parser.at;
    let mut counter = parser.place()?;
    let span = parser.since(start);
    let variable = identity(parser, &counter, span);
    if let Place::Element(_, subscripts) = &mut counter {
        let kept = parser.builder.load(Place::Variable(variable), span);
        let subscript = std::mem::replace(&mut subscripts[0], kept);
        parser.assign(Place::Variable(variable), subscript);
    }
    parser.assign_expression(counter.clone())?;
    loops::range(parser, variable, counter)
}

/// NEXT, which names exactly one variable.
fn next(parser: &mut Parser) -> Parsed<()> {
    let start = parser.at;
    let counter = parser.place()?;
    let variable = identity(parser, &counter, parser.since(start));
    parser.push(StatementKind::Next(Some(variable)));
    Ok(())
}

/// The variable by which a loop is known. For an element it is a hidden one, named by how the
/// element is written, which keeps the subscript.
fn identity(parser: &mut Parser, counter: &Place, span: Span) -> VariableId {
    match counter {
        Place::Variable(variable) => *variable,
        Place::Element(..) | Place::Flat(..) => {
            let name = String::from_utf8_lossy(parser.source(span)).replace(' ', "");
            parser.hidden_variable(&name, Type::Integer)
        }
    }
}
