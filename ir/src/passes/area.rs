//! Makes an ordinary array of the area that SCELBAL's arrays share, if the order in which they
//! get their DIMs is certain. [`basicc_runtime::dialects::scelbal::arrays`] has the rules.

use super::rename::Renames;
use crate::analysis::Definitions;
use crate::formats::meaning;
use crate::graph::Cfg;
use crate::{
    Array, ArrayId, BlockId, Edge, Format, Function, Instruction, Machine, Module, Op, Operation,
    Relation, Terminator, Type, Value,
};
use basicc_runtime::dialects::scelbal::arrays::{DIMENSION, LOAD, LOCATE, SPLICE, STORE};
use basicc_runtime::{Error, Stop, limits};
use rustc_hash::FxHashMap;

/// The elements in the original's page, and the bytes in an element.
const PAGE: i64 = 64;
const BYTES: i64 = 4;

pub(super) fn run(module: &mut Module) {
    let [function] = &mut module.functions[..] else { return };
    if !function.instructions().any(|it| it.op == Op::Call(&DIMENSION)) {
        return;
    }
    let definitions = Definitions::of(function);
    let Some(plan) = Plan::of(function, &definitions) else { return };
    let (ty, length) = (Type::Float23, Some(plan.used.max(PAGE) as u32));
    let array = ArrayId::at(module.arrays.len());
    module.arrays.push(Array { name: "area".into(), ty, width: ty.size(), length, cleared: false });
    let (block, position, renames) = (BlockId::ENTRY, None, Renames::default());
    let mut rewriter = Rewriter { function, definitions, plan, array, block, position, renames };
    rewriter.function.block_ids().for_each(|block| rewriter.block(block));
    rewriter.renames.apply(rewriter.function);
}

struct Plan {
    /// The first element of each array, by its number.
    starts: FxHashMap<i64, i64>,
    used: i64,
}

impl Plan {
    fn of(function: &Function, definitions: &Definitions) -> Option<Self> {
        let cfg = Cfg::of(function);
        let mut plan = Self { starts: FxHashMap::default(), used: 0 };
        // Where the latest DIM is, and each array's; and whether every use follows all the DIMs.
        let (mut latest, mut homes) = (BlockId::ENTRY, FxHashMap::default());
        let (mut is_used, mut is_settled) = (false, true);
        for &block in &cfg.order {
            for instruction in &function[block].instructions {
                let Op::Call(routine) = instruction.op else { continue };
                let constant = |index: usize| definitions.integer(instruction.operands[index]);
                if *routine == DIMENSION {
                    let (array, elements) = (constant(0)?, constant(1)?);
                    cfg.dominates(latest, block).then_some(())?;
                    if !plan.starts.contains_key(&array) {
                        plan.starts.insert(array, plan.used);
                        homes.insert(array, block);
                        (plan.used, latest) = (plan.used + elements, block);
                        is_settled &= !is_used;
                    }
                } else if *routine == LOAD || *routine == LOCATE {
                    cfg.dominates(*homes.get(&constant(0)?)?, block).then_some(())?;
                    is_settled &= cfg.dominates(latest, block);
                    is_used = true;
                } else if *routine == STORE {
                    (definitions.get(instruction.operands[0])?.0 == Op::Call(&LOCATE))
                        .then_some(())?;
                }
            }
        }
        let fits = plan.used <= limits::ARRAY_ELEMENTS as i64;
        (fits && (is_settled || plan.used <= PAGE)).then_some(plan)
    }
}

struct Rewriter<'a> {
    function: &'a mut Function,
    /// The function as it was.
    definitions: Definitions,
    plan: Plan,
    array: ArrayId,
    /// Where new instructions go.
    block: BlockId,
    position: Option<u32>,
    renames: Renames,
}

