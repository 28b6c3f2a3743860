//! MicroWorld BASIC's arrays.
//!
//! The numeric ones lie end to end in one area, in the order of their DIMs, and only a store beyond
//! the whole area is an error. Each string array has bounds of its own.

use super::Parser;
use super::expression::{number, whole};
use crate::dialects::scanner::{Parsed, either, when};
use crate::program::{
    ArrayId, Builder, Error, Expr, Loop, Operator, Place, Relation, StatementKind, Type, VariableId,
};
use crate::{Diagnostic, Span};
use basicc_numbers::decimal::Decimal;
use basicc_runtime::dialects::microworld::NO_ROOM;
use std::collections::HashMap;

/// How many elements the numeric arrays can have together.
const MOST_CELLS: i32 = 1 << 18;

pub(super) struct Arrays {
    /// The area of the numeric arrays. Cell 0 is not used.
    cells: ArrayId,
    last_cell: VariableId,
    by_name: HashMap<String, Array>,
}

struct Array {
    /// 0 until the DIM; then a numeric array's first cell, or 1 for a string array.
    origin: VariableId,
    is_declared: bool,
    first_use: Span,
}

impl Arrays {
    pub(super) fn new(builder: &mut Builder) -> Self {
        let cells = builder.hidden_array("cells", Type::Decimal);
        let last_cell = builder.hidden_variable("last", Type::Integer);
        Self { cells, last_cell, by_name: HashMap::new() }
    }
}

impl Parser<'_> {
    /// Makes the area of the numeric arrays, if the program may have any.
    pub(super) fn reserve_cells(&mut self, span: Span) {
        let has_dim = self.listing.text.windows(3).any(|word| word.eq_ignore_ascii_case(b"DIM"));
        let bound = Expr::integer(if has_dim { MOST_CELLS } else { 0 }, span);
        self.builder.push(StatementKind::Dim(self.state.arrays.cells, vec![bound]), span);
    }

    pub(super) fn report_undeclared_arrays(&mut self) {
        let arrays = std::mem::take(&mut self.state.arrays.by_name);
        for (name, array) in arrays.into_iter().filter(|(_, array)| !array.is_declared) {
            let message = format!("no DIM makes {name} an array");
            self.doubt(Diagnostic::new("undeclared-array", message, array.first_use));
        }
        self.builder.program().faults.sort_by_key(|fault| fault.diagnostic.span);
    }

    /// Reads a numeric element. Beyond the area it is unset, as it is before its first assignment.
    pub(super) fn element(&mut self, letter: u8, subscript: Expr, span: Span) -> Expr {
        let (first, mut steps) = (self.array(letter, Type::Decimal, span).origin, Vec::new());
        let cell = self.keep(sum(self.get(first, span), whole(subscript)), &mut steps);
        let value = self.builder.load(self.cell(cell.clone()), span);
        steps.push(either(self.is_in_area(cell), value, number(Decimal::UNSET, span)));
        Expr::sequence(steps, span)
    }

    /// A numeric element that is to be assigned.
    pub(super) fn checked_element(&mut self, letter: u8, subscript: Expr, span: Span) -> Place {
        let (first, mut steps) = (self.first_cell(letter, span), Vec::new());
        let cell = self.keep(sum(first, whole(subscript)), &mut steps);
        let outside = Expr::raise(Error::SUBSCRIPT, Type::Integer, span);
        steps.push(either(self.is_in_area(cell.clone()), cell, outside));
        self.cell(Expr::sequence(steps, span))
    }

    /// Where a numeric array starts, which is an error before its DIM.
    pub(super) fn first_cell(&mut self, letter: u8, span: Span) -> Expr {
        let first = self.array(letter, Type::Decimal, span).origin;
        self.get(first, span).bounded(1..=MOST_CELLS, Error::SUBSCRIPT)
    }

    pub(super) fn cell(&self, cell: Expr) -> Place {
        Place::Element(self.state.arrays.cells, vec![cell])
    }

    /// An element of a string array.
    pub(super) fn text_element(&mut self, letter: u8, subscript: Expr, span: Span) -> Place {
        let (exists, mut steps) = (self.array(letter, Type::Text, span).origin, Vec::new());
        let index = self.keep(whole(subscript), &mut steps);
        let outside = Expr::raise(Error::SUBSCRIPT, Type::Integer, span);
        steps.push(either(self.get(exists, span), index, outside));
        let array = self.builder.array(&name(letter, Type::Text), Type::Text);
        Place::Element(array, vec![Expr::sequence(steps, span)])
    }

    /// Parses the rest of a DIM.
    pub(super) fn dimensions(&mut self) -> Parsed<()> {
        loop {
            let start = self.cursor.position;
            let letter = self.letter()?;
            let ty = if self.cursor.take("$") { Type::Text } else { Type::Decimal };
            let span = self.since(start);
            let array = self.array(letter, ty, span);
            array.is_declared = true;
            let (origin, again) =
                (array.origin, Expr::raise(Error::REDIMENSIONED, Type::Unit, span));
            self.builder.evaluate(when(self.get(origin, span), again));
            let bound = whole(self.numeric_formula()?);
            if ty == Type::Text {
                let array = self.builder.array(&name(letter, ty), ty);
                self.builder.push(StatementKind::Dim(array, vec![bound]), span);
                self.set(origin, Expr::integer(1, span));
            } else {
                self.add_cells(origin, bound);
            }
            if !self.cursor.take(",") {
                return self.end();
            }
            self.cursor.skip_blanks();
        }
    }

    /// Adds the cells from 0 to `bound` to the area, each unset.
    fn add_cells(&mut self, first: VariableId, bound: Expr) {
        let (last_cell, span) = (self.state.arrays.last_cell, bound.span);
        let one = Expr::integer(1, span);
        self.set(first, sum(self.get(last_cell, span), one.clone()));
        self.set(last_cell, sum(self.get(first, span), bound).bounded(0..=MOST_CELLS, NO_ROOM));
        // A loop on the stack, unlike a jump back, is known to end.
        let variable = self.builder.hidden_variable("cell", Type::Integer);
        self.set(variable, self.get(first, span));
        let cell = self.get(variable, span);
        let advance = Expr::assign(Place::Variable(variable), sum(cell.clone(), one.clone()), span);
        let again = Expr::sequence([advance, self.is_in_area(cell.clone())], span);
        let header = Loop { variable, limit: self.get(last_cell, span), step: one, again };
        self.builder.push(StatementKind::For(Box::new(header)), span);
        self.builder.evaluate(Expr::assign(self.cell(cell), number(Decimal::UNSET, span), span));
        self.builder.push(StatementKind::Next(Some(variable)), span);
    }

    fn is_in_area(&self, cell: Expr) -> Expr {
        let span = cell.span;
        let last = self.get(self.state.arrays.last_cell, span);
        Expr::operate(Operator::Compare(Relation::LessOrEqual), [cell, last], span)
    }

    fn array(&mut self, letter: u8, ty: Type, span: Span) -> &mut Array {
        self.state.arrays.by_name.entry(name(letter, ty)).or_insert_with_key(|name| {
            let origin = self.builder.hidden_variable(name, Type::Integer);
            Array { origin, is_declared: false, first_use: span }
        })
    }
}

/// The name of a variable or an array that is called by one letter.
pub(super) fn name(letter: u8, ty: Type) -> String {
    format!("{}{}", char::from(letter), if ty == Type::Text { "$" } else { "" })
}

pub(super) fn sum(left: Expr, right: Expr) -> Expr {
    let span = right.span;
    Expr::operate(Operator::Add, [left, right], span)
}
