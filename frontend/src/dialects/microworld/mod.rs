//! MicroWorld BASIC: decimal numbers, strings, and four channels for PRINT and INPUT.

mod arrays;
mod expression;
mod joins;
mod saved;
mod statement;
mod transfer;

use super::scanner::{self, words};
use crate::editing::prompt::{Command, ListChannel, Style};
use crate::program::{Builder, Program, Stop, Type, VariableId};
use crate::{Dialect, Listing, Span};
use basicc_runtime::dialects::microworld::channels;
use basicc_runtime::dialects::microworld::grammar::{self, FUNCTIONS};
use basicc_runtime::dialects::microworld::items::DATA;
use basicc_runtime::dialects::scanner::Cursor;
use basicc_runtime::stack::{LoopRules, Reentry};

/// MicroWorld BASIC for the Signetics 2650.
pub static DIALECT: Dialect = Dialect {
    runtime: &basicc_runtime::dialects::microworld::DIALECT,
    title: "MicroWorld BASIC",
    last_line: 9999,
    line_numbers_hold_blanks: false,
    open_strings_hold_blanks: false,
    loops: LoopRules { reentry: Reentry::Keep, next_searches: false, shared_with_gosub: true },
    prompt: PROMPT,
    tape: None,
    saved: saved::text,
    references: |body| JUMPS.references(body),
    keywords: || [words(&statement::STATEMENTS), words(&FUNCTIONS), vec!["TO", "STEP"]].concat(),
    parse,
};

const JUMPS: scanner::Jumps =
    scanner::Jumps { words: &["GOTO", "GOSUB", "THEN"], quotes: b"\"", are_computed: false };

const PROMPT: Style = Style {
    ready: "",
    leaves_gap: |stop| !matches!(stop, Stop::Error(_)),
    prompt: ">",
    commands: &[
        (&["LIST", "L"], Command::List),
        (&["RUN", "R"], Command::RunAfresh),
        (&["NEW", "N"], Command::New),
        (&["OLD", "O"], Command::Clear),
        (&["CONTINUE", "CONT", "C"], Command::Continue),
        (&["SIZE", "S"], Command::Size),
        (&["SA"], Command::Save),
        (&["LO"], Command::Load),
    ],
    first_line: 1,
    any_error_abandons: false,
    keeps_indent: true,
    list_channel,
    ..Style::PLAIN_TEXT
};

/// `LIST#n,` takes any formula, as `PRINT#n,` does.
fn list_channel(argument: &[u8]) -> Option<ListChannel<'_>> {
    let mut cursor = Cursor::new(argument.strip_prefix(b"#")?, 0);
    grammar::formula(&mut cursor);
    let selection = [b"PRINT#", &cursor.text[..cursor.position], b",\"\";"].concat();
    cursor.take(",");
    Some(ListChannel { selection, send: channels::list_line, range: cursor.rest() })
}

type Parser<'a> = scanner::Parser<'a, State>;

struct State {
    /// Whether the last statement of the line has been parsed.
    is_line_over: bool,
    /// The rest of each line that begins with DATA, with a line feed after it.
    data: Vec<u8>,
    arrays: arrays::Arrays,
    /// Whether it matters what a formula leaves in the string buffer.
    can_see_buffer: bool,
    /// How many GOSUBs are in progress.
    calls: VariableId,
    /// How many loops are in progress outside any GOSUB. With neither, NEXT has another error.
    outer_loops: VariableId,
}

fn parse(listing: &Listing) -> Program {
    let mut builder = Builder::new(&DIALECT, listing);
    let state = State {
        is_line_over: false,
        data: Vec::new(),
        arrays: arrays::Arrays::new(&mut builder),
        can_see_buffer: joins::can_see_buffer(listing),
        calls: builder.hidden_variable("calls", Type::Integer),
        outer_loops: builder.hidden_variable("loops", Type::Integer),
    };
    let mut parser = Parser::new(builder, listing, state);
    let start = listing.lines.first().map_or(Span::default(), |line| line.span);
    parser.reserve_cells(start);
    parser.each_line(Parser::statements);
    parser.define_value_lookup(start);
    parser.report_undeclared_arrays();
    parser.builder.program().image.resources.push((DATA.into(), parser.state.data));
    parser.builder.finish()
}
