//! Moves work that is the same on every turn of a loop to before the loop.
//!
//! What cannot fail moves from anywhere in the loop. What can, such as a subscript check, moves
//! only if it is the first thing that the loop does, so that errors keep their order.

use crate::graph::{Cfg, Loops};
use crate::{BlockId, Function, Instruction, Module, Op, Terminator};

pub(super) fn run(module: &mut Module) {
    let version = module.dialect.version;
    for function in &mut module.functions {
        let cfg = Cfg::of(function);
        let loops = Loops::busy(function, &cfg);
        let mut homes = vec![BlockId::ENTRY; function.types.len()];
        for &block in &cfg.order {
            function[block].parameters.iter().for_each(|value| homes[value.index()] = block);
            let mut is_first = true;
            for instruction in std::mem::take(&mut function[block].instructions) {
                let op = instruction.op;
                let is_ready = |place| {
                    instruction.operands.iter().all(|it| cfg.dominates(homes[it.index()], place))
                };
                let mut home = block;
                if is_movable(function, &instruction) && !op.can_warn(version) {
                    while let Some(outside) =
                        before_loop(home, &cfg, &loops).filter(|&it| is_ready(it))
                    {
                        let leads_here = matches!(&function[outside].terminator, Terminator::Jump(edge) if edge.target == block);
                        if !(op.can_run_early() || (is_first && leads_here)) {
                            break;
                        }
                        home = outside;
                    }
                }
                is_first &= home != block || !(op.can_fail() || op.writes());
                homes[instruction.result.index()] = home;
                function[home].instructions.push(instruction);
            }
        }
    }
}

fn is_movable(function: &Function, instruction: &Instruction) -> bool {
    let operand = instruction.operands.first().map(|&operand| function.type_of(operand));
    let op = instruction.op;
    !op.reads(operand) && !matches!(op, Op::DeferredCheck(_))
}

/// The block that comes before the innermost loop around `block`, on every path to `block`.
fn before_loop(block: BlockId, cfg: &Cfg, loops: &Loops) -> Option<BlockId> {
    let outside = cfg.dominator(loops.header(block)?);
    (cfg.dominates(outside, block) && loops.depth(outside) < loops.depth(block)).then_some(outside)
}
