//! Estimates how often each block runs, by the loops around it that do not wait for input.
//!
//! Code generation lays the hotter side of a branch out first. In a large program it also compiles
//! the arithmetic of cold blocks as calls, for a smaller executable and a quicker compiler.

use crate::graph::{Cfg, Loops};
use crate::{Module, Op};
use basicc_runtime::dialects::scelbal::arrays::SPLICE;

/// Up to this many instructions, a program has no cold blocks.
const SMALL: usize = 1500;
/// A loop of more instructions than this is cold too. It would not fit the processor's caches, and
/// is mostly an illusion: any RETURN seems able to go back to any GOSUB of its subroutine.
const HUGE: usize = 20_000;

pub(super) fn run(module: &mut Module) {
    let function = &mut module.functions[0];
    let cfg = Cfg::of(function);
    let loops = Loops::busy(function, &cfg);
    let least = u32::from(function.instructions().count() <= SMALL);
    let hot = loops.largest(HUGE, |block| function[block].instructions.len());
    function.blocks.iter_mut().for_each(|block| block.heat = least);
    hot.into_iter().flatten().for_each(|block| function[block].heat += loops.depth(block));
    // A subscript seldom strays.
    for block in &mut function.blocks {
        if block.instructions.iter().any(|it| it.op == Op::Pure(&SPLICE)) {
            block.heat = 0;
        }
    }
}
