//! Ordinary expressions for the arithmetic that is compiled in line, which is mostly bit-twiddling.
//!
//! Such code is an *attempt*: wherever something that it requires does not hold, it leaves the work
//! to a slower way.

use super::Lowering;
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64X2, I32, I32X4, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};
use std::cell::RefCell;
use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Shl, Shr, Sub};

/// An integer, a truth or an `f64`. `>>` is unsigned, and the bitwise operators serve all three.
#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    attempt: &'a dyn Emitter,
    value: Value,
}

/// A word, or a constant of the other operand's type: an `i64` for bits, an `f64` for a number.
pub(super) trait Operand<'a>: Copy {
    fn like(self, other: Word<'a>) -> Word<'a>;
}

struct Attempt<'a, 'l, 'u> {
    lowering: RefCell<&'a mut Lowering<'l, 'u>>,
    exits: Exits,
}

#[derive(Clone, Copy)]
struct Exits {
    failed: Block,
    done: Block,
}

/// An [`Attempt`] without its lifetimes.
trait Emitter {
    fn emit(&self, make: &mut dyn FnMut(&mut Lowering, Exits));
}

impl Emitter for Attempt<'_, '_, '_> {
    fn emit(&self, make: &mut dyn FnMut(&mut Lowering, Exits)) {
        make(&mut self.lowering.borrow_mut(), self.exits);
    }
}

impl Lowering<'_, '_> {
    /// What `quickly` makes of the operands, or what `slowly` does if that fails.
    pub(super) fn attempt(
        &mut self,
        operands: &[Value],
        quickly: impl for<'a> FnOnce(&[Word<'a>]) -> Word<'a>,
        slowly: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let exits = Exits { failed: self.cold_block(), done: self.builder.create_block() };
        let attempt = Attempt { lowering: RefCell::new(self), exits };
        let word = |&value| Word { attempt: &attempt, value };
        let quick = quickly(&operands.iter().map(word).collect::<Vec<_>>()).value;
        self.builder.ins().jump(exits.done, &[quick.into()]);
        self.builder.switch_to_block(exits.failed);
        let noted = self.noted;
        let slow = slowly(self);
        self.noted = self.noted.filter(|_| self.noted == noted);
        self.builder.ins().jump(exits.done, &[slow.into()]);
        self.builder.switch_to_block(exits.done);
        let ty = self.builder.func.dfg.value_type(quick);
        self.builder.append_block_param(exits.done, ty)
    }

    /// What `formula`, which requires nothing, makes of one operand.
    pub(super) fn compute(
        &mut self,
        value: Value,
        formula: impl for<'a> FnOnce(Word<'a>) -> Word<'a>,
    ) -> Value {
        let unused = self.builder.current_block().expect("code is being added to a block");
        let exits = Exits { failed: unused, done: unused };
        let attempt = Attempt { lowering: RefCell::new(self), exits };
        formula(Word { attempt: &attempt, value }).value
    }
}

impl<'a> Word<'a> {
    /// The word that some other lowering makes of this one.
    pub(super) fn map(self, make: impl Fn(&mut Lowering, Value) -> Value) -> Self {
        let mut value = self.value;
        self.attempt.emit(&mut |lowering, _| value = make(lowering, self.value));
        Self { value, ..self }
    }

    fn zip(
        self,
        other: impl Operand<'a>,
        make: impl Fn(&mut Lowering, Value, Value) -> Value,
    ) -> Self {
        let other = other.like(self).value;
        self.map(|lowering, value| make(lowering, value, other))
    }

    /// Gives up the attempt unless this is true.
    pub(super) fn require(self) {
        self.attempt.emit(&mut |lowering, exits| {
            let next = lowering.builder.create_block();
            lowering.builder.ins().brif(self.value, next, &[], exits.failed, &[]);
            lowering.builder.switch_to_block(next);
        });
    }

