//! Double precision in line: [`basicc_numbers::mbf::Double`], away from the ends of its range.

use crate::lower::words::{Operand, Word};
use basicc_ir::Operation;
use basicc_numbers::mbf::Version;

const SIGN: i64 = 1 << 55;
const FRACTION: i64 = SIGN - 1;
/// An `f64`'s exponent field less the exponent byte.
const EXPONENT_OFFSET: i64 = 894;

pub(super) fn operate<'a>(
    operation: Operation,
    operands: &[Word<'a>],
    version: Version,
) -> Word<'a> {
    match (operation, operands) {
        (Operation::Add, &[a, b]) => sum(a, b, version),
        (Operation::Subtract, &[a, b]) => sum(a, b ^ SIGN, version),
        (Operation::Multiply, &[a, b]) => product(a, b),
        (Operation::Order, &[a, b]) => order(true_double(a), true_double(b)),
        (Operation::Negate, &[a]) => true_double(a).differs(0).select(a ^ SIGN, 0),
        (Operation::Absolute, &[a]) => true_double(a) & !SIGN,
        (Operation::Widen, &[a]) if a.is_float() => from_single(a.bits()),
        (Operation::Widen, &[a]) => true_double(a),
        (Operation::Narrow, &[a]) => to_single(a),
        _ => unreachable!("doubles have no {operation:?} in line"),
    }
}

/// Requires that a number is not carrying a single: see [`basicc_numbers::mbf::Number`].
fn true_double(number: Word) -> Word {
    (number >> 32).differs(1).require();
    number
}

fn mantissa(number: Word) -> Word {
    number << 8 | i64::MIN
}

/// Most sums keep the larger operand's exponent and sign, and only change its fraction.
fn sum<'a>(a: Word<'a>, b: Word<'a>, version: Version) -> Word<'a> {
    let (large, small) = (a.max(b), a.min(b));
    let gap = (large >> 56) - (small >> 56);
    let halves = ((small << 1 & FRACTION << 1) | SIGN << 1) >> gap.min(63);
    let signs_agree = ((a ^ b) & SIGN).equals(0);
    let change = signs_agree.select(halves >> 1, -(halves >> 1));
    // A zero, or a single that is being carried, fails the test too.
    let room = (small >> 56).differs(0).select(FRACTION.like(a), 0);
    ((large & FRACTION) + change).is_below(room).or_rarely(|| any_sum(a, b, version));
    // Extended BASIC adds the byte below the mantissa even to a difference. BASIC-80 drops it.
    let half = halves & 1;
    large + change + if version == Version::Basic80 { signs_agree.select(half, 0) } else { half }
}

fn any_sum<'a>(a: Word<'a>, b: Word<'a>, version: Version) -> Word<'a> {
    let sizes = [a & !SIGN, b & !SIGN];
    let is_less = sizes[0].is_below(sizes[1]);
    let (large, small) = (is_less.select(b, a), true_double(sizes[0].min(sizes[1])));
    // Below this range the result could underflow, and a zero would not be shifted out of sight.
    (large >> 56).is_between(64, 254).or_rarely(|| {
        large.equals(0).require();
        large
    });
    let aligned = mantissa(small) >> ((large >> 56) - (small >> 56)).min(63);
    let head = large & !FRACTION;
    ((a ^ b) & SIGN).equals(0).or_else(|| {
        // Only the seven high bytes are subtracted.
        let below = if version == Version::Basic80 { 0 } else { 0xFF };
        let difference = (mantissa(large) - (aligned & !0xFF)) | (aligned & below);
        difference.differs(0).or_rarely(|| difference);
        let shift = difference.leading_zeros();
        rounded(head - (shift << 56), difference << shift >> 7)
    });
    normalised(head, (mantissa(large) >> 1) + (aligned >> 1))
}

fn product<'a>(a: Word<'a>, b: Word<'a>) -> Word<'a> {
    let least = a.min(b);
    (least >> 56).differs(0).or_rarely(|| {
        least.equals(0).require();
        least
    });
    let exponent = (a >> 56) + (b >> 56) - 129;
    exponent.is_between(1, 254).require();
    normalised(exponent << 56 | (a ^ b) & SIGN, mantissa(a).high_product(mantissa(b)))
}

/// `head` is the exponent and sign, as they are if the leading one of `wide` is at bit 62, not 63.
fn normalised<'a>(head: Word<'a>, wide: Word<'a>) -> Word<'a> {
    let carry = wide >> 63;
    rounded(head + (carry << 56), wide >> (carry + 6))
}

/// `halves` is the mantissa, with its leading one and one bit more.
fn rounded<'a>(head: Word<'a>, halves: Word<'a>) -> Word<'a> {
    let mantissa = (halves + 1) >> 1;
    mantissa.is_below(2 * SIGN).require();
    (head - SIGN) + mantissa
}

fn order<'a>(a: Word<'a>, b: Word<'a>) -> Word<'a> {
    let by_size = b.is_below(a).count() - a.is_below(b).count();
    let order = ((a ^ b) & SIGN).equals(0).select(by_size, 1);
    (a & SIGN).equals(0).select(order, -order)
}

fn from_single(bits: Word) -> Word {
    let size = bits << 1;
    let exponent = (size >> 53) - EXPONENT_OFFSET;
    size.differs(0).select(exponent << 56 | bits >> 63 << 55 | bits << 12 >> 9, 0)
}

fn to_single(number: Word) -> Word {
    (number >> 56).is_between(1, 254).or_rarely(|| {
        number.equals(0).require();
        0.0.like(number)
    });
    let head = number >> 55 << 63 | ((number >> 56) + EXPONENT_OFFSET) << 52;
    (head + (((number << 9 >> 40) + 1) >> 1 << 29)).float()
}
