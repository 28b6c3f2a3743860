//! The identities that [`super::simplify`] applies. Singles fold in the original's arithmetic.

use super::simplify::Simplifier;
use crate::{Arithmetic, Machine, Op, Relation, Type, Value, WHOLE_LIMIT, WHOLE_MARK};
use basicc_numbers::mbf::{Operation, Single, Version};

/// What an instruction comes to.
pub(super) enum Folded {
    To(Value),
    /// It has no result and no effect.
    Away,
}

pub(super) fn fold(at: &mut Simplifier, op: Op, operands: &[Value], ty: Type) -> Option<Folded> {
    Some(Folded::To(match (op, operands) {
        (Op::Check(_) | Op::DeferredCheck(_), &[value, low, high]) => {
            let [value, low, high] = [value, low, high].map(|it| at.definitions.integer(it));
            return (low?..=high?).contains(&value?).then_some(Folded::Away);
        }
        (Op::Machine(operation), &[a, b]) => at.machine(operation, a, b)?,
        (Op::Float(arithmetic, _), &[a, b]) => at.float(arithmetic, a, b)?,
        (Op::Compare(relation), &[a, b]) => at.comparison(relation, a, b)?,
        (Op::Pure(routine) | Op::Inline(.., routine), _) => {
            let constants = operands.iter().map(|&it| at.definitions.constant(it));
            let result = at.evaluator.call(routine, &constants.collect::<Option<Vec<_>>>()?)?;
            at.make(Op::Constant(result), &[], ty)
        }
        (Op::Reinterpret, &[a]) if at.function.type_of(a) == ty => a,
        (Op::Slice, &[text, _, count])
            if at.definitions.get(count) == Some((Op::Length, &[text])) =>
        {
            text
        }
        (_, &[a]) => at.on_constant(op, a, ty).or_else(|| at.on_operation(op, a, ty))?,
        _ => return None,
    }))
}

