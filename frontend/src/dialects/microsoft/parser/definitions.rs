//! DEF FN, and calls of user functions.
//!
//! A DEF takes effect when it is executed, and a name can have several. So each name has a hidden
//! variable that holds the number of its latest DEF, by which a call chooses.

use super::arithmetic::{select, then};
use super::grammar::Calls;
use super::names::Name;
use super::state::Cursor;
use super::{After, Fault, Parsed, Parser};
use crate::program::{Error, Expr, FunctionId, Place, StatementKind, Type, Value, VariableId};
use crate::{Diagnostic, Span};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// The most cases that all the calls in a program may need, to choose among DEFs of one name.
const MOST_CHOICES: usize = 100_000;

/// A program's DEFs.
#[derive(Default)]
pub struct Definitions {
    /// Those of each name, in the order of the listing.
    by_name: HashMap<Name, Rc<Vec<Definition>>>,
    /// The variables that are a parameter of any.
    pub parameters: HashSet<VariableId>,
    /// The parameters of the DEF being parsed, in a dialect where they are its own.
    pub locals: Vec<(Name, VariableId)>,
    /// How many cases the calls so far have needed, to choose among those of one name.
    choices: usize,
}

/// One DEF.
#[derive(Clone)]
struct Definition {
    /// Just after its keyword.
    location: Cursor,
    /// The variables that take its arguments.
    parameters: Vec<VariableId>,
    function: FunctionId,
}

/// Finds every DEF, since a call can stand before the DEF that it uses.
pub fn collect(parser: &mut Parser) {
    parser.visit_each("DEF", |parser| {
        let location = (parser.line, parser.at);
        if let Ok((name, parameters)) = parser.in_function(heading) {
            let body = Expr::raise(Error::SYNTAX, name.ty, parser.span());
            let function = parser.builder.function(&format!("FN{}", name.text), body);
            parser.definitions.parameters.extend(&parameters);
            let definitions = Rc::make_mut(parser.definitions.by_name.entry(name).or_default());
            definitions.push(Definition { location, parameters, function });
        }
    });
}

/// DEF.
pub fn define(parser: &mut Parser) -> Parsed<()> {
    let location = (parser.line, parser.at);
    parser.expect_numbered("DEF")?;
    let (name, _) = parser.in_function(heading)?;
    let definitions = Rc::clone(&parser.definitions.by_name[&name]);
    let index = definitions.partition_point(|definition| definition.location < location);
    let definition = &definitions[index];
    definition.parameters.iter().for_each(|&parameter| parser.create(parameter));
    let latest = latest(parser, &name);
    parser.assign(latest, Expr::integer(index as i32 + 1, parser.span()));
    let start = parser.at;
    let body = parser.in_function(|parser| body(parser, name.ty));
    parser.builder.program().functions[definition.function.index()].body = body;
    // The original skips the body only as far as an ELSE, and obeys that.
    if parser.tokens()[start..parser.at].iter().any(|token| token.is("ELSE")) {
        let end_of_line = parser.end_of_line();
        parser.push(StatementKind::Goto(end_of_line));
    }
    Ok(())
}

/// FN.
pub fn call(parser: &mut Parser) -> Parsed<Expr> {
    let start = parser.at - 1;
    let name = function_name(parser)?;
    let span = parser.since(start);
    let Some(definitions) = parser.definitions.by_name.get(&name).cloned() else {
        return Err(undefined(parser, &name, span));
    };
    count_choices(parser, &definitions, span)?;
    let latest = latest(parser, &name);
    let call = Call { definitions: &definitions, latest: parser.builder.load(latest, span) };
    let undefined = Expr::raise(Error::UNDEFINED_FUNCTION, Type::Unit, span);
    let check = Expr::choose(call.latest.clone(), Expr::sequence([], span), undefined, span);
    let steps = match parser.grammar.calls {
        Calls::OneNumber => {
            let argument = parser.parenthesised()?;
            vec![call.bind(parser, 0, parser.convert(argument, Type::Single)?)?, check]
        }
        Calls::Any { empties_strings, .. } => {
            call.arguments(parser, vec![check], empties_strings)?
        }
    };
    let value = call.choose(|definition| parser.builder.invoke(definition.function, span));
    let parameters = definitions.iter().flat_map(|definition| &definition.parameters);
    let mut parameters: Vec<_> = parameters.copied().collect();
    parameters.sort();
    parameters.dedup();
    Ok(then(steps, value).preserving(parameters))
}

