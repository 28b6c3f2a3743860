//! Runs pure routines while compiling.

use basicc_numbers::decimal::Decimal;
use basicc_numbers::float23::Float23;
use basicc_numbers::mbf::{Double, Single};
use basicc_runtime::console::Console;
use basicc_runtime::options::Options;
use basicc_runtime::{Dialect, Image, Routine, Runtime, Type, Value};

pub(super) struct Evaluator {
    dialect: &'static Dialect,
    runtime: Option<Runtime>,
}

impl Evaluator {
    pub(super) fn new(dialect: &'static Dialect) -> Self {
        Self { dialect, runtime: None }
    }

    /// The result for some arguments, all as in [`crate::Op::Constant`]. There is none if the
    /// routine raises an error or prints a warning.
    pub(super) fn call(&mut self, routine: &Routine, arguments: &[u64]) -> Option<u64> {
        let runtime = self.runtime.get_or_insert_with(|| {
            let console = Console::scripted(b"", 72);
            Runtime::new(self.dialect, Image::default(), Options::default(), console)
        });
        let typed = routine.parameters.iter().zip(arguments);
        let arguments: Vec<_> = typed.map(|(&ty, &bits)| value(ty, bits)).collect::<Option<_>>()?;
        let result = (routine.invoke)(runtime, &arguments);
        if !runtime.console.transcript().is_empty() {
            self.runtime = None;
            return None;
        }
        bits(result.ok()?)
    }
}

fn value(ty: Type, bits: u64) -> Option<Value> {
    Some(match ty {
        Type::Integer => Value::Integer(bits as i32),
        Type::Single => Value::Single(Single::from_exact(f64::from_bits(bits))),
        Type::Double => Value::Double(Double::from_bits(bits)),
        Type::Float23 => Value::Float23(Float23::from_bits(bits)),
        Type::Decimal => Value::Decimal(Decimal::from_bits(bits)),
        Type::Unit | Type::Text => return None,
    })
}

fn bits(value: Value) -> Option<u64> {
    Some(match value {
        Value::Integer(integer) => i64::from(integer) as u64,
        Value::Single(number) => (number.to_f64() + 0.0).to_bits(),
        Value::Double(number) => number.to_bits(),
        Value::Float23(number) => number.to_bits(),
        Value::Decimal(number) => number.to_bits(),
        Value::Unit | Value::Text(_) => return None,
    })
}
