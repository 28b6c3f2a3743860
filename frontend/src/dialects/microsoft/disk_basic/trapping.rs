//! ON ERROR GOTO, RESUME and ERROR.
//!
//! A program that can go back to the statement that failed has each statement note its own number in
//! a hidden variable. Other programs pay nothing for RESUME.

use crate::Span;
use crate::dialects::microsoft::parser::arithmetic::{compare, offset};
use crate::dialects::microsoft::parser::grammar::StatementParser;
use crate::dialects::microsoft::parser::{Parsed, Parser, control};
use crate::program::{
    Expr, ExprKind, Label, Place, Relation, Statement, StatementKind, Stop, Type, Value, VariableId,
};
use basicc_runtime::dialects::microsoft::disk_basic::errors;
use std::collections::BTreeSet;

/// The statements.
pub const STATEMENTS: &[(&str, StatementParser)] = &[
    ("ON", |parser| if parser.take("ERROR") { on_error(parser) } else { control::on(parser) }),
    ("RESUME", resume),
    ("ERROR", |parser| {
        let code = parser.integer(1..=255)?;
        parser.expect_end()?;
        parser.call(&errors::RAISE, [code]);
        Ok(())
    }),
];

/// The hidden variable with the number of the statement in progress.
const CURRENT: &str = "statement";
/// The hidden variable with the number of the statement that RESUME goes to.
const FAILED: &str = "failed statement";

/// Has statements note their numbers, if some RESUME names no line.
pub fn begin(parser: &mut Parser) {
    if goes_back(parser) {
        parser.on_statement = |parser| note_statement(parser, parser.here());
    }
}

fn goes_back(parser: &mut Parser) -> bool {
    let mut goes_back = false;
    parser.visit_each("RESUME", |parser| {
        goes_back |= parser.line_number().is_ok_and(|line| line.number == 0);
    });
    goes_back
}

/// `go_back` fills in the number.
fn note_statement(parser: &mut Parser, span: Span) {
    let current = Place::Variable(variable(parser, CURRENT));
    parser.builder.evaluate(Expr::assign(current, Expr::integer(0, span), span));
}

/// Adds, after the program, the jumps to its handlers and back from them.
pub fn finish(parser: &mut Parser) {
    let handlers = handlers(&parser.builder.program().statements);
    let Some(span) =
        parser.listing.lines.last().map(|line| line.span).filter(|_| !handlers.is_empty())
    else {
        return;
    };
    let end = parser.builder.here();
    if goes_back(parser) {
        note_statement(parser, span);
    }
    parser.builder.evaluate(Expr::call(&errors::RUN_OFF, [], span));
    parser.builder.push(StatementKind::Finish(Stop::End), span);
    go_back(parser, end, span);

    parser.builder.program().recovery = Some(parser.builder.here());
    let [failed, current] = [FAILED, CURRENT].map(|name| Place::Variable(variable(parser, name)));
    parser.builder.evaluate(Expr::assign(failed, parser.builder.load(current, span), span));
    for number in handlers {
        let chosen = Expr::call(&errors::HANDLER, [], span);
        let is_other = compare(Relation::NotEqual, chosen, Expr::integer(number, span));
        if let Some(line) = parser.builder.line(number as u32) {
            parser.builder.push(StatementKind::GotoUnless(is_other, line), span);
        }
    }
}

fn on_error(parser: &mut Parser) -> Parsed<()> {
    parser.expect("GOTO")?;
    let line = parser.line_number()?;
    if line.number == 0 {
        parser.call(&errors::DISARM, []);
    } else {
        parser.line_label(line)?;
        parser.call(&errors::ARM, [Expr::integer(line.number as i32, line.span)]);
    }
    Ok(())
}

fn resume(parser: &mut Parser) -> Parsed<()> {
    parser.call(&errors::RESUME, []);
    let is_next = parser.take("NEXT");
    let line = if is_next { None } else { Some(parser.line_number()?) };
    parser.expect_end()?;
    if let Some(line) = line.filter(|line| line.number > 0) {
        let label = parser.line_label(line)?;
        parser.push(StatementKind::Goto(label));
        return Ok(());
    }
    let failed = Place::Variable(variable(parser, FAILED));
    let number = parser.builder.load(failed.clone(), parser.span());
    parser.assign(failed, offset(number.clone(), is_next.into()));
    // The statements are not all known yet: `go_back` completes this.
    parser.push(StatementKind::Switch(number, Vec::new()));
    Ok(())
}

/// The numbers of the lines that ON ERROR names.
fn handlers(statements: &[Statement]) -> BTreeSet<i32> {
    let named = |statement: &Statement| match &statement.kind {
        StatementKind::Do(Expr { kind: ExprKind::Call(routine, arguments), .. })
            if **routine == errors::ARM =>
        {
            if let ExprKind::Constant(Value::Integer(number)) = arguments[0].kind {
                Some(number)
            } else {
                None
            }
        }
        _ => None,
    };
    statements.iter().filter_map(named).collect()
}

/// Numbers the statements, and adds the one jump among them that every RESUME shares.
fn go_back(parser: &mut Parser, end: Label, span: Span) {
    let [failed, current] = [FAILED, CURRENT].map(|name| variable(parser, name));
    let (shared, mut starts) = (parser.builder.here(), Vec::new());
    let program = parser.builder.program();
    for (index, statement) in program.statements.iter_mut().enumerate() {
        match &mut statement.kind {
            StatementKind::Do(Expr {
                kind: ExprKind::Assign(Place::Variable(variable), number),
                ..
            }) if *variable == current => {
                **number = Expr::integer(starts.len() as i32, number.span);
                starts.push(Label(program.labels.len() as u32));
                program.labels.push(index);
            }
            StatementKind::Switch(_, labels) if labels.is_empty() => {
                statement.kind = StatementKind::Goto(shared);
            }
            _ => {}
        }
    }
    program.resumption = (!starts.is_empty()).then_some(shared);
    let number = parser.builder.load(Place::Variable(failed), span);
    parser.builder.push(StatementKind::Switch(number, starts), span);
    parser.builder.push(StatementKind::Goto(end), span);
}

fn variable(parser: &mut Parser, name: &str) -> VariableId {
    parser.hidden_variable(name, Type::Integer)
}