/// Keeps many calls of a name with many DEFs from making a program of their product's size.
fn count_choices(parser: &mut Parser, definitions: &[Definition], span: Span) -> Parsed<()> {
    if definitions.len() == 1 {
        return Ok(());
    }
    if parser.definitions.choices <= MOST_CHOICES {
        let most = definitions.iter().map(|definition| definition.parameters.len()).max();
        parser.definitions.choices += definitions.len() * most.unwrap_or(0).max(1);
        return Ok(());
    }
    let problem = Diagnostic::new("too-complex", "too many calls choose among many DEFs", span);
    Err(Fault::new(Error::OUT_OF_MEMORY, problem.with_hint("give the functions different names")))
}

/// A call being parsed.
struct Call<'a> {
    definitions: &'a [Definition],
    /// The number of the DEF in force, from 1.
    latest: Expr,
}

impl Call<'_> {
    /// Parses the arguments, and adds to `steps` what passes them.
    fn arguments(
        &self,
        parser: &mut Parser,
        mut steps: Vec<Expr>,
        empties_strings: bool,
    ) -> Parsed<Vec<Expr>> {
        let counts = || self.definitions.iter().map(|definition| definition.parameters.len());
        let (fewest, most) = (counts().min().unwrap_or(0), counts().max().unwrap_or(0));
        let mut count = 0;
        while count < most && parser.take(if count == 0 { "(" } else { "," }) {
            steps.push(self.choose(|definition| {
                let (parameter, span) = (definition.parameters.get(count), self.latest.span);
                match parameter.map(|&variable| Place::Variable(variable)) {
                    None => Expr::raise(Error::SYNTAX, Type::Unit, span),
                    Some(place)
                        if empties_strings && parser.builder.type_of(&place) == Type::Text =>
                    {
                        Expr::assign(place, Expr::constant(Value::zero(Type::Text), span), span)
                    }
                    Some(_) => Expr::sequence([], span),
                }
            }));
            let argument = parser.expression();
            let bound = argument.and_then(|argument| self.bind(parser, count, argument));
            steps.push(bound.after_all(&steps)?);
            count += 1;
        }
        if count < fewest || count > 0 && !parser.take(")") {
            let fault = parser.expected(if count < fewest { "another argument" } else { "`)`" });
            let plural = if most == 1 { "" } else { "s" };
            let hint = format!("its DEF has {most} parameter{plural}");
            return Err(fault.with_hint(hint)).after_all(&steps);
        }
        steps.push(self.choose(|definition| match definition.parameters.len() == count {
            true => Expr::sequence([], self.latest.span),
            false => Expr::raise(Error::SYNTAX, Type::Unit, self.latest.span),
        }));
        Ok(steps)
    }

    /// What assigns an argument to the parameter at `index`.
    fn bind(&self, parser: &mut Parser, index: usize, argument: Expr) -> Parsed<Expr> {
        let span = argument.span;
        let assign = |parser: &Parser, parameter, value| {
            let place = Place::Variable(parameter);
            let value = parser.convert(value, parser.builder.type_of(&place))?;
            Ok(Expr::assign(place, value, span))
        };
        let parameter = |definition: &Definition| definition.parameters.get(index).copied();
        if let Some(first) = parameter(&self.definitions[0])
            && self.definitions.iter().all(|definition| parameter(definition) == Some(first))
        {
            return assign(parser, first, argument);
        }
        let mut steps = Vec::new();
        let argument = parser.hold(argument, &mut steps);
        let assignment = self.choose(|definition| {
            let assignment =
                parameter(definition).and_then(|it| assign(parser, it, argument.clone()).ok());
            assignment.unwrap_or_else(|| Expr::raise(Error::TYPE_MISMATCH, Type::Unit, span))
        });
        Ok(then(steps, assignment))
    }

    /// Evaluates the case of the DEF in force.
    fn choose(&self, case: impl FnMut(&Definition) -> Expr) -> Expr {
        select(&self.latest, (1..).zip(self.definitions.iter().map(case)).collect())
    }
}

