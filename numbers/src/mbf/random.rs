//! RND: multiply, add, and swap the ends of the mantissa.

use super::hardware::round;
use super::stepwise::table;
use super::{Single, Version};

/// The state behind RND.
///
/// Each number takes a long chain of steps, so the generator runs a few numbers ahead. A program
/// that branches on a number then need not wait for it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Random {
    /// The number last given, and in a ring from there those to come.
    numbers: [Single; 4],
    last: usize,
    generator: Generator,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Generator {
    /// The latest number, times [`SCALE`] and before rounding.
    fraction: u32,
    /// Release 4 varies its constants from call to call.
    counters: Option<Counters>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Counters {
    multiplier: u8,
    addend: u8,
    calls: u8,
}

const SCALE: f64 = (1u64 << 32) as f64;
const FIRST: u32 = 0xCFC7_5200;
const MULTIPLIER: Single = Single::from_packed(0x9835_447A);
const ADDEND: Single = Single::from_packed(0x6828_B146);
#[rustfmt::skip]
const MULTIPLIERS: [Single; 8] = table([
    0x99CA_4A35, 0x9876_1C39, 0x98B3_9522, 0x9847_DD0A,
    0x9999_D153, 0x989F_1A0A, 0x98CD_BC65, 0x983E_77D6,
]);
const ADDENDS: [Single; 3] = table([0x6846_B168, 0x6992_E999, 0x6875_D110]);
/// From this size up, a product is too large for any addend to change it.
const ABSORBS_ADDEND: f64 = 4.0;
/// Release 4 disturbs the mantissa once in this many calls, to leave short cycles.
const DISTURBANCE_PERIOD: u8 = 171;

impl Random {
    /// The state in which the original starts.
    pub fn new(version: Version) -> Self {
        Self::starting(Generator::new(version, FIRST))
    }

    /// The original's generator, started from a point that `seed` picks.
    pub fn seeded(version: Version, seed: u64) -> Self {
        // Fibonacci hashing, so that neighbouring seeds start far apart.
        let mantissa = (seed.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 41) as u32;
        Self::starting(Generator::new(version, 0x8000_0000 | mantissa << 8))
    }

    /// RND: a positive argument advances, zero repeats, and a negative one starts a sequence.
    #[inline(always)]
    pub fn rnd(&mut self, argument: Single) -> Single {
        let count = self.numbers.len();
        if argument > Single::ZERO {
            self.numbers[self.last % count] = self.generator.advance();
            self.last = self.last.wrapping_add(1);
        } else if argument.is_negative() {
            self.restart(argument);
        }
        self.numbers[self.last % count]
    }

    fn starting(mut generator: Generator) -> Self {
        let mut numbers = [generator.number(); 4];
        numbers[1..].fill_with(|| generator.advance());
        Self { numbers, last: 0, generator }
    }

    #[cold]
    fn restart(&mut self, seed: Single) {
        if let Some(counters) = &mut self.generator.counters {
            *counters = Counters { multiplier: 0xFF, addend: 0xFF, calls: 0xFF };
        }
        self.generator.scramble(seed);
        *self = Self::starting(self.generator);
    }
}

impl Generator {
    fn new(version: Version, fraction: u32) -> Self {
        let counters = Counters { multiplier: 0, addend: 0, calls: 0 };
        Self { fraction, counters: version.is_release_4().then_some(counters) }
    }

    #[inline(always)]
    fn number(&self) -> Single {
        Single::rounded(f64::from(self.fraction) / SCALE)
    }

    #[inline(always)]
    fn advance(&mut self) -> Single {
        let (multiplier, addend) = self.next_constants();
        // The last number is at most 1, so nothing overflows. Scaling the other factor is quicker.
        let last = round(self.fraction.into());
        let mut next = Single::rounded(last * (multiplier.to_f64() / SCALE));
        if next.abs().to_f64() < ABSORBS_ADDEND {
            next = with_addend(next, addend);
        }
        self.scramble(next);
        self.number()
    }

    #[inline]
    fn next_constants(&mut self) -> (Single, Single) {
        let Some(counters) = &mut self.counters else { return (MULTIPLIER, ADDEND) };
        counters.multiplier = counters.multiplier.wrapping_add(1) & 7;
        counters.addend = (counters.addend.wrapping_add(1) & 3).max(1);
        (MULTIPLIERS[usize::from(counters.multiplier)], ADDENDS[usize::from(counters.addend - 1)])
    }

    #[inline]
    fn scramble(&mut self, value: Single) {
        // The old exponent lands below the new mantissa, where it decides the rounding.
        let mut fraction = value.to_packed().swap_bytes();
        if let Some(counters) = &mut self.counters {
            fraction ^= 0x4F00_0000;
            counters.calls = counters.calls.wrapping_add(1);
            if counters.calls == DISTURBANCE_PERIOD {
                counters.calls = 0;
                fraction = disturb(fraction);
            }
        }
        self.fraction = fraction;
    }
}

#[cold]
fn with_addend(product: Single, addend: Single) -> Single {
    product.plus(addend).unwrap_or(product)
}

#[cold]
fn disturb(fraction: u32) -> u32 {
    let [high, middle, low, guard] = fraction.to_be_bytes();
    u32::from_be_bytes([high.wrapping_add(1), middle.wrapping_sub(1), low.wrapping_add(1), guard])
}
