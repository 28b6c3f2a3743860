//! The rare cases of arithmetic.
//!
//! A slow path preserves every register and its operands and result pass through the frame. A
//! loop that may call one therefore has its registers allocated as if it could not.

use super::Lowering;
use super::memory::Address;
use super::values::held_as;
use crate::unit::Callee;
use basicc_ir::{self as ir, Arithmetic, Guards, Size};
use basicc_runtime::native::{Frame, arithmetic};
use cranelift_codegen::ir::{InstBuilder, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SlowPath {
    Float(Arithmetic),
    Whole(Arithmetic),
}

impl SlowPath {
    /// The type of its two operands and its result.
    fn ty(self) -> ir::Type {
        match self {
            Self::Float(_) => ir::Type::Single,
            Self::Whole(_) => ir::Type::Integer,
        }
    }

    pub(crate) fn symbol(self) -> String {
        let (Self::Float(arithmetic) | Self::Whole(arithmetic)) = self;
        format!("basic.slow.{}.{arithmetic:?}", self.ty()).to_lowercase()
    }
}

impl Lowering<'_, '_> {
    pub(crate) fn slow_path(&mut self, path: SlowPath) {
        let [a, b] = [0, 1].map(|index| self.load(held_as(path.ty()), self.operand(index), 8));
        let result = match path {
            SlowPath::Float(arithmetic) => self.call_arithmetic(arithmetic, a, b),
            SlowPath::Whole(arithmetic) => {
                let singles = [a, b].map(|whole| self.whole_as_single(whole, Size::Any));
                let single = self.float_in_line(arithmetic, Guards::all(arithmetic), singles, None);
                self.floor_as_whole(single, Size::Any)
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
