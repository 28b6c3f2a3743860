//! Tagged numbers, which [`basicc_ir::Op::Tagged`] describes.

use super::{decimal, float23};
use crate::lower::words::Word;
use crate::lower::{Lowering, SlowPath};
use basicc_ir::{BOX_MARK, Format, Operation, Size, Tagged};
use cranelift_codegen::ir::{InstBuilder, Value};

impl Lowering<'_, '_> {
    pub(super) fn tagged(&mut self, tagged: Tagged, operands: &[Value]) -> Value {
        let path = SlowPath::Tagged(tagged.format, tagged.operation);
        let slowly = |lowering: &mut Self| lowering.call_slow_path(path, operands);
        if tagged.is_difference() {
            return self.builder.ins().isub(operands[0], operands[1]);
        } else if self.compact {
            return slowly(self);
        }
        self.attempt(operands, |operands| on_integers(tagged, operands), slowly)
    }

    /// An operation on tagged numbers, done in their format.
    pub(in crate::lower) fn untagged(
        &mut self,
        format: Format,
        operation: Operation,
        operands: &[Value],
    ) -> Value {
        let numbers: Vec<_> =
            operands.iter().map(|&it| self.untag(format, Size::Any, it)).collect();
        let mut apply = |operation, operands: &[Value]| {
            self.inline((format, operation, format.routine(operation)), operands)
        };
        match operation {
            Operation::Order | Operation::ToInteger => apply(operation, &numbers),
            Operation::Excess | Operation::Shortfall => {
                let quotient = apply(Operation::Divide, &numbers);
                let mut sides = [quotient, apply(Operation::Floor, &[quotient])];
                sides.rotate_left((operation == Operation::Shortfall).into());
                apply(Operation::Order, &sides)
            }
            _ => {
                let result = apply(operation, &numbers);
                self.tag(format, result)
            }
        }
    }

    pub(in crate::lower) fn tag(&mut self, format: Format, number: Value) -> Value {
        if self.compact {
            return self.call_slow_path(SlowPath::Tag(format), &[number]);
        }
        self.compute(number, |number| {
            let ((integer, is_plain), bits) = match format {
                Format::Float23 => (float23::to_plain(number), number.bits()),
                _ => (decimal::to_plain(number), number),
            };
            is_plain.select(integer, (bits >> i64::from(format.unused_bits())) + BOX_MARK)
        })
    }

    pub(in crate::lower) fn untag(&mut self, format: Format, size: Size, tagged: Value) -> Value {
        let from_plain =
            if format == Format::Float23 { float23::from_plain } else { decimal::from_plain };
        if self.compact {
            return self.call_slow_path(SlowPath::Untag(format), &[tagged]);
        } else if size == Size::Small && format == Format::Float23 {
            return self.compute(tagged, from_plain);
        }
        self.attempt(
            &[tagged],
            |tagged| from_plain(plain(format, tagged[0])),
            |lowering| {
                lowering.compute(tagged, |tagged| {
                    let bits = (tagged - BOX_MARK) << i64::from(format.unused_bits());
                    if format == Format::Float23 { bits.float() } else { bits }
                })
            },
        )
    }
}

/// Requires that a number is not boxed.
fn plain(format: Format, tagged: Word) -> Word {
    tagged.is_at_most(format.whole_limit()).require();
    tagged
}

fn on_integers<'a>(tagged: Tagged, operands: &[Word<'a>]) -> Word<'a> {
    let Tagged { format, operation, plain: known } = tagged;
    let limit = format.whole_limit();
    let checked = |at: usize| if known[at] { operands[at] } else { plain(format, operands[at]) };
    let within = |result: Word<'a>, low, high| {
        result.is_between(low, high).require();
        result
    };
    match (operation, operands) {
        // Only another box can bring a box down to a small number.
        (Operation::Add, &[a, b]) => within(a + b, -limit, limit),
        (Operation::Subtract, &[a, b]) if known[0] => within(a - b, -limit, limit),
        (Operation::Subtract, &[a, _]) => within(a - checked(1), -limit, limit),
        (Operation::Multiply, _) => within(checked(0) * checked(1), -limit, limit),
        (Operation::Order, _) => checked(0) - checked(1),
        (Operation::Negate, &[a]) => {
            a.differs(0).require();
            -checked(0)
        }
        (Operation::Absolute, _) => checked(0).abs(),
        (Operation::Sign, _) => checked(0).halved(63) | checked(0).differs(0).count(),
        (Operation::ToInteger, &[a]) if format == Format::Decimal => within(a, 0, u16::MAX.into()),
        (Operation::Floor | Operation::ToInteger, _) => checked(0),
        (_, &[a, b]) => {
            let quotient = within(a, 0, limit).short_quotient(within(b, 1, limit));
            let remainder = a - quotient * b;
            let is_distinct = |gap: Word<'a>| (gap * format.resolution()).is_at_least(a);
            is_distinct(b - remainder).require();
            if operation == Operation::Divide {
                return quotient;
            }
            (remainder.equals(0) | is_distinct(remainder)).require();
            if operation == Operation::Excess { remainder } else { -remainder }
        }
        _ => unreachable!("tagged numbers have no {operation:?}"),
    }
}
