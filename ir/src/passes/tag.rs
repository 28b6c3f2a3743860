//! Holds SCELBAL's and MicroWorld's numbers in integers, where they are likely to be whole: values,
//! globals and whole arrays. [`Op::Tagged`] describes how.

use crate::analysis::fractions::{Fractions, fraction_test, plain};
use crate::analysis::{Definitions, FunctionRanges, tagged};
use crate::{
    Array, BlockId, Format, Function, Global, GlobalId, Instruction, Module, Op, Size, Tagged,
    Type, Value,
};

pub(super) fn run(module: &mut Module) {
    // The dialects in question have no user functions.
    let [function] = &module.functions[..] else { return };
    let Some(format) = function.types.iter().find_map(|&ty| Format::tagging(ty)) else { return };
    let definitions = Definitions::of(function);
    let fractions = Fractions::of(module, &definitions);
    let Module { globals, arrays, functions, .. } = module;
    let tag_unless = |has_fractions: bool, ty: &mut Type| {
        if *ty == format.ty() && !has_fractions {
            *ty = Type::Integer;
        }
    };
    for (index, global) in globals.iter_mut().enumerate() {
        tag_unless(fractions.in_global(GlobalId::at(index)), &mut global.ty);
    }
    for (index, array) in arrays.iter_mut().enumerate() {
        tag_unless(fractions.in_array(crate::ArrayId::at(index)), &mut array.ty);
    }
    let function = &mut functions[0];
    let old_types = function.types.clone();
    for &parameter in function.blocks.iter().flat_map(|block| &block.parameters) {
        tag_unless(fractions.in_value(parameter), &mut function.types[parameter.index()]);
    }
    let (order, code) = (function.reverse_postorder(), Vec::new());
    let mut tagger =
        Tagger { function, format, globals, arrays, definitions, fractions, old_types, code };
    order.into_iter().for_each(|block| tagger.block(block));
}

/// Drops the tests that the ranges make needless, down to machine arithmetic.
pub(super) fn prove(function: &mut Function, ranges: &FunctionRanges) {
    for instruction in function.blocks.iter_mut().flat_map(|block| &mut block.instructions) {
        let known = ranges.operands(instruction);
        match instruction.op {
            Op::Tagged(old) => {
                let is_plain = |&range| tagged::is_plain(old.format, range);
                let plain = [0, 1].map(|index| known.get(index).is_none_or(is_plain));
                let new = Tagged { plain, ..old };
                // An order stays one, so that comparing it with zero can compare its operands.
                let machine = tagged::on_integers(old, known).filter(|_| !new.is_difference());
                instruction.op = machine.map_or(Op::Tagged(new), |it| it.0);
            }
            Op::Untag(format, _) if tagged::is_plain(format, known[0]) => {
                instruction.op = Op::Untag(format, Size::Small);
            }
            _ => {}
        }
    }
}

struct Tagger<'a> {
    function: &'a mut Function,
    format: Format,
    globals: &'a [Global],
    arrays: &'a [Array],
    /// The function as it was.
    definitions: Definitions,
    fractions: Fractions,
    old_types: Vec<Type>,
    /// The rewritten instructions of the current block or edge.
    code: Vec<Instruction>,
}

impl Tagger<'_> {
    fn block(&mut self, block: BlockId) {
        for instruction in std::mem::take(&mut self.function[block].instructions) {
            let rewritten = self.instruction(instruction);
            self.code.push(rewritten);
        }
        self.function[block].instructions = std::mem::take(&mut self.code);
        for index in 0..self.function[block].terminator.edges().len() {
            let mut edge = self.function[block].terminator.edges()[index].clone();
            for (number, argument) in edge.arguments.iter_mut().enumerate() {
                let ty = self.function.type_of(self.function[edge.target].parameters[number]);
                *argument = self.convert(*argument, ty);
            }
            self.function[block].terminator.edges_mut()[index] = edge;
            self.function.insert_on_edge(block, index, std::mem::take(&mut self.code));
        }
    }

    fn instruction(&mut self, mut instruction: Instruction) -> Instruction {
        let Instruction { result, op, ref mut operands, .. } = instruction;
        let mut wanted: Vec<_> = operands.iter().map(|it| self.old_types[it.index()]).collect();
        let mut ty = self.old_types[result.index()];
        let is_whole = |&value: &Value| !self.fractions.in_value(value);
        match op {
            Op::Load(global) => ty = self.globals[global.index()].ty,
            Op::Store(global) => wanted[0] = self.globals[global.index()].ty,
            Op::LoadElement(array) => ty = self.arrays[array.index()].ty,
            Op::StoreElement(array) => wanted[2] = self.arrays[array.index()].ty,
            Op::Inline(format, mut operation, _)
                if is_whole(&result) && operands.iter().all(is_whole) =>
            {
                if let Some((test, quotient)) = fraction_test(&self.definitions, op, operands) {
                    let (_, terms) = self.definitions.get(quotient).expect("it is a division");
                    (operation, *operands) = (test, terms.into());
                }
                instruction.op = Op::Tagged(Tagged { format, operation, plain: [false; 2] });
                wanted.fill(Type::Integer);
                ty = Type::Integer;
            }
            _ => {}
        }
        for (operand, ty) in operands.iter_mut().zip(wanted) {
            *operand = self.convert(*operand, ty);
        }
        self.function.types[result.index()] = ty;
        instruction
    }

    fn convert(&mut self, value: Value, ty: Type) -> Value {
        if self.function.type_of(value) == ty {
            return value;
        }
        let (op, operands) = match self.definitions.constant(value) {
            Some(bits) => (Op::integer(tagged_constant(self.format, bits)), &[][..]),
            None if ty == Type::Integer => (Op::Tag(self.format), &[value][..]),
            None => (Op::Untag(self.format, Size::Any), &[value][..]),
        };
        self.function.append(&mut self.code, op, operands, ty)
    }
}

fn tagged_constant(format: Format, bits: u64) -> i64 {
    plain(format, bits)
        .unwrap_or_else(|| crate::BOX_MARK + (format.held(bits) >> format.unused_bits()) as i64)
}
