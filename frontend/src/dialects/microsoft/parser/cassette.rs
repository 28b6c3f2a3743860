//! CSAVE and CLOAD in the typed program.

use crate::program::{
    ArrayId, Builder, Error, Expr, ExprKind, Operator, Place, Relation, StatementKind, Stop, Type,
};
use crate::tokens::crunch;
use crate::{Listing, Span};
use basicc_runtime::{Routine, machine};

/// Adds `CSAVE name`.
pub fn save_program(builder: &mut Builder, listing: &Listing, name: Expr) {
    attach_record(builder, listing);
    call(builder, &machine::SAVE_PROGRAM, name);
}

/// Adds `CLOAD name`, or to `verify`, `CLOAD? name`. Either ends the run.
pub fn load_program(builder: &mut Builder, listing: &Listing, name: Expr, verify: bool) {
    let span = name.span;
    if verify {
        attach_record(builder, listing);
    }
    call(builder, if verify { &machine::VERIFY_PROGRAM } else { &machine::LOAD_PROGRAM }, name);
    builder.push(StatementKind::Finish(Stop::End), span);
}

/// Adds `CSAVE*array`.
pub fn save_array(builder: &mut Builder, array: ArrayId, span: Span) {
    each_element(builder, array, &machine::BEGIN_ARRAY, span, |builder, element, (record, _)| {
        Expr::call(record, [builder.load(element, span)], span)
    });
}

/// Adds `CLOAD*array`.
pub fn load_array(builder: &mut Builder, array: ArrayId, span: Span) {
    each_element(builder, array, &machine::FIND_ARRAY, span, |_, element, (_, play)| {
        Expr::assign(element, Expr::call(play, [], span), span)
    });
}

fn attach_record(builder: &mut Builder, listing: &Listing) {
    let program = builder.program();
    if program.image.resources.iter().all(|(name, _)| name != machine::RECORD_RESOURCE) {
        let record = program.dialect.tape.and_then(|format| crunch::record(listing, format));
        program.image.resources.push((machine::RECORD_RESOURCE.into(), record.unwrap_or_default()));
    }
}

fn call(builder: &mut Builder, routine: &'static Routine, name: Expr) {
    let span = name.span;
    builder.evaluate(Expr::call(routine, [name], span));
}

/// The routines that record and play one element.
type Transfers = (&'static Routine, &'static Routine);

/// Adds a call of `start`, and then a loop that evaluates `transfer` for each element.
fn each_element(
    builder: &mut Builder,
    array: ArrayId,
    start: &'static Routine,
    span: Span,
    transfer: impl FnOnce(&Builder, Place, Transfers) -> Expr,
) {
    let (width, transfers) = match builder.program().arrays[array.index()].ty {
        Type::Integer => (2, (&machine::RECORD_INTEGER, &machine::PLAY_INTEGER)),
        Type::Single => (4, (&machine::RECORD_SINGLE, &machine::PLAY_SINGLE)),
        Type::Double => (8, (&machine::RECORD_DOUBLE, &machine::PLAY_DOUBLE)),
        _ => return builder.evaluate(Expr::raise(Error::TYPE_MISMATCH, Type::Unit, span)),
    };
    let count = Expr::new(ExprKind::Count(array), Type::Integer, span);
    let counter = Place::Variable(builder.hidden_variable("element", Type::Integer));
    let ordinal = builder.load(counter.clone(), span);
    builder.evaluate(count.clone().bounded(1..=i32::MAX, Error::ILLEGAL_ARGUMENT));
    let name = Expr::text(builder.program().arrays[array.index()].name.as_bytes(), span);
    let shape = [name, count.clone(), Expr::integer(width, span)];
    builder.evaluate(Expr::call(&machine::NAME_ARRAY, shape, span));
    builder.evaluate(Expr::call(start, [], span));
    builder.evaluate(Expr::assign(counter.clone(), Expr::integer(0, span), span));

    let again = builder.here();
    builder.evaluate(transfer(builder, Place::Flat(array, Box::new(ordinal.clone())), transfers));
    let next = Expr::operate(Operator::Add, [ordinal.clone(), Expr::integer(1, span)], span);
    builder.evaluate(Expr::assign(counter, next, span));
    let is_done =
        Expr::operate(Operator::Compare(Relation::GreaterOrEqual), [ordinal, count], span);
    builder.push(StatementKind::GotoUnless(is_done, again), span);
}
