//! How each value of the IR is held.

use super::Lowering;
use basicc_ir::{self as ir, Op};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, F64X2, I64, I64X2};
use cranelift_codegen::ir::{
    Endianness, InstBuilder, MemFlagsData, StackSlotData, StackSlotKind, Type, Value,
};

#[derive(Clone, Copy)]
pub(super) enum Lowered {
    Nothing,
    Value(Value),
    /// The truth of an integer that is -1 or 0, so that a branch on it needs no such integer.
    Flag(Value),
    /// A value plus a constant, so that an address can take the constant as its displacement.
    Displaced(Value, i32),
    /// An operation without operands. It is made afresh at each use, rather than kept in a register.
    Constant(Op),
}

/// The type in which a value is held.
pub(super) fn held_as(ty: ir::Type) -> Type {
    if matches!(ty, ir::Type::Single | ir::Type::Float23) { F64X2 } else { I64 }
}

impl Lowering<'_, '_> {
    pub(super) fn value(&mut self, value: ir::Value) -> Value {
        match self.values[value.index()] {
            Lowered::Value(value) => value,
            Lowered::Flag(truth) => {
                let one = self.builder.ins().uextend(I64, truth);
                self.builder.ins().ineg(one)
            }
            Lowered::Displaced(base, by) => self.builder.ins().iadd_imm_s(base, i64::from(by)),
            Lowered::Constant(op) => self.constant(op, self.types[value.index()]),
            Lowered::Nothing => unreachable!("{value} has no value"),
        }
    }

    /// Something to branch on: it is zero exactly when the integer is.
    pub(super) fn truth(&mut self, value: ir::Value) -> Value {
        self.flag(value).unwrap_or_else(|| {
            let integer = self.value(value);
            self.builder.ins().icmp_imm_s(IntCC::NotEqual, integer, 0)
        })
    }

    pub(super) fn flag(&self, value: ir::Value) -> Option<Value> {
        if let Lowered::Flag(truth) = self.values[value.index()] { Some(truth) } else { None }
    }

    /// The bits of a constant.
    pub(super) fn known(&self, value: ir::Value) -> Option<i64> {
        match self.values[value.index()] {
            Lowered::Constant(Op::Constant(bits)) => Some(bits as i64),
            _ => None,
        }
    }

    pub(super) fn integer(&mut self, value: i64) -> Value {
        self.builder.ins().iconst(I64, value)
    }

    /// A constant from the pool: `bits`, or a vector with them in its low lane.
    ///
    /// Cranelift would keep its own constants in registers throughout a loop, at the cost of the
    /// variables. A load it leaves where it is, as an operand in memory.
    pub(super) fn pooled(&mut self, ty: Type, bits: u64) -> Value {
        let (frame, offset) = (self.frame(), self.unit.layout.constant(bits));
        self.builder.ins().load(ty, MemFlagsData::trusted(), frame, offset)
    }

    /// A vector with `bits` in its low lane, which is worth a register.
    pub(super) fn vector(&mut self, ty: Type, bits: u64) -> Value {
        let bytes = u128::from(bits).to_le_bytes();
        let constant = self.builder.func.dfg.constants.insert(bytes[..].into());
        self.builder.ins().vconst(ty, constant)
    }

    pub(super) fn cast(&mut self, value: Value, ty: Type) -> Value {
        self.builder.ins().bitcast(
            ty,
            MemFlagsData::new().with_endianness(Endianness::Little),
            value,
        )
    }

    /// The `f64` bits of a single.
    pub(super) fn bits_of(&mut self, single: Value) -> Value {
        let scalar = self.scalar(single);
        self.builder.ins().bitcast(I64, MemFlagsData::new(), scalar)
    }

    pub(super) fn single_with_bits(&mut self, bits: Value) -> Value {
        let lanes = self.builder.ins().scalar_to_vector(I64X2, bits);
        self.cast(lanes, F64X2)
    }

    /// A value as calls and memory take it: a single as an `f64`.
    pub(super) fn scalar(&mut self, value: Value) -> Value {
        if self.builder.func.dfg.value_type(value) == F64X2 {
            self.builder.ins().extractlane(value, 0)
        } else {
            value
        }
    }

    /// The reverse of [`Self::scalar`].
    pub(super) fn held(&mut self, value: Value) -> Value {
        if self.builder.func.dfg.value_type(value) == F64 {
            self.builder.ins().splat(F64X2, value)
        } else {
            value
        }
    }

    pub(super) fn reinterpret(&mut self, value: ir::Value, ty: ir::Type) -> Value {
        let value = self.value(value);
        let bits = if self.is_float(value) { self.bits_of(value) } else { value };
        if held_as(ty) == F64X2 { self.single_with_bits(bits) } else { bits }
    }

    fn constant(&mut self, op: Op, ty: ir::Type) -> Value {
        let offset = match op {
            Op::Constant(bits) if ty == ir::Type::Single => return self.pooled(F64X2, bits),
            Op::Constant(bits) if ty == ir::Type::Float23 => {
                return self.pooled(F64X2, ir::Format::Float23.held(bits));
            }
            Op::Constant(bits) => return self.integer(bits as i64),
            Op::Literal(index) => return self.literal(index as usize),
            Op::Scratch(index) => {
                while self.scratch.len() <= index as usize {
                    let slot =
                        StackSlotData::new(StackSlotKind::ExplicitSlot, ir::Type::Text.size(), 0);
                    self.scratch.push(self.builder.create_sized_stack_slot(slot));
                }
                return self.builder.ins().stack_addr(I64, self.scratch[index as usize], 0);
            }
            _ => self.offset_in_memory(op).expect("every other constant is an address"),
        };
        let frame = self.frame();
        self.builder.ins().iadd_imm_s(frame, i64::from(offset))
    }
}
