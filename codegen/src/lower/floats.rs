//! Single precision, exact at hardware speed.
//!
//! The operation is done in `f64` and rounded half away from zero at bit 29. That is the original's
//! result except in rare cases, which one test on the unrounded bits sends to the slow path.

use super::{Lowering, SlowPath};
use basicc_ir::{self as ir, Arithmetic, Guards, Op};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64X2, I64, I64X2};
use cranelift_codegen::ir::{InstBuilder, Value};

const DROPPED_BITS: u32 = 29;

/// A test of several fields of an `f64` at once: `((bits & keep) + add) & suspect`.
///
/// The addition carries out of a field, into a bit that `keep` has cleared, when it is all ones.
#[derive(Clone, Copy)]
struct Test {
    keep: u64,
    add: u64,
    suspect: u64,
}

const EXPONENT: u64 = 0x7FF << 52;

/// Passes sizes from 2^-64 to 2^64. It ignores the exponent's top bit, and so passes zero too.
const RANGE: Test = Test { keep: EXPONENT, add: (1024 - 959) << 52, suspect: 0b0111 << 59 };
/// The same without zero, which that test cannot tell from the infinity of a division by zero.
const QUOTIENT_RANGE: Test =
    Test { keep: EXPONENT, add: (2048 - 959) << 52, suspect: 0b1111 << 59 };
/// The original cuts the smaller operand off 8 bits below the larger's last. That shows if the
/// dropped bits are just short of a half (bits 22 to 27 are ones), or if the result is just short
/// of a power of two (bits 32 to 50 are).
const CANCELLATION: Test =
    Test { keep: 0x3F << 22 | 0x7_FFFF << 32, add: 1 << 22 | 1 << 32, suspect: 1 << 28 | 1 << 51 };

impl Lowering<'_, '_> {
    pub(super) fn float(
        &mut self,
        arithmetic: Arithmetic,
        guards: Guards,
        a: ir::Value,
        b: ir::Value,
    ) -> Value {
        let divisor = self.known(b).map(|bits| f64::from_bits(bits as u64)).filter(|&it| it != 0.0);
        let (a, b) = (self.value(a), self.value(b));
        if self.compact && (guards.range || guards.cancellation) {
            return self.call_arithmetic(arithmetic, a, b);
        }
        self.float_in_line(arithmetic, guards, [a, b], divisor)
    }

    /// `constant` is the second operand, if that is known and is not zero.
    pub(super) fn float_in_line(
        &mut self,
        arithmetic: Arithmetic,
        guards: Guards,
        [a, b]: [Value; 2],
        constant: Option<f64>,
    ) -> Value {
        let mut rounds = guards.rounding;
        let raw = match (arithmetic, constant) {
            (Arithmetic::Add, _) => self.builder.ins().fadd(a, b),
            (Arithmetic::Subtract, _) => self.builder.ins().fsub(a, b),
            (Arithmetic::Multiply, _) => self.builder.ins().fmul(a, b),
            (Arithmetic::Divide, Some(power_of_two)) if !rounds => {
                let inverse = self.pooled(F64X2, power_of_two.recip().to_bits());
                self.builder.ins().fmul(a, inverse)
            }
            (Arithmetic::Divide, _) => {
                // Rounding also clears whatever the other lane has come to.
                rounds = true;
                self.builder.ins().fdiv(a, b)
            }
        };
        let result = if rounds { self.round(raw) } else { raw };
        let can_divide_by_zero = arithmetic == Arithmetic::Divide && constant.is_none();
        let range = if can_divide_by_zero { QUOTIENT_RANGE } else { RANGE };
        let test = match (guards.range, guards.cancellation) {
            (false, false) => return result,
            (true, false) => Test { keep: !0, ..range },
            (false, true) => CANCELLATION,
            (true, true) => range.and(CANCELLATION),
        };
        let is_usual = self.passes_test(raw, test);
        self.usually(is_usual, result, |lowering| {
            lowering.call_slow_path(SlowPath::Float(arithmetic), &[a, b])
        })
    }

    pub(super) fn on_single(&mut self, op: Op, operand: ir::Value) -> Value {
        let single = self.value(operand);
        match op {
            Op::Negate => self.builder.ins().fneg(single),
            Op::Absolute => self.builder.ins().fabs(single),
            Op::Floor => self.builder.ins().floor(single),
            Op::Nearest => {
                // A half goes away from zero, and a positive number gets a little more than that.
                const EXTRA: f64 = 1.0 / (1 << 26) as f64;
                let [sign, size, extra] =
                    [-0.0, 0.5 + EXTRA, EXTRA].map(|it: f64| self.pooled(F64X2, it.to_bits()));
                let sign = self.builder.ins().band(single, sign);
                let signed = self.builder.ins().bor(sign, size);
                let half = self.builder.ins().fadd(signed, extra);
                let raised = self.builder.ins().fadd(single, half);
                self.builder.ins().trunc(raised)
            }
            _ => {
                let zero = self.pooled(F64X2, 0);
                self.sign(|lowering, relation| lowering.compare_numbers(relation, single, zero))
            }
        }
    }

    fn round(&mut self, raw: Value) -> Value {
        let half = self.vector(I64X2, 1 << (DROPPED_BITS - 1));
        let kept = self.vector(I64X2, !0 << DROPPED_BITS);
        let bits = self.cast(raw, I64X2);
        let raised = self.builder.ins().iadd(bits, half);
        let rounded = self.builder.ins().band(raised, kept);
        self.cast(rounded, F64X2)
    }

    fn passes_test(&mut self, raw: Value, Test { keep, add, suspect }: Test) -> Value {
        let bits = self.bits_of(raw);
        let fields =
            if keep == !0 { bits } else { self.builder.ins().band_imm_u(bits, keep as i64) };
        let add = self.pooled(I64, add);
        let carried = self.builder.ins().iadd(fields, add);
        let found = self.builder.ins().band_imm_u(carried, suspect as i64);
        self.builder.ins().icmp_imm_u(IntCC::Equal, found, 0)
    }
}

impl Test {
    fn and(self, other: Self) -> Self {
        Self {
            keep: self.keep | other.keep,
            add: self.add | other.add,
            suspect: self.suspect | other.suspect,
        }
    }
}