    /// Ends the attempt with `result` unless this is true, as it usually is.
    pub(super) fn or_rarely(self, result: impl FnOnce() -> Self) {
        self.or_finish(true, result);
    }

    /// Ends the attempt with `result` unless this is true.
    pub(super) fn or_else(self, result: impl FnOnce() -> Self) {
        self.or_finish(false, result);
    }

    fn or_finish(self, is_rare: bool, result: impl FnOnce() -> Self) {
        let mut rest = None;
        self.attempt.emit(&mut |lowering, _| {
            let side =
                if is_rare { lowering.cold_block() } else { lowering.builder.create_block() };
            let next = *rest.insert(lowering.builder.create_block());
            lowering.builder.ins().brif(self.value, next, &[], side, &[]);
            lowering.builder.switch_to_block(side);
        });
        let result = result().value;
        self.attempt.emit(&mut |lowering, exits| {
            lowering.builder.ins().jump(exits.done, &[result.into()]);
            lowering.builder.switch_to_block(rest.expect("the branch has been made"));
        });
    }

    /// One word or the other, as this is true or false, without a branch.
    pub(super) fn select(self, then: Self, otherwise: impl Operand<'a>) -> Self {
        then.zip(otherwise, |it, a, b| it.builder.ins().select(self.value, a, b))
    }

    /// A truth as the integer 1 or 0.
    pub(super) fn count(self) -> Self {
        self.map(|it, truth| it.builder.ins().uextend(I64, truth))
    }

    pub(super) fn equals(self, other: impl Operand<'a>) -> Self {
        self.compare(other, IntCC::Equal, FloatCC::Equal)
    }

    pub(super) fn differs(self, other: impl Operand<'a>) -> Self {
        self.compare(other, IntCC::NotEqual, FloatCC::NotEqual)
    }

    /// Integers compare without their signs here.
    pub(super) fn is_below(self, other: impl Operand<'a>) -> Self {
        self.compare(other, IntCC::UnsignedLessThan, FloatCC::LessThan)
    }

    pub(super) fn is_at_least(self, other: impl Operand<'a>) -> Self {
        self.compare(other, IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual)
    }

    pub(super) fn is_at_most(self, other: impl Operand<'a>) -> Self {
        self.compare(other, IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual)
    }

    pub(super) fn is_between(self, low: i64, high: i64) -> Self {
        self.map(|it, value| it.is_between(value, low, high))
    }

    fn compare(self, other: impl Operand<'a>, integers: IntCC, floats: FloatCC) -> Self {
        self.zip(other, |it, a, b| {
            if !it.is_float(a) {
                return it.builder.ins().icmp(integers, a, b);
            }
            let (a, b) = (it.scalar(a), it.scalar(b));
            it.builder.ins().fcmp(floats, a, b)
        })
    }

    /// The lesser of two integers without signs.
    pub(super) fn min(self, other: impl Operand<'a>) -> Self {
        self.zip(other, |it, a, b| it.builder.ins().umin(a, b))
    }

    /// The greater, likewise.
    pub(super) fn max(self, other: Self) -> Self {
        self.zip(other, |it, a, b| it.builder.ins().umax(a, b))
    }

    /// Of two `f64`s, the greater or the lesser when their high halves are taken for signed integers.
    /// The low half is that of either.
    pub(super) fn by_high_half(self, other: Self, is_greater: bool) -> Self {
        self.zip(other, |it, a, b| {
            let [a, b] = [a, b].map(|value| it.cast(value, I32X4));
            let make = it.builder.ins();
            let chosen = if is_greater { make.smax(a, b) } else { make.smin(a, b) };
            it.cast(chosen, F64X2)
        })
    }

    /// The high half of the product of two integers without signs.
    pub(super) fn high_product(self, other: impl Operand<'a>) -> Self {
        self.zip(other, |it, a, b| it.builder.ins().umulhi(a, b))
    }

