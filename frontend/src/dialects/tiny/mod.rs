//! Palo Alto Tiny BASIC: 16-bit integers, 26 variables and one array.
//!
//! An error shows how far the original had read, so each span here ends at just that place.

mod expression;
mod statement;
mod terminal;

use super::scanner::{self, words};
use crate::editing::prompt::{Command, Style};
use crate::program::{
    ArrayId, Builder, Error, Expr, Label, Program, StatementKind, Stop, Type, VariableId,
};
use crate::{Dialect, Listing, Span};
use basicc_runtime::Line;
use basicc_runtime::dialects::tiny::LAST_SUBSCRIPT;
use basicc_runtime::dialects::tiny::grammar::FUNCTIONS;
use basicc_runtime::stack::{LoopRules, Reentry};

/// Palo Alto Tiny BASIC 2.0.
pub static DIALECT: Dialect = Dialect {
    runtime: &basicc_runtime::dialects::tiny::DIALECT,
    title: "Palo Alto Tiny BASIC",
    last_line: i16::MAX as u32,
    line_numbers_hold_blanks: false,
    open_strings_hold_blanks: false,
    loops: LoopRules { reentry: Reentry::DropAlone, next_searches: true, shared_with_gosub: true },
    prompt: PROMPT,
    tape: None,
    saved: |_| None,
    references: |body| JUMPS.references(body),
    keywords: || [words(&statement::STATEMENTS), words(&FUNCTIONS), vec!["TO", "STEP"]].concat(),
    parse,
};

const JUMPS: scanner::Jumps = scanner::Jumps {
    words: &["GOTO", "GOSUB", "G.", "GO.", "GOT.", "GOS.", "GOSU."],
    quotes: b"\"'",
    are_computed: true,
};

const PROMPT: Style = Style {
    prompt: ">",
    commands: &[
        (&["LIST."], Command::ListFrom),
        (&["RUN."], Command::Run),
        (&["NEW."], Command::New),
    ],
    first_line: 1,
    zero_is_direct: true,
    bad_line_number: Error::OVERFLOW,
    answers_deletion: |_| true,
    number_width: 4,
    new_keeps_variables: true,
    keeps_stack: false,
    ..Style::PLAIN_TEXT
};

/// The bytes that the original's 8K machine had for the program and the array.
const FREE_BYTES: usize = 5865;
/// What a stored line takes besides its text: its number and its carriage return.
const LINE_OVERHEAD: usize = 3;

type Parser<'a> = scanner::Parser<'a, State>;

struct State {
    /// The value of SIZE.
    size: i32,
    array: ArrayId,
    /// The jump table that computed jumps share, and the variable that indexes it.
    jump_table: Option<(Label, VariableId)>,
}

fn parse(listing: &Listing) -> Program {
    let mut builder = Builder::new(&DIALECT, listing);
    let (size, array) = (size(listing), builder.array("@", Type::Integer));
    let start = listing.lines.first().map_or(Span::default(), |line| line.span);
    builder
        .push(StatementKind::Dim(array, vec![Expr::integer(LAST_SUBSCRIPT.into(), start)]), start);
    let mut parser = Parser::new(builder, listing, State { size, array, jump_table: None });
    parser.each_line(Parser::statements);
    parser.define_reply_lookup(start);
    if let Some((label, index)) = parser.state.jump_table {
        let end = listing.lines.last().map_or(start, |line| line.span);
        parser.builder.push(StatementKind::Finish(Stop::End), end);
        parser.builder.place(label);
        let lines = parser.builder.program().lines.iter().map(|line| line.1).collect();
        parser.builder.push(StatementKind::Switch(parser.get(index, end), lines), end);
    }
    parser.builder.finish()
}

/// The free bytes that the original had left. A program too long for it gets the most there can be.
fn size(listing: &Listing) -> i32 {
    let stored = listing.lines.iter().filter(|line| line.number != Line::DIRECT);
    let bodies = stored.map(|line| listing.text[line.body.range()].trim_ascii());
    let used: usize = bodies.map(|body| body.len() + LINE_OVERHEAD).sum();
    FREE_BYTES.checked_sub(used).map_or(i16::MAX.into(), |free| free as i32)
}
