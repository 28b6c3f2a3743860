//! What is known about one number.

use crate::{Type, WHOLE_LIMIT};

/// Two to the power of `exponent`.
pub(super) const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

const LARGEST: f64 = power_of_two(127);
const SMALLEST: f64 = power_of_two(-129);
const LIMIT: f64 = WHOLE_LIMIT as f64;

/// The bounds that a growing range jumps to. They are where the compiled code would change: flags,
/// bytes, subscripts, exact integers.
pub(super) const RUNGS: &[f64] = &[-1.0, 0.0, 1.0, 127.0, 32767.0, LIMIT, LARGEST];
/// For tagged numbers, the last stop is where a sum of two is still plain.
pub(super) const TAGGED_RUNGS: &[f64] = &[-1.0, 0.0, 1.0, 127.0, 32767.0, 499_999.0, LARGEST];
pub(super) const HURRIED_RUNGS: &[f64] = &[0.0];

/// A set of numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Range {
    pub(crate) low: f64,
    pub(crate) high: f64,
    /// No member but zero is smaller in size than this.
    pub(crate) least: f64,
    /// No member has a fraction.
    pub(crate) whole: bool,
}

impl Range {
    pub(crate) const EMPTY: Self =
        Self { low: LARGEST, high: -LARGEST, least: LARGEST, whole: true };
    pub(crate) const ANY: Self =
        Self { low: -LARGEST, high: LARGEST, least: SMALLEST, whole: false };

    /// Every value of a type.
    pub(crate) fn any(ty: Type) -> Self {
        Self::new(-LARGEST, LARGEST, SMALLEST, ty == Type::Integer)
    }

    pub(crate) fn exactly(number: f64) -> Self {
        Self::new(number, number, LARGEST.min(number.abs()), number.floor() == number)
    }

    pub(crate) fn integers(low: f64, high: f64) -> Self {
        Self::new(low, high, 1.0, true)
    }

    /// The tightest description of such a set.
    pub(crate) fn new(low: f64, high: f64, least: f64, whole: bool) -> Self {
        let (low, high) = if whole { (low.ceil(), high.floor()) } else { (low, high) };
        let (low, high) = (low.clamp(-LARGEST, LARGEST), high.clamp(-LARGEST, LARGEST));
        let floor = if low == 0.0 && high == 0.0 {
            LARGEST
        } else if whole {
            1.0
        } else {
            SMALLEST
        };
        Self { low, high, least: least.max(floor).max(low).max(-high).min(LARGEST), whole }
    }

    /// The only member.
    pub(crate) fn single_value(self) -> Option<f64> {
        (self.low == self.high && self.size() < LARGEST).then_some(self.low)
    }

    /// The greatest size of a member.
    pub(crate) fn size(self) -> f64 {
        self.high.max(-self.low)
    }

    /// Whether every member lies where integers are exact.
    pub(crate) fn is_small(self) -> bool {
        self.size() <= LIMIT
    }

    pub(crate) fn is_within(self, low: f64, high: f64) -> bool {
        low <= self.low && self.high <= high
    }

    pub(crate) fn has_zero(self) -> bool {
        self.low <= 0.0 && 0.0 <= self.high
    }

    pub(crate) fn negated(self) -> Self {
        Self { low: -self.high, high: -self.low, ..self }
    }

    pub(crate) fn join(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
            least: self.least.min(other.least),
            whole: self.whole && other.whole,
        }
    }

    /// The members from `low` to `high`.
    ///
    /// If there are none, the code in question cannot run and any answer is right. The nearest
    /// bound lets the analysis go on beyond a loop before it knows that the loop ends.
    pub(crate) fn limited(self, low: f64, high: f64) -> Self {
        let (low, high) = if self.whole { (low.ceil(), high.floor()) } else { (low, high) };
        let high = high.max(low);
        Self::new(self.low.clamp(low, high), self.high.clamp(low, high), self.least, self.whole)
    }

    /// A range that also holds `other`, and that can only grow a few more times.
    pub(crate) fn widened(self, other: Self, rungs: &[f64]) -> Self {
        let joined = self.join(other);
        if self == Self::EMPTY || joined == self {
            return joined;
        }
        let grown = |old: f64, new: f64| {
            let rungs = rungs.iter().copied();
            if new > old { rungs.filter(|&rung| rung >= new).fold(LARGEST, f64::min) } else { old }
        };
        let least = if joined.least < self.least { SMALLEST } else { self.least };
        let (low, high) = (-grown(-self.low, -joined.low), grown(self.high, joined.high));
        Self::new(low, high, least, joined.whole)
    }
}