/// From FN up to the body, of which the `=` may be part.
fn heading(parser: &mut Parser) -> Parsed<(Name, Vec<VariableId>)> {
    parser.expect("FN")?;
    let name = function_name(parser)?;
    let mut parameters = Vec::new();
    if parser.grammar.calls == Calls::OneNumber {
        parser.expect("(")?;
        let parameter = numeric_name(parser)?;
        parameters.push(parser.builder.variable(&parameter.text, parameter.ty));
    } else if parser.take("(") {
        parameters.push(parameter(parser, &name)?);
        while parser.take(",") {
            parameters.push(parameter(parser, &name)?);
        }
    }
    if !parameters.is_empty() {
        parser.expect(")")?;
    }
    if !parser.grammar.calls.defers_equals() {
        parser.expect("=")?;
    }
    Ok((name, parameters))
}

fn parameter(parser: &mut Parser, function: &Name) -> Parsed<VariableId> {
    if !matches!(parser.grammar.calls, Calls::Any { has_locals: true, .. }) {
        return parser.simple_variable();
    }
    let name = parser.name()?;
    let variable = parser.hidden_variable(&format!("FN{} {}", function.text, name.text), name.ty);
    parser.definitions.locals.push((name, variable));
    Ok(variable)
}

/// The original looks at a body only when the function is called, so a fault in it waits until then.
fn body(parser: &mut Parser, ty: Type) -> Expr {
    parser.held.clear();
    let equals = if parser.grammar.calls.defers_equals() { parser.expect("=") } else { Ok(()) };
    let parsed = equals.and_then(|()| parser.typed(ty));
    let parsed = parsed.and_then(|body| parser.expect_end().after(&body).map(|()| body));
    let body = parsed.unwrap_or_else(|fault| parser.defer(*fault, ty));
    parser.skip_statement();
    // A function that calls itself must not lose the values that it holds.
    let held = std::mem::take(&mut parser.held);
    if held.is_empty() { body } else { body.preserving(held) }
}

fn function_name(parser: &mut Parser) -> Parsed<Name> {
    if parser.grammar.calls == Calls::OneNumber { numeric_name(parser) } else { parser.name() }
}

fn numeric_name(parser: &mut Parser) -> Parsed<Name> {
    let start = parser.at;
    let name = parser.name()?;
    if name.ty != Type::Text {
        return Ok(name);
    }
    let message = "a function of this dialect takes a number and gives a number";
    let problem = Diagnostic::new("type-mismatch", message, parser.since(start));
    Err(Fault::new(Error::TYPE_MISMATCH, problem))
}

fn latest(parser: &mut Parser, name: &Name) -> Place {
    Place::Variable(parser.hidden_variable(&format!("DEF FN{}", name.text), Type::Integer))
}

fn undefined(parser: &mut Parser, name: &Name, span: Span) -> Box<Fault> {
    let message = format!("no DEF defines FN{}", name.text);
    let mut fault =
        Fault::new(Error::UNDEFINED_FUNCTION, Diagnostic::new("undefined-function", message, span));
    if parser.grammar.calls == Calls::OneNumber {
        match parser.parenthesised().and_then(|argument| parser.convert(argument, Type::Single)) {
            Ok(argument) => fault.evaluated.push(argument),
            Err(earlier) => return earlier,
        }
    }
    fault
}
