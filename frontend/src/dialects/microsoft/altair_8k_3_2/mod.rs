//! Altair 8K BASIC 3.2.

use super::altair_8k;
use super::parser::arithmetic::SUBSCRIPTS;
use super::parser::grammar::{StatementParser, Table};
use super::parser::input::{Inputs, OnEmpty};
use super::parser::{Grammar, LAST_LINE, Parser, cassette, control, hardware};
use crate::Dialect;
use crate::editing::prompt::Style;
use crate::program::{Error, Expr};
use crate::tokens::Lexicon;
use crate::tokens::format::Format;
use basicc_altair::tape::Layout;
use basicc_runtime::dialects::microsoft::altair_8k_3_2;
use basicc_runtime::stack::LoopRules;

/// Release 3.2, the nearest to the manual of 1975.
pub static DIALECT: Dialect = Dialect {
    runtime: &altair_8k_3_2::DIALECT,
    title: "Altair 8K BASIC 3.2",
    last_line: LAST_LINE,
    line_numbers_hold_blanks: true,
    open_strings_hold_blanks: false,
    loops: LoopRules::MICROSOFT,
    prompt: Style::ALTAIR_3_2,
    tape: Some(&TAPE),
    saved: |_| None,
    references: |body| LEXICON.references(body),
    keywords: || LEXICON.words(),
    parse: |listing| Parser::parse(&DIALECT, &GRAMMAR, listing),
};

/// How release 3.2 finds its keywords.
pub const LEXICON: Lexicon = Lexicon { most_blanks: |_, _| usize::MAX, ..altair_8k::LEXICON };

/// It differs from release 4.0's only in where a program starts.
const TAPE: Format = Format {
    layout: Layout { address: 0x1775, ..altair_8k::TAPE.layout },
    lexicon: &LEXICON,
    ..altair_8k::TAPE
};

const GRAMMAR: Grammar = Grammar {
    runtime: &altair_8k_3_2::DIALECT,
    lexicon: &LEXICON,
    statements: Table(&[
        &[("IF", control::conditional_3_2)],
        altair_8k::STATEMENTS,
        CASSETTE,
        hardware::STATEMENTS,
    ]),
    missing_operand: Error::SYNTAX,
    inputs: Inputs { on_empty: OnEmpty::End, on_empty_again: OnEmpty::Accept, ..Inputs::RELEASE_4 },
    addresses: SUBSCRIPTS,
    ..altair_8k::GRAMMAR
};

/// The cassette in release 3.2, where a program's name is the one character after the keyword.
const CASSETTE: &[(&str, StatementParser)] = &[
    ("CSAVE", |parser| {
        let name = character_name(parser);
        cassette::save_program(&mut parser.builder, parser.listing, name);
        Ok(())
    }),
    ("CLOAD", |parser| {
        let verifies = parser.take("PRINT");
        let name = character_name(parser);
        cassette::load_program(&mut parser.builder, parser.listing, name, verifies);
        Ok(())
    }),
];

fn character_name(parser: &mut Parser) -> Expr {
    let span = parser.here();
    let name = parser.take_character(|&byte| byte != b':').unwrap_or(0);
    Expr::text(&[name], span)
}
