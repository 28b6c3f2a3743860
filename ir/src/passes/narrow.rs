//! Holds the singles that never have a fraction as integers: values, globals and whole arrays.
//!
//! Conversions are put in wherever the two kinds meet; `simplify` then cancels most of them.

use crate::analysis::{Definitions, FunctionRanges, Range, Ranges};
use crate::graph::{Cfg, Loops};
use crate::{
    Arithmetic, Array, BlockId, Function, Global, Instruction, Machine, Module, Op, Proved,
    Relation, Size, Type, Value,
};
use basicc_numbers::mbf::Version;
use rustc_hash::FxHashMap;

const LIMIT: f64 = crate::WHOLE_LIMIT as f64;

/// An array this short fits the cache anyway, and full-width elements need no extending.
const SHORT_ARRAY: u32 = 1024;

/// Narrows the globals and arrays.
pub(super) fn memory(module: &mut Module, ranges: &Ranges) {
    let narrowed =
        |ty, range: &Range| if ty == Type::Single && range.whole { Type::Integer } else { ty };
    for (global, range) in module.globals.iter_mut().zip(&ranges.globals) {
        global.ty = narrowed(global.ty, range);
    }
    for (array, range) in module.arrays.iter_mut().zip(&ranges.arrays) {
        array.ty = narrowed(array.ty, range);
        let is_long = array.length.is_none_or(|length| length > SHORT_ARRAY);
        if array.ty == Type::Integer && range.is_small() && is_long {
            let holds = |low: i16, high: i16| range.is_within(low.into(), high.into());
            let widths =
                [(1, holds(i8::MIN.into(), i8::MAX.into())), (2, holds(i16::MIN, i16::MAX))];
            array.width = widths.into_iter().find(|width| width.1).map_or(4, |width| width.0);
        }
    }
}

/// Narrows a function's values, other than the `large` ones, to go with the narrowed memory.
pub(super) fn values(
    function: &mut Function,
    ranges: &FunctionRanges,
    globals: &[Global],
    arrays: &[Array],
    large: Vec<bool>,
    version: Version,
) {
    let cfg = Cfg::of(function);
    let loops = Loops::of(function, &cfg);
    let definitions = Definitions::of(function);
    let old_types = function.types.clone();
    let mut depths = vec![0; old_types.len()];
    let mut only_floored = vec![true; old_types.len()];
    for &id in &cfg.order {
        let block = &function.blocks[id.index()];
        block.defined().for_each(|value| depths[value.index()] = loops.depth(id));
        let others = block.instructions.iter().filter(|it| {
            // A test of the remainder may divide again, which would repeat a warning.
            let quotient =
                definitions.fraction_test(it.result).and_then(|it| definitions.get(it.1));
            !matches!(it.op, Op::Floor | Op::ToWhole(_))
                && quotient.is_none_or(|(op, _)| op.can_warn(version))
        });
        let uses = others.flat_map(|it| it.operands.iter().copied()).chain(block.terminator.uses());
        uses.for_each(|value| only_floored[value.index()] = false);
        for &parameter in &block.parameters {
            let is_whole = ranges.value(parameter).whole && !large[parameter.index()];
            if old_types[parameter.index()] == Type::Single && is_whole {
                function.types[parameter.index()] = Type::Integer;
            }
        }
    }
    let mut narrower = Narrower {
        function,
        ranges,
        globals,
        arrays,
        definitions,
        old_types,
        depths,
        only_floored,
        large,
        quotients: FxHashMap::default(),
        code: Vec::new(),
    };
    cfg.order.iter().for_each(|&block| narrower.block(block));
}

