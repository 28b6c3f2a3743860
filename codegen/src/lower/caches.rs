//! Functions whose results are at hand: in a table made beforehand, a batch, or a cache.

use super::values::held_as;
use super::{Lowering, SlowPath};
use crate::unit::Callee;
use basicc_ir::{self as ir, Format, Size};
use basicc_numbers::mbf::Batch;
use basicc_runtime::Routine;
use basicc_runtime::native::batches;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64X2, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

/// Multiplying by 2^64 over the golden ratio spreads any bits over the highest.
const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;
/// How far apart the rows of a grid of whole arguments are put.
const ROW: i64 = 181;
/// The high bits of the singles that stand in for an overflow.
const LARGEST_BINADE: i64 = 1023 + 126;

impl Lowering<'_, '_> {
    /// [`ir::Op::Lookup`].
    pub(super) fn look_up(&mut self, table: ir::Table, index: ir::Value, ty: ir::Type) -> Value {
        let entries: Vec<_> = table.entries(self.unit.source).collect();
        let offset = self.unit.layout.table(&entries) - 8 * table.first;
        let (frame, index) = (self.frame(), self.value(index));
        let scaled = self.builder.ins().ishl_imm_u(index, 3);
        let address = self.builder.ins().iadd(frame, scaled);
        self.load(held_as(ty), (address, offset), 8)
    }

    /// [`ir::Op::Foresee`].
    pub(super) fn foresee(&mut self, routine: &Routine, batch: ir::ArrayId) {
        let helper = batches::of(routine, self.unit.source.dialect.version).expect("it has one");
        let (frame, start) = (self.frame(), self.unit.layout.arrays[batch.index()]);
        let address = self.builder.ins().iadd_imm_s(frame, i64::from(start));
        self.call(Callee::Helper(helper), &[address]);
    }

    /// [`ir::Op::Foreseen`].
    pub(super) fn foreseen(
        &mut self,
        routine: &'static Routine,
        batch: ir::ArrayId,
        operands: &[ir::Value],
    ) -> Value {
        let mut arguments: Vec<_> = operands.iter().map(|&operand| self.value(operand)).collect();
        let (frame, slot) = (self.frame(), arguments.pop().expect("the slot comes last"));
        let scaled = self.builder.ins().ishl_imm_u(slot, 3);
        let entry = self.builder.ins().iadd(frame, scaled);
        let start = self.unit.layout.arrays[batch.index()];
        let row = |number: usize| (entry, start + (8 * Batch::LENGTH * number) as i32);
        let matches = |(number, &argument): (usize, &Value)| {
            let (forecast, bits) = (self.load(I64, row(number), 8), self.bits_of(argument));
            self.builder.ins().icmp(IntCC::Equal, forecast, bits)
        };
        let conditions: Vec<_> = arguments.iter().enumerate().map(matches).collect();
        let call = |it: &mut Self| vec![it.call_slow_path(SlowPath::Routine(routine), &arguments)];
        self.provided(&conditions, |it| vec![it.load(F64X2, row(2), 8)], call)[0]
    }

    /// [`ir::Op::Recall`]. An entry is the result, and then a key for each operand that varies.
    pub(super) fn recall(
        &mut self,
        routine: &'static Routine,
        cache: ir::ArrayId,
        operands: &[ir::Value],
    ) -> Value {
        let varying: Vec<_> = operands.iter().filter(|&&it| self.known(it).is_none()).collect();
        if varying.is_empty() {
            return self.call_with_wholes(routine, operands);
        }
        let words = (varying.len() as u32 + 1).next_power_of_two();
        let entries = self.unit.source.arrays[cache.index()].length.expect("it is fixed") / words;
        let (mut hash, mut keys) = (self.integer(0), Vec::new());
        for &operand in varying {
            let value = self.value(operand);
            let bits = if self.is_float(value) { self.bits_of(value) } else { value };
            let mut index = bits;
            if self.types[operand.index()] != ir::Type::Integer {
                let spread = self.pooled(I64, SPREAD);
                let spread = self.builder.ins().imul(bits, spread);
                index = self.builder.ins().ushr_imm_u(spread, i64::from(64 - entries.ilog2()));
            }
            let earlier = self.builder.ins().imul_imm_u(hash, ROW);
            hash = self.builder.ins().iadd(earlier, index);
            // No number of any kind has these bits, so an empty entry matches none.
            keys.push(self.builder.ins().iadd_imm_s(bits, i64::from(i32::MIN) + 1));
        }
        let (frame, start) = (self.frame(), self.unit.layout.arrays[cache.index()]);
        let index = self.builder.ins().band_imm_u(hash, i64::from(entries - 1));
        let scaled = self.builder.ins().ishl_imm_u(index, i64::from(words.ilog2() + 3));
        let entry = self.builder.ins().iadd(frame, scaled);
        let key_at = |number: usize| (entry, start + 8 + 8 * number as i32);
        let matches = |(number, &key): (usize, &Value)| {
            let found = self.load(I64, key_at(number), 8);
            self.builder.ins().icmp(IntCC::Equal, found, key)
        };
        let conditions: Vec<_> = keys.iter().enumerate().map(matches).collect();
        let ty = ir::Type::from(routine.result);
        let on_a_miss = |lowering: &mut Self| {
            let result = lowering.call_with_wholes(routine, operands);
            let is_kept = lowering.is_worth_keeping(result, ty);
            lowering.store(result, (entry, start), 8);
            for (number, &key) in keys.iter().enumerate() {
                let key = lowering.builder.ins().band(key, is_kept);
                lowering.store(key, key_at(number), 8);
            }
            vec![result]
        };
        self.provided(&conditions, |it| vec![it.load(held_as(ty), (entry, start), 8)], on_a_miss)[0]
    }

    /// Calls a routine, converting the arguments that are held in integers.
    fn call_with_wholes(&mut self, routine: &'static Routine, operands: &[ir::Value]) -> Value {
        let argument = |(&operand, &ty): (&ir::Value, &basicc_runtime::Type)| {
            let value = self.value(operand);
            match Format::tagging(ty.into()) {
                _ if self.types[operand.index()] == ty.into() => value,
                Some(format) => self.untag(format, Size::Any, value),
                None => self.whole_as_single(value, Size::Any),
            }
        };
        let arguments: Vec<_> = operands.iter().zip(routine.parameters).map(argument).collect();
        self.call_located(Callee::Routine(routine), &arguments).expect("it has a result")
    }

    /// All ones, unless the result may have come with a warning, which must be printed each time.
    fn is_worth_keeping(&mut self, result: Value, ty: ir::Type) -> Value {
        if ty != ir::Type::Single || !self.unit.source.dialect.version.saturates() {
            return self.integer(-1);
        }
        // What stands in for a result is the largest number, or for a power, zero.
        self.compute(result, |it| -(it.bits() << 1 >> 53).is_between(1, LARGEST_BINADE - 1).count())
    }
}
