//! CHAIN and COMMON, and RUN or LOAD of another program.

use crate::dialects::microsoft::disk_basic::functions::pass;
use crate::dialects::microsoft::disk_basic::{UNSIGNED_WORDS, may_use};
use crate::dialects::microsoft::parser::arithmetic::{compare, offset};
use crate::dialects::microsoft::parser::commands::editing_command;
use crate::dialects::microsoft::parser::grammar::StatementParser;
use crate::dialects::microsoft::parser::{After, Fault, Parsed, Parser, data, variables};
use crate::program::{
    ArrayId, Error, Expr, ExprKind, Place, Relation, StatementKind, Symbol, Type, VariableId,
};
use crate::{Diagnostic, Span};
use basicc_runtime::dialects::microsoft::disk_basic::{records, strings};
use basicc_runtime::dialects::microsoft::mbasic::chain;
use basicc_runtime::dialects::microsoft::mbasic::handover::{self, Handover};

/// The statements.
pub const STATEMENTS: &[(&str, StatementParser)] = &[
    ("CHAIN", chain),
    ("COMMON", data::skip),
    ("DIM", dimension),
    ("LOAD", |parser| {
        let rest = parser.tokens()[parser.at..].iter().take_while(|token| !token.is(":"));
        let runs = rest.last().is_some_and(|token| token.is("R"));
        if runs { run_program(parser) } else { editing_command(parser) }
    }),
];

/// The names of the labels of the code that hands over what COMMON names, and all the variables.
const SENDERS: [&str; 2] = ["COMMON", "ALL"];

/// RUN with a name, or LOAD with the option to run, which also leaves the files open.
pub fn run_program(parser: &mut Parser) -> Parsed<()> {
    let name = parser.typed(Type::Text)?;
    let keeps_files = parser.take(",");
    if keeps_files {
        parser.expect("R").after(&name)?;
    }
    parser.expect_end().after(&name)?;
    let span = parser.span();
    parser.call(&chain::BEGIN, [name, Expr::integer(0, span)]);
    leave(parser, keeps_files, span);
    Ok(())
}

fn chain(parser: &mut Parser) -> Parsed<()> {
    let merges = parser.take("MERGE");
    let name = parser.typed(Type::Text)?;
    let line = match parser.take(",") && !parser.sees(",") {
        true => parser.integer(UNSIGNED_WORDS).after(&name)?,
        false => Expr::integer(0, parser.span()),
    };
    parser.call(&chain::BEGIN, [name, line]);
    let mut has_more = parser.take(",");
    let sends_all = has_more && !parser.sees("DELETE");
    if sends_all {
        if !["A", "L", "L"].iter().all(|letter| parser.take(letter)) {
            return Err(parser.expected("`ALL` or `DELETE`"));
        }
        has_more = parser.take(",");
    }
    let deleted = if has_more { deleted_lines(parser)? } else { [1, 0] };
    parser.expect_end()?;
    if merges {
        parser.call(
            &chain::KEEP_LINES,
            deleted.map(|line| Expr::integer(line as i32, parser.span())),
        );
    }
    let sender = parser.hidden_label(SENDERS[usize::from(sends_all)]);
    parser.push(StatementKind::Goto(sender));
    Ok(())
}

/// DELETE and its range, whose last line must exist.
fn deleted_lines(parser: &mut Parser) -> Parsed<[u32; 2]> {
    parser.expect("DELETE")?;
    let first = parser.line_number()?;
    let last = if parser.take("-") { parser.line_number()? } else { first };
    if first.number <= last.number && parser.builder.line(last.number).is_some() {
        return Ok([first.number, last.number]);
    }
    let message = "what DELETE takes must end at one of the program's lines";
    Err(Fault::new(Error::ILLEGAL_ARGUMENT, Diagnostic::new("missing-line", message, last.span)))
}

/// DIM, whose bounds a CHAIN must be able to hand over.
fn dimension(parser: &mut Parser) -> Parsed<()> {
    if !may_use(parser, "CHAIN") {
        return variables::dimension(parser);
    }
    parser.list(|parser| {
        let start = parser.at;
        if let Place::Element(array, bounds) = parser.target()? {
            let mut steps = Vec::new();
            let bounds = bounds.into_iter().map(|bound| parser.hold(bound, &mut steps)).collect();
            steps.into_iter().for_each(|step| parser.builder.evaluate(step));
            give_bounds(parser, array, bounds, parser.since(start));
        }
        Ok(())
    })
}

/// Adds a DIM, and what notes its bounds.
pub fn give_bounds(parser: &mut Parser, array: ArrayId, bounds: Vec<Expr>, span: Span) {
    parser.builder.push(StatementKind::Dim(array, bounds.clone()), span);
    let name = name_of(&parser.builder.program().arrays[array.index()], span);
    for (dimension, bound) in (0..).zip(bounds) {
        let arguments = [name.clone(), Expr::integer(dimension, span), bound];
        parser.builder.evaluate(Expr::call(&chain::NOTE_BOUND, arguments, span));
    }
}

