//! Removes the checks that cannot fail, and defers those that a later one implies.
//!
//! A subscript is checked twice, for a negative value and against its array's bound, because the
//! errors differ. Deferring the first leaves one comparison on the path that succeeds.

use crate::analysis::{FunctionRanges, Range};
use crate::{Function, Instruction, Op};

/// How far ahead to look for the check that implies another.
const REACH: usize = 24;

pub(super) fn remove_and_defer(function: &mut Function, ranges: &FunctionRanges) {
    for block in &mut function.blocks {
        block.instructions.retain(|instruction| {
            bounds(instruction, ranges)
                .is_none_or(|[value, low, high]| !value.is_within(low.high, high.low))
        });
        for index in 0..block.instructions.len() {
            let [check, later @ ..] = &mut block.instructions[index..] else { continue };
            if let Op::Check(error) = check.op
                && is_implied(check, later, ranges)
            {
                check.op = Op::DeferredCheck(error);
            }
        }
    }
}

/// Whether the next check of the same value implies `check`, and comes before anything can show
/// that it was skipped.
fn is_implied(check: &Instruction, later: &[Instruction], ranges: &FunctionRanges) -> bool {
    let Some([_, low, high]) = bounds(check, ranges) else { return false };
    let mut unseen = later.iter().take(REACH).take_while(|it| it.op.lets_checks_wait());
    let next =
        unseen.find(|it| matches!(it.op, Op::Check(_)) && it.operands[0] == check.operands[0]);
    next.and_then(|next| bounds(next, ranges)).is_some_and(|[value, next_low, next_high]| {
        // If `check` pins the value down, the next check will be of a constant.
        value.single_value().is_none() && next_low.low >= low.high && next_high.high <= high.low
    })
}

/// The ranges of a check's value and bounds.
fn bounds(instruction: &Instruction, ranges: &FunctionRanges) -> Option<[Range; 3]> {
    matches!(instruction.op, Op::Check(_)).then(|| ranges.operands(instruction).try_into().ok())?
}