impl Rewriter<'_> {
    fn block(&mut self, block: BlockId) {
        let terminator = self.function[block].terminator.clone();
        self.block = block;
        for instruction in std::mem::take(&mut self.function[block].instructions) {
            self.position = instruction.position;
            match (instruction.op, &instruction.operands[..]) {
                (Op::Call(routine), _) if *routine == DIMENSION => {}
                (Op::Call(routine), &[array, subscript]) if *routine == LOCATE => {
                    let number = self.locate(array, subscript);
                    self.renames.insert(instruction.result, number);
                }
                (Op::Call(routine), &[array, subscript]) if *routine == LOAD => {
                    self.refuse_negative(subscript);
                    let number = self.locate(array, subscript);
                    let value = self.access(array, number, None);
                    self.renames.insert(instruction.result, value);
                }
                (Op::Call(routine), &[located, value]) if *routine == STORE => {
                    let array = self.definitions.get(located).expect("the plan has seen it").1[0];
                    self.access(array, located, Some(value));
                }
                _ => self.function[self.block].instructions.push(instruction),
            }
        }
        self.function[self.block].terminator = terminator;
    }

    fn start(&self, array: Value) -> i64 {
        self.plan.starts[&self.definitions.integer(array).expect("the plan has seen it")]
    }

    fn refuse_negative(&mut self, subscript: Value) {
        let zero = self.emit(Op::Constant(0), &[], Type::Float23);
        let order = meaning(Format::Float23.routine(Operation::Order));
        let order = self.emit(order, &[subscript, zero], Type::Integer);
        let is_allowed = self.with(Op::Compare(Relation::GreaterOrEqual), order, 0);
        self.check(is_allowed, -1, -1);
    }

    /// The subscript as an integer. Only an area that is larger than the page has bounds.
    fn locate(&mut self, array: Value, subscript: Value) -> Value {
        let fix = meaning(Format::Float23.routine(Operation::ToInteger));
        let (number, start) = (self.emit(fix, &[subscript], Type::Integer), self.start(array));
        if self.plan.used > PAGE {
            self.check(number, 1 - start, self.plan.used - start);
        }
        number
    }

    /// Stores the value if there is one, and otherwise loads.
    fn access(&mut self, array: Value, number: Value, value: Option<Value>) -> Value {
        let start = self.start(array);
        let directly = |it: &mut Self| {
            let cell = it.machine(Machine::Add, number, start - 1);
            it.element(cell, value)
        };
        if self.plan.used > PAGE {
            return directly(self);
        }
        let above = self.with(Op::Compare(Relation::GreaterOrEqual), number, 1);
        let below = self.with(Op::Compare(Relation::LessOrEqual), number, PAGE - start);
        let is_direct = self.emit(Op::Machine(Machine::And), &[above, below], Type::Integer);
        let [direct, stray, joined] =
            [(); 3].map(|()| self.function.new_block(Terminator::Stop(Stop::End, None)));
        self.function[self.block].terminator =
            Terminator::Branch(is_direct, [direct, stray].map(Edge::to));
        for block in [direct, stray] {
            self.block = block;
            let found =
                if block == direct { directly(self) } else { self.stray(start, number, value) };
            let arguments = value.is_none().then_some(found).into_iter().collect();
            self.function[block].terminator = Terminator::Jump(Edge { target: joined, arguments });
        }
        self.block = joined;
        value.unwrap_or_else(|| {
            let parameter = self.function.new_value(Type::Float23);
            self.function[joined].parameters.push(parameter);
            parameter
        })
    }

    /// The index is rotated, not shifted, into an address, which can fall between two elements.
    fn stray(&mut self, start: i64, number: Value, value: Option<Value>) -> Value {
        let index = self.machine(Machine::Add, number, -1);
        let index = self.machine(Machine::And, index, PAGE * BYTES - 1);
        let skipped = self.machine(Machine::Divide, index, PAGE);
        let cells = [start, start + 1].map(|first| {
            let cell = self.machine(Machine::Add, index, first);
            self.machine(Machine::And, cell, PAGE - 1)
        });
        let [low, high] = cells.map(|cell| self.element(cell, None));
        let Some(value) = value else { return self.splice(low, high, skipped) };
        let rest = self.machine(Machine::Multiply, skipped, -1);
        let rest = self.machine(Machine::Add, rest, BYTES);
        let (before, after) = (self.splice(low, low, skipped), self.splice(high, high, skipped));
        let (low, high) = (self.splice(before, value, rest), self.splice(value, after, rest));
        self.element(cells[0], Some(low));
        self.element(cells[1], Some(high))
    }

    fn splice(&mut self, low: Value, high: Value, skipped: Value) -> Value {
        self.emit(Op::Pure(&SPLICE), &[low, high, skipped], Type::Float23)
    }

    fn element(&mut self, cell: Value, value: Option<Value>) -> Value {
        let address = self.emit(Op::FixedArray(self.array), &[], Type::Address);
        match value {
            Some(value) => {
                self.emit(Op::StoreElement(self.array), &[address, cell, value], Type::Unit)
            }
            None => self.emit(Op::LoadElement(self.array), &[address, cell], Type::Float23),
        }
    }

    fn check(&mut self, value: Value, low: i64, high: i64) {
        let [low, high] = [low, high].map(|it| self.emit(Op::integer(it), &[], Type::Integer));
        self.emit(Op::Check(Error::SUBSCRIPT), &[value, low, high], Type::Unit);
    }

    fn machine(&mut self, operation: Machine, value: Value, constant: i64) -> Value {
        self.with(Op::Machine(operation), value, constant)
    }

    fn with(&mut self, op: Op, value: Value, constant: i64) -> Value {
        let constant = self.emit(Op::integer(constant), &[], Type::Integer);
        self.emit(op, &[value, constant], Type::Integer)
    }

    fn emit(&mut self, op: Op, operands: &[Value], ty: Type) -> Value {
        let instruction = self.function.new_instruction(op, operands, ty);
        let (result, position) = (instruction.result, self.position);
        self.function[self.block].instructions.push(Instruction { position, ..instruction });
        result
    }
}
