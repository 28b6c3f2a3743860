//! The format of wholes, which [`basicc_ir::Op::Whole`] describes: to singles and back.

use super::Lowering;
use basicc_ir::{Size, WHOLE_LIMIT, WHOLE_MARK};
use cranelift_codegen::ir::types::{F64X2, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

/// Adding a small integer to this `f64` adds the same to its bits.
const PIVOT: u64 = (1.5 * (1_u64 << 52) as f64).to_bits();

impl Lowering<'_, '_> {
    /// Adds a small whole to a large one, both positive, as a running total does once it has grown.
    /// Gives the sum, and the conditions under which that is right.
    pub(super) fn large_plus_small(&mut self, large: Value, small: Value) -> (Value, [Value; 3]) {
        const BIAS: i64 = 1023;
        let exponent = self.builder.ins().ushr_imm_u(large, 52);
        // The small one is counted in halves of the large one's last place, and rounded up.
        let shift = self.builder.ins().iadd_imm_s(exponent, -(BIAS + 24));
        let halves = self.builder.ins().ushr(small, shift);
        let raised = self.builder.ins().iadd_imm_s(halves, 1);
        let units = self.builder.ins().ushr_imm_u(raised, 1);
        let increase = self.builder.ins().ishl_imm_u(units, 29);
        let sum = self.builder.ins().iadd(large, increase);
        let changed = self.builder.ins().bxor(sum, large);
        let keeps_exponent = self.is_between(changed, 0, (1 << 52) - 1);
        (sum, [self.is_between(shift, 0, 63), self.is_small(small, true), keeps_exponent])
    }

    pub(super) fn floor_as_whole(&mut self, single: Value, size: Size) -> Value {
        let (floor, pivot) = (self.builder.ins().floor(single), self.pooled(F64X2, PIVOT));
        let shifted = self.builder.ins().fadd(floor, pivot);
        let bits = self.bits_of(shifted);
        // The low half of the pivot's bits is zero.
        let low = self.builder.ins().ireduce(I32, bits);
        if size == Size::Small {
            return self.builder.ins().sextend(I64, low);
        }
        let integer = self.builder.ins().iadd_imm_s(bits, (PIVOT as i64).wrapping_neg());
        let fits = self.is_small(integer, false);
        self.usually(fits, integer, |lowering| {
            let bits = lowering.bits_of(floor);
            let size = lowering.builder.ins().band_imm_s(bits, i64::MAX);
            let marked = lowering.builder.ins().bor_imm_s(size, WHOLE_MARK);
            let sign = lowering.builder.ins().sshr_imm_u(bits, 63);
            let flipped = lowering.builder.ins().bxor(marked, sign);
            lowering.builder.ins().isub(flipped, sign)
        })
    }

    pub(super) fn whole_as_single(&mut self, whole: Value, size: Size) -> Value {
        let bits = self.builder.ins().iadd_imm_s(whole, PIVOT as i64);
        let (shifted, pivot) = (self.single_with_bits(bits), self.pooled(F64X2, PIVOT));
        let single = self.builder.ins().fsub(shifted, pivot);
        if size == Size::Small {
            return single;
        }
        let fits = self.is_small(whole, false);
        self.usually(fits, single, |lowering| {
            let marked = lowering.builder.ins().iabs(whole);
            let size = lowering.builder.ins().bxor_imm_s(marked, WHOLE_MARK);
            let sign = lowering.builder.ins().band_imm_s(whole, i64::MIN);
            let bits = lowering.builder.ins().bor(size, sign);
            lowering.single_with_bits(bits)
        })
    }

    pub(super) fn is_small(&mut self, whole: Value, nonnegative: bool) -> Value {
        self.is_between(whole, if nonnegative { 0 } else { -WHOLE_LIMIT }, WHOLE_LIMIT)
    }
}
