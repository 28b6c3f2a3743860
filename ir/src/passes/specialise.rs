//! Puts the ranges of numbers to use, starting with [`super::tabulate`]. Values that can only be one
//! number become constants, and arithmetic loses the guards that it cannot need; then come
//! [`super::checks`] and [`super::narrow`].

use super::{checks, narrow, tabulate, tag};
use crate::analysis::{FunctionRanges, Range, Ranges, guards, large_values};
use crate::{Arithmetic, BlockId, Function, Module, Op, Terminator, Type, Value};

pub(super) fn run(module: &mut Module) {
    let mut ranges = Ranges::of(module);
    if tabulate::run(module, &ranges.functions[0]) {
        ranges = Ranges::of(module);
    }
    narrow::memory(module, &ranges);
    let Module { globals, arrays, functions, dialect, .. } = module;
    for (function, ranges) in functions.iter_mut().zip(&ranges.functions) {
        remove_guards(function, ranges);
        tag::prove(function, ranges);
        checks::remove_and_defer(function, ranges);
        let large = large_values(function, ranges);
        let constants = introduce_constants(function, ranges);
        narrow::values(function, ranges, globals, arrays, large, dialect.version);
        function[BlockId::ENTRY].instructions.splice(0..0, constants);
    }
}

pub(super) fn remove_guards(function: &mut Function, ranges: &FunctionRanges) {
    for instruction in function.blocks.iter_mut().flat_map(|block| &mut block.instructions) {
        if let (Op::Float(arithmetic, _), &[a, b]) = (instruction.op, ranges.operands(instruction))
        {
            let mut guards = guards(arithmetic, a, b);
            // However large two whole numbers are, a small difference between them is exact.
            let is_exact = a.whole && b.whole && ranges.value(instruction.result).is_small();
            if arithmetic == Arithmetic::Subtract && is_exact {
                (guards.rounding, guards.cancellation) = (false, false);
            }
            instruction.op = Op::Float(arithmetic, guards);
        } else if instruction.op == Op::Nearest && ranges.operands(instruction)[0].whole {
            instruction.op = Op::Floor;
        }
    }
}

/// Replaces operands with constants, and returns the instructions that define those.
fn introduce_constants(
    function: &mut Function,
    ranges: &FunctionRanges,
) -> Vec<crate::Instruction> {
    let mut constants = Vec::new();
    let mut replace = |function: &mut Function, value: Value, range: Range| {
        let ty = function.type_of(value);
        // A bound that is not a small integer may have been rounded outward, or never be reached.
        let is_number =
            matches!(ty, Type::Integer | Type::Single) && range.whole && range.is_small();
        let Some(number) = range.single_value().filter(|_| is_number) else { return value };
        function.append(&mut constants, Op::number(number, ty), &[], ty)
    };
    for block in function.block_ids() {
        let mut instructions = std::mem::take(&mut function[block].instructions);
        for instruction in &mut instructions {
            let known = ranges.operands(instruction);
            for (operand, &range) in instruction.operands.iter_mut().zip(known) {
                *operand = replace(function, *operand, range);
            }
        }
        let mut terminator = function[block].terminator.clone();
        terminator.map_uses(|value| replace(function, value, ranges.value(value)));
        if let Terminator::Branch(condition, _) = &mut terminator
            && !ranges.value(*condition).has_zero()
        {
            *condition = replace(function, *condition, Range::exactly(-1.0));
        }
        (function[block].instructions, function[block].terminator) = (instructions, terminator);
    }
    constants
}
