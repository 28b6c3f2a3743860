//! SCELBAL's arithmetic in line, on the `f64`s of [`basicc_numbers::float23::Float23::to_held`].
//!
//! The original rounds and cuts at a place that depends on its operands' exponents. Adding a large
//! enough multiple of those powers of two, and taking it away again, has the hardware do the same.
//! A number that is not ordinary is a NaN, and so spoils the result.

use crate::lower::words::Word;
use basicc_ir::{Format, Operation, Size};

const EXPONENT: i64 = 0x7FF << 52;
/// Takes a half-way case just beyond half way, and no other case as far.
const TIE_BREAKER: f64 = 1.0 + 1.0 / (1_u64 << 50) as f64;
/// From here on, the original cannot take a whole part.
const UNFIXABLE: f64 = (1 << 22) as f64;

pub(super) fn operate<'a>(operation: Operation, operands: &[Word<'a>]) -> Word<'a> {
    match (operation, operands) {
        (Operation::Add, &[a, b]) => ordinary(sum(a, b) & !0_i64 << 30),
        (Operation::Subtract, &[a, b]) => ordinary(sum(a, -b) & !0_i64 << 30),
        (Operation::Order, &[a, b]) => sum(a, -b).bits(),
        (Operation::Multiply, &[a, b]) => {
            rounded(a * TIE_BREAKER * b, (a & EXPONENT) * pivot(21) * (b & EXPONENT))
        }
        (Operation::Divide, &[a, b]) => {
            rounded(a * TIE_BREAKER / b, (a & EXPONENT) * pivot(22) / (b & EXPONENT))
        }
        (Operation::Absolute, &[a]) => number(a).abs(),
        (Operation::Sign, &[a]) => {
            number(a).differs(0.0).or_else(|| a);
            a & i64::MIN | 1.0
        }
        (Operation::Floor, &[a]) => fixable(a).floor(),
        (Operation::ToInteger, &[a]) => floor_as_integer(fixable(a)),
        _ => unreachable!("SCELBAL has no {operation:?} in line"),
    }
}

/// The integer that equals a number, and whether it does so.
pub(super) fn to_plain(number: Word) -> (Word, Word) {
    let limit = Format::Float23.whole_limit() as f64;
    (floor_as_integer(number), number.floor().equals(number) & number.abs().is_at_most(limit))
}

pub(super) fn from_plain(integer: Word) -> Word {
    integer.map(|lowering, integer| lowering.whole_as_single(integer, Size::Small))
}

fn floor_as_integer(number: Word) -> Word {
    number.map(|lowering, number| lowering.floor_as_whole(number, Size::Small))
}

/// The sum, rounded down at the last place of the larger operand.
fn sum<'a>(a: Word<'a>, b: Word<'a>) -> Word<'a> {
    let scale = (a & EXPONENT).by_high_half(b & EXPONENT, true);
    let pivot = scale * 12.0;
    let sum = ((a + b + pivot) & !0_i64 << 27) - pivot;
    // An operand that is shifted out altogether may be ignored, and not rounded down, if it is
    // negative. A NaN fails this test too.
    let (negative, last_place) = (a.by_high_half(b, false), scale * UNFIXABLE.recip());
    (negative * (negative + last_place)).is_at_least(sum * 0.0).require();
    sum
}

/// Adding this to a number, and taking it away, leaves so many binary places.
const fn pivot(places: u32) -> f64 {
    1.5 * (1_u64 << (52 - places)) as f64
}

fn rounded<'a>(exact: Word<'a>, pivot: Word<'a>) -> Word<'a> {
    ordinary(number(exact + pivot - pivot))
}

/// Requires something other than a NaN.
fn number(held: Word) -> Word {
    held.is_at_least(held).require();
    held
}

/// Requires a number that is zero, or from 2^-64 up to 2^64 in size.
fn ordinary(number: Word) -> Word {
    ((number.bits() + ((1024_i64 - 959) << 52)) & 0b0111_i64 << 59).equals(0).require();
    number
}

fn fixable(number: Word) -> Word {
    number.bits().is_below(UNFIXABLE.to_bits() as i64).require();
    number
}
