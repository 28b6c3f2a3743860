//! Appending instructions and terminators to the current block.

use super::Builder;
use crate::{BlockId, Edge, Machine, Op, Relation, Terminator, Type, Value};
use basicc_program as program;
use basicc_program::Span;
use basicc_runtime::{Error, Routine, Stop};

impl Builder<'_> {
    /// Notes where errors are reported. In a function or a NEXT, that stays where it was.
    pub(super) fn locate(&mut self, span: Span) {
        if !self.frozen {
            self.position = Some(span.end);
        }
    }

    /// Builds code whose errors are all reported at the current position.
    pub(super) fn freezing<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        let was_frozen = std::mem::replace(&mut self.frozen, true);
        let built = build(self);
        self.frozen = was_frozen;
        built
    }

    pub(super) fn emit(&mut self, op: Op, operands: &[Value], ty: Type) -> Value {
        let mut instruction = self.function.new_instruction(op, operands, ty);
        instruction.position = self.position;
        let result = instruction.result;
        self.function[self.block].instructions.push(instruction);
        result
    }

    pub(super) fn effect(&mut self, op: Op, operands: &[Value]) {
        self.emit(op, operands, Type::Unit);
    }

    pub(super) fn integer(&mut self, value: i64) -> Value {
        self.emit(Op::integer(value), &[], Type::Integer)
    }

    pub(super) fn constant(&mut self, value: &program::Value) -> Value {
        let bits = match value {
            program::Value::Unit => return self.function.new_value(Type::Unit),
            program::Value::Integer(value) => return self.integer((*value).into()),
            program::Value::Text(bytes) => return self.literal(bytes),
            program::Value::Single(value) => (value.to_f64() + 0.0).to_bits(),
            program::Value::Double(value) => value.to_bits(),
            program::Value::Float23(value) => value.to_bits(),
            program::Value::Decimal(value) => value.to_bits(),
        };
        self.emit(Op::Constant(bits), &[], value.ty().into())
    }

    pub(super) fn machine(&mut self, operation: Machine, a: Value, b: Value) -> Value {
        self.emit(Op::Machine(operation), &[a, b], Type::Integer)
    }

    pub(super) fn offset(&mut self, value: Value, by: i64) -> Value {
        let by = self.integer(by);
        self.machine(Machine::Add, value, by)
    }

    /// Whether an integer or single is not zero.
    pub(super) fn is_nonzero(&mut self, value: Value) -> Value {
        let zero = self.emit(Op::Constant(0), &[], self.function.type_of(value));
        self.emit(Op::Compare(Relation::NotEqual), &[value, zero], Type::Integer)
    }

    pub(super) fn check(&mut self, value: Value, low: i64, high: i64, error: Error) {
        let (low, high) = (self.integer(low), self.integer(high));
        self.effect(Op::Check(error), &[value, low, high]);
    }

    /// Calls a routine that does not return a text.
    pub(super) fn call(&mut self, routine: &'static Routine, arguments: &[Value]) -> Value {
        self.emit(Op::Call(routine), arguments, routine.result.into())
    }

    /// A block that does nothing yet, and stops the program if left so.
    pub(super) fn new_block(&mut self) -> BlockId {
        self.function.new_block(Terminator::Stop(Stop::End, None))
    }

    pub(super) fn parameter(&mut self, block: BlockId, ty: Type) -> Value {
        let value = self.function.new_value(ty);
        self.function[block].parameters.push(value);
        value
    }

    pub(super) fn terminate(&mut self, terminator: Terminator) {
        self.function[self.block].terminator = terminator;
    }

    pub(super) fn jump(&mut self, target: BlockId, arguments: &[Value]) {
        self.terminate(Terminator::Jump(Edge { target, arguments: arguments.into() }));
    }

    pub(super) fn branch(&mut self, condition: Value, then: BlockId, otherwise: BlockId) {
        self.terminate(Terminator::Branch(condition, [Edge::to(then), Edge::to(otherwise)]));
    }

    /// Goes to the target that `selector` picks, or else to the last. With none, the block is dead.
    pub(super) fn switch(&mut self, selector: Value, targets: &[BlockId]) {
        if !targets.is_empty() {
            let edges = targets.iter().copied().map(Edge::to).collect();
            self.terminate(Terminator::Switch(selector, edges));
        }
    }

    pub(super) fn stop(&mut self, stop: impl Into<Stop>) {
        self.terminate(Terminator::Stop(stop.into(), self.position));
    }

    fn literal(&mut self, bytes: &[u8]) -> Value {
        let index = *self.literals.entry(bytes.into()).or_insert_with(|| {
            self.module.literals.push(bytes.into());
            self.module.literals.len() as u32 - 1
        });
        self.emit(Op::Literal(index), &[], Type::Text)
    }
}
