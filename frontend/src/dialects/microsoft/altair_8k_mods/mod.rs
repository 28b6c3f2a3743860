//! The modified 8K BASIC of 1978: ELSE, conditional expressions, richer functions and jump tracing.

use super::altair_8k;
use super::parser::arithmetic::{WORDS, compare, operate, single, then};
use super::parser::commands::{self, editing_command};
use super::parser::expression::{self, Infix, rank};
use super::parser::functions::{self, byte_argument, call};
use super::parser::grammar::{Calls, Hooks, Names, OperandParser, StatementParser, Table};
use super::parser::input::{self, Inputs, OnEmpty};
use super::parser::print::Printer;
use super::parser::{
    After, Grammar, LAST_LINE, Parsed, Parser, control, data, hardware, variables,
};
use crate::editing::prompt::{Command, Style, Subcommand};
use crate::program::{Error, Expr, Operator, Relation, Stop, Type};
use crate::tokens::Lexicon;
use crate::{Dialect, Span};
use basicc_runtime::dialects::microsoft::altair_8k_mods::{self, additions};
use basicc_runtime::dialects::microsoft::functions::OVERWRITE;
use basicc_runtime::dialects::microsoft::print;
use basicc_runtime::stack::LoopRules;
use basicc_runtime::{Routine, machine};

/// The modified 8K BASIC.
pub static DIALECT: Dialect = Dialect {
    runtime: &altair_8k_mods::DIALECT,
    title: "Altair 8K BASIC as modified in 1978",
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
    prompt: "* ",
    commands: &[
        (&["NEW"], Command::New),
        (&["CONT", "CON"], Command::Continue),
        (&["AUTO", "AUT"], Command::Auto),
        (&["DELETE", "DELET", "DELE", "DEL"], Command::Delete),
        (&["EDIT", "EDI"], Command::Edit),
        (&["SAV"], Command::Save),
        (&["LOA"], Command::Load),
    ],
    after_change: "RESTORE",
    subcommands: &[
        (b' ', Subcommand::Advance),
        (b'D', Subcommand::Delete),
        (b'\t', Subcommand::Search),
        (b'R', Subcommand::Overwrite),
        (b'I', Subcommand::Insert),
        (b'\r', Subcommand::ShowOrStore),
        (b'\x03', Subcommand::Quit),
    ],
    auto: (1000, 100),
    ..Style::ALTAIR_3_2
};

/// How the modified BASIC finds its keywords.
pub const LEXICON: Lexicon = Lexicon {
    keywords: &[
        "PLOT", "PRINT", "PROMPT", "PORT", "POS", "AUTO", "AND", "ABS", "ATN", "ASC", "REM",
        "READ", "RUN", "RESTORE", "RETURN", "RND", "RIGHT$", "STOP", "CONT", "CLEAR", "SAVE",
        "SET", "STEP", "SPC", "SGN", "SQR", "COS", "SIN", "STR$", "CHR$", "DATA", "DIM", "DELETE",
        "DEF", "THEN", "TO", "TAB", "TAN", "END", "ELSE", "EDIT", "EXP", "USR", "UPPER$", "FOR",
        "FN", "FRE", "VAL", "GOTO", "GOSUB", "WAIT", "HEX$", "HEXV", "INPUT", "IF", "INT", "INSTR",
        "LET", "LIST", "LOAD", "LINE", "LOG", "LEN", "LEFT$", "MOD", "MAX", "MIN", "MEM", "MID$",
        "NEXT", "NEW", "NOT", "ON", "OFF", "OR",
    ],
    most_blanks: |_, _| 0,
    abbreviates: true,
    remarks: &["REM", "LOAD", "SAVE"],
    ..altair_8k::LEXICON
};

/// What MEM gives for the empty string and for any other: where the original's program started,
/// and where its memory ended.
const MEMORY_BOUNDS: [i16; 2] = [0x800D_u16 as i16, 0xAF00_u16 as i16];

