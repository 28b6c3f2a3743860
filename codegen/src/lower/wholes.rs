//! Wholes: singles without a fraction, held as integers. [`basicc_ir::Op::Whole`] has the format.

use super::{Lowering, SlowPath};
use basicc_ir::{self as ir, Arithmetic, Proved, Size, WHOLE_LIMIT, WHOLE_MARK};
use cranelift_codegen::ir::types::{F64X2, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

/// Adding a small integer to this `f64` adds the same to its bits.
const PIVOT: u64 = (1.5 * (1_u64 << 52) as f64).to_bits();

impl Lowering<'_, '_> {
    pub(super) fn whole(
        &mut self,
        arithmetic: Arithmetic,
        proved: Proved,
        a: ir::Value,
        b: ir::Value,
    ) -> Value {
        let divisor = self.known(b).filter(|it| (1..=WHOLE_LIMIT).contains(it));
        let (a, b) = (self.value(a), self.value(b));
        let slowly =
            |lowering: &mut Self| lowering.call_slow_path(SlowPath::Whole(arithmetic), a, b);
        if self.compact && !proved.fits {
            return slowly(self);
        }
        let result = match arithmetic {
            Arithmetic::Add => self.builder.ins().iadd(a, b),
            Arithmetic::Subtract => self.builder.ins().isub(a, b),
            Arithmetic::Multiply => self.builder.ins().imul(a, b),
            Arithmetic::Divide => return self.quotient([a, b], divisor, proved, slowly),
        };
        let fits = self.is_small(result, proved.nonnegative);
        self.usually(fits, result, slowly)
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

    fn is_small(&mut self, whole: Value, nonnegative: bool) -> Value {
        self.is_between(whole, if nonnegative { 0 } else { -WHOLE_LIMIT }, WHOLE_LIMIT)
    }

    /// The floor of `a / b`. `divisor` is `b`, if that is a small positive constant.
    fn quotient(
        &mut self,
        [a, b]: [Value; 2],
        divisor: Option<i64>,
        proved: Proved,
        slowly: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        if proved.fits {
            return self.small_quotient(a, b, divisor, proved.nonnegative);
        }
        let (mut fits, mut b) = (self.is_small(a, proved.nonnegative), b);
        if divisor.is_none() {
            let (can_divide, one) = (self.is_between(b, 1, WHOLE_LIMIT), self.integer(1));
            // The division comes before the test, and must not trap.
            b = self.builder.ins().select(can_divide, b, one);
            fits = self.builder.ins().band(fits, can_divide);
        }
        let quotient = self.small_quotient(a, b, divisor, proved.nonnegative);
        self.usually(fits, quotient, slowly)
    }

    fn small_quotient(
        &mut self,
        a: Value,
        b: Value,
        divisor: Option<i64>,
        nonnegative: bool,
    ) -> Value {
        if let Some(power) = divisor.filter(|divisor| divisor.count_ones() == 1) {
            return self.builder.ins().sshr_imm_u(a, i64::from(power.ilog2()));
        }
        // For a negative dividend, the floor is the complement of the complement's quotient.
        let sign = (!nonnegative).then(|| self.builder.ins().sshr_imm_u(a, 63));
        let size = sign.map_or(a, |sign| self.builder.ins().bxor(a, sign));
        let quotient = if let Some(divisor) = divisor {
            // The inverse is rounded up, by too little for any small dividend to show.
            let shift = WHOLE_LIMIT.ilog2() + divisor.ilog2() + 2;
            let scaled = self.builder.ins().imul_imm_u(size, (1 << shift) / divisor + 1);
            self.builder.ins().ushr_imm_u(scaled, i64::from(shift))
        } else {
            let [size, b] = [size, b].map(|it| self.builder.ins().ireduce(I32, it));
            let quotient = self.builder.ins().udiv(size, b);
            self.builder.ins().uextend(I64, quotient)
        };
        sign.map_or(quotient, |sign| self.builder.ins().bxor(quotient, sign))
    }
}
