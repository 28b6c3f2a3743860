//! Removes stores that nothing can read. Besides saving the store, this keeps a variable's passing
//! use, as a function's parameter for instance, from spoiling its range in memory.

use crate::analysis::Liveness;
use crate::graph::Cfg;
use crate::{Module, Op};

pub(super) fn run(module: &mut Module) {
    let cfg = Cfg::of(&module.functions[0]);
    let liveness = Liveness::with_errors(module, &cfg);
    let function = &mut module.functions[0];
    for block in cfg.order {
        let mut live = liveness.after(function, block);
        let instructions = &mut function[block].instructions;
        instructions.reverse();
        instructions.retain(|instruction| {
            let is_dead = matches!(instruction.op, Op::Store(id) if !live[id.index()]);
            liveness.step_back(&mut live, instruction.op);
            !is_dead
        });
        instructions.reverse();
    }
}
