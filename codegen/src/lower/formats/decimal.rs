//! MicroWorld's arithmetic in line, on the bits of [`basicc_numbers::decimal::Decimal`].
//!
//! Every division by a power of ten is a multiplication, and dropping digits and then rounding is
//! done in one step.

use crate::lower::words::Word;
use basicc_ir::Operation;

const SIGN: i64 = 1 << 31;
const DIGITS: i64 = (1 << 24) - 1;
const EXPONENT: i64 = 0x7F << 24;
const BIAS: i64 = 64;
/// The exponent field of numbers whose last digit is the units.
const ALL_WHOLE: i64 = BIAS + 6;
/// The binary places of [`TENTHS`].
const PLACES: i64 = 42;

/// A little over a tenth to the power of the index: too little to change a quotient of six digits.
/// From 128 on are the negatives.
const TENTHS: [u64; 256] = {
    let (mut table, mut index) = ([0; 256], 0);
    while index <= 6 {
        table[index] = (1 << PLACES) / TENS[index] + 1;
        table[index + 128] = table[index].wrapping_neg();
        index += 1;
    }
    table
};

/// Powers of ten, and zeros for the sake of numbers that are converted and never used.
const TENS: [u64; 32] = {
    let (mut table, mut index) = ([0; 32], 0);
    while index <= 7 {
        table[index] = 10_u64.pow(index as u32);
        index += 1;
    }
    table
};

/// The numbers that most counters stay among.
const COUNTS: [u64; 1024] = {
    let (mut table, mut count, mut length) = ([0; 1024], 1, 1);
    while count < table.len() {
        length += (count as u64 == TENS[length]) as usize;
        table[count] = (BIAS as u64 + length as u64) << 24 | (count as u64 * TENS[6 - length]);
        count += 1;
    }
    table
};

pub(super) fn operate<'a>(operation: Operation, operands: &[Word<'a>]) -> Word<'a> {
    match (operation, operands) {
        (Operation::Add, &[a, b]) => sum(a, b),
        (Operation::Subtract, &[a, b]) => sum(a, b ^ SIGN),
        (Operation::Multiply, &[a, b]) => {
            let exponent = (a & EXPONENT) + (b & EXPONENT) - (BIAS << 24);
            rounded(a ^ b, exponent, (a & DIGITS) * (b & DIGITS))
        }
        (Operation::Divide, &[a, b]) => {
            (b & DIGITS).differs(0).require();
            let exponent = (a & EXPONENT) - (b & EXPONENT) + ((BIAS + 1) << 24);
            rounded(a ^ b, exponent, (a & DIGITS) * 10_000_000 / (b & DIGITS) * 10_000)
        }
        (Operation::Order, &[a, b]) => rank(a) - rank(b),
        (Operation::Negate, &[a]) => a ^ SIGN,
        (Operation::Absolute, &[a]) => a & (SIGN - 1),
        (Operation::Floor, &[a]) => {
            let (whole, places) = whole_part(a);
            (a & EXPONENT).is_below(ALL_WHOLE << 24).or_rarely(|| a);
            let floor = (a & !DIGITS) | (whole * places.index(&TENS));
            (a & EXPONENT).is_at_least((BIAS + 1) << 24).select(floor, 0)
        }
        (Operation::ToInteger, &[a]) => {
            (a >> 24).is_below(ALL_WHOLE).require();
            let whole = whole_part(a).0;
            whole.is_at_most(i64::from(u16::MAX)).require();
            whole
        }
        _ => unreachable!("MicroWorld has no {operation:?} in line"),
    }
}

/// The integer that equals a number, and whether it does so.
pub(super) fn to_plain(number: Word) -> (Word, Word) {
    let (whole, places) = whole_part(number);
    let is_exact = (whole * places.index(&TENS)).equals(number & DIGITS) & whole.differs(0);
    ((number >> 31).equals(0).select(whole, -whole), is_exact | number.equals(0))
}

pub(super) fn from_plain(integer: Word) -> Word {
    integer.is_below(COUNTS.len() as i64).or_rarely(|| from_any_plain(integer));
    integer.index(&COUNTS)
}

fn from_any_plain(integer: Word) -> Word {
    let size = integer.abs();
    // 1233/4096 is the logarithm of two.
    let guess = ((-(size | 1).leading_zeros() + 64) * 1233) >> 12;
    let length = guess + size.is_at_least(guess.index(&TENS)).count();
    let digits = size * ((-length + 6) & 31).index(&TENS);
    size.differs(0).select(integer >> 63 << 31 | (length + BIAS) << 24 | digits, 0)
}

/// The size of a number's whole part, and how many of its digits follow the point. Both are as for
/// a mere fraction if it has more than six digits before the point.
fn whole_part(number: Word) -> (Word, Word) {
    let places = (-(number >> 24 & 0x7F) + ALL_WHOLE).min(7);
    (((number & DIGITS) * places.index(&TENTHS)) >> PLACES, places)
}

/// Takes on the sums that keep the larger operand's exponent. The other operand, cut at two digits
/// beyond the last, then changes its digits by as much as it would if rounded up from 0.49.
fn sum<'a>(a: Word<'a>, b: Word<'a>) -> Word<'a> {
    let is_less = (a & (SIGN - 1)).is_below(b & (SIGN - 1));
    let (major, minor) = (is_less.select(b, a), is_less.select(a, b));
    let gap = ((major >> 24) - (minor >> 24)) & 0xFF;
    // The original's stray carry is missing when it adds sizes from 0.01 to 0.1.
    (major & EXPONENT).differs((BIAS - 1) << 24).require();
    let half = (51 << PLACES) / 100 + 1;
    let change = ((minor & DIGITS) * gap.index(&TENTHS) + half).halved(PLACES);
    ((major & DIGITS) + change).is_between(100_001, 999_999).require();
    major + change
}

/// Normalises and rounds a result of eleven or twelve digits. `exponent` is the field for twelve.
fn rounded<'a>(signs: Word<'a>, exponent: Word<'a>, wide: Word<'a>) -> Word<'a> {
    const MILLIONTH: i64 = (u64::MAX / 1_000_000 + 1) as i64;
    wide.differs(0).or_rarely(|| wide);
    let is_short = wide.is_below(100_000_000_000);
    // The carry from the decrement of the exponent is still set when the half is added.
    let stray = exponent.differs(BIAS << 24).count() * 10_000;
    let digits = (is_short.select(wide * 10 + stray, wide) + 500_000).high_product(MILLIONTH);
    let exponent = exponent - (is_short.count() << 24);
    digits.is_between(100_000, 999_999).require();
    exponent.is_between(0, EXPONENT).require();
    (signs & SIGN | exponent) + digits
}

fn rank(number: Word) -> Word {
    (number & (SIGN - 1)) ^ -(number >> 31)
}
