//! Estimates how often each block runs, by the loops around it that do not wait for input.
//!
//! Code generation lays the hotter side of a branch out first. In a large program it also compiles
//! the arithmetic of cold blocks as calls, for a smaller executable and a quicker compiler.

use crate::Module;
use crate::graph::{Cfg, Loops};

/// Up to this many instructions, a program has no cold blocks.
const SMALL: usize = 1500;

pub(super) fn run(module: &mut Module) {
    let function = &mut module.functions[0];
    let loops = Loops::busy(function, &Cfg::of(function));
    let least = u32::from(function.instructions().count() <= SMALL);
    function.block_ids().for_each(|block| function[block].heat = least + loops.depth(block));
}