struct Narrower<'a> {
    function: &'a mut Function,
    ranges: &'a FunctionRanges,
    globals: &'a [Global],
    arrays: &'a [Array],
    /// The function as it was.
    definitions: Definitions,
    old_types: Vec<Type>,
    /// How many loops hold each value's definition.
    depths: Vec<u32>,
    /// Whether nothing but a value's floor is used, and whether it equals that.
    only_floored: Vec<bool>,
    /// Whether a value stays a single even if it is whole.
    large: Vec<bool>,
    /// The operands of each division that has become one of wholes, and what is proved about it.
    quotients: FxHashMap<Value, ([Value; 2], Proved)>,
    /// The rewritten instructions of the current block or edge.
    code: Vec<Instruction>,
}

impl Narrower<'_> {
    fn block(&mut self, block: BlockId) {
        for instruction in std::mem::take(&mut self.function[block].instructions) {
            let rewritten =
                self.fraction_test(&instruction).unwrap_or_else(|| self.instruction(instruction));
            if let (Op::Whole(Arithmetic::Divide, proved), &[a, b]) =
                (rewritten.op, &rewritten.operands[..])
            {
                self.quotients.insert(rewritten.result, ([a, b], proved));
            }
            self.code.push(rewritten);
        }
        if let crate::Terminator::Return(Some(value)) = self.function[block].terminator {
            let value = self.convert(value, self.ranges.value(value), self.function.result);
            self.function[block].terminator = crate::Terminator::Return(Some(value));
        }
        self.function[block].instructions = std::mem::take(&mut self.code);
        for index in 0..self.function[block].terminator.edges().len() {
            let mut edge = self.function[block].terminator.edges()[index].clone();
            for (number, argument) in edge.arguments.iter_mut().enumerate() {
                let ty = self.function.type_of(self.function[edge.target].parameters[number]);
                *argument = self.convert(*argument, self.ranges.value(*argument), ty);
            }
            self.function[block].terminator.edges_mut()[index] = edge;
            self.function.insert_on_edge(block, index, std::mem::take(&mut self.code));
        }
    }

    /// `A/B=INT(A/B)` on wholes, as a test of the remainder.
    fn fraction_test(&mut self, instruction: &Instruction) -> Option<Instruction> {
        let (relation, quotient, _) = self.definitions.fraction_test(instruction.result)?;
        let ([a, b], proved) = *self.quotients.get(&quotient)?;
        let fraction = self.function.append(
            &mut self.code,
            Op::Fraction(proved),
            &[a, b, quotient],
            Type::Integer,
        );
        let zero = self.function.append(&mut self.code, Op::integer(0), &[], Type::Integer);
        Some(Instruction {
            op: Op::Compare(relation),
            operands: [fraction, zero][..].into(),
            ..instruction.clone()
        })
    }

    fn instruction(&mut self, mut instruction: Instruction) -> Instruction {
        let known = self.ranges.operands(&instruction);
        let result = instruction.result;
        // The types that the operands must have, and the one that the result will have.
        let mut wanted: Vec<_> =
            instruction.operands.iter().map(|it| self.old_types[it.index()]).collect();
        let mut ty = self.old_types[result.index()];
        let is_large = |value: &Value| self.large.get(value.index()) == Some(&true);
        let compares_large =
            matches!(instruction.op, Op::Compare(_)) && instruction.operands.iter().any(is_large);
        let are_whole =
            known.iter().all(|range| range.whole) && !is_large(&result) && !compares_large;
        match instruction.op {
            Op::Load(global) => ty = self.globals[global.index()].ty,
            Op::Store(global) => wanted[0] = self.globals[global.index()].ty,
            Op::LoadElement(array) => ty = self.arrays[array.index()].ty,
            Op::StoreElement(array) => wanted[2] = self.arrays[array.index()].ty,
            Op::ToWhole(_) => instruction.op = Op::ToWhole(size(known[0])),
            Op::Negate | Op::Absolute | Op::Sign | Op::Compare(_) if are_whole => {
                wanted.fill(Type::Integer);
                ty = Type::Integer;
            }
            Op::Float(arithmetic, guards) if are_whole => {
                if let Some(op) = self.on_wholes(arithmetic, known, result, !guards.range) {
                    (instruction.op, ty) = (op, Type::Integer);
                    wanted.fill(Type::Integer);
                }
            }
            // Here cutting toward zero is rounding down, which needs no correction for the sign.
            Op::Machine(Machine::Divide)
                if known[0].is_within(0.0, LIMIT) && known[1].is_within(1.0, LIMIT) =>
            {
                let proved = Proved { fits: true, nonnegative: true, harmless: true };
                instruction.op = Op::Whole(Arithmetic::Divide, proved);
            }
            Op::Machine(Machine::Remainder) if known.iter().all(|range| range.low >= 0.0) => {
                instruction.op = Op::Machine(Machine::Modulo);
            }
            Op::Compare(relation) if wanted[0] == Type::Single && !compares_large => {
                let is_bound = |index: usize| {
                    let depth = self.depths[instruction.operands[index].index()];
                    known[1 - index].whole && depth < self.depths[result.index()]
                };
                if let Some(index) = (0..2).find(|&index| is_bound(index)) {
                    let relation = if index == 1 { relation } else { relation.reversed() };
                    if let Some(bound) =
                        self.integer_bound(relation, instruction.operands[index], known[index])
                    {
                        instruction.operands[index] = bound;
                        wanted.fill(Type::Integer);
                    }
                }
            }
            _ => {}
        }
        for ((operand, &range), ty) in instruction.operands.iter_mut().zip(known).zip(wanted) {
            *operand = self.convert(*operand, range, ty);
        }
        self.function.types[result.index()] = ty;
        instruction
    }

    fn on_wholes(
        &self,
        arithmetic: Arithmetic,
        known: &[Range],
        result: Value,
        harmless: bool,
    ) -> Option<Op> {
        let (a, b, range) = (known[0], known[1], self.ranges.value(result));
        let are_small = a.is_small() && b.is_small();
        let Some(machine) = arithmetic.on_integers() else {
            // Rounding a quotient of small integers never carries it to an integer.
            let proved =
                Proved { fits: are_small && b.low >= 1.0, nonnegative: a.low >= 0.0, harmless };
            let can_be_quick = b.high >= 1.0 && b.low <= LIMIT;
            let is_wanted = self.only_floored[result.index()] && can_be_quick;
            return is_wanted.then_some(Op::Whole(arithmetic, proved));
        };
        let proved = Proved { fits: false, nonnegative: range.low >= 0.0, harmless };
        Some(if are_small && range.is_small() {
            Op::Machine(machine)
        } else {
            Op::Whole(arithmetic, proved)
        })
    }

    /// The whole to which a whole stands in `relation` exactly when it does so to `bound`. This
    /// pays when the bound comes from outside the loop, as in `FOR I=1 TO N`.
    fn integer_bound(&mut self, relation: Relation, bound: Value, range: Range) -> Option<Value> {
        let bound = self.convert(bound, range, Type::Single);
        match relation {
            Relation::LessOrEqual | Relation::Greater => {
                Some(self.convert(bound, range, Type::Integer))
            }
            Relation::Less | Relation::GreaterOrEqual => {
                let negated = self.emit(Op::Negate, bound, Type::Single);
                let floor = self.convert(negated, range, Type::Integer);
                Some(self.emit(Op::Negate, floor, Type::Integer))
            }
            Relation::Equal | Relation::NotEqual => None,
        }
    }

    fn convert(&mut self, value: Value, range: Range, ty: Type) -> Value {
        match (self.function.type_of(value), ty) {
            (Type::Single, Type::Integer) => self.emit(Op::ToWhole(size(range)), value, ty),
            (Type::Integer, Type::Single) => self.emit(Op::ToSingle(size(range)), value, ty),
            _ => value,
        }
    }

    fn emit(&mut self, op: Op, operand: Value, ty: Type) -> Value {
        self.function.append(&mut self.code, op, &[operand], ty)
    }
}

fn size(range: Range) -> Size {
    if range.is_small() { Size::Small } else { Size::Any }
}
