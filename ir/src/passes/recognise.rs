//! Replaces calls of arithmetic routines with the operations that they stand for.

use crate::analysis::Definitions;
use crate::formats::meaning;
use crate::{Format, Function, Instruction, Module, Op, Operation, Type};
use basicc_numbers::float23::Float23;
use basicc_runtime::dialects::scelbal::arithmetic::POWER;

/// SCELBAL's powers are repeated products, of which so many are written out.
const MOST_FACTORS: i32 = 4;

pub(super) fn run(module: &mut Module) {
    for function in &mut module.functions {
        let definitions = Definitions::of(function);
        for block in function.block_ids() {
            let mut code = Vec::with_capacity(function[block].instructions.len());
            for mut instruction in std::mem::take(&mut function[block].instructions) {
                if let Op::Call(routine) = instruction.op {
                    instruction.op = meaning(routine);
                    spell_out(function, &definitions, &mut instruction, &mut code);
                }
                code.push(instruction);
            }
            function[block].instructions = code;
        }
    }
}

/// Adds to `code` whatever must come before the instruction.
fn spell_out(
    function: &mut Function,
    definitions: &Definitions,
    instruction: &mut Instruction,
    code: &mut Vec<Instruction>,
) {
    match (instruction.op, &instruction.operands[..]) {
        (Op::Inline(_, Operation::Order, _), operands) => {
            let order = function.append(code, instruction.op, operands, Type::Integer);
            (instruction.op, instruction.operands) = (Op::Sign, [order][..].into());
        }
        (Op::Pure(routine), &[base, power]) if *routine == POWER => {
            let bits = |whole| Float23::from_integer(whole).to_bits();
            let is_power = |&count: &i32| definitions.constant(power) == Some(bits(count));
            let Some(count) = (1..=MOST_FACTORS).find(is_power) else { return };
            let times = meaning(Format::Float23.routine(Operation::Multiply));
            let mut product = function.append(code, Op::Constant(bits(1)), &[], Type::Float23);
            for _ in 1..count {
                product = function.append(code, times, &[product, base], Type::Float23);
            }
            (instruction.op, instruction.operands) = (times, [product, base][..].into());
        }
        _ => {}
    }
}
