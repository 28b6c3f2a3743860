//! Which of SCELBAL's and MicroWorld's numbers are likely to have fractions.
//!
//! Fractions come from constants, quotients and functions, and spread through arithmetic and
//! memory. What is read in is taken to be whole. This is only a guess, and a wrong one costs time.

use super::Definitions;
use crate::{ArrayId, Format, Function, GlobalId, Module, Op, Operation, Value};
use basicc_numbers::decimal::Decimal;
use basicc_numbers::float23::Float23;
use basicc_runtime::dialects::{microworld, scelbal};

pub(crate) struct Fractions {
    /// For each value of the main program, then each global, then each array.
    likely: Vec<bool>,
    first_global: usize,
    first_array: usize,
}

impl Fractions {
    pub(crate) fn of(module: &Module, definitions: &Definitions) -> Self {
        let function = &module.functions[0];
        let first_global = function.types.len();
        let first_array = first_global + module.globals.len();
        let mut onward = vec![Vec::new(); first_array + module.arrays.len()];
        let mut pending = Vec::new();
        let only_floored = only_floored(function, definitions);
        for instruction in function.instructions() {
            let (result, operands) = (instruction.result.index(), &instruction.operands);
            match instruction.op {
                Op::Load(id) => onward[first_global + id.index()].push(result),
                Op::Store(id) => onward[operands[0].index()].push(first_global + id.index()),
                Op::LoadElement(id) => onward[first_array + id.index()].push(result),
                Op::StoreElement(id) => onward[operands[2].index()].push(first_array + id.index()),
                op => {
                    let Some(format) = Format::tagging(function.types[result]) else { continue };
                    if is_source(op, format, only_floored[result]) {
                        pending.push(result);
                    } else if matches!(op, Op::Inline(_, it, _) if passes_fractions_on(it)) {
                        operands.iter().for_each(|it| onward[it.index()].push(result));
                    }
                }
            }
        }
        for edge in function.blocks.iter().flat_map(|block| block.terminator.edges()) {
            for (argument, parameter) in
                edge.arguments.iter().zip(&function[edge.target].parameters)
            {
                onward[argument.index()].push(parameter.index());
            }
        }
        let mut likely = vec![false; onward.len()];
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut likely[node], true) {
                pending.extend(&onward[node]);
            }
        }
        Self { likely, first_global, first_array }
    }

    pub(crate) fn in_value(&self, value: Value) -> bool {
        self.likely[value.index()]
    }

    pub(crate) fn in_global(&self, global: GlobalId) -> bool {
        self.likely[self.first_global + global.index()]
    }

    pub(crate) fn in_array(&self, array: ArrayId) -> bool {
        self.likely[self.first_array + array.index()]
    }
}

/// The integer that equals a constant, if there is one within the format's limit.
pub(crate) fn plain(format: Format, bits: u64) -> Option<i64> {
    let whole = match format {
        Format::Float23 => Float23::from_bits(bits).as_whole(),
        _ => Decimal::from_bits(bits).as_whole(),
    };
    whole.map(i64::from).filter(|whole| whole.abs() <= format.whole_limit())
}

/// If an order is that of a quotient and its floor: which way round, and the quotient.
pub(crate) fn fraction_test(
    definitions: &Definitions,
    op: Op,
    operands: &[Value],
) -> Option<(Operation, Value)> {
    let (Op::Inline(_, Operation::Order, _), &[a, b]) = (op, operands) else { return None };
    let is_test = |&(_, quotient, floor): &(Operation, Value, Value)| {
        matches!(definitions.get(quotient), Some((Op::Inline(_, Operation::Divide, _), _)))
            && matches!(definitions.get(floor),
                Some((Op::Inline(_, Operation::Floor, _), &[it])) if it == quotient)
    };
    let ways = [(Operation::Excess, a, b), (Operation::Shortfall, b, a)];
    ways.into_iter().find(is_test).map(|(operation, quotient, _)| (operation, quotient))
}

fn is_source(op: Op, format: Format, only_floored: bool) -> bool {
    match op {
        // What has never been assigned holds a strange zero, which soon goes away.
        Op::Constant(bits) if format == Format::Float23 => {
            plain(format, bits).is_none() && !Float23::from_bits(bits).is_zero()
        }
        Op::Constant(bits) => plain(format, bits).is_none() && bits != Decimal::UNSET.to_bits(),
        Op::Inline(_, Operation::Divide, _) => !only_floored,
        Op::Pure(routine) => *routine != scelbal::arrays::SPLICE,
        Op::Call(routine) => {
            [&scelbal::arithmetic::RANDOM, &microworld::memory::RANDOM].contains(&routine)
        }
        _ => false,
    }
}

fn passes_fractions_on(operation: Operation) -> bool {
    !matches!(operation, Operation::Floor | Operation::Sign)
}

/// For each value, whether nothing but its floor is used, and whether it equals that.
fn only_floored(function: &Function, definitions: &Definitions) -> Vec<bool> {
    let mut only_floored = vec![true; function.types.len()];
    for block in &function.blocks {
        let others = block.instructions.iter().filter(|it| {
            !matches!(it.op, Op::Inline(_, Operation::Floor, _))
                && fraction_test(definitions, it.op, &it.operands).is_none()
        });
        let uses = others.flat_map(|it| it.operands.iter().copied()).chain(block.terminator.uses());
        uses.for_each(|value| only_floored[value.index()] = false);
    }
    only_floored
}
