//! Arithmetic on wholes, in runs of operations that share one guard.
//!
//! If the guard holds, the whole run is machine arithmetic. If not, each operation takes its slow
//! path. The runs longer than one are `A-INT(A/B)*B` with its relatives, and `K*A+C`.

use super::values::Lowered;
use super::{Lowering, SlowPath};
use basicc_ir::{self as ir, Arithmetic, Instruction, Op, WHOLE_LIMIT};
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

impl Lowering<'_, '_> {
    /// Lowers the run that `code` starts with, and gives its length: 0 if there is none.
    pub(super) fn run_of_wholes(&mut self, code: &[Instruction]) -> usize {
        let (Op::Whole(_, proved) | Op::Fraction(proved)) = code[0].op else { return 0 };
        let run = &code[..if proved.fits { 1 } else { self.run_length(code) }];
        let quickly = |lowering: &mut Self| lowering.each(run, Self::quickly);
        let slowly = |lowering: &mut Self| lowering.each(run, Self::slowly);
        let results = if proved.fits {
            quickly(self)
        } else if self.compact {
            slowly(self)
        } else if matches!(code[0].op, Op::Whole(Arithmetic::Divide, _) | Op::Fraction(_)) {
            let conditions = self.can_divide(&code[0].operands, proved.nonnegative);
            self.provided(&conditions, quickly, slowly)
        } else {
            let results = quickly(self);
            let fits = self.is_small(results[run.len() - 1], proved.nonnegative);
            self.provided(&[fits], |_| results, slowly)
        };
        for (instruction, result) in run.iter().zip(results) {
            self.values[instruction.result.index()] = Lowered::Value(result);
        }
        run.len()
    }

    fn run_length(&self, code: &[Instruction]) -> usize {
        let first = &code[0];
        let (a, b) = (first.operands[0], first.operands[1]);
        let is = |index: usize, wanted: Arithmetic, operands: [ir::Value; 2]| {
            code.get(index).is_some_and(|it| {
                let is_swapped =
                    wanted == Arithmetic::Multiply && it.operands.iter().rev().eq(&operands);
                matches!(it.op, Op::Whole(found, _) if found == wanted)
                    && (it.operands[..] == operands || is_swapped)
            })
        };
        let is_positive_constant = |value| self.small_positive(value).is_some();
        match (first.op, code.get(1)) {
            (Op::Whole(Arithmetic::Divide, _), Some(next))
                if matches!(next.op, Op::Fraction(_)) =>
            {
                1 + usize::from(next.operands[2] == first.result)
            }
            (Op::Whole(Arithmetic::Divide, _), Some(next))
                if is(1, Arithmetic::Multiply, [first.result, b]) =>
            {
                2 + usize::from(is(2, Arithmetic::Subtract, [a, next.result]))
            }
            // The sum is no smaller than the product, so testing it tests both.
            (Op::Whole(Arithmetic::Multiply, proved), Some(next))
                if proved.nonnegative
                    && let Some(&addend) = next.operands.get(1)
                    && is(1, Arithmetic::Add, [first.result, addend])
                    && is_positive_constant(addend)
                    && (is_positive_constant(a) || is_positive_constant(b)) =>
            {
                2
            }
            _ => 1,
        }
    }

    fn each(
        &mut self,
        run: &[Instruction],
        lower: fn(&mut Self, &Instruction, [Value; 2]) -> Value,
    ) -> Vec<Value> {
        let lower_one = |instruction: &Instruction| {
            self.locate(instruction.position);
            let operands = [0, 1].map(|index| self.value(instruction.operands[index]));
            let result = lower(self, instruction, operands);
            self.values[instruction.result.index()] = Lowered::Value(result);
            result
        };
        run.iter().map(lower_one).collect()
    }

    fn quickly(&mut self, instruction: &Instruction, [a, b]: [Value; 2]) -> Value {
        let divisor = self.small_positive(instruction.operands[1]);
        match (instruction.op, divisor) {
            (Op::Whole(arithmetic, proved), _) => match arithmetic.on_integers() {
                Some(operation) => self.on_integers(operation, a, b),
                None => self.small_quotient(a, b, divisor, proved.nonnegative),
            },
            (_, Some(power)) if power.count_ones() == 1 => {
                self.builder.ins().band_imm_u(a, power - 1)
            }
            _ => {
                let floor = self.value(instruction.operands[2]);
                let multiple = self.builder.ins().imul(floor, b);
                self.builder.ins().isub(a, multiple)
            }
        }
    }

    fn slowly(&mut self, instruction: &Instruction, [a, b]: [Value; 2]) -> Value {
        let path = match instruction.op {
            Op::Whole(arithmetic, _) => SlowPath::Whole(arithmetic),
            _ => SlowPath::Fraction,
        };
        self.call_slow_path(path, &[a, b])
    }

    /// The conditions under which a quotient, and the multiple of the divisor that it gives, are
    /// small. Rounding down takes a negative dividend's multiple further from zero.
    fn can_divide(&mut self, operands: &[ir::Value], nonnegative: bool) -> Vec<Value> {
        let (least, most) =
            if nonnegative { (0, WHOLE_LIMIT) } else { (-WHOLE_LIMIT / 2, WHOLE_LIMIT / 2) };
        let [a, b] = [0, 1].map(|index| self.value(operands[index]));
        let is_known = self.small_positive(operands[1]).is_some_and(|divisor| divisor <= most);
        let dividend = self.is_between(a, least, WHOLE_LIMIT);
        [dividend].into_iter().chain((!is_known).then(|| self.is_between(b, 1, most))).collect()
    }

    fn small_positive(&self, value: ir::Value) -> Option<i64> {
        self.known(value).filter(|constant| (1..=WHOLE_LIMIT).contains(constant))
    }

    /// The floor of `a / b`, both small. `divisor` is `b`, if that is a constant.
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
