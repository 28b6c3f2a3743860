//! The range of an operation's result, from those of its operands.

use super::range::power_of_two;
use super::{Range, tagged};
use crate::{Arithmetic, Guards, Machine, Op, Operation, Relation, Type};
use basicc_runtime::Text;
use basicc_runtime::dialects::microsoft::functions::RND;
use std::cmp::Ordering;

/// Results of a size between these are free of the original's quirks.
const SAFE: (f64, f64) = (power_of_two(-120), power_of_two(120));
/// More than rounding can change a result by.
const SLACK: f64 = 1.0 + power_of_two(-22);

/// More than [`Op::Nearest`] moves a number by.
pub(super) const ROUNDING_REACH: f64 = 0.5 * SLACK;

/// The range of an operation that does not read memory. `squares` says that its two operands are
/// the same value.
pub(super) fn transfer(op: Op, operands: &[Range], squares: bool, ty: Type) -> Range {
    match (op, operands) {
        (Op::Constant(bits), _) if ty == Type::Integer => Range::exactly(bits as i64 as f64),
        (Op::Constant(bits), _) if ty == Type::Single => Range::exactly(f64::from_bits(bits)),
        (Op::Machine(operation), &[a, b]) => machine(operation, a, b),
        (Op::Float(Arithmetic::Multiply, _), &[a, _]) if squares => product(size(a), size(a)),
        (Op::Float(Arithmetic::Multiply, _), &[a, b]) => product(a, b),
        (Op::Float(Arithmetic::Add, _), &[a, b]) => sum(a, b),
        (Op::Float(Arithmetic::Subtract, _), &[a, b]) => sum(a, b.negated()),
        (Op::Float(Arithmetic::Divide, _), &[a, b]) => quotient(a, b),
        (Op::Negate, &[a]) => a.negated(),
        (Op::Absolute, &[a]) => size(a),
        (Op::Sign, &[a]) => Range::integers(sign(a.low), sign(a.high)),
        (Op::Floor | Op::ToWhole(_), &[a]) => Range::integers(a.low.floor(), a.high.floor()),
        (Op::Nearest, &[a]) if a.whole => a,
        (Op::Nearest, &[a]) => Range::integers(a.low - ROUNDING_REACH, a.high + ROUNDING_REACH),
        (Op::ToSingle(_), &[a]) => a,
        (Op::Compare(relation), &[a, b]) => comparison(relation, a, b),
        (Op::Length, _) => Range::integers(0.0, Text::CAPACITY as f64),
        (Op::FirstCode, _) => Range::integers(0.0, u8::MAX.into()),
        (Op::Tagged(operation), _) => tagged::result(operation, operands),
        (Op::Tag(format), _) => tagged::any(format),
        (Op::Inline(_, Operation::Order, _), _) => Range::any(ty),
        (Op::Call(routine), _) if *routine == RND => Range::new(0.0, 1.0, power_of_two(-32), false),
        (Op::Call(routine) | Op::Pure(routine) | Op::Inline(.., routine), _) => {
            Range::any(ty).limited(routine.range.0, routine.range.1)
        }
        _ => Range::any(ty),
    }
}

/// The `usual` range of an operation, with what a dialect that saturates gives in place of an error.
pub(super) fn saturated(arithmetic: Arithmetic, a: Range, b: Range, usual: Range) -> Range {
    const GREATEST: f64 = power_of_two(127) - power_of_two(103);
    if !guards(arithmetic, a, b).range {
        return usual;
    }
    let is_quotient = arithmetic == Arithmetic::Divide;
    let ends = [
        (GREATEST, usual.high >= GREATEST || is_quotient),
        (-GREATEST, usual.low <= -GREATEST || is_quotient && a.low < 0.0),
    ];
    ends.into_iter().filter(|end| end.1).map(|end| Range::exactly(end.0)).fold(usual, Range::join)
}

/// The guards that an operation needs on such operands.
pub(crate) fn guards(arithmetic: Arithmetic, a: Range, b: Range) -> Guards {
    let is_safe = |least: f64, most: f64| least >= SAFE.0 && most <= SAFE.1;
    let scales = |factor: Range| factor.single_value().is_some_and(|it| it.to_bits() << 12 == 0);
    match arithmetic {
        Arithmetic::Subtract => guards(Arithmetic::Add, a, b.negated()),
        Arithmetic::Add => {
            let exact = a.whole && b.whole && a.is_small() && b.is_small();
            let cancels = !have_same_sign(a, b);
            // What is far from both ends cannot move another number across either.
            let can_overflow = a.size().min(b.size()) > power_of_two(90);
            let can_underflow = cancels && a.least.max(b.least) < power_of_two(-90);
            Guards {
                rounding: !(exact && sum(a, b).is_small()),
                cancellation: cancels && !exact,
                range: can_overflow || can_underflow,
            }
        }
        Arithmetic::Multiply => Guards {
            rounding: !scales(a) && !scales(b),
            cancellation: false,
            range: !is_safe(a.least * b.least, a.size() * b.size()),
        },
        Arithmetic::Divide => Guards {
            rounding: !scales(b),
            cancellation: false,
            range: b.has_zero() || !is_safe(a.least / b.size(), a.size() / b.least),
        },
    }
}

