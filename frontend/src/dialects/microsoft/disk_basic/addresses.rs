//! VARPTR. A variable or array whose address is asked for is kept in the emulated machine's memory,
//! in the original's form, so that PEEK, POKE and 8080 code share it with the program.

use super::rewrite::{self, Symbol};
use crate::dialects::microsoft::parser::arithmetic::offset;
use crate::dialects::microsoft::parser::{Fault, Parsed, Parser};
use crate::program::{
    self, Error, Expr, ExprKind, Operator, Place, Program, StatementKind, Type, Value, VariableId,
};
use crate::{Diagnostic, Span};
use basicc_runtime::dialects::microsoft::disk_basic::memory;
use basicc_runtime::{Routine, Text, machine};
use std::collections::HashMap;
use std::ops::Range;

/// Where they are kept: from about where the original's variables start, to below the addresses
/// that programs favour for their own code.
const ROOM: Range<i32> = 0x5600..0x7000;

/// Until addresses are allotted, a VARPTR is a read of its operand and then of this hidden variable.
const WANTED: &str = "VARPTR";

/// VARPTR.
pub fn varptr(parser: &mut Parser) -> Parsed<Expr> {
    parser.expect("(")?;
    let address = address_of_next(parser)?;
    parser.expect(")").map(|()| address)
}

/// The address of the variable or element that comes next.
pub fn address_of_next(parser: &mut Parser) -> Parsed<Expr> {
    let start = parser.at;
    let (place, span) = (parser.place()?, parser.since(start));
    let is_out_of_reach = match place {
        Place::Variable(variable) => parser.definitions.parameters.contains(&variable),
        Place::Element(..) | Place::Flat(..) => parser.builder.type_of(&place) == Type::Text,
    };
    if is_out_of_reach {
        let message = "VARPTR cannot reach an array of strings or a function's parameter";
        return Err(Fault::new(
            Error::ILLEGAL_ARGUMENT,
            Diagnostic::new("unsupported", message, span),
        ));
    }
    let marker = Place::Variable(parser.hidden_variable(WANTED, Type::Integer));
    let steps = [parser.builder.load(place, span), parser.builder.load(marker, span)];
    Ok(Expr::sequence(steps, span))
}

/// Clears the variables that are kept in memory, if there may be any.
pub fn clear(parser: &mut Parser) {
    if takes_addresses(parser) && is_memory_seen(parser) {
        parser.builder.evaluate(clearing(ROOM, parser.span()));
    }
}

/// Gives addresses to what VARPTR names, and makes every use of those go to memory.
pub fn move_into_memory(parser: &mut Parser) {
    if !takes_addresses(parser) {
        return;
    }
    let marker = parser.hidden_variable(WANTED, Type::Integer);
    let (is_seen, is_at_prompt) = (is_memory_seen(parser), parser.is_at_prompt());
    let runs_code = ["USR", "CALL"].iter().any(|word| parser.mentions(word));
    let program = parser.builder.program();
    let homes = allot(program, marker);
    let address =
        |place: &Place, ty, span| Some(address(place, homes.get(&Symbol::of(place))?, ty, span));
    rewrite::program(program, &mut |expr| {
        let found = wanted(expr, marker).and_then(|(place, ty)| address(place, ty, expr.span));
        if let Some(found) = found {
            *expr = found;
        }
    });
    if !is_seen {
        return;
    }
    // If only their own names can change them, they are read as other variables are.
    let is_copy = !(is_at_prompt || runs_code || can_poke_room(program));
    let (first, mut pins) = (program.variables.len(), 0);
    rewrite::program(program, &mut |expr| {
        let moved = match &expr.kind {
            ExprKind::Load(_) if is_copy => None,
            ExprKind::Assign(place, value) if is_copy && homes.contains_key(&Symbol::of(place)) => {
                let (span, ty) = (expr.span, value.ty);
                let (target, pinned) = pin(place, first + pins);
                pins += place.subscripts().len();
                let stored = Expr::new(ExprKind::Load(pinned.clone()), ty, span);
                let assignment = Expr::assign(target, (**value).clone(), span);
                address(&pinned, ty, span)
                    .map(|at| Expr::sequence([assignment, store(at, stored)], span))
            }
            ExprKind::Load(place) => address(place, expr.ty, expr.span).map(|at| load(at, expr.ty)),
            ExprKind::Assign(place, value) => {
                address(place, value.ty, expr.span).map(|at| store(at, (**value).clone()))
            }
            _ => None,
        };
        if let Some(moved) = moved {
            *expr = moved;
        }
    });
    let pin = program::Symbol { name: "subscript".into(), ty: Type::Integer, hidden: true };
    program.variables.resize(first + pins, pin);
    for statement in &mut program.statements {
        if let StatementKind::Dim(array, bounds) = &mut statement.kind
            && let Some(home) = homes.get(&Symbol::Array(*array))
        {
            let steps = [clearing(home.clone(), statement.span), bounds[0].clone()];
            bounds[0] = Expr::sequence(steps, statement.span);
        }
    }
}

fn takes_addresses(parser: &Parser) -> bool {
    parser.mentions("VARPTR") || parser.mentions("CALL")
}

/// Whether anything but the variables' own names can reach the memory.
fn is_memory_seen(parser: &Parser) -> bool {
    parser.is_at_prompt()
        || ["PEEK", "POKE", "USR", "CALL"].iter().any(|word| parser.mentions(word))
}