    /// The quotient of two integers without signs, which fit in 32 bits.
    pub(super) fn short_quotient(self, other: Self) -> Self {
        self.zip(other, |it, a, b| {
            let [a, b] = [a, b].map(|value| it.builder.ins().ireduce(I32, value));
            let quotient = it.builder.ins().udiv(a, b);
            it.builder.ins().uextend(I64, quotient)
        })
    }

    /// `>>` that keeps the sign.
    pub(super) fn halved(self, times: i64) -> Self {
        self.map(|it, value| it.builder.ins().sshr_imm_u(value, times))
    }

    pub(super) fn leading_zeros(self) -> Self {
        self.map(|it, value| it.builder.ins().clz(value))
    }

    pub(super) fn abs(self) -> Self {
        self.map(|it, value| match it.is_float(value) {
            true => it.builder.ins().fabs(value),
            false => it.builder.ins().iabs(value),
        })
    }

    pub(super) fn floor(self) -> Self {
        self.map(|it, value| it.builder.ins().floor(value))
    }

    /// The bits of an `f64`.
    pub(super) fn bits(self) -> Self {
        self.map(|it, value| it.bits_of(value))
    }

    /// The `f64` with these bits.
    pub(super) fn float(self) -> Self {
        self.map(|it, value| it.single_with_bits(value))
    }

    pub(super) fn is_float(self) -> bool {
        let mut is_float = false;
        self.attempt.emit(&mut |lowering, _| is_float = lowering.is_float(self.value));
        is_float
    }

    /// The entry of a table at this index, which must be within it.
    pub(super) fn index(self, table: &[u64]) -> Self {
        self.map(|it, index| {
            let (frame, offset) = (it.frame(), it.unit.layout.table(table));
            let scaled = it.builder.ins().ishl_imm_u(index, 3);
            let address = it.builder.ins().iadd(frame, scaled);
            it.builder.ins().load(I64, MemFlagsData::trusted(), address, offset)
        })
    }
}

impl Lowering<'_, '_> {
    pub(super) fn is_float(&self, value: Value) -> bool {
        self.builder.func.dfg.value_type(value) == F64X2
    }
}

impl<'a> Operand<'a> for Word<'a> {
    fn like(self, _: Word<'a>) -> Self {
        self
    }
}

impl<'a> Operand<'a> for i64 {
    fn like(self, other: Word<'a>) -> Word<'a> {
        other.map(|it, other| match it.builder.func.dfg.value_type(other) {
            F64X2 => it.pooled(F64X2, self as u64),
            _ if i32::try_from(self).is_ok() => it.integer(self),
            _ => it.pooled(I64, self as u64),
        })
    }
}

impl<'a> Operand<'a> for f64 {
    fn like(self, other: Word<'a>) -> Word<'a> {
        other.map(|it, _| it.pooled(F64X2, self.to_bits()))
    }
}

macro_rules! operators {
    ($($name:ident $method:ident: $on_integers:ident, $on_floats:ident;)*) => {$(
        impl<'a, T: Operand<'a>> $name<T> for Word<'a> {
            type Output = Self;

            fn $method(self, other: T) -> Self {
                self.zip(other, |it, a, b| match it.is_float(a) {
                    true => it.builder.ins().$on_floats(a, b),
                    false => it.builder.ins().$on_integers(a, b),
                })
            }
        }
    )*};
}

operators! {
    Add add: iadd, fadd;
    Sub sub: isub, fsub;
    Mul mul: imul, fmul;
    Div div: udiv, fdiv;
    BitAnd bitand: band, band;
    BitOr bitor: bor, bor;
    BitXor bitxor: bxor, bxor;
    Shl shl: ishl, ishl;
    Shr shr: ushr, ushr;
}

impl Neg for Word<'_> {
    type Output = Self;

    /// Zero stays positive.
    fn neg(self) -> Self {
        0.like(self) - self
    }
}