/// Adds, after the program, the code that its CHAINs go on to.
pub fn finish(parser: &mut Parser) {
    let mut last_chain = None;
    parser.visit_each("CHAIN", |parser| last_chain = Some(parser.last()));
    let Some(span) = last_chain else { return };
    let (common, end) = (common(parser), parser.builder.label());
    parser.builder.push(StatementKind::Goto(end), span);
    let named = |symbols: &[Symbol]| -> Vec<u32> {
        (0..).zip(symbols).filter(|(_, symbol)| !symbol.hidden).map(|(index, _)| index).collect()
    };
    let program = parser.builder.program();
    let variables = named(&program.variables).into_iter().map(VariableId).collect();
    let all = (variables, named(&program.arrays).into_iter().map(ArrayId).collect());
    for (sender, (variables, arrays)) in SENDERS.into_iter().zip([common, all]) {
        if let Some(label) = parser.used_label(sender) {
            parser.builder.place(label);
            send(parser, &variables, &arrays, span);
        }
    }
    parser.builder.place(end);
}

/// What the program's COMMON statements name, wherever they stand.
fn common(parser: &mut Parser) -> (Vec<VariableId>, Vec<ArrayId>) {
    let (mut variables, mut arrays) = (Vec::new(), Vec::new());
    parser.visit_each("COMMON", |parser| {
        let types = &mut parser.default_types;
        types.current =
            *types.by_statement.get(&(parser.line, parser.at - 1)).unwrap_or(&types.in_functions);
        while let Ok(name) = parser.name() {
            if parser.take("(") {
                arrays.push(parser.builder.array(&name.text, name.ty));
            } else {
                variables.push(parser.builder.variable(&name.text, name.ty));
            }
            while !parser.at_end() && !parser.take(",") {
                parser.advance();
            }
        }
    });
    arrays.sort();
    arrays.dedup();
    (variables, arrays)
}

fn send(parser: &mut Parser, variables: &[VariableId], arrays: &[ArrayId], span: Span) {
    let value = |parser: &Parser, place| {
        let value = parser.builder.load(place, span);
        let encode = match value.ty {
            Type::Integer => &strings::MKI,
            Type::Single => &strings::MKS,
            Type::Double => &strings::MKD,
            _ => &records::INHERIT,
        };
        pass(&chain::VALUE, pass(encode, value))
    };
    for &variable in variables {
        let name = name_of(&parser.builder.program().variables[variable.index()], span);
        parser.builder.evaluate(pass(&chain::VARIABLE, name));
        parser.builder.evaluate(value(parser, Place::Variable(variable)));
    }
    for &array in arrays {
        let name = name_of(&parser.builder.program().arrays[array.index()], span);
        let count = Expr::new(ExprKind::Count(array), Type::Integer, span);
        parser.builder.evaluate(Expr::call(&chain::ARRAY, [name, count], span));
        each_element(parser, array, span, value);
    }
    leave(parser, true, span);
}

fn leave(parser: &mut Parser, keeps_files: bool, span: Span) {
    let received = Handover(parser.builder.program().image.resource(handover::RESOURCE));
    if received.has_memory() || parser.mentions("POKE") {
        parser.builder.evaluate(Expr::call(&chain::KEEP_MEMORY, [], span));
    }
    parser.builder.evaluate(pass(&chain::LEAVE, Expr::integer(-i32::from(keeps_files), span)));
}

/// Adds a loop that evaluates `visit` for each element that an array has.
pub fn each_element(
    parser: &mut Parser,
    array: ArrayId,
    span: Span,
    visit: impl FnOnce(&Parser, Place) -> Expr,
) {
    let counter = Place::Variable(parser.hidden_variable("element", Type::Integer));
    let ordinal = parser.builder.load(counter.clone(), span);
    let step = visit(parser, Place::Flat(array, Box::new(ordinal.clone())));
    let (builder, count) =
        (&mut parser.builder, Expr::new(ExprKind::Count(array), Type::Integer, span));
    builder.evaluate(Expr::assign(counter.clone(), Expr::integer(0, span), span));
    let (again, done) = (builder.here(), builder.label());
    let has_more = compare(Relation::Less, ordinal.clone(), count);
    builder.push(StatementKind::GotoUnless(has_more, done), span);
    builder.evaluate(step);
    builder.evaluate(Expr::assign(counter, offset(ordinal, 1), span));
    builder.push(StatementKind::Goto(again), span);
    builder.place(done);
}

fn name_of(symbol: &Symbol, span: Span) -> Expr {
    Expr::text(
        &symbol.name.as_bytes()[..symbol.name.len().min(basicc_runtime::Text::CAPACITY)],
        span,
    )
}
