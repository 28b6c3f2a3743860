//! Checks, and stopping the program.

use super::Lowering;
use crate::unit::Callee;
use basicc_ir as ir;
use basicc_runtime::native::{Frame, helpers};
use basicc_runtime::{Error, Stop};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, TrapCode, Value};

#[derive(Clone, Copy)]
pub(super) struct Check {
    /// The value, and its least and greatest.
    operands: [ir::Value; 3],
    /// How to stop if it fails.
    code: u64,
}

impl Lowering<'_, '_> {
    pub(super) fn check(&mut self, operands: [ir::Value; 3], error: Error, is_deferred: bool) {
        let check = Check { operands, code: helpers::stop_code(error.into(), self.position) };
        if is_deferred {
            return self.deferred.push(check);
        }
        let passes = self.passes(check);
        self.require(passes, |lowering| {
            // Of the checks that fail, the earliest names the error.
            let own = lowering.integer(check.code as i64);
            lowering.deferred.clone().into_iter().rfold(own, |later, earlier| {
                let (passes, code) =
                    (lowering.passes(earlier), lowering.integer(earlier.code as i64));
                lowering.builder.ins().select(passes, later, code)
            })
        });
        let deferred = std::mem::take(&mut self.deferred).into_iter();
        self.deferred = deferred.filter(|&earlier| !self.covers(check, earlier)).collect();
    }

    /// Makes the deferred checks now, for the sake of code that takes them on trust.
    pub(super) fn settle_deferred_checks(&mut self) {
        for check in std::mem::take(&mut self.deferred) {
            let passes = self.passes(check);
            self.require(passes, |lowering| lowering.integer(check.code as i64));
        }
    }

    /// Guards against a user function whose frames are too large for its depth of recursion.
    pub(super) fn check_native_stack(&mut self) {
        let (frame, pointer) = (self.frame(), self.builder.ins().get_stack_pointer(I64));
        let limit =
            self.builder.ins().load(I64, MemFlagsData::trusted(), frame, Frame::STACK_LIMIT);
        let has_room = self.builder.ins().icmp(IntCC::UnsignedGreaterThan, pointer, limit);
        self.require(has_room, |lowering| lowering.stop_code(Error::OUT_OF_MEMORY.into()));
    }

    pub(super) fn stop_code(&mut self, stop: Stop) -> Value {
        self.integer(helpers::stop_code(stop, self.position) as i64)
    }

    /// Ends the block by stopping the program.
    pub(super) fn stop(&mut self, code: Value) {
        self.call_with_frame(Callee::Helper(&helpers::STOP), &[code]);
        self.builder.ins().trap(TrapCode::unwrap_user(1));
    }

    /// Whether `low <= value <= high`, in one comparison.
    pub(super) fn is_between(&mut self, value: Value, low: i64, high: i64) -> Value {
        let above_low = if low == 0 { value } else { self.builder.ins().iadd_imm_s(value, -low) };
        self.builder.ins().icmp_imm_s(IntCC::UnsignedLessThanOrEqual, above_low, high - low)
    }

    /// Whether `later` is the check that `earlier` waits for. Merging equal values can put a
    /// looser check of the same value between the two.
    fn covers(&self, later: Check, earlier: Check) -> bool {
        let known = |index: usize| {
            self.known(later.operands[index]).zip(self.known(earlier.operands[index]))
        };
        later.operands[0] == earlier.operands[0]
            && known(1).is_none_or(|(low, earlier_low)| low >= earlier_low)
            && known(2).is_none_or(|(high, earlier_high)| high <= earlier_high)
    }

    fn passes(&mut self, Check { operands: [value, low, high], .. }: Check) -> Value {
        match (self.flag(value), self.known(low), self.known(high)) {
            (Some(truth), Some(-1), Some(-1)) => truth,
            (_, Some(low), Some(high)) => {
                let value = self.value(value);
                self.is_between(value, low, high)
            }
            _ => {
                let [value, low, high] = [value, low, high].map(|it| self.value(it));
                let [above_low, width] = [value, high].map(|it| self.builder.ins().isub(it, low));
                self.builder.ins().icmp(IntCC::UnsignedLessThanOrEqual, above_low, width)
            }
        }
    }

    fn require(&mut self, holds: Value, stop_code: impl FnOnce(&mut Self) -> Value) {
        let (failed, passed) = (self.cold_block(), self.builder.create_block());
        self.builder.ins().brif(holds, passed, &[], failed, &[]);
        self.builder.switch_to_block(failed);
        let code = stop_code(self);
        self.stop(code);
        self.builder.switch_to_block(passed);
    }
}
