//! FOR and NEXT.

use super::arithmetic::{compare, constant, single};
use super::{After, Fault, Parsed, Parser};
use crate::program::{
    Error, Expr, ExprKind, Loop, Operator, Place, Relation, StatementKind, Type, Value, VariableId,
};
use crate::{Diagnostic, Span};
use basicc_numbers::mbf::Single;

/// FOR.
pub fn begin(parser: &mut Parser) -> Parsed<()> {
    let start = parser.at;
    let variable = parser.simple_variable()?;
    let (counter, span) = (Place::Variable(variable), parser.since(start));
    parser.create(variable);
    parser.assign_expression(counter.clone())?;
    if !matches!(parser.builder.type_of(&counter), Type::Integer | Type::Single) {
        let problem = Diagnostic::new("type-mismatch", "FOR cannot count with this type", span);
        return Err(Fault::new(Error::TYPE_MISMATCH, problem));
    }
    range(parser, variable, counter)
}

/// The rest of FOR, from TO on, for the loop that NEXT knows by `variable`.
pub fn range(parser: &mut Parser, variable: VariableId, counter: Place) -> Parsed<()> {
    let ty = parser.builder.type_of(&counter);
    let parts = limit_and_step(parser, ty);
    let is_plain = |part: &Expr| {
        matches!(part.kind, ExprKind::Constant(_) | ExprKind::Load(Place::Variable(_)))
    };
    if parser.mentions("ERROR") && !parts.as_ref().is_ok_and(|parts| parts.iter().all(is_plain)) {
        abandon(parser, variable);
    }
    let [limit, step] = parts?;
    let again = advance(parser, counter, &step);
    parser.push(StatementKind::For(Box::new(Loop { variable, limit, step, again })));
    Ok(())
}

/// TO and its limit, and the step.
pub fn limit_and_step(parser: &mut Parser, ty: Type) -> Parsed<[Expr; 2]> {
    parser.expect("TO")?;
    let limit = parser.typed(ty)?;
    let step = match parser.take("STEP") {
        true => parser.typed(ty).after(&limit)?,
        false => parser.convert(Expr::single(Single::ONE, parser.span()), ty)?,
    };
    Ok([limit, step])
}

/// Drops any loop that `variable` has, by one that ends at once. FOR does that before it evaluates
/// its limit, which shows if the error of a limit is trapped.
pub fn abandon(parser: &mut Parser, variable: VariableId) {
    let [limit, step, again] = [0; 3].map(|zero| Expr::integer(zero, parser.span()));
    parser.push(StatementKind::For(Box::new(Loop { variable, limit, step, again })));
    parser.push(StatementKind::Next(Some(variable)));
}

/// Whether a loop goes on. It ends when the sign of the counter less the limit is that of the step.
pub fn goes_on(value: &Expr, limit: &Expr, step: &Expr, span: Span) -> Expr {
    let [upward, downward, still] =
        [Relation::LessOrEqual, Relation::GreaterOrEqual, Relation::NotEqual]
            .map(|relation| compare(relation, value.clone(), limit.clone()));
    let zero = Expr::constant(Value::zero(step.ty), span);
    let step_is = |relation| compare(relation, step.clone(), zero.clone());
    match known(step) {
        Some(step) if step > 0.0 => upward,
        Some(step) if step < 0.0 => downward,
        Some(_) => still,
        None => {
            let not_upward = Expr::choose(step_is(Relation::Less), downward, still, span);
            Expr::choose(step_is(Relation::Greater), upward, not_upward, span)
        }
    }
}

/// The value of an Integer or Single constant.
pub fn known(number: &Expr) -> Option<f64> {
    match number.kind {
        ExprKind::Constant(Value::Integer(value)) => Some(value.into()),
        _ => constant(number).map(Single::to_f64),
    }
}

/// What NEXT does.
pub fn advance(parser: &Parser, counter: Place, step: &Expr) -> Expr {
    let (ty, span) = (step.ty, parser.span());
    let step = known(step).map_or(Expr::new(ExprKind::LoopStep, ty, span), |_| step.clone());
    let value = parser.builder.load(counter.clone(), span);
    let mut sum = Expr::operate(Operator::Add, [value.clone(), step.clone()], span);
    if ty == Type::Integer {
        sum = (parser.grammar.arithmetic.convert)(single(sum), ty);
    }
    let mut repeats = goes_on(&value, &Expr::new(ExprKind::LoopLimit, ty, span), &step, span);
    if let Some(trace) = parser.trace(parser.listed().number) {
        let traced = Expr::sequence([trace, Expr::integer(-1, span)], span);
        repeats = Expr::choose(repeats, traced, Expr::integer(0, span), span);
    }
    Expr::sequence([Expr::assign(counter, sum, span), repeats], span)
}

/// NEXT, with any number of variables.
pub fn next(parser: &mut Parser) -> Parsed<()> {
    if parser.at_end() {
        parser.push(StatementKind::Next(None));
        return Ok(());
    }
    parser.list(|parser| {
        let start = parser.at;
        let place = parser.place()?;
        let Place::Variable(variable) = place else {
            let message = "an element of an array cannot be a loop's variable";
            let problem = Diagnostic::new("next-without-for", message, parser.since(start));
            return Err(Fault::new(Error::NEXT_WITHOUT_FOR, problem)).after_place(&place);
        };
        parser.push(StatementKind::Next(Some(variable)));
        Ok(())
    })
}
