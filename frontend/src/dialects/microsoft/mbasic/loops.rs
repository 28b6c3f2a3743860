//! FOR and NEXT, WHILE and WEND, whose ends find each other by counting through the text.
//!
//! So a loop is known on the stack by its FOR, and not by its variable. WHILE needs only jumps.

use crate::dialects::microsoft::parser::arithmetic::compare;
use crate::dialects::microsoft::parser::grammar::StatementParser;
use crate::dialects::microsoft::parser::loops::{advance, goes_on, known, limit_and_step};
use crate::dialects::microsoft::parser::names::Name;
use crate::dialects::microsoft::parser::pairs::Pair;
use crate::dialects::microsoft::parser::{After, Fault, Parsed, Parser};
use crate::program::{
    Error, Expr, ExprKind, Loop, Place, Relation, StatementKind, Type, VariableId,
};
use crate::{Diagnostic, Span};
use basicc_runtime::dialects::microsoft::mbasic::{
    FOR_WITHOUT_NEXT, WEND_WITHOUT_WHILE, WHILE_WITHOUT_WEND,
};

/// The statements.
pub const STATEMENTS: &[(&str, StatementParser)] =
    &[("FOR", begin), ("NEXT", next), ("WHILE", begin_while), ("WEND", end_while)];

/// FOR. Its variable changes only once the limit and step are known, and its body may be skipped.
fn begin(parser: &mut Parser) -> Parsed<()> {
    let (pair, start) = (pair_here(parser), parser.at);
    let (name, span) = (parser.name()?, parser.since(start));
    let variable = parser.builder.variable(&name.text, name.ty);
    parser.expect("=")?;
    let first = parser.typed(name.ty)?;
    let first = steady(parser, first, None);
    if !matches!(name.ty, Type::Integer | Type::Single) {
        let problem = Diagnostic::new("type-mismatch", "FOR cannot count with this type", span);
        return Err(Fault::new(Error::TYPE_MISMATCH, problem));
    }
    let parts = limit_and_step(parser, name.ty)?;
    let [limit, step] = parts.map(|part| steady(parser, part, Some(variable)));
    parser.expect_end()?;
    let pair = pair.ok_or_else(|| unpaired(FOR_WITHOUT_NEXT, "FOR", "NEXT", parser.span()))?;
    check_closing(parser, pair, &name)?;

    let (counter, span) = (Place::Variable(variable), parser.span());
    let is_entered = match [&first, &limit, &step].map(known) {
        [Some(first), Some(limit), Some(step)] => {
            first.partial_cmp(&limit) != step.partial_cmp(&0.0)
        }
        _ => false,
    };
    parser.assign(counter.clone(), first);
    if !is_entered {
        let value = parser.builder.load(counter.clone(), span);
        parser.push(StatementKind::GotoUnless(goes_on(&value, &limit, &step, span), pair.exit));
    }
    cover_while(parser, pair, true);
    let mut again = advance(parser, counter, &step);
    let variable = identity(parser, pair, "FOR");
    if parser.pairs.has_doubts {
        let (arrived, own) = (arrival(parser), Expr::integer(variable.0 as i32, span));
        let is_own = compare(Relation::Equal, parser.builder.load(arrived, span), own);
        let refusal = Expr::raise(Error::NEXT_WITHOUT_FOR, Type::Integer, span);
        again = Expr::choose(is_own, again, refusal, span);
    }
    parser.push(StatementKind::For(Box::new(Loop { variable, limit, step, again })));
    Ok(())
}

/// Evaluates `value` now, and gives what yields it again, even after a change to `changing`.
fn steady(parser: &mut Parser, value: Expr, changing: Option<VariableId>) -> Expr {
    let (mut is_exposed, mut steps) = (false, Vec::new());
    value.walk(&mut |expr| {
        is_exposed |=
            matches!(expr.kind, ExprKind::Load(Place::Variable(it)) if Some(it) == changing);
    });
    let take = if is_exposed { Parser::keep } else { Parser::hold };
    let value = take(parser, value, &mut steps);
    steps.into_iter().for_each(|step| parser.builder.evaluate(step));
    value
}

