//! Passes singles into and out of call-free loops through memory.
//!
//! No floating-point register survives a call, and the register allocator treats a value and the
//! parameters that it flows through as one. A variable that is printed after a loop would otherwise
//! be kept on the stack inside it, in the middle of the loop's chain of dependencies.

use crate::analysis::Definitions;
use crate::graph::{Cfg, Loops};
use crate::{Array, ArrayId, BlockId, Function, Instruction, Module, Op, Type, Value};
use rustc_hash::FxHashMap;

pub(super) fn run(module: &mut Module) {
    let function = &mut module.functions[0];
    let cfg = Cfg::of(function);
    let homes = call_free_loops(function, &cfg);
    // SCELBAL's numbers take the place of singles, in the same registers.
    let ty = if function.types.contains(&Type::Float23) { Type::Float23 } else { Type::Single };
    let mut isolator = Isolator {
        ty,
        definitions: Definitions::of(function),
        array: ArrayId::at(module.arrays.len()),
        origins: vec![None; function.types.len()],
        slots: FxHashMap::default(),
        function,
    };
    for &block in &cfg.order {
        let home = homes[block.index()];
        isolator.function[block].defined().for_each(|it| isolator.origins[it.index()] = home);
        isolator.reload(block, &homes);
    }
    isolator.function.block_ids().for_each(|block| isolator.store(block));
    if let length @ 1.. = isolator.slots.len() as u32 {
        let (name, length) = ("isolated".into(), Some(length));
        module.arrays.push(Array { name, ty, width: ty.size(), length, cleared: false });
    }
}

/// For each block, the first block of the largest loop around it that makes no call.
fn call_free_loops(function: &Function, cfg: &Cfg) -> Vec<Option<BlockId>> {
    let mut homes = vec![None; function.blocks.len()];
    let calls = |block| function[block].instructions.iter().filter(|it| it.op.calls()).count();
    for blocks in Loops::busy(function, cfg).largest(0, calls) {
        blocks.iter().for_each(|block| homes[block.index()] = Some(blocks[0]));
    }
    homes
}

struct Isolator<'a> {
    function: &'a mut Function,
    definitions: Definitions,
    array: ArrayId,
    ty: Type,
    /// The call-free loop in which each value is defined.
    origins: Vec<Option<BlockId>>,
    /// The element in which each isolated value is kept.
    slots: FxHashMap<Value, usize>,
}

impl Isolator<'_> {
    /// Loads the values that a block takes from a loop, or hands to a loop's parameters.
    fn reload(&mut self, block: BlockId, homes: &[Option<BlockId>]) {
        let home = homes[block.index()];
        let mut code = Vec::new();
        for mut instruction in std::mem::take(&mut self.function[block].instructions) {
            for operand in &mut instruction.operands {
                if self.origins[operand.index()].is_some_and(|origin| Some(origin) != home) {
                    *operand = self.load(*operand, &mut code);
                }
            }
            code.push(instruction);
        }
        self.function[block].instructions = code;
        for index in 0..self.function[block].terminator.edges().len() {
            let mut edge = self.function[block].terminator.edges()[index].clone();
            let mut code = Vec::new();
            for argument in &mut edge.arguments {
                if self.origins[argument.index()] != homes[edge.target.index()] {
                    *argument = self.load(*argument, &mut code);
                }
            }
            self.function[block].terminator.edges_mut()[index] = edge;
            self.function.insert_on_edge(block, index, code);
        }
    }

    /// Stores each isolated value as soon as it is defined.
    fn store(&mut self, block: BlockId) {
        let mut code = Vec::new();
        for parameter in self.function[block].parameters.clone() {
            self.keep(parameter, &mut code);
        }
        for instruction in std::mem::take(&mut self.function[block].instructions) {
            let result = instruction.result;
            code.push(instruction);
            self.keep(result, &mut code);
        }
        self.function[block].instructions = code;
    }

    fn load(&mut self, value: Value, code: &mut Vec<Instruction>) -> Value {
        if self.function.type_of(value) != self.ty || self.definitions.constant(value).is_some() {
            return value;
        }
        let next = self.slots.len();
        let slot = *self.slots.entry(value).or_insert(next);
        let element = self.element(slot, code);
        self.function.append(code, Op::LoadElement(self.array), &element, self.ty)
    }

    fn keep(&mut self, value: Value, code: &mut Vec<Instruction>) {
        if let Some(&slot) = self.slots.get(&value) {
            let [address, ordinal] = self.element(slot, code);
            self.function.append(
                code,
                Op::StoreElement(self.array),
                &[address, ordinal, value],
                Type::Unit,
            );
        }
    }

    fn element(&mut self, slot: usize, code: &mut Vec<Instruction>) -> [Value; 2] {
        [(Op::FixedArray(self.array), Type::Address), (Op::integer(slot as i64), Type::Integer)]
            .map(|(op, ty)| self.function.append(code, op, &[], ty))
    }
}
