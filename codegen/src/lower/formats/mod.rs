//! The number formats that no hardware has. Their usual cases are done in line, and the rest by the
//! routines that define them.

mod decimal;
mod double;
mod float23;
mod tagged;

use super::{Lowering, SlowPath};
use crate::unit::Callee;
use basicc_ir::{self as ir, Format, Op, Operation};
use basicc_runtime::Routine;
use cranelift_codegen::ir::Value;

impl Lowering<'_, '_> {
    pub(super) fn format_operation(&mut self, op: Op, operands: &[ir::Value]) -> Value {
        let operands: Vec<_> = operands.iter().map(|&operand| self.value(operand)).collect();
        match op {
            Op::Inline(format, operation, routine) => {
                self.inline((format, operation, routine), &operands)
            }
            Op::Tagged(tagged) => self.tagged(tagged, &operands),
            Op::Tag(format) => self.tag(format, operands[0]),
            Op::Untag(format, size) => self.untag(format, size, operands[0]),
            _ => unreachable!("{op:?} belongs to no format"),
        }
    }

    fn inline(
        &mut self,
        (format, operation, routine): (Format, Operation, &'static Routine),
        operands: &[Value],
    ) -> Value {
        let call = |lowering: &mut Self| {
            lowering.call_located(Callee::Routine(routine), operands).expect("it has a result")
        };
        if self.compact {
            return call(self);
        }
        let version = self.unit.source.dialect.version;
        self.attempt(
            operands,
            |operands| match format {
                Format::Double => double::operate(operation, operands, version),
                Format::Float23 => float23::operate(operation, operands),
                Format::Decimal => decimal::operate(operation, operands),
            },
            // A decimal sum often needs its routine, and has few registers to lose by a call.
            |lowering| match format {
                Format::Decimal if !lowering.is_slow_path => call(lowering),
                _ => lowering.call_slow_path(SlowPath::Routine(routine), operands),
            },
        )
    }
}