/// FOR starts its loop by going to the NEXT, which must not name another variable.
fn check_closing(parser: &mut Parser, pair: Pair, name: &Name) -> Parsed<()> {
    let here = (parser.line, parser.at);
    (parser.line, parser.at) = pair.closing;
    let other = parser.peek_letter().and_then(|_| parser.name().ok()).filter(|it| it != name);
    let span = parser.since(pair.closing.1);
    (parser.line, parser.at) = here;
    other.map_or(Ok(()), |other| {
        let (line, name) = (parser.listed().number, &name.text);
        let message = format!("NEXT {} pairs with the FOR {name} of line {line}", other.text);
        Err(misplaced_next(message, span))
    })
}

fn next(parser: &mut Parser) -> Parsed<()> {
    if parser.at_end() {
        return close(parser, pair_here(parser));
    }
    parser.list(|parser| {
        let pair = pair_here(parser);
        let place = parser.place()?;
        close(parser, pair).after_place(&place)
    })
}

fn close(parser: &mut Parser, pair: Option<Pair>) -> Parsed<()> {
    let span = parser.span();
    let pair = pair.ok_or_else(|| misplaced_next("no FOR pairs with this NEXT".into(), span))?;
    let variable = identity(parser, pair, "FOR");
    if parser.pairs.has_doubts {
        let arrived = arrival(parser);
        parser.assign(arrived, Expr::integer(variable.0 as i32, span));
    }
    parser.push(StatementKind::Next((!pair.may_meet_another).then_some(variable)));
    cover_while(parser, pair, false);
    parser.builder.place(pair.exit);
    Ok(())
}

/// The original's WEND cannot see its WHILE past a FOR that is unfinished.
fn cover_while(parser: &mut Parser, pair: Pair, is_covered: bool) {
    if let Some(around) = pair.within.and_then(|it| parser.pairs.at(it)).filter(|it| !it.has_call) {
        let is_open = Place::Variable(identity(parser, around, "WHILE"));
        parser.assign(is_open, Expr::integer(-i32::from(!is_covered), parser.span()));
    }
}

fn begin_while(parser: &mut Parser) -> Parsed<()> {
    let unpaired = || unpaired(WHILE_WITHOUT_WEND, "WHILE", "WEND", parser.span());
    let pair = pair_here(parser).ok_or_else(unpaired)?;
    let is_open = Place::Variable(identity(parser, pair, "WHILE"));
    parser.assign(is_open, Expr::integer(-1, parser.span()));
    parser.builder.place(pair.start);
    let condition = parser.condition()?;
    parser.push(StatementKind::GotoUnless(condition, pair.exit));
    Ok(())
}

fn end_while(parser: &mut Parser) -> Parsed<()> {
    let (pair, span) = (pair_here(parser), parser.span());
    let Some(pair) = pair else {
        parser.expect_end()?;
        return Err(unpaired(WEND_WITHOUT_WHILE, "WEND", "WHILE", span));
    };
    let is_open = Place::Variable(identity(parser, pair, "WHILE"));
    let refusal = Expr::raise(WEND_WITHOUT_WHILE, Type::Unit, span);
    let test = parser.builder.load(is_open.clone(), span);
    parser.builder.evaluate(Expr::choose(test, Expr::sequence([], span), refusal, span));
    if parser.at_end() {
        parser.push(StatementKind::Goto(pair.start));
    }
    parser.builder.place(pair.exit);
    // A loop that can call itself may still be open at another depth.
    if !pair.has_call {
        parser.assign(is_open, Expr::integer(0, span));
    }
    Ok(())
}

fn pair_here(parser: &Parser) -> Option<Pair> {
    parser.pairs.at((parser.line, parser.at))
}

/// The hidden variable that stands for a loop.
fn identity(parser: &mut Parser, pair: Pair, keyword: &str) -> VariableId {
    let (line, at) = pair.opening;
    let name = format!("{keyword} {}.{at}", parser.listing.lines[line].number);
    parser.hidden_variable(&name, Type::Integer)
}

/// Where each NEXT notes its own loop, for the loop that it finds to check.
fn arrival(parser: &mut Parser) -> Place {
    Place::Variable(parser.hidden_variable("NEXT", Type::Integer))
}

fn misplaced_next(message: String, span: Span) -> Box<Fault> {
    let hint = "each FOR has one NEXT, found by counting through the text: jump to that one";
    let problem = Diagnostic::new("next-without-for", message, span).with_hint(hint);
    Fault::new(Error::NEXT_WITHOUT_FOR, problem)
}

fn unpaired(error: Error, keyword: &str, other: &str, span: Span) -> Box<Fault> {
    let message = format!("no {other} pairs with this {keyword}");
    Fault::new(error, Diagnostic::new("unpaired-loop", message, span))
}
