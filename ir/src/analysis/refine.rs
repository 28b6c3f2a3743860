//! The ranges of values at one point, given the branches taken and checks passed on the way there.

use super::range::power_of_two;
use super::tagged::is_plain;
use super::{Definitions, Range};
use crate::{Arithmetic, Function, Machine, Op, Operation, Relation, Tagged, Type, Value};

/// How many operations back a fact is followed.
const REACH: u32 = 6;

pub(super) struct Knowledge<'a> {
    function: &'a Function,
    definitions: &'a Definitions,
    ranges: Vec<Range>,
    /// The ranges that refinements replaced, to be put back.
    trail: Vec<(Value, Range)>,
}

impl<'a> Knowledge<'a> {
    pub(super) fn new(function: &'a Function, definitions: &'a Definitions) -> Self {
        let ranges = vec![Range::ANY; function.types.len()];
        Self { function, definitions, ranges, trail: Vec::new() }
    }

    pub(super) fn get(&self, value: Value) -> Range {
        self.ranges[value.index()]
    }

    pub(super) fn define(&mut self, value: Value, range: Range) {
        self.ranges[value.index()] = range;
    }

    /// The ranges of all the values, where they are defined.
    pub(super) fn into_ranges(mut self) -> Vec<Range> {
        self.forget_since(0);
        self.ranges
    }

    /// A point that [`Self::forget_since`] can go back to.
    pub(super) fn mark(&self) -> usize {
        self.trail.len()
    }

    pub(super) fn forget_since(&mut self, mark: usize) {
        for (value, range) in self.trail.drain(mark..).rev() {
            self.ranges[value.index()] = range;
        }
    }

    /// Learns whether `condition` is other than zero.
    pub(super) fn assume(&mut self, condition: Value, truth: bool) {
        let relation = if truth { Relation::NotEqual } else { Relation::Equal };
        self.relate(condition, relation, Range::exactly(0.0), REACH);
    }

    /// Learns that `value` has passed a check.
    pub(super) fn pass_check(&mut self, value: Value, low: Value, high: Value) {
        self.limit(value, self.get(low).low, self.get(high).high, REACH);
    }

    /// The range of `a - INT(a / b) * b`, if that is what these operands of a subtraction make,
    /// and they are whole.
    pub(super) fn remainder(
        &self,
        dividend: Value,
        multiple: Value,
        saturates: bool,
    ) -> Option<Range> {
        let [divisor, ..] = self.definitions.multiple_below(dividend, multiple)?;
        let (a, b) = (self.get(dividend), self.get(divisor));
        let size = a.size() + b.size();
        let only_scales =
            b.is_small() && b.single_value().is_some_and(|it| it.to_bits() << 12 == 0);
        // Three roundings can each be out by half a unit in the dividend's last place.
        let is_exact = Range::exactly(size).is_small() || only_scales;
        let error = if is_exact { 0.0 } else { size * power_of_two(-21) + 1.0 };
        // Where a divisor of zero raises an error, only its sign matters.
        let is_usual =
            a.whole && b.whole && b.low >= f64::from(saturates) && size < power_of_two(100);
        is_usual.then(|| Range::integers(-error, (b.high - 1.0).max(0.0) + error))
    }

    /// Whether `condition` can be other than zero, or zero, as `truth` says.
    pub(super) fn allows(&self, condition: Value, truth: bool) -> bool {
        let range = self.get(condition);
        if truth { range.single_value() != Some(0.0) } else { range.has_zero() }
    }

    /// Learns that `value` stands in `relation` to some member of `other`.
    fn relate(&mut self, value: Value, relation: Relation, other: Range, reach: u32) {
        let Range { mut low, mut high, whole, .. } = self.get(value);
        let below = |bound: f64| if whole { bound.ceil() - 1.0 } else { bound };
        match relation {
            Relation::Equal => (low, high) = (other.low, other.high),
            Relation::Less => (low, high) = (f64::MIN, below(other.high)),
            Relation::LessOrEqual => (low, high) = (f64::MIN, other.high),
            Relation::Greater => (low, high) = (-below(-other.low), f64::MAX),
            Relation::GreaterOrEqual => (low, high) = (other.low, f64::MAX),
            Relation::NotEqual if other.single_value() == Some(low) => low = -below(-low),
            Relation::NotEqual if other.single_value() == Some(high) => high = below(high),
            Relation::NotEqual => {}
        }
        self.limit(value, low, high, reach);
    }

