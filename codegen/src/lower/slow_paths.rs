//! The rare cases of arithmetic.
//!
//! A slow path preserves every register and its operands and result pass through the frame. A
//! loop that may call one therefore has its registers allocated as if it could not.

use super::Lowering;
use super::memory::Address;
use super::values::held_as;
use crate::unit::Callee;
use basicc_ir::{self as ir, Arithmetic, Format, Guards, Operation, Relation, Size};
use basicc_runtime::Routine;
use basicc_runtime::native::{Frame, arithmetic};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SlowPath {
    Float(Arithmetic),
    Whole(Arithmetic),
    /// A sum of wholes by way of singles, for what `Whole(Add)` cannot do as integers.
    AnySum,
    Fraction,
    Tagged(Format, Operation),
    Tag(Format),
    Untag(Format),
    /// Any routine on numbers that has at most two operands.
    Routine(&'static Routine),
}

impl SlowPath {
    /// The types of its operands, and of its result.
    fn signature(self) -> (Vec<ir::Type>, ir::Type) {
        use ir::Type::{Integer, Single};
        match self {
            Self::Float(_) => (vec![Single; 2], Single),
            Self::Whole(_)
            | Self::AnySum
            | Self::Fraction
            | Self::Tagged(_, Operation::Excess | Operation::Shortfall) => {
                (vec![Integer; 2], Integer)
            }
            Self::Tagged(format, operation) => {
                (vec![Integer; format.routine(operation).parameters.len()], Integer)
            }
            Self::Tag(format) => (vec![format.ty()], Integer),
            Self::Untag(format) => (vec![Integer], format.ty()),
            Self::Routine(routine) => {
                (routine.parameters.iter().map(|&ty| ty.into()).collect(), routine.result.into())
            }
        }
    }

    pub(crate) fn symbol(self) -> String {
        if let Self::Routine(routine) = self {
            return format!("basic.slow.{}", routine.symbol);
        }
        format!("basic.slow.{self:?}")
            .to_lowercase()
            .replace(['(', ','], ".")
            .replace([')', ' '], "")
    }
}

impl Lowering<'_, '_> {
    pub(crate) fn slow_path(&mut self, path: SlowPath) {
        self.is_slow_path = true;
        let load = |(index, ty)| self.load(held_as(ty), self.operand(index), 8);
        let operands: Vec<_> = (0..).zip(path.signature().0).map(load).collect();
        let result = match path {
            SlowPath::Routine(routine) => self.call_located(Callee::Routine(routine), &operands),
            _ => Some(self.slow_arithmetic(path, &operands)),
        };
        result.into_iter().for_each(|result| self.store(result, self.operand(0), 8));
        self.builder.ins().return_(&[]);
    }

    fn slow_arithmetic(&mut self, path: SlowPath, operands: &[Value]) -> Value {
        let (a, b) = (operands[0], operands[operands.len() - 1]);
        match path {
            SlowPath::Tagged(format, operation) => self.untagged(format, operation, operands),
            SlowPath::Tag(format) => self.tag(format, a),
            SlowPath::Untag(format) => self.untag(format, Size::Any, a),
            SlowPath::Routine(routine) => unreachable!("{routine:?} is called as it is"),
            SlowPath::Float(arithmetic) => self.call_arithmetic(arithmetic, a, b),
            SlowPath::Whole(Arithmetic::Add) => {
                let (large, small) = (self.builder.ins().smax(a, b), self.builder.ins().smin(a, b));
                let (sum, conditions) = self.large_plus_small(large, small);
                let in_general = |it: &mut Self| vec![it.call_slow_path(SlowPath::AnySum, &[a, b])];
                self.provided(&conditions, |_| vec![sum], in_general)[0]
            }
            SlowPath::AnySum => self.as_singles(Arithmetic::Add, a, b).1,
            SlowPath::Whole(arithmetic) => self.as_singles(arithmetic, a, b).1,
            SlowPath::Fraction => {
                let quotient = self.as_singles(Arithmetic::Divide, a, b).0;
                let floor = self.builder.ins().floor(quotient);
                let differs = self.compare_numbers(Relation::NotEqual, quotient, floor);
                self.builder.ins().uextend(I64, differs)
            }
        }
    }

    pub(super) fn call_slow_path(&mut self, path: SlowPath, operands: &[Value]) -> Value {
        self.enter_slow_path(path, operands).expect("arithmetic has a result")
    }

    /// The same, for one that need not have a result.
    pub(super) fn enter_slow_path(&mut self, path: SlowPath, operands: &[Value]) -> Option<Value> {
        (0..).zip(operands).for_each(|(index, &value)| self.store(value, self.operand(index), 8));
        self.call_located(Callee::SlowPath(path), &[]);
        let ty = path.signature().1;
        (ty != ir::Type::Unit).then(|| self.load(held_as(ty), self.operand(0), 8))
    }

    /// An operation on two wholes, done in single precision: the result, and its floor as a whole.
    fn as_singles(&mut self, arithmetic: Arithmetic, a: Value, b: Value) -> (Value, Value) {
        let singles = [a, b].map(|whole| self.whole_as_single(whole, Size::Any));
        let single = self.float_in_line(arithmetic, Guards::all(arithmetic), singles, None);
        (single, self.floor_as_whole(single, Size::Any))
    }

    fn operand(&self, index: i32) -> Address {
        (self.frame(), Frame::OPERANDS + 8 * index)
    }

    /// Has the runtime do an operation on singles.
    pub(super) fn call_arithmetic(&mut self, arithmetic: Arithmetic, a: Value, b: Value) -> Value {
        let routine = match arithmetic {
            Arithmetic::Add => &arithmetic::ADD,
            Arithmetic::Subtract => &arithmetic::SUBTRACT,
            Arithmetic::Multiply => &arithmetic::MULTIPLY,
            Arithmetic::Divide => &arithmetic::DIVIDE,
        };
        self.call_located(Callee::Routine(routine), &[a, b]).expect("arithmetic has a result")
    }
}