fn have_same_sign(a: Range, b: Range) -> bool {
    (a.low >= 0.0 && b.low >= 0.0) || (a.high <= 0.0 && b.high <= 0.0)
}

fn sum(a: Range, b: Range) -> Range {
    let least = a.least.min(b.least) * if have_same_sign(a, b) { 1.0 } else { power_of_two(-25) };
    rounded(a.low + b.low, a.high + b.high, least, a.whole && b.whole)
}

fn product(a: Range, b: Range) -> Range {
    let (low, high) = corners(a, b, |a, b| a * b);
    let result = rounded(low, high, a.least * b.least, a.whole && b.whole);
    if result.least < SAFE.0 { result.join(Range::exactly(0.0)) } else { result }
}

fn quotient(a: Range, b: Range) -> Range {
    let (least, most) = (a.least / b.size(), a.size() / b.least);
    let is_safe = least >= SAFE.0 && most <= SAFE.1;
    if is_safe && !b.has_zero() {
        let (low, high) = corners(a, b, |a, b| a / b);
        return rounded(low, high, least, false);
    }
    // Near the ends the exponent can wrap, which leaves only the sign.
    let (least, most) = if is_safe { (least, most) } else { (0.0, f64::MAX) };
    let low = if have_same_sign(a, b) { 0.0 } else { -most };
    let high = if have_same_sign(a, b.negated()) { 0.0 } else { most };
    rounded(low, high, least, false)
}

/// The range of results whose exact values lie in these bounds.
fn rounded(low: f64, high: f64, least: f64, whole: bool) -> Range {
    let upper = |bound: f64| match bound {
        _ if whole && Range::exactly(bound).is_small() => bound,
        // A tiny result can underflow to zero.
        _ if bound < 0.0 && bound > -SAFE.0 => 0.0,
        _ if bound < 0.0 => bound / SLACK,
        _ => bound * SLACK,
    };
    Range::new(-upper(-low), upper(high), least / SLACK, whole)
}

fn machine(operation: Machine, a: Range, b: Range) -> Range {
    // The least power of two whose two's complement range holds both operands.
    let reach = (a.high.max(b.high) + 1.0).max(-a.low.min(b.low)).max(1.0).log2().ceil().exp2();
    let (low, high) = match operation {
        Machine::Add => (a.low + b.low, a.high + b.high),
        Machine::Subtract => (a.low - b.high, a.high - b.low),
        Machine::Multiply => corners(a, b, |a, b| a * b),
        Machine::Minimum => (a.low.min(b.low), a.high.min(b.high)),
        Machine::Divide if !b.has_zero() => corners(a, b, |a, b| (a / b).trunc()),
        Machine::Divide if a.low >= 0.0 && b.low >= 0.0 => (0.0, a.high),
        Machine::Divide => (-a.size(), a.size()),
        Machine::Remainder | Machine::Modulo => {
            let most = (b.size() - 1.0).max(0.0);
            (a.low.clamp(-most, 0.0), a.high.clamp(0.0, most))
        }
        Machine::And if a.low >= 0.0 || b.low >= 0.0 => {
            let masks = [a, b].into_iter().filter(|operand| operand.low >= 0.0);
            (0.0, masks.map(|mask| mask.high).fold(f64::MAX, f64::min))
        }
        Machine::Or | Machine::Xor if a.low >= 0.0 && b.low >= 0.0 => (0.0, reach - 1.0),
        Machine::And | Machine::Or | Machine::Xor => (-reach, reach - 1.0),
    };
    let result = Range::integers(low, high);
    // Beyond this an `f64` no longer follows the integers, and soon they wrap.
    if result.size() < power_of_two(48) { result } else { Range::any(Type::Integer) }
}

fn comparison(relation: Relation, a: Range, b: Range) -> Range {
    let possible = [
        (Ordering::Less, a.low < b.high),
        (Ordering::Equal, a.low <= b.high && b.low <= a.high),
        (Ordering::Greater, a.high > b.low),
    ];
    let can_be = |truth| possible.iter().any(|&(it, can)| can && relation.holds(it) == truth);
    Range::integers(if can_be(true) { -1.0 } else { 0.0 }, if can_be(false) { 0.0 } else { -1.0 })
}

fn size(a: Range) -> Range {
    Range::new(a.low.max(-a.high).max(0.0), a.size(), a.least, a.whole)
}

fn sign(number: f64) -> f64 {
    if number == 0.0 { 0.0 } else { number.signum() }
}

fn corners(a: Range, b: Range, apply: impl Fn(f64, f64) -> f64) -> (f64, f64) {
    let all = [(a.low, b.low), (a.low, b.high), (a.high, b.low), (a.high, b.high)];
    let results = all.into_iter().map(|(a, b)| apply(a, b));
    results.fold((f64::MAX, f64::MIN), |(low, high), it| (low.min(it), high.max(it)))
}