const STATEMENTS: &[(&str, StatementParser)] = &[
    ("INPUT", prompted_input),
    ("RESTORE", data::restore_to_line),
    ("MID$", |parser| variables::overwrite(parser, &OVERWRITE)),
    ("SET", set),
    ("PLOT", plot),
    // The program goes on after it.
    ("LIST", |parser| {
        let separators = if parser.is_direct() { &[",", "/", "-"][..] } else { &[",", "/"] };
        commands::list_range(parser, separators)
    }),
    ("END", |parser| {
        parser.take("RUN");
        control::finish(parser, Stop::End)
    }),
    ("MEM", |parser| {
        let address = parser.parenthesised()?;
        store_byte(parser, &machine::POKE, parser.whole(address, WORDS)?)
    }),
    ("PORT", |parser| {
        byte_argument(parser).and_then(|port| store_byte(parser, &machine::OUT, port))
    }),
    ("AUTO", editing_command),
    ("DELETE", editing_command),
    ("EDIT", editing_command),
    ("LOAD", editing_command),
    ("SAVE", editing_command),
];

const OPERANDS: &[(&str, OperandParser)] = &[
    ("IF", conditional),
    ("INSTR", position),
    ("HEX$", |parser| call(parser, &additions::HEX)),
    ("HEXV", |parser| call(parser, &additions::HEXV)),
    ("UPPER$", |parser| call(parser, &additions::UPPER)),
    ("MEM", memory),
    ("PORT", hardware::port),
    ("USR", |parser| {
        let argument = parser.parenthesised()?;
        Ok(then(vec![argument], Expr::raise(Error::ILLEGAL_ARGUMENT, Type::Single, parser.last())))
    }),
];

const OPERATORS: &[(&str, Infix)] = &[
    ("MOD", (rank::PRODUCT, modulo)),
    ("MIN", (rank::EXTREME, |parser, left, right| extreme(parser, Relation::Less, left, right))),
    ("MAX", (rank::EXTREME, |parser, left, right| extreme(parser, Relation::Greater, left, right))),
];

const GRAMMAR: Grammar = Grammar {
    runtime: &altair_8k_mods::DIALECT,
    lexicon: &LEXICON,
    statements: Table(&[STATEMENTS, altair_8k::STATEMENTS, hardware::STATEMENTS]),
    operands: Table(&[OPERANDS, functions::OPERANDS]),
    operators: Table(&[expression::BASIC_OPERATORS, expression::OPERATORS_8K, OPERATORS]),
    missing_operand: Error::SYNTAX,
    names: Names {
        brackets: &[("(", ")"), ("[", "]")],
        must_exist: true,
        ..altair_8k::GRAMMAR.names
    },
    calls: Calls::Any { empties_strings: true, defers_equals: false, has_locals: false },
    printer: Printer { comma: &print::COMMA_FIXED, ..Printer::TERMINAL },
    inputs: Inputs {
        has_line_targets: true,
        on_empty: OnEmpty::Repeat,
        on_empty_again: OnEmpty::Repeat,
        can_be_direct: true,
        ..Inputs::RELEASE_4
    },
    least_count: 0,
    clear_restores: false,
    hooks: Hooks { begin, ..Hooks::NONE },
    ..altair_8k::GRAMMAR
};

static TRACERS: control::Tracers = control::Tracers {
    jump: &additions::TRACE_JUMP,
    leaving: &additions::TRACE_RETURN,
    returned: &additions::TRACE_RETURNED,
};

fn begin(parser: &mut Parser) {
    parser.builder.evaluate(Expr::call(&additions::TRIM_LINES, [], Span::default()));
    // At the prompt, a SET that was typed earlier may have turned tracing on.
    let mut is_set = false;
    parser.visit_each("SET", |parser| is_set |= parser.sees("GOTO"));
    parser.tracers = (is_set || parser.is_at_prompt()).then_some(&TRACERS);
}

/// INPUT, whose prompt can be any string and takes the place of the question mark.
fn prompted_input(parser: &mut Parser) -> Parsed<()> {
    let redo = parser.builder.here();
    if !parser.take("PROMPT") && !parser.sees_quoted() {
        return input::targets(parser, b"? ", redo);
    }
    let prompt = parser.typed(Type::Text)?;
    input::print_prompt(parser, prompt)?;
    input::targets(parser, b" ", redo)
}

