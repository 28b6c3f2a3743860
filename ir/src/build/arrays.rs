//! Arrays.
//!
//! The dimensions of an array that is not fixed are ordinary globals, so the passes that work on
//! variables also move and remove its checks.

use super::{Builder, Hidden};
use crate::plan::Shape;
use crate::{Array, ArrayId, Machine, Op, Type, Value};
use basicc_program as program;
use basicc_program::{DEFAULT_BOUND, Expr, Span};
use basicc_runtime::{Error, limits};

/// A located element.
#[derive(Clone, Copy)]
pub(super) struct Element {
    pub(super) array: ArrayId,
    pub(super) address: Value,
    pub(super) ordinal: Value,
}

impl Builder<'_> {
    pub(super) fn declare_arrays(&mut self) {
        for (symbol, shape) in self.program.arrays.iter().zip(&self.plan.shapes) {
            let length = match shape {
                Shape::Fixed(bounds) => Some(bounds.iter().map(|&it| it as u32 + 1).product()),
                Shape::Dimensioned | Shape::Unknown => None,
            };
            let (name, ty) = (format!("{}()", symbol.name), Type::from(symbol.ty));
            self.module.arrays.push(Array { name, ty, width: ty.size(), length, cleared: true });
        }
    }

    pub(super) fn dim(&mut self, array: program::ArrayId, bounds: &[Expr], span: Span) {
        let bounds = self.operands(bounds, span);
        let rank = self.load_hidden(Hidden::Rank(array), Type::Integer);
        self.check(rank, 0, 0, Error::REDIMENSIONED);
        match self.plan.shapes[array.index()] {
            Shape::Fixed(_) => self.set_hidden(Hidden::Rank(array), bounds.len()),
            Shape::Dimensioned | Shape::Unknown => self.allocate(array, &bounds),
        }
    }

    pub(super) fn erase(&mut self, array: program::ArrayId) {
        let rank = self.load_hidden(Hidden::Rank(array), Type::Integer);
        self.check(rank, 1, i32::MAX.into(), Error::ILLEGAL_ARGUMENT);
        self.effect(Op::Release(ArrayId::at(array.index())), &[]);
        self.set_hidden(Hidden::Rank(array), 0);
        self.set_hidden(Hidden::Count(array), 0);
    }

    pub(super) fn element(
        &mut self,
        id: program::ArrayId,
        subscripts: &[Expr],
        span: Span,
    ) -> Element {
        let subscripts = self.operands(subscripts, span);
        let array = ArrayId::at(id.index());
        let shape = &self.plan.shapes[id.index()];
        if *shape == Shape::Unknown {
            self.ensure_rank(id, subscripts.len());
        }
        let mut extents = Vec::new();
        for (dimension, &subscript) in subscripts.iter().enumerate() {
            let bound = match shape {
                Shape::Fixed(bounds) => self.integer(bounds[dimension].into()),
                _ => self.load_hidden(Hidden::Bound(id, dimension), Type::Integer),
            };
            let zero = self.integer(0);
            self.effect(Op::Check(Error::SUBSCRIPT), &[subscript, zero, bound]);
            extents.push(self.offset(bound, 1));
        }
        let mut ordinal = self.integer(0);
        for (subscript, extent) in subscripts.into_iter().zip(extents).rev() {
            let scaled = self.machine(Machine::Multiply, ordinal, extent);
            ordinal = self.machine(Machine::Add, scaled, subscript);
        }
        let address = match shape {
            Shape::Fixed(_) => self.emit(Op::FixedArray(array), &[], Type::Address),
            _ => self.load_hidden(Hidden::Elements(id), Type::Address),
        };
        Element { array, address, ordinal }
    }

    /// An element by its ordinal. The plan never fixes an array that is used in this way.
    pub(super) fn flat_element(
        &mut self,
        id: program::ArrayId,
        ordinal: &Expr,
        span: Span,
    ) -> Element {
        let ordinal = self.expression(ordinal);
        self.locate(span);
        let count = self.load_hidden(Hidden::Count(id), Type::Integer);
        self.check(count, 1, i32::MAX.into(), Error::SUBSCRIPT);
        let (zero, last) = (self.integer(0), self.offset(count, -1));
        self.effect(Op::Check(Error::SUBSCRIPT), &[ordinal, zero, last]);
        let address = self.load_hidden(Hidden::Elements(id), Type::Address);
        Element { array: ArrayId::at(id.index()), address, ordinal }
    }

    /// Gives an array its default dimensions if it has none, and checks how many it has.
    fn ensure_rank(&mut self, array: program::ArrayId, rank: usize) {
        if !self.current.is_some_and(|statement| self.plan.lifetimes.exists(array, statement)) {
            let (first_use, ready) = (self.new_block(), self.new_block());
            let found = self.load_hidden(Hidden::Rank(array), Type::Integer);
            self.branch(found, ready, first_use);
            self.block = first_use;
            let bound = self.integer(DEFAULT_BOUND.into());
            self.allocate(array, &vec![bound; rank]);
            self.jump(ready, &[]);
            self.block = ready;
        }
        let found = self.load_hidden(Hidden::Rank(array), Type::Integer);
        self.check(found, rank as i64, rank as i64, Error::SUBSCRIPT);
    }

    fn allocate(&mut self, array: program::ArrayId, bounds: &[Value]) {
        let most = limits::ARRAY_ELEMENTS as i64;
        let mut count = self.integer(1);
        for &bound in bounds {
            self.check(bound, 0, most, Error::OUT_OF_MEMORY);
            let extent = self.offset(bound, 1);
            count = self.machine(Machine::Multiply, count, extent);
            self.check(count, 1, most, Error::OUT_OF_MEMORY);
        }
        let address = self.emit(Op::Allocate(ArrayId::at(array.index())), &[count], Type::Address);
        self.store_hidden(Hidden::Elements(array), address);
        self.store_hidden(Hidden::Count(array), count);
        for (dimension, &bound) in bounds.iter().enumerate() {
            self.store_hidden(Hidden::Bound(array, dimension), bound);
        }
        self.set_hidden(Hidden::Rank(array), bounds.len());
    }
}
