//! The ranges of tagged numbers, as the integers that hold them. A box is far above every limit.

use super::Range;
use super::transfer::transfer;
use crate::{Format, Machine, Op, Operation, Tagged, Type};

/// Every tagged number of a format.
pub(super) fn any(format: Format) -> Range {
    Range::integers(-format.whole_limit() as f64, f64::MAX)
}

/// Whether no member of a range is boxed.
pub(crate) fn is_plain(format: Format, range: Range) -> bool {
    range.high <= format.whole_limit() as f64
}

/// The range of an operation's result.
pub(super) fn result(tagged: Tagged, operands: &[Range]) -> Range {
    if let Some((_, range)) = on_integers(tagged, operands) {
        return range;
    }
    match tagged.operation {
        Operation::Order | Operation::Excess | Operation::Shortfall => Range::any(Type::Integer),
        Operation::ToInteger => {
            let (low, high) = tagged.format.routine(Operation::ToInteger).range;
            Range::integers(low, high)
        }
        _ => any(tagged.format),
    }
}

/// The operation on machine integers that is sure to give the same, and the range of its result.
pub(crate) fn on_integers(tagged: Tagged, operands: &[Range]) -> Option<(Op, Range)> {
    let Tagged { format, operation, .. } = tagged;
    let limit = format.whole_limit() as f64;
    operands.iter().all(|&range| is_plain(format, range)).then_some(())?;
    // Widening can take a bound below what a tagged number can be.
    let operands: Vec<_> = operands.iter().map(|range| range.limited(-limit, limit)).collect();
    let can_divide =
        || operands[0].is_within(0.0, format.resolution() as f64) && operands[1].low >= 1.0;
    let op = match operation {
        Operation::Add => Op::Machine(Machine::Add),
        Operation::Subtract | Operation::Order => Op::Machine(Machine::Subtract),
        Operation::Multiply => Op::Machine(Machine::Multiply),
        Operation::Divide if can_divide() => Op::Machine(Machine::Divide),
        Operation::Excess if can_divide() => Op::Machine(Machine::Remainder),
        // MicroWorld's negative zero is a number of its own.
        Operation::Negate if !operands[0].has_zero() => Op::Negate,
        Operation::Absolute => Op::Absolute,
        Operation::Sign => Op::Sign,
        Operation::Floor => return Some((Op::Reinterpret, operands[0])),
        Operation::ToInteger => {
            let (low, high) = format.routine(operation).range;
            return operands[0].is_within(low, high).then_some((Op::Reinterpret, operands[0]));
        }
        _ => return None,
    };
    let range = transfer(op, &operands, false, Type::Integer);
    (operation == Operation::Order || range.size() <= limit).then_some((op, range))
}
