//! Works out a function in advance, for every number that a counter can give it.
//!
//! `I^2`, `INT(2^B+.5)` and `SIN(D*3.14159/180)` each become a look-up in a table of the original's
//! results, if they are in a loop and their variable is whole and has a small range.

use super::evaluate::Evaluator;
use super::fold::arithmetic_on;
use crate::analysis::{Definitions, FunctionRanges, Range};
use crate::graph::{Cfg, Loops};
use crate::{Function, Instruction, Module, Op, Size, Table, Type, Value};
use basicc_numbers::mbf::Version;
use rustc_hash::{FxHashMap, FxHashSet};

/// The most entries in one table, and in all of them.
const LONGEST: f64 = 1025.0;
const BUDGET: usize = 4096;
/// How many operations can lie between the variable and the result.
const REACH: u32 = 10;

/// Says whether it has made any tables. `ranges` are the main program's.
pub(super) fn run(module: &mut Module, ranges: &FunctionRanges) -> bool {
    let function = &mut module.functions[0];
    if !function.instructions().any(|it| matches!(it.op, Op::Pure(_))) {
        return false;
    }
    let cfg = Cfg::of(function);
    let loops = Loops::busy(function, &cfg);
    let mut tabulator = Tabulator {
        definitions: Definitions::of(function),
        function,
        ranges,
        evaluator: Evaluator::new(module.dialect),
        version: module.dialect.version,
    };
    let (mut columns, mut superseded) =
        (FxHashMap::<Value, Column>::default(), FxHashSet::default());
    let mut entries = 0;
    let hot = cfg.order.iter().filter(|&&block| loops.depth(block) > 0);
    for instruction in hot.flat_map(|&block| &function[block].instructions) {
        let builds_on = instruction.operands.iter().find(|it| columns.contains_key(it));
        if entries < BUDGET
            && (builds_on.is_some() || matches!(instruction.op, Op::Pure(_)))
            && let Some(column) = tabulator.result(instruction.result, REACH)
            && column.variable.is_some()
        {
            // A table that only serves to make another is usually dropped.
            if !builds_on.is_some_and(|&it| superseded.insert(it)) {
                entries += column.numbers.len();
            }
            columns.insert(instruction.result, column);
        }
    }
    let has_tables = !columns.is_empty();
    for block in function.block_ids().filter(|_| has_tables) {
        let mut code = Vec::new();
        for instruction in std::mem::take(&mut function[block].instructions) {
            match columns.remove(&instruction.result) {
                Some(column) => {
                    look_up(function, &mut module.literals, column, instruction, &mut code)
                }
                None => code.push(instruction),
            }
        }
        function[block].instructions = code;
    }
    has_tables
}

/// A constant, or a value for each number that a variable can be, from its least.
struct Column {
    variable: Option<(Value, i64)>,
    numbers: Vec<f64>,
}

struct Tabulator<'a> {
    function: &'a Function,
    definitions: Definitions,
    ranges: &'a FunctionRanges,
    evaluator: Evaluator,
    version: Version,
}

impl Tabulator<'_> {
    /// The column of a value that has `range` where it is used.
    fn operand(&mut self, value: Value, range: Range, reach: u32) -> Option<Column> {
        let is_constant = self.definitions.constant(value).is_some();
        if let Some(number) = range.single_value().filter(|_| is_constant) {
            return Some(Column { variable: None, numbers: vec![number] });
        }
        let is_counter = range.whole && range.is_small() && range.high - range.low < LONGEST;
        if !is_counter {
            return self.result(value, reach.checked_sub(1)?);
        }
        let (first, last) = (range.low as i64, range.high as i64);
        let numbers = (first..=last).map(|number| number as f64).collect();
        (first <= last).then_some(Column { variable: Some((value, first)), numbers })
    }

    fn result(&mut self, value: Value, reach: u32) -> Option<Column> {
        let (op, operands) = self.definitions.get(value)?;
        let is_number =
            |&it: &Value| matches!(self.function.type_of(it), Type::Single | Type::Integer);
        let is_known = matches!(
            op,
            Op::Pure(_) | Op::Float(..) | Op::Negate | Op::Floor | Op::ToWhole(_) | Op::ToSingle(_)
        );
        (is_known && is_number(&value) && operands.iter().all(is_number)).then_some(())?;
        let ranges = self.ranges.operands_of(value, operands.len());
        let operands = operands.iter().copied().zip(ranges.iter().copied()).collect::<Vec<_>>();
        let columns = operands.into_iter().map(|(value, range)| self.operand(value, range, reach));
        let columns: Vec<_> = columns.collect::<Option<_>>()?;
        let mut varying = columns.iter().filter(|column| column.variable.is_some());
        let (variable, count) =
            varying.next().map_or((None, 1), |it| (it.variable, it.numbers.len()));
        varying.all(|it| (it.variable, it.numbers.len()) == (variable, count)).then_some(())?;
        let row = |index: usize| {
            let numbers = columns.iter().map(|it| it.numbers[index.min(it.numbers.len() - 1)]);
            self.apply(op, &numbers.collect::<Vec<_>>())
        };
        Some(Column { variable, numbers: (0..count).map(row).collect::<Option<_>>()? })
    }

    fn apply(&mut self, op: Op, operands: &[f64]) -> Option<f64> {
        let small = |number: f64| Range::exactly(number).is_small().then_some(number);
        match (op, operands) {
            (Op::Float(arithmetic, _), &[a, b]) => arithmetic_on(arithmetic, a, b, self.version),
            (Op::Negate, &[a]) => Some(-a),
            (Op::Floor, &[a]) => Some(a.floor()),
            (Op::ToWhole(_) | Op::ToSingle(_), &[a]) => small(a.floor()),
            (Op::Pure(routine), _) => {
                let bits: Vec<_> = operands.iter().map(|number| number.to_bits()).collect();
                self.evaluator.call(routine, &bits).map(f64::from_bits)
            }
            _ => None,
        }
    }
}

/// Adds to `code` a look-up that takes the place of an instruction.
fn look_up(
    function: &mut Function,
    literals: &mut Vec<Vec<u8>>,
    Column { variable, numbers }: Column,
    instruction: Instruction,
    code: &mut Vec<Instruction>,
) {
    let (mut index, first) = variable.expect("a table has a variable");
    if function.type_of(index) == Type::Single {
        index = function.append(code, Op::ToWhole(Size::Any), &[index], Type::Integer);
    }
    let are_small =
        numbers.iter().all(|&it| Range::exactly(it).whole && Range::exactly(it).is_small());
    let ty = if are_small { Type::Integer } else { Type::Single };
    let bits =
        |number: f64| if are_small { number as i64 as u64 } else { (number + 0.0).to_bits() };
    let table = Table { literal: literals.len() as u32, first: first as i32 };
    literals.push(numbers.into_iter().map(bits).flat_map(u64::to_le_bytes).collect());
    let (mut op, mut operand) = (Op::Lookup(table), index);
    if function.type_of(instruction.result) != ty {
        (op, operand) = (Op::ToSingle(Size::Small), function.append(code, op, &[index], ty));
    }
    code.push(Instruction { op, operands: [operand][..].into(), ..instruction });
}
