//! What each operator means.

use basicc_numbers::mbf::{Operation, Single};
use basicc_program::{Error, Operator, Value};
use basicc_runtime::{Runtime, Stop};
use std::cmp::Ordering;

pub(crate) fn is_true(value: &Value) -> bool {
    *value != Value::zero(value.ty())
}

pub(crate) fn operate(
    operator: Operator,
    operands: &[Value],
    runtime: &mut Runtime,
) -> Result<Value, Stop> {
    use Value::{Integer, Text};
    Ok(match (operator, operands) {
        (Operator::Compare(relation), [left, right]) => {
            Integer(-i32::from(relation.holds(compare(left, right))))
        }
        (Operator::Sign, [value]) => Integer(compare(value, &Value::zero(value.ty())) as i32),
        (Operator::ToSingle, [Integer(value)]) => {
            Value::Single(Single::from_exact((*value).into()))
        }
        (Operator::Negate, [Integer(value)]) => Integer(-value),
        (Operator::Negate, [Value::Single(value)]) => Value::Single(value.negate()),
        (Operator::Absolute, [Integer(value)]) => Integer(value.abs()),
        (Operator::Absolute, [Value::Single(value)]) => Value::Single(value.abs()),
        (Operator::Floor, [Value::Single(value)]) => Value::Single(value.floor()),
        (_, [Integer(left), Integer(right)]) => Integer(on_integers(operator, *left, *right)?),
        (_, [Value::Single(left), Value::Single(right)]) => {
            Value::Single(on_singles(operator, *left, *right, runtime)?)
        }
        (Operator::Join, [Text(left), Text(right)]) => {
            let mut joined = basicc_runtime::Text::copy_of(left)?;
            joined.append(right)?;
            Text(joined.to_vec())
        }
        (Operator::Length, [Text(text)]) => Integer(text.len() as i32),
        (Operator::Code, [Text(text)]) => {
            Integer((*text.first().ok_or(Error::ILLEGAL_ARGUMENT)?).into())
        }
        (Operator::Character, [Integer(code)]) => Text(vec![*code as u8]),
        (Operator::Middle, [Text(text), Integer(skip), Integer(count)]) => {
            Text(text.iter().copied().skip(*skip as usize).take(*count as usize).collect())
        }
        (Operator::Right, [Text(text), Integer(count)]) => {
            Text(text[text.len().saturating_sub(*count as usize)..].to_vec())
        }
        _ => unreachable!("{operator:?} of {operands:?}"),
    })
}

fn compare(left: &Value, right: &Value) -> Ordering {
    match (left, right) {
        (Value::Integer(left), Value::Integer(right)) => left.cmp(right),
        (Value::Single(left), Value::Single(right)) => {
            left.partial_cmp(right).expect("the format has no NaN")
        }
        (Value::Text(left), Value::Text(right)) => left.cmp(right),
        _ => unreachable!("comparing {left:?} with {right:?}"),
    }
}

fn on_integers(operator: Operator, left: i32, right: i32) -> Result<i32, Error> {
    Ok(match operator {
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply => left * right,
        Operator::Divide => left.checked_div(right).ok_or(Error::DIVISION_BY_ZERO)?,
        Operator::Remainder => left.checked_rem(right).ok_or(Error::DIVISION_BY_ZERO)?,
        Operator::And => left & right,
        Operator::Or => left | right,
        Operator::Xor => left ^ right,
        _ => unreachable!("{operator:?} of two Integers"),
    })
}

fn on_singles(
    operator: Operator,
    left: Single,
    right: Single,
    runtime: &mut Runtime,
) -> Result<Single, Stop> {
    let operation = match operator {
        Operator::Add => Operation::Add,
        Operator::Subtract => Operation::Subtract,
        Operator::Multiply => Operation::Multiply,
        Operator::Divide => Operation::Divide,
        _ => unreachable!("{operator:?} of two Singles"),
    };
    runtime.settle(operation.on_singles(left, right, runtime.dialect.version))
}