/// SET. Whatever is not ON means OFF.
fn set(parser: &mut Parser) -> Parsed<()> {
    if parser.take("LIST") {
        let width = parser.byte()?;
        parser.call(&additions::SET_WIDTH, [width]);
        return Ok(());
    }
    let settings = [("GOTO", &additions::SET_TRACING), ("PRINT", &additions::SET_COPYING)];
    let setting = settings.into_iter().find(|setting| parser.take(setting.0));
    let (_, routine) = setting.ok_or_else(|| parser.expected("`GOTO`, `PRINT` or `LIST`"))?;
    if parser.at_end() {
        return Err(parser.expected("`ON` or `OFF`"));
    }
    let is_on = Expr::integer(-i32::from(parser.sees("ON")), parser.here());
    parser.advance();
    parser.call(routine, [is_on]);
    Ok(())
}

/// PLOT, which checks its three arguments and had no device to send them to.
fn plot(parser: &mut Parser) -> Parsed<()> {
    for index in 0..3 {
        if index > 0 {
            parser.expect(",")?;
        }
        let argument = parser.integer(WORDS)?;
        parser.builder.evaluate(argument);
    }
    Ok(())
}

fn store_byte(parser: &mut Parser, routine: &'static Routine, location: Expr) -> Parsed<()> {
    let value = parser.expect("=").and_then(|()| parser.byte()).after(&location)?;
    parser.call(routine, [location, value]);
    Ok(())
}

/// `IF c THEN a ELSE b END`. The original only skips over the arm that is not chosen, so a fault in
/// an arm waits until it is chosen, and a true condition needs no ELSE.
fn conditional(parser: &mut Parser) -> Parsed<Expr> {
    let condition = parser.condition()?;
    parser.expect("THEN").after(&condition)?;
    let Some(end) = parser.unpaired(parser.at, "END") else {
        parser.at = parser.tokens().len();
        return Err(parser.expected("`END`")).after(&condition);
    };
    let middle = parser.unpaired(parser.at, "ELSE").filter(|&middle| middle < end);
    let first = parser.expression();
    parser.at = middle.unwrap_or(end);
    let second = parser.expect("ELSE").and_then(|()| parser.expression());
    let second = second.and_then(|second| parser.expect("END").after(&second).map(|()| second));
    parser.at = end + 1;
    let is_text = first.as_ref().or(second.as_ref()).is_ok_and(|arm| arm.ty == Type::Text);
    let ty = if is_text { Type::Text } else { Type::Single };
    let [first, second] = [first, second].map(|arm| {
        arm.and_then(|arm| parser.convert(arm, ty)).unwrap_or_else(|fault| parser.defer(*fault, ty))
    });
    Ok(Expr::choose(condition, first, second, parser.last()))
}

fn position(parser: &mut Parser) -> Parsed<Expr> {
    let text = functions::first_string(parser)?;
    let part = parser.expression().after(&text)?;
    let part = parser.expect(")").after(&part).and_then(|()| parser.convert(part, Type::Text));
    let part = part.after(&text)?;
    Ok(Expr::call(&additions::INSTR, [text, part], parser.last()))
}

fn memory(parser: &mut Parser) -> Parsed<Expr> {
    let (argument, span) = (parser.parenthesised()?, parser.last());
    let Type::Text = argument.ty else {
        return Ok(Expr::call(&machine::PEEK, [parser.whole(argument, WORDS)?], span));
    };
    let [start, end] = MEMORY_BOUNDS.map(|address| Expr::integer(address.into(), span));
    Ok(Expr::choose(Expr::operate(Operator::Length, [argument], span), end, start, span))
}

/// `x MOD y` is `x-INT(x/y)*y`, with every rounding of that.
fn modulo(parser: &mut Parser, left: Expr, right: Expr) -> Expr {
    let mut steps = Vec::new();
    let [left, right] = [left, right].map(|operand| parser.hold(operand, &mut steps));
    let quotient = operate(Operator::Divide, left.clone(), right.clone());
    let span = quotient.span;
    let multiple =
        operate(Operator::Multiply, Expr::operate(Operator::Floor, [quotient], span), right);
    then(steps, operate(Operator::Subtract, left, multiple))
}

/// The left operand if it stands in `relation` to the right one, and otherwise that.
fn extreme(parser: &mut Parser, relation: Relation, left: Expr, right: Expr) -> Expr {
    let (mut steps, span) = (Vec::new(), left.span.to(right.span));
    let [left, right] = [left, right].map(|operand| parser.hold(single(operand), &mut steps));
    then(steps, Expr::choose(compare(relation, left.clone(), right.clone()), left, right, span))
}
