//! RND in line, on numbers that count in 2^-32: see [`basicc_runtime::native::Cursor`].

use super::{Lowering, SlowPath};
use basicc_ir::{self as ir, Arithmetic, Guards, Size};
use basicc_runtime::dialects::microsoft::functions::RND;
use basicc_runtime::native::Cursor;
use basicc_runtime::native::Frame;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64X2, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

/// The last place of this `f64` is 2^-32.
const PIVOT: f64 = (1 << 20) as f64;
const ONE: i64 = 1 << 32;

impl Lowering<'_, '_> {
    /// [`ir::Op::Draw`].
    pub(super) fn draw(&mut self) -> Value {
        let work_out = |lowering: &mut Self| {
            let one = lowering.pooled(F64X2, 1_f64.to_bits());
            let single = lowering.call_slow_path(SlowPath::Routine(&RND), &[one]);
            vec![lowering.compute(single, |it| (it + PIVOT).bits() - PIVOT.to_bits() as i64)]
        };
        if self.compact {
            return work_out(self)[0];
        }
        let cursor = self.load(I64, (self.frame(), Frame::RANDOM), 8);
        let [next, end] = [Cursor::NEXT, Cursor::END].map(|it| self.load(I64, (cursor, it), 8));
        let is_there = self.builder.ins().icmp(IntCC::UnsignedLessThan, next, end);
        let take = |lowering: &mut Self| {
            let after = lowering.builder.ins().iadd_imm_s(next, 8);
            lowering.store(after, (cursor, Cursor::NEXT), 8);
            vec![lowering.load(I64, (next, 0), 8)]
        };
        self.provided(&[is_there], take, work_out)[0]
    }

    /// [`ir::Op::Drawn`].
    pub(super) fn drawn(&mut self, draw: Value) -> Value {
        self.compute(draw, |draw| (draw + PIVOT.to_bits() as i64).float() - PIVOT)
    }

    /// [`ir::Op::Pick`]. The two roundings only matter just under a whole number.
    pub(super) fn pick(&mut self, operands: [ir::Value; 3]) -> Value {
        let is_positive = self.known(operands[1]).is_some_and(|count| count >= 0);
        let [draw, count, offset] = operands.map(|operand| self.value(operand));
        let as_singles = |lowering: &mut Self| {
            let [count, offset] =
                [count, offset].map(|it| lowering.whole_as_single(it, Size::Small));
            let random = lowering.drawn(draw);
            let rounding = Guards { rounding: true, cancellation: false, range: false };
            let product =
                lowering.float_in_line(Arithmetic::Multiply, rounding, [count, random], None);
            let guards = Guards { cancellation: !is_positive, ..rounding };
            let sum = lowering.float_in_line(Arithmetic::Add, guards, [product, offset], None);
            lowering.floor_as_whole(sum, Size::Small)
        };
        self.attempt(
            &[draw, count, offset],
            |words| {
                let (draw, count, offset) = (words[0], words[1], words[2]);
                if !is_positive {
                    count.is_at_least(0).require();
                }
                // Each rounding adds at most one part in 2^24.
                let (product, margin) = (draw * count, (count + offset) << 10);
                (((product & (ONE - 1)) + margin) >> 32).equals(0).require();
                (product >> 32) + offset
            },
            as_singles,
        )
    }
}
