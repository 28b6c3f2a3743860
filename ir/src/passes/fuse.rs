//! Drops the overflow test of a whole that is checked before anything else uses it, as in `A(I+1)`.
//!
//! A machine result that passes the check is small, and so is right. One that fails would have
//! failed had it been rounded, unless a large term cancels: so one term must be a modest constant.

use crate::analysis::Definitions;
use crate::{Machine, Module, Op, WHOLE_LIMIT};
use rustc_hash::FxHashSet;

pub(super) fn run(module: &mut Module) {
    for function in &mut module.functions {
        let definitions = Definitions::of(function);
        let is_modest =
            |value| definitions.integer(value).is_some_and(|it| it.abs() < WHOLE_LIMIT / 2);
        for block in &mut function.blocks {
            // The values whose next use is such a check.
            let mut checked = FxHashSet::default();
            for instruction in block.instructions.iter_mut().rev() {
                if let Op::Whole(arithmetic, proved) = instruction.op
                    && let Some(machine) = arithmetic.on_integers()
                    && proved.harmless
                    && (machine == Machine::Multiply
                        || instruction.operands.iter().copied().any(is_modest))
                    && checked.contains(&instruction.result)
                {
                    instruction.op = Op::Machine(machine);
                }
                instruction.operands.iter().for_each(|operand| _ = checked.remove(operand));
                if let Op::Check(_) | Op::DeferredCheck(_) = instruction.op
                    && instruction.operands[1..].iter().copied().all(is_modest)
                {
                    checked.insert(instruction.operands[0]);
                }
            }
        }
    }
}
