//! INPUT, spelt out as a loop that asks until the reply will do.

use super::{After, Parsed, Parser};
use crate::program::{Expr, Label, Place, StatementKind, Stop, Type};
use basicc_runtime::Routine;
use basicc_runtime::dialects::microsoft::{data, input};

/// How a dialect's INPUT and READ behave.
pub struct Inputs {
    /// The routine that takes an item of a reply, for a target of each type.
    pub reply_item: fn(Type) -> &'static Routine,
    /// The routine that takes an item of DATA, for a target of each type.
    pub data_item: fn(Type) -> &'static Routine,
    /// What an empty reply to the first prompt does.
    pub on_empty: OnEmpty,
    /// What an empty reply to `??` does.
    pub on_empty_again: OnEmpty,
    /// Whether INPUT works in a direct line.
    pub can_be_direct: bool,
    /// Whether LINE before a target gives it all the rest of the reply.
    pub has_line_targets: bool,
}

/// What an empty reply does.
#[derive(Clone, Copy)]
pub enum OnEmpty {
    /// The rest of the statement is skipped.
    Skip,
    /// The run ends.
    End,
    /// The prompt comes again.
    Repeat,
    /// It is an item like any other: zero, or the empty string.
    Accept,
}

impl Inputs {
    /// Those of 8K BASIC 4.0.
    pub const RELEASE_4: Self = Self {
        reply_item: |ty| if ty == Type::Text { &input::TEXT } else { &input::NUMBER },
        data_item: |ty| if ty == Type::Text { &data::TEXT } else { &data::NUMBER },
        on_empty: OnEmpty::Skip,
        on_empty_again: OnEmpty::Skip,
        can_be_direct: false,
        has_line_targets: false,
    };
}

/// INPUT.
pub fn input(parser: &mut Parser) -> Parsed<()> {
    // The original starts again from the last colon, so it tests any IF before the INPUT once more.
    let redo = parser.start_of_statement();
    optional_prompt(parser)?;
    if !parser.grammar.inputs.can_be_direct {
        parser.expect_numbered("INPUT")?;
    }
    targets(parser, b"? ", redo)
}

/// Prints the prompt in quotes, if one comes next.
pub fn optional_prompt(parser: &mut Parser) -> Parsed<()> {
    if !parser.sees_quoted() {
        return Ok(());
    }
    let prompt = parser.quoted()?;
    print_prompt(parser, prompt)
}

/// Prints the text of a prompt, which a semicolon must follow.
pub fn print_prompt(parser: &mut Parser, prompt: Expr) -> Parsed<()> {
    parser.expect(";").after(&prompt)?;
    parser.call(parser.grammar.printer.text, [prompt]);
    Ok(())
}

/// Asks with `prompt` and parses the list of targets. A malformed item leads to `redo`.
pub fn targets(parser: &mut Parser, prompt: &[u8], redo: Label) -> Parsed<()> {
    let inputs = &parser.grammar.inputs;
    ask(parser, prompt, inputs.on_empty);
    let mut is_first = true;
    parser.list(|parser| {
        let takes_rest = inputs.has_line_targets && parser.take("LINE");
        let start = parser.at;
        let place = parser.pinned_target()?;
        let span = parser.since(start);
        if !std::mem::take(&mut is_first) {
            let supplied = parser.builder.label();
            parser.push(StatementKind::GotoUnless(
                Expr::call(&input::IS_USED_UP, [], span),
                supplied,
            ));
            ask(parser, b"?? ", inputs.on_empty_again);
            parser.builder.place(supplied);
        }
        let ty = parser.builder.type_of(&place);
        let routine = if takes_rest { &input::REST } else { (inputs.reply_item)(ty) };
        store(parser, place, Expr::call(routine, [], span))?;
        parser.push(StatementKind::GotoUnless(Expr::call(&input::ACCEPT, [], span), redo));
        Ok(())
    })?;
    parser.call(&input::FINISH, []);
    Ok(())
}

/// Assigns an item, converted to the type of its place.
pub fn store(parser: &mut Parser, place: Place, item: Expr) -> Parsed<()> {
    let item = parser.convert(item, parser.builder.type_of(&place)).after_place(&place)?;
    parser.assign(place, item);
    Ok(())
}

fn ask(parser: &mut Parser, prompt: &[u8], on_empty: OnEmpty) {
    let span = parser.span();
    let is_answered = Expr::call(&input::ASK, [Expr::text(prompt, span)], span);
    let empty = match on_empty {
        OnEmpty::Accept => return parser.builder.evaluate(is_answered),
        OnEmpty::Skip => parser.end_of_statement(),
        OnEmpty::Repeat => parser.builder.here(),
        OnEmpty::End => parser.builder.label(),
    };
    parser.push(StatementKind::GotoUnless(is_answered, empty));
    if matches!(on_empty, OnEmpty::End) {
        let answered = parser.builder.label();
        parser.push(StatementKind::Goto(answered));
        parser.builder.place(empty);
        parser.push(StatementKind::Finish(Stop::End));
        // CONT obeys the statement again.
        let start = parser.start_of_statement();
        parser.push(StatementKind::Goto(start));
        parser.builder.place(answered);
    }
}
