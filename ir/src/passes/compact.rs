//! Marks the blocks of a large program that cannot take noticeable time, so that their arithmetic
//! is compiled as calls. That makes the executable smaller and the compiler quicker.

use crate::Module;
use crate::graph::{Cfg, Loops};

/// Up to this many instructions, a program is compiled for speed throughout.
const SMALL: usize = 1500;

pub(super) fn run(module: &mut Module) {
    let function = &mut module.functions[0];
    if function.instructions().count() > SMALL {
        let loops = Loops::busy(function, &Cfg::of(function));
        function.block_ids().for_each(|block| function[block].compact = loops.depth(block) == 0);
    }
}
