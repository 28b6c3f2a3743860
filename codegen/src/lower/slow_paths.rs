//! The rare cases of arithmetic.
//!
//! A slow path preserves every register and its operands and result pass through the frame. A
//! loop that may call one therefore has its registers allocated as if it could not.

use super::Lowering;
use super::memory::Address;
use super::values::held_as;
use crate::unit::Callee;
use basicc_ir::{self as ir, Arithmetic, Guards, Relation, Size};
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
}

impl SlowPath {
    /// The type of its two operands and its result.
    fn ty(self) -> ir::Type {
        if let Self::Float(_) = self { ir::Type::Single } else { ir::Type::Integer }
    }

    pub(crate) fn symbol(self) -> String {
        format!("basic.slow.{self:?}").to_lowercase().replace('(', ".").replace(')', "")
    }
}

impl Lowering<'_, '_> {
    pub(crate) fn slow_path(&mut self, path: SlowPath) {
        let [a, b] = [0, 1].map(|index| self.load(held_as(path.ty()), self.operand(index), 8));
        let result = match path {
            SlowPath::Float(arithmetic) => self.call_arithmetic(arithmetic, a, b),
            SlowPath::Whole(Arithmetic::Add) => {
                let (large, small) = (self.builder.ins().smax(a, b), self.builder.ins().smin(a, b));
                let (sum, conditions) = self.large_plus_small(large, small);
                let in_general = |it: &mut Self| vec![it.call_slow_path(SlowPath::AnySum, a, b)];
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
        };
        self.store(result, self.operand(0), 8);
        self.builder.ins().return_(&[]);
    }

    pub(super) fn call_slow_path(&mut self, path: SlowPath, a: Value, b: Value) -> Value {
        self.store(a, self.operand(0), 8);
        self.store(b, self.operand(1), 8);
        self.call_located(Callee::SlowPath(path), &[]);
        self.load(held_as(path.ty()), self.operand(0), 8)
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
