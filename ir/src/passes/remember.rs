//! Gives each costly function in a loop a cache of its results.
//!
//! Arguments often come round again: counters, the cells of a grid, numbers that the loop leaves
//! alone. A hit takes a few instructions, and a miss adds little to the function's own time.

use crate::analysis::Definitions;
use crate::{Array, ArrayId, Module, Op, Type};

/// The most caches. Their memory is only touched as they fill.
const MOST: usize = 64;
/// The entries in a cache. Whole arguments are their own indices, and are the likelier to repeat.
const FOR_WHOLES: u32 = 1 << 15;
const FOR_FRACTIONS: u32 = 1 << 12;

pub(super) fn run(module: &mut Module) {
    let first = module.arrays.len();
    for (index, function) in module.functions.iter_mut().enumerate() {
        if !function.instructions().any(|it| matches!(it.op, Op::Pure(_))) {
            continue;
        }
        let definitions = Definitions::of(function);
        // In the smallest programs, blocks outside every loop are not cold either.
        let hot = function.blocks.iter_mut().filter(|block| block.heat > 1 || index > 0);
        for instruction in hot.flat_map(|block| &mut block.instructions) {
            let Op::Pure(routine) = instruction.op else { continue };
            let is_costly = routine.parameters.iter().all(|&ty| Type::from(ty) != Type::Double)
                && Type::from(routine.result) != Type::Double;
            if !is_costly || module.arrays.len() - first == MOST {
                continue;
            }
            let (mut keys, mut entries) = (0_u32, FOR_WHOLES);
            for operand in &mut instruction.operands {
                match definitions.get(*operand) {
                    Some((Op::Constant(_), _)) => continue,
                    Some((Op::ToSingle(_) | Op::Untag(..), &[whole])) => *operand = whole,
                    _ => entries = FOR_FRACTIONS,
                }
                keys += 1;
            }
            instruction.op = Op::Recall(routine, ArrayId::at(module.arrays.len()));
            let (name, ty) = (format!("{}.cache", routine.name), Type::Integer);
            let length = Some(entries * (keys + 1).next_power_of_two());
            module.arrays.push(Array { name, ty, width: ty.size(), length, cleared: false });
        }
    }
}
