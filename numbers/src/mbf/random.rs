//! RND: multiply, add, and swap the ends of the mantissa.

use super::stepwise::table;
use super::{Single, Version};

/// The state behind RND.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Random {
    last: Single,
    /// Release 4 varies its constants from call to call.
    counters: Option<Counters>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Counters {
    multiplier: u8,
    addend: u8,
    calls: u8,
}

const FIRST: Single = Single::from_packed(0x804F_C752);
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
    pub const fn new(version: Version) -> Self {
        let counters = Counters { multiplier: 0, addend: 0, calls: 0 };
        Self { last: FIRST, counters: if version.is_release_4() { Some(counters) } else { None } }
    }

    /// The original's generator, started from a point that `seed` picks.
    pub const fn seeded(version: Version, seed: u64) -> Self {
        // Fibonacci hashing, so that neighbouring seeds start far apart.
        let mantissa = (seed.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 41) as u32;
        Self { last: Single::from_packed(0x8000_0000 | mantissa), ..Self::new(version) }
    }

    /// BASIC-80's RANDOMIZE: puts `seed` in the middle of the last number, and draws the next.
    pub fn randomize(&mut self, seed: i16) {
        let kept = self.last.to_packed() & 0xFF00_00FF;
        self.last = Single::from_packed(kept | u32::from(seed as u16) << 8);
        self.rnd(Single::ONE);
    }

    /// RND: a positive argument advances, zero repeats, and a negative one starts a sequence.
    #[inline]
    pub fn rnd(&mut self, argument: Single) -> Single {
        if argument.is_negative() {
            if let Some(counters) = &mut self.counters {
                *counters = Counters { multiplier: 0xFF, addend: 0xFF, calls: 0xFF };
            }
            self.last = self.scramble(argument);
        } else if !argument.is_zero() {
            let (multiplier, addend) = self.next_constants();
            // The last number is at most 1, so nothing overflows.
            let mut next = Single::rounded(self.last.to_f64() * multiplier.to_f64());
            if next.abs().to_f64() < ABSORBS_ADDEND {
                next = next.plus(addend).unwrap_or(next);
            }
            self.last = self.scramble(next);
        }
        self.last
    }

    #[inline]
    fn next_constants(&mut self) -> (Single, Single) {
        let Some(counters) = &mut self.counters else { return (MULTIPLIER, ADDEND) };
        counters.multiplier = counters.multiplier.wrapping_add(1) & 7;
        counters.addend = (counters.addend.wrapping_add(1) & 3).max(1);
        (MULTIPLIERS[usize::from(counters.multiplier)], ADDENDS[usize::from(counters.addend - 1)])
    }

    #[inline]
    fn scramble(&mut self, value: Single) -> Single {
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
        Single::rounded(f64::from(fraction) / (1u64 << 32) as f64)
    }
}

#[cold]
fn disturb(fraction: u32) -> u32 {
    let [high, middle, low, guard] = fraction.to_be_bytes();
    u32::from_be_bytes([high.wrapping_add(1), middle.wrapping_sub(1), low.wrapping_add(1), guard])
}
