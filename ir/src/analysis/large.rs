//! Which whole numbers are likely to pass 2^24, as in a home-made random number.
//!
//! Every such result must be rounded, so they are quicker as singles than as integers. This is only
//! a guess, and a wrong one costs time.

use super::{Definitions, FunctionRanges, Range};
use crate::{Arithmetic, Function, Instruction, Op, Value, WHOLE_LIMIT};

const LIMIT: f64 = WHOLE_LIMIT as f64;

/// For each value, whether it is large, or leads round a loop from one that is to another.
pub(crate) fn large_values(function: &Function, ranges: &FunctionRanges) -> Vec<bool> {
    let definitions = &Definitions::of(function);
    let mut large = vec![false; function.types.len()];
    for block in function.reverse_postorder() {
        for instruction in &function[block].instructions {
            let Instruction { result, op, ref operands, .. } = *instruction;
            if !matches!(op, Op::Float(..) | Op::Floor | Op::Negate) {
                continue;
            }
            if let Some(steps) = large_remainder(instruction, definitions, ranges) {
                steps.into_iter().for_each(|step| large[step.index()] = true);
            }
            let follows = operands.iter().any(|it| large[it.index()]);
            let is_large = follows || is_large_product(op, ranges.operands(instruction));
            large[result.index()] |= is_large && !ranges.value(result).is_small();
        }
    }
    for edge in function.blocks.iter().flat_map(|block| block.terminator.edges()) {
        for (argument, parameter) in edge.arguments.iter().zip(&function[edge.target].parameters) {
            large[parameter.index()] |= large[argument.index()];
        }
    }
    large
}

/// Whether the factors have bounds that mean something, and these multiply to far beyond the limit.
fn is_large_product(op: Op, operands: &[Range]) -> bool {
    // Any variable of 16 bits has the one bound, and anything that is small the other.
    let is_telling = |it: &Range| {
        it.whole && it.low >= 0.0 && !(32766.0..32770.0).contains(&it.high) && it.high < LIMIT / 8.0
    };
    matches!(op, Op::Float(Arithmetic::Multiply, _))
        && operands.iter().all(is_telling)
        && operands[0].high * operands[1].high > 4.0 * LIMIT
}

/// The steps of `A*B+C` and of taking its remainder, if factors no larger than the modulus would
/// often make it large.
fn large_remainder(
    instruction: &Instruction,
    definitions: &Definitions,
    ranges: &FunctionRanges,
) -> Option<Vec<Value>> {
    let (Op::Float(Arithmetic::Subtract, _), &[dividend, multiple]) =
        (instruction.op, &instruction.operands[..])
    else {
        return None;
    };
    let [divisor, quotient, floor] = definitions.multiple_below(dividend, multiple)?;
    let modulus = ranges.value(divisor);
    (modulus.single_value().is_some() || modulus.high < LIMIT).then_some(())?;
    let terms = match definitions.get(dividend)? {
        (Op::Float(Arithmetic::Add, _), terms) => terms,
        _ => std::slice::from_ref(&dividend),
    };
    let likely_size = |it: &Range| it.single_value().map_or(it.size().min(modulus.high), f64::abs);
    let is_large = |&term: &Value| {
        matches!(definitions.get(term), Some((Op::Float(Arithmetic::Multiply, _), _)))
            && ranges.operands_of(term, 2).iter().map(likely_size).product::<f64>() > 1.25 * LIMIT
    };
    let product = terms.iter().copied().find(is_large)?;
    Some(vec![product, dividend, quotient, floor, multiple, instruction.result])
}
