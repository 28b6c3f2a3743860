//! Machine integers, and comparisons.

use super::Lowering;
use super::values::Lowered;
use basicc_ir::{self as ir, Machine, Op, Relation};
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, InstructionData, Value};

const CONDITIONS: [(Relation, IntCC, FloatCC); 6] = [
    (Relation::Equal, IntCC::Equal, FloatCC::Equal),
    (Relation::NotEqual, IntCC::NotEqual, FloatCC::NotEqual),
    (Relation::Less, IntCC::SignedLessThan, FloatCC::LessThan),
    (Relation::LessOrEqual, IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
    (Relation::Greater, IntCC::SignedGreaterThan, FloatCC::GreaterThan),
    (Relation::GreaterOrEqual, IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual),
];

impl Lowering<'_, '_> {
    pub(super) fn machine(&mut self, operation: Machine, a: ir::Value, b: ir::Value) -> Lowered {
        match (operation, self.flag(a), self.flag(b), self.known(b).map(i32::try_from)) {
            (Machine::And, Some(a), Some(b), _) => {
                return Lowered::Flag(self.builder.ins().band(a, b));
            }
            (Machine::Or, Some(a), Some(b), _) => {
                return Lowered::Flag(self.builder.ins().bor(a, b));
            }
            (Machine::Xor, Some(a), _, Some(Ok(-1))) => return Lowered::Flag(self.not(a)),
            (Machine::Add, .., Some(Ok(by))) => return Lowered::Displaced(self.value(a), by),
            _ => {}
        }
        let (a, b) = (self.value(a), self.value(b));
        Lowered::Value(self.on_integers(operation, a, b))
    }

    pub(super) fn on_integers(&mut self, operation: Machine, a: Value, b: Value) -> Value {
        let make = self.builder.ins();
        match operation {
            Machine::Add => make.iadd(a, b),
            Machine::Subtract => make.isub(a, b),
            Machine::Multiply => make.imul(a, b),
            Machine::And => make.band(a, b),
            Machine::Or => make.bor(a, b),
            Machine::Xor => make.bxor(a, b),
            Machine::Minimum => make.smin(a, b),
            Machine::Divide | Machine::Remainder | Machine::Modulo => {
                // Dividing 32 bits is much quicker than 64 on most processors.
                let [a, b] = [a, b].map(|it| self.builder.ins().ireduce(I32, it));
                let make = self.builder.ins();
                let result = match operation {
                    Machine::Divide => make.sdiv(a, b),
                    Machine::Remainder => make.srem(a, b),
                    _ => make.urem(a, b),
                };
                let make = self.builder.ins();
                if operation == Machine::Modulo {
                    make.uextend(I64, result)
                } else {
                    make.sextend(I64, result)
                }
            }
        }
    }

    pub(super) fn on_integer(&mut self, op: Op, operand: ir::Value) -> Value {
        let integer = self.value(operand);
        match op {
            Op::Negate => self.builder.ins().ineg(integer),
            Op::Absolute => self.builder.ins().iabs(integer),
            _ => {
                let zero = self.integer(0);
                self.sign(|lowering, relation| lowering.compare_numbers(relation, integer, zero))
            }
        }
    }

    pub(super) fn not(&mut self, truth: Value) -> Value {
        let graph = &self.builder.func.dfg;
        match graph.value_def(truth).inst().map(|it| graph.insts[it]) {
            // Cranelift sees through the general form for integers only. There are no NaNs to fear.
            Some(InstructionData::FloatCompare { cond, args: [a, b], .. }) => {
                let found = CONDITIONS.iter().find(|it| it.2 == cond).expect("it came from there");
                self.builder.ins().fcmp(conditions(found.0.negated()).1, a, b)
            }
            _ => self.builder.ins().icmp_imm_s(IntCC::Equal, truth, 0),
        }
    }

    /// -1, 0 or 1, given a way to compare something with zero.
    pub(super) fn sign(&mut self, compare: impl Fn(&mut Self, Relation) -> Value) -> Value {
        let [above, below] = [Relation::Greater, Relation::Less].map(|it| compare(self, it));
        let sign = self.builder.ins().isub(above, below);
        self.builder.ins().sextend(I64, sign)
    }

    pub(super) fn compare(&mut self, relation: Relation, a: ir::Value, b: ir::Value) -> Value {
        if self.types[a.index()] == ir::Type::Text {
            return self.compare_texts(relation, a, b);
        }
        let (a, b) = (self.value(a), self.value(b));
        self.compare_numbers(relation, a, b)
    }

    pub(super) fn compare_numbers(&mut self, relation: Relation, a: Value, b: Value) -> Value {
        let (for_integers, for_floats) = conditions(relation);
        if self.builder.func.dfg.value_type(a) == I64 {
            return self.builder.ins().icmp(for_integers, a, b);
        }
        let (a, b) = (self.scalar(a), self.scalar(b));
        self.builder.ins().fcmp(for_floats, a, b)
    }
}

fn conditions(relation: Relation) -> (IntCC, FloatCC) {
    let found = CONDITIONS.iter().find(|it| it.0 == relation).expect("every relation is listed");
    (found.1, found.2)
}