impl Simplifier<'_> {
    fn integer(&mut self, value: i64) -> Value {
        self.make(Op::integer(value), &[], Type::Integer)
    }

    fn apply(&mut self, operation: Machine, a: Value, b: Value) -> Value {
        self.make(Op::Machine(operation), &[a, b], Type::Integer)
    }

    /// The value of a constant single, or of a constant integer that is small.
    fn number(&self, value: Value) -> Option<f64> {
        let bits = self.definitions.constant(value)?;
        match self.function.type_of(value) {
            Type::Single => Some(f64::from_bits(bits)),
            Type::Integer => {
                ((bits as i64).unsigned_abs() <= WHOLE_LIMIT as u64).then_some(bits as i64 as f64)
            }
            _ => None,
        }
    }

    /// `value` as something plus a constant.
    fn displaced(&self, value: Value) -> Option<(Value, i64)> {
        match self.definitions.get(value)? {
            (Op::Machine(Machine::Add), &[base, by]) => Some((base, self.definitions.integer(by)?)),
            _ => None,
        }
    }

    /// Constants move to the right and outward, where neighbouring elements share all but a
    /// displacement.
    fn machine(&mut self, operation: Machine, a: Value, b: Value) -> Option<Value> {
        use Machine::{Add, And, Divide, Modulo, Multiply, Or, Remainder, Subtract, Xor};
        let (base, by) = match (operation, self.definitions.integer(a), self.definitions.integer(b))
        {
            (_, Some(a), Some(b)) => return Some(self.integer(operation.apply(a, b)?)),
            (Subtract | Divide | Remainder | Modulo, Some(_), None) => return None,
            (_, Some(_), None) => return Some(self.apply(operation, b, a)),
            (Add | Or | Xor, _, Some(0)) | (Multiply | Divide, _, Some(1)) | (And, _, Some(-1)) => {
                return Some(a);
            }
            (Multiply | And, _, Some(0)) => return Some(b),
            (Subtract, _, Some(b)) => (a, b.checked_neg()?),
            (Add, _, Some(b)) => {
                self.displaced(a).and_then(|(base, by)| Some((base, by.checked_add(b)?)))?
            }
            (Multiply, _, Some(factor)) => {
                let (base, by) = self.displaced(a)?;
                (self.apply(Multiply, base, b), by.checked_mul(factor)?)
            }
            (Add | Multiply, None, None) if b < a => return Some(self.apply(operation, b, a)),
            (Add, None, None) => {
                let ((base, by), other) =
                    self.displaced(a).zip(Some(b)).or(self.displaced(b).zip(Some(a)))?;
                (self.apply(Add, base, other), by)
            }
            _ => return None,
        };
        let by = self.integer(by);
        Some(self.apply(Add, base, by))
    }

    fn float(&mut self, arithmetic: Arithmetic, a: Value, b: Value) -> Option<Value> {
        let (x, y) = match (arithmetic, self.number(a), self.number(b)) {
            (_, Some(x), Some(y)) => (x, y),
            (Arithmetic::Add | Arithmetic::Subtract, _, Some(0.0)) => return Some(a),
            (Arithmetic::Add, Some(0.0), _) => return Some(b),
            _ => return None,
        };
        let result = arithmetic_on(arithmetic, x, y, self.version)?;
        Some(self.make(Op::number(result, Type::Single), &[], Type::Single))
    }

    fn comparison(&mut self, relation: Relation, a: Value, b: Value) -> Option<Value> {
        let (relation, a, b) = match (self.number(a), self.number(b)) {
            (Some(x), Some(y)) => {
                return Some(self.integer(-i64::from(relation.holds(x.partial_cmp(&y)?))));
            }
            (Some(_), None) => (relation.reversed(), b, a),
            (None, Some(0.0))
                if let Some((Op::Sign, &[a])) = self.definitions.get(a)
                    && self.function.type_of(a) == Type::Integer =>
            {
                (relation, a, b)
            }
            (None, Some(0.0))
                if let Some((Op::Tagged(tagged), &[a, b])) = self.definitions.get(a)
                    && tagged.is_difference() =>
            {
                (relation, a, b)
            }
            _ => {
                let (Op::ToSingle(_), &[a]) = self.definitions.get(a)? else { return None };
                let b = match self.definitions.get(b)? {
                    (Op::ToSingle(_), &[b]) => b,
                    _ => self.integer(whole(self.number(b).filter(|it| it.floor() == *it)?)),
                };
                (relation, a, b)
            }
        };
        Some(self.make(Op::Compare(relation), &[a, b], Type::Integer))
    }

    fn on_constant(&mut self, op: Op, a: Value, ty: Type) -> Option<Value> {
        if let Some((Op::Literal(index), _)) = self.definitions.get(a) {
            let literal = &self.literals[index as usize];
            return match op {
                Op::Length => Some(self.integer(literal.len() as i64)),
                Op::FirstCode => Some(self.integer((*literal.first()?).into())),
                _ => None,
            };
        }
        let number = self.number(a)?;
        let result = match op {
            Op::Negate => -number,
            Op::Absolute => number.abs(),
            Op::Sign => number.partial_cmp(&0.0)? as i8 as f64,
            Op::Floor => number.floor(),
            Op::Nearest => Single::from_exact(number).nearest().to_f64(),
            Op::ToSingle(_) => number,
            Op::ToWhole(_) => return Some(self.integer(whole(number.floor()))),
            _ => return None,
        };
        Some(self.make(Op::number(result, ty), &[], ty))
    }

    /// An operation on the result of another.
    fn on_operation(&mut self, op: Op, a: Value, ty: Type) -> Option<Value> {
        Some(match (op, self.definitions.get(a)?) {
            (Op::ToWhole(_), (Op::ToSingle(_), &[inner]))
            | (Op::Negate, (Op::Negate, &[inner]))
            | (Op::Tag(_), (Op::Untag(..), &[inner]))
            | (Op::Untag(..), (Op::Tag(_), &[inner]))
            | (Op::Length, (Op::Slice, &[_, _, inner])) => inner,
            (Op::Floor | Op::Nearest, (Op::ToSingle(_) | Op::Floor | Op::Nearest, _)) => a,
            (Op::ToWhole(_), (Op::Floor, &[inner])) | (Op::Sign, (Op::ToSingle(_), &[inner])) => {
                self.make(op, &[inner], ty)
            }
            (Op::ToSingle(_), (Op::ToWhole(_), &[inner])) => self.make(Op::Floor, &[inner], ty),
            (Op::Length, (Op::Character, _)) => self.integer(1),
            (Op::FirstCode, (Op::Character, &[code])) => {
                let byte = self.integer(u8::MAX.into());
                self.apply(Machine::And, code, byte)
            }
            _ => return None,
        })
    }
}

/// The original's result for two singles, unless it has none.
pub(super) fn arithmetic_on(
    arithmetic: Arithmetic,
    a: f64,
    b: f64,
    version: Version,
) -> Option<f64> {
    let [a, b] = [a, b].map(Single::from_exact);
    let operation = match arithmetic {
        Arithmetic::Add => Operation::Add,
        Arithmetic::Subtract => Operation::Subtract,
        Arithmetic::Multiply => Operation::Multiply,
        Arithmetic::Divide => Operation::Divide,
    };
    operation.on_singles(a, b, version).ok().map(Single::to_f64)
}

/// A single without a fraction, as a whole.
fn whole(number: f64) -> i64 {
    if number.abs() <= WHOLE_LIMIT as f64 {
        return number as i64;
    }
    (number.abs().to_bits() as i64 | WHOLE_MARK) * number.signum() as i64
}
