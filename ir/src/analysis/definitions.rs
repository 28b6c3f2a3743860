//! The instruction behind each value.

use crate::{Arithmetic, Function, Instruction, Op, Relation, Value};
use smallvec::SmallVec;

#[derive(Default)]
pub(crate) struct Definitions(Vec<Option<(Op, SmallVec<[Value; 4]>)>>);

impl Definitions {
    pub(crate) fn of(function: &Function) -> Self {
        let mut definitions = Self(vec![None; function.types.len()]);
        function.instructions().for_each(|instruction| definitions.record(instruction));
        definitions
    }

    pub(crate) fn record(&mut self, instruction: &Instruction) {
        let index = instruction.result.index();
        self.0.resize(self.0.len().max(index + 1), None);
        self.0[index] = Some((instruction.op, instruction.operands.clone()));
    }

    /// The operation and operands that give `value`; `None` for a block parameter.
    pub(crate) fn get(&self, value: Value) -> Option<(Op, &[Value])> {
        self.0.get(value.index())?.as_ref().map(|(op, operands)| (*op, &operands[..]))
    }

    /// If `condition` asks whether a value equals its floor: how, the value, and the floor.
    pub(crate) fn fraction_test(&self, condition: Value) -> Option<(Relation, Value, Value)> {
        let (Op::Compare(relation @ (Relation::Equal | Relation::NotEqual)), &[a, b]) =
            self.get(condition)?
        else {
            return None;
        };
        let is_floor =
            |&(value, floor): &(Value, Value)| self.get(floor) == Some((Op::Floor, &[value]));
        [(a, b), (b, a)].into_iter().find(is_floor).map(|(value, floor)| (relation, value, floor))
    }

    /// If `multiple` is `INT(dividend / divisor) * divisor`: the divisor, the quotient and its floor.
    pub(crate) fn multiple_below(&self, dividend: Value, multiple: Value) -> Option<[Value; 3]> {
        let (Op::Float(Arithmetic::Multiply, _), &[x, y]) = self.get(multiple)? else {
            return None;
        };
        [(x, y), (y, x)].into_iter().find_map(|(floor, divisor)| {
            let (Op::Floor, &[quotient]) = self.get(floor)? else { return None };
            let (Op::Float(Arithmetic::Divide, _), terms) = self.get(quotient)? else {
                return None;
            };
            (terms == [dividend, divisor]).then_some([divisor, quotient, floor])
        })
    }

    /// The bits of a constant.
    pub(crate) fn constant(&self, value: Value) -> Option<u64> {
        match self.get(value)? {
            (Op::Constant(bits), _) => Some(bits),
            _ => None,
        }
    }

    /// The value of a constant that is known to be an integer.
    pub(crate) fn integer(&self, value: Value) -> Option<i64> {
        self.constant(value).map(|bits| bits as i64)
    }
}
