//! SCELBAL: one statement a line, which it takes apart by searching for words and separators.

mod expression;
mod names;
mod statement;
mod terminal;

use super::scanner::{self, words};
use crate::editing::prompt::{Command, Style};
use crate::program::{Builder, Fault, Program, VariableId};
use crate::{Diagnostic, Dialect, Listing, Span};
use basicc_runtime::stack::{LoopRules, Reentry};
use std::collections::{HashMap, HashSet};

/// SCELBAL for the 8008, with its published patches.
pub static DIALECT: Dialect = Dialect {
    runtime: &basicc_runtime::dialects::scelbal::DIALECT,
    title: "SCELBAL",
    last_line: 999_999,
    line_numbers_hold_blanks: false,
    open_strings_hold_blanks: false,
    loops: LoopRules { reentry: Reentry::Keep, next_searches: false, shared_with_gosub: false },
    prompt: PROMPT,
    tape: None,
    saved: |_| None,
    references: |body| JUMPS.references(body),
    keywords: || {
        let joining = vec!["THEN", "TO", "STEP"];
        [words(&statement::STATEMENTS), words(&expression::FUNCTIONS), joining].concat()
    },
    parse,
};

const JUMPS: scanner::Jumps =
    scanner::Jumps { words: &["GOTO", "GOSUB", "THEN"], quotes: b"\"'", are_computed: false };

const PROMPT: Style = Style {
    ready: "READY\n\n",
    commands: &[
        (&["LIST"], Command::List),
        (&["RUN"], Command::Run),
        (&["SCR", "SCRATCH"], Command::New),
    ],
    answers_deletion: |existed| existed,
    keeps_indent: true,
    ..Style::PLAIN_TEXT
};

type Parser<'a> = scanner::Parser<'a, State>;

#[derive(Default)]
struct State {
    /// For each variable with a name of two characters, whether the run has met it yet.
    met: HashMap<VariableId, VariableId>,
    /// The number by which the runtime knows each array whose name is not one character.
    arrays: HashMap<String, i32>,
    /// The arrays that some DIM names.
    declared: HashSet<String>,
    uses: Vec<ArrayUse>,
}

struct ArrayUse {
    name: String,
    span: Span,
    /// The statement that evaluates it, if that is known.
    statement: Option<usize>,
}

fn parse(listing: &Listing) -> Program {
    let mut parser = Parser::new(Builder::new(&DIALECT, listing), listing, State::default());
    parser.each_line(Parser::statements);
    let State { declared, uses, .. } = parser.state;
    let undeclared = uses.into_iter().filter(|used| !declared.contains(&used.name));
    let mut program = parser.builder.finish();
    program.faults.extend(undeclared.map(|ArrayUse { name, span, statement }| {
        let message = format!("{name} is not a function, and no DIM makes it an array");
        Fault { statement, diagnostic: Diagnostic::new("unknown-function", message, span) }
    }));
    program.faults.sort_by_key(|fault| fault.diagnostic.span);
    program
}