fn can_poke_room(program: &mut Program) -> bool {
    let mut found = false;
    rewrite::program(program, &mut |expr| {
        if let ExprKind::Call(routine, arguments) = &expr.kind
            && **routine == machine::POKE
        {
            found |= constant_address(&arguments[0]).is_none_or(|it| ROOM.contains(&it.into()));
        }
    });
    found
}

fn constant_address(address: &Expr) -> Option<u16> {
    match &address.kind {
        ExprKind::Constant(Value::Integer(address)) => Some(*address as u16),
        ExprKind::Constant(Value::Single(address)) => Some(address.to_f64().floor() as i32 as u16),
        ExprKind::Bounded(inner, ..) => constant_address(inner),
        _ => None,
    }
}

/// A place that notes its subscripts in the variables from `first` on, and the same place by those.
fn pin(place: &Place, first: usize) -> (Place, Place) {
    let (mut noting, mut noted) = (place.clone(), place.clone());
    for (index, pair) in subscripts(&mut noting).iter_mut().zip(subscripts(&mut noted)).enumerate()
    {
        let (variable, span) = (Place::Variable(VariableId((first + index) as u32)), pair.0.span);
        *pair.1 = Expr::new(ExprKind::Load(variable.clone()), Type::Integer, span);
        *pair.0 =
            Expr::sequence([Expr::assign(variable, pair.0.clone(), span), pair.1.clone()], span);
    }
    (noting, noted)
}

fn subscripts(place: &mut Place) -> &mut [Expr] {
    match place {
        Place::Variable(_) => &mut [],
        Place::Element(_, subscripts) => subscripts,
        Place::Flat(_, ordinal) => std::slice::from_mut(ordinal),
    }
}

/// What an expression asks for the address of, if it is a VARPTR.
fn wanted(expr: &Expr, marker: VariableId) -> Option<(&Place, Type)> {
    let ExprKind::Sequence(steps) = &expr.kind else { return None };
    let [Expr { kind: ExprKind::Load(place), ty, .. }, last] = &steps[..] else { return None };
    matches!(last.kind, ExprKind::Load(Place::Variable(variable)) if variable == marker)
        .then_some((place, *ty))
}

/// Each variable gets the room that it needs, and the arrays share the rest equally.
fn allot(program: &mut Program, marker: VariableId) -> HashMap<Symbol, Range<i32>> {
    let mut symbols = Vec::new();
    rewrite::program(program, &mut |expr| {
        let symbol = wanted(expr, marker).map(|(place, ty)| (Symbol::of(place), ty));
        symbols.extend(symbol.filter(|symbol| !symbols.contains(symbol)));
    });
    symbols.sort_by_key(|(symbol, _)| matches!(symbol, Symbol::Array(_)));
    let (mut homes, mut next) = (HashMap::new(), ROOM.start);
    for (index, &(symbol, ty)) in symbols.iter().enumerate() {
        let share = (ROOM.end - next) / (symbols.len() - index) as i32;
        let end = ROOM.end.min(next + if let Symbol::Array(_) = symbol { share } else { size(ty) });
        homes.insert(symbol, std::mem::replace(&mut next, end)..end);
    }
    homes
}

/// What has no room is out of memory.
fn address(place: &Place, home: &Range<i32>, ty: Type, span: Span) -> Expr {
    let ordinal = match place {
        Place::Variable(_) => Expr::integer(0, span),
        Place::Flat(_, ordinal) => (**ordinal).clone(),
        Place::Element(array, subscripts) => {
            Expr::new(ExprKind::Ordinal(*array, subscripts.clone()), Type::Integer, span)
        }
    };
    let ordinal = match home.len() as i32 / size(ty) {
        0 => Expr::raise(Error::OUT_OF_MEMORY, Type::Integer, span),
        count => ordinal.bounded(0..=count - 1, Error::OUT_OF_MEMORY),
    };
    let distance =
        Expr::operate(Operator::Multiply, [ordinal, Expr::integer(size(ty), span)], span);
    offset(distance, home.start)
}

fn size(ty: Type) -> i32 {
    match ty {
        Type::Integer => 2,
        Type::Single => 4,
        Type::Double => 8,
        _ => i32::from(memory::DESCRIPTOR) + Text::CAPACITY as i32,
    }
}

fn load(address: Expr, ty: Type) -> Expr {
    let (span, [load, _]) = (address.span, accessors(ty));
    Expr::call(load, [address], span)
}

fn store(address: Expr, value: Expr) -> Expr {
    let (span, [_, store]) = (address.span, accessors(value.ty));
    Expr::call(store, [address, value], span)
}

fn accessors(ty: Type) -> [&'static Routine; 2] {
    match ty {
        Type::Integer => [&memory::LOAD_INTEGER, &memory::STORE_INTEGER],
        Type::Single => [&memory::LOAD_SINGLE, &memory::STORE_SINGLE],
        Type::Double => [&memory::LOAD_DOUBLE, &memory::STORE_DOUBLE],
        _ => [&memory::LOAD_TEXT, &memory::STORE_TEXT],
    }
}

fn clearing(bytes: Range<i32>, span: Span) -> Expr {
    Expr::call(
        &memory::CLEAR,
        [bytes.start, bytes.len() as i32].map(|n| Expr::integer(n, span)),
        span,
    )
}
