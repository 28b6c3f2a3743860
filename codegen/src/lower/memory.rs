//! Globals and arrays.

use super::Lowering;
use super::values::{Lowered, held_as};
use crate::unit::Callee;
use basicc_ir::{self as ir, Op};
use basicc_runtime::native::helpers;
use basicc_runtime::{Type as Source, limits};
use cranelift_codegen::ir::types::{F64, F64X2, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Type, Value};

/// A base and a displacement.
pub(super) type Address = (Value, i32);

/// Displacements stay far enough inside 32 bits for two to be added.
const FARTHEST: i64 = 1 << 29;

impl Lowering<'_, '_> {
    pub(super) fn memory_operation(&mut self, op: Op, operands: &[ir::Value]) -> Lowered {
        let (module, frame) = (self.unit.source, self.frame());
        match (op, operands) {
            (Op::Load(id), []) => {
                let (ty, offset) =
                    (module.globals[id.index()].ty, self.unit.layout.globals[id.index()]);
                return Lowered::Value(self.load(held_as(ty), (frame, offset), ty.size()));
            }
            (Op::Store(id), &[value]) => {
                let (value, offset) = (self.value(value), self.unit.layout.globals[id.index()]);
                self.store(value, (frame, offset), module.globals[id.index()].ty.size());
            }
            (
                Op::LoadElement(id) | Op::StoreElement(id) | Op::TextElement(id),
                &[start, ordinal, ref value @ ..],
            ) => {
                let ir::Array { ty, width, .. } = module.arrays[id.index()];
                let address = self.element(start, ordinal, width);
                match value.first().map(|&value| self.value(value)) {
                    Some(value) => self.store(value, address, width),
                    None if ty == ir::Type::Text => {
                        return Lowered::Displaced(address.0, address.1);
                    }
                    None => return Lowered::Value(self.load(held_as(ty), address, width)),
                }
            }
            (Op::Allocate(id), &[count]) => return Lowered::Value(self.allocate(id, count)),
            (Op::Release(id), []) => {
                let array = self.integer(id.index() as i64);
                self.call_with_frame(Callee::Helper(&helpers::RELEASE), &[array]);
            }
            (Op::Clear, []) => {
                let size = self.integer(self.unit.layout.cleared as i64);
                self.call_with_frame(Callee::Helper(&helpers::CLEAR), &[size]);
            }
            _ => unreachable!("{op:?} of {operands:?} does not pass the verifier"),
        }
        Lowered::Nothing
    }

    /// An address value, split so that its constant part costs nothing.
    pub(super) fn address(&mut self, address: ir::Value) -> Address {
        match self.values[address.index()] {
            Lowered::Constant(op) if let Some(offset) = self.offset_in_memory(op) => {
                (self.frame(), offset)
            }
            Lowered::Displaced(base, by) => (base, by),
            _ => (self.value(address), 0),
        }
    }

    /// Where in the program's memory a constant address points, if it points there.
    pub(super) fn offset_in_memory(&self, op: Op) -> Option<i32> {
        match op {
            Op::FixedArray(array) => Some(self.unit.layout.arrays[array.index()]),
            Op::TextGlobal(global) => Some(self.unit.layout.globals[global.index()]),
            _ => None,
        }
    }

    /// Loads `width` bytes. An integer of fewer than 8 is extended by its sign.
    pub(super) fn load(&mut self, ty: Type, (base, offset): Address, width: u32) -> Value {
        let (make, flags) = (self.builder.ins(), MemFlagsData::trusted());
        let value = match width {
            1 => make.sload8(I64, flags, base, offset),
            2 => make.sload16(I64, flags, base, offset),
            4 => make.sload32(flags, base, offset),
            _ => make.load(if ty == F64X2 { F64 } else { I64 }, flags, base, offset),
        };
        if ty == F64X2 { self.builder.ins().scalar_to_vector(ty, value) } else { value }
    }

    pub(super) fn store(&mut self, value: Value, (base, offset): Address, width: u32) {
        let value = self.scalar(value);
        let (make, flags) = (self.builder.ins(), MemFlagsData::trusted());
        match width {
            1 => make.istore8(flags, value, base, offset),
            2 => make.istore16(flags, value, base, offset),
            4 => make.istore32(flags, value, base, offset),
            _ => make.store(flags, value, base, offset),
        };
    }

    fn element(&mut self, start: ir::Value, ordinal: ir::Value, width: u32) -> Address {
        let (base, offset) = self.address(start);
        let near = |by: i64| {
            by.checked_mul(width.into())
                .filter(|it| it.abs() < FARTHEST)
                .map(|it| offset + it as i32)
        };
        if let Some(offset) = self.known(ordinal).and_then(near) {
            return (base, offset);
        }
        let (index, offset) = match self.values[ordinal.index()] {
            Lowered::Displaced(index, by) if let Some(offset) = near(by.into()) => (index, offset),
            _ => (self.value(ordinal), offset),
        };
        let scaled = self.builder.ins().ishl_imm_u(index, i64::from(width.ilog2()));
        (self.builder.ins().iadd(base, scaled), offset)
    }

    fn allocate(&mut self, id: ir::ArrayId, count: ir::Value) -> Value {
        let ir::Array { ty, width, .. } = self.unit.source.arrays[id.index()];
        let weight = limits::element_weight(if ty == ir::Type::Text {
            Source::Text
        } else {
            Source::Single
        });
        let (array, count) = (self.integer(id.index() as i64), self.value(count));
        let [size, weight] =
            [width.into(), weight as i64].map(|it| self.builder.ins().imul_imm_u(count, it));
        let storage = self.call_located(Callee::Helper(&helpers::ALLOCATE), &[array, size, weight]);
        storage.expect("allocating has a result")
    }
}