    fn limit(&mut self, value: Value, low: f64, high: f64, reach: u32) {
        let old = self.get(value);
        let new = old.limited(low, high);
        let definition = self.definitions.get(value);
        if reach == 0 || matches!(definition, Some((Op::Constant(_), _))) {
            return;
        }
        if new != old {
            self.trail.push((value, old));
            self.define(value, new);
        }
        // A comparison that looks decided still says something while the ranges are growing.
        if let Some((op, operands)) = definition.filter(|it| new != old || is_logic(it.0)) {
            self.limit_operands(op, operands, new, reach - 1);
        }
    }

    /// Learns what it can about the operands of an operation whose result lies in `result`.
    fn limit_operands(&mut self, op: Op, operands: &[Value], result: Range, reach: u32) {
        let zero = Range::exactly(0.0);
        let is_exact = |a, b| result.is_small() && self.get(a).whole && self.get(b).whole;
        match (op, operands) {
            (Op::Compare(relation), &[a, b]) if self.function.type_of(a) != Type::Text => {
                let Some(truth) = result.single_value() else { return };
                let relation = if truth == 0.0 { relation.negated() } else { relation };
                self.relate(a, relation, self.get(b), reach);
                self.relate(b, relation.reversed(), self.get(a), reach);
            }
            (Op::Machine(Machine::And), _) if !result.has_zero() => {
                operands.iter().for_each(|&it| self.relate(it, Relation::NotEqual, zero, reach));
            }
            (Op::Machine(Machine::Or), _) if result == zero => {
                operands.iter().for_each(|&it| self.relate(it, Relation::Equal, zero, reach));
            }
            (Op::Machine(Machine::Xor), &[a, b]) if self.definitions.integer(b) == Some(-1) => {
                self.limit(a, -1.0 - result.high, -1.0 - result.low, reach);
            }
            (Op::Machine(Machine::Add), &[a, b])
                if self.definitions.integer(b).is_some() && self.get(a).is_small() =>
            {
                self.limit_term(a, result, self.get(b), reach);
            }
            (Op::ToSingle(_), &[a]) => self.limit(a, result.low, result.high, reach),
            (Op::Nearest, &[a]) => {
                let slack = if self.get(a).whole { 0.0 } else { super::transfer::ROUNDING_REACH };
                self.limit(a, result.low - slack, result.high + slack, reach);
            }
            (Op::Floor | Op::ToWhole(_), &[a]) => {
                let fraction = if self.get(a).whole { 0.0 } else { 1.0 };
                self.limit(a, result.low, result.high + fraction, reach);
            }
            (Op::Float(Arithmetic::Add, _), &[a, b]) if is_exact(a, b) => {
                self.limit_term(a, result, self.get(b), reach);
                self.limit_term(b, result, self.get(a), reach);
            }
            (Op::Float(Arithmetic::Subtract, _), &[a, b]) if is_exact(a, b) => {
                self.limit_term(a, result, self.get(b).negated(), reach);
                self.limit_term(b, result.negated(), self.get(a).negated(), reach);
            }
            (Op::Float(Arithmetic::Multiply, _), &[a, b]) if is_exact(a, b) => {
                for (factor, other) in [(a, self.get(b)), (b, self.get(a))] {
                    if !other.has_zero() {
                        self.limit(
                            factor,
                            -result.size() / other.least,
                            result.size() / other.least,
                            reach,
                        );
                    }
                }
            }
            (Op::Tagged(Tagged { format, operation, .. }), _)
                if operands.iter().all(|&it| is_plain(format, self.get(it))) =>
            {
                match (operation, operands) {
                    (Operation::Order, &[a, b]) => {
                        self.limit_term(a, result, self.get(b).negated(), reach);
                        self.limit_term(b, result.negated(), self.get(a).negated(), reach);
                    }
                    (Operation::ToInteger, &[a]) => self.limit(a, result.low, result.high, reach),
                    _ => {}
                }
            }
            _ => {}
        }
    }

    /// Learns that `term` plus a member of `other` lies in `sum`.
    fn limit_term(&mut self, term: Value, sum: Range, other: Range, reach: u32) {
        if other.is_small() {
            self.limit(term, sum.low - other.high, sum.high - other.low, reach);
        }
    }
}

fn is_logic(op: Op) -> bool {
    matches!(op, Op::Compare(_) | Op::Machine(Machine::And | Machine::Or | Machine::Xor))
        || matches!(op, Op::Tagged(tagged) if tagged.operation == Operation::Order)
}
