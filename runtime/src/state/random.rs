//! The Microsoft dialects' RND, made quick for programs that draw millions of numbers.
//!
//! The original's generator has little state, so it soon falls into a cycle. Brent's method finds
//! that cycle while the numbers are drawn, and from then on they are read back, not worked out.

use alloc::vec::Vec;
use basicc_numbers::mbf::{self, Single};
use core::mem::offset_of;

/// The first and the greatest number of draws after which the search for a cycle starts afresh.
const SHORTEST_SEARCH: usize = 1 << 10;
const LONGEST_SEARCH: usize = 1 << 20;
/// Every number is a multiple of this.
const STEP: f64 = 1.0 / (1_u64 << 32) as f64;

/// The sequence of an [`mbf::Random`].
pub struct Random {
    generator: mbf::Random,
    /// The generator as it was before `drawn`. If it gets there again, they are a cycle.
    start: mbf::Random,
    /// In units of [`STEP`].
    drawn: Vec<u64>,
    /// How many numbers to draw before giving up on `start`.
    search: usize,
    pub(crate) cursor: Cursor,
}

/// The numbers of the cycle that are still to come, as the addresses of the first and of their end.
/// Both are 0 until the cycle is found.
///
/// While `next` is below `end`, compiled code may draw a number by reading the 64 bits there, which
/// count in 2^-32, and moving `next` past them.
#[derive(Default)]
#[repr(C)]
pub struct Cursor {
    next: usize,
    end: usize,
}

impl Cursor {
    /// Where `next` is.
    pub const NEXT: i32 = offset_of!(Self, next) as i32;
    /// Where `end` is.
    pub const END: i32 = offset_of!(Self, end) as i32;
}

impl Random {
    /// The sequence that starts from `generator`.
    pub fn new(generator: mbf::Random) -> Self {
        Self {
            generator,
            start: generator,
            drawn: Vec::new(),
            search: SHORTEST_SEARCH,
            cursor: Cursor::default(),
        }
    }

    /// RND: a positive argument advances, zero repeats, and a negative one starts a sequence.
    #[inline(always)]
    pub fn rnd(&mut self, argument: Single) -> Single {
        match self.place() {
            Some(last) if !argument.is_negative() => {
                let next = if last + 1 < self.drawn.len() { last + 1 } else { 0 };
                let place = if argument.is_zero() { last } else { next };
                self.set_place(place);
                Single::from_exact(self.drawn[place] as i64 as f64 * STEP)
            }
            _ => self.work_out(argument),
        }
    }

    /// Once the cycle is found, where in it the last number given is.
    #[inline(always)]
    fn place(&self) -> Option<usize> {
        let given = self.cursor.next.checked_sub(self.drawn.as_ptr().addr())?;
        Some(given / size_of::<u64>() - 1)
    }

    #[inline(always)]
    fn set_place(&mut self, place: usize) {
        let rest = self.drawn[place + 1..].as_ptr_range();
        self.cursor = Cursor { next: rest.start.expose_provenance(), end: rest.end.addr() };
    }

    /// BASIC-80's RANDOMIZE.
    pub fn randomize(&mut self, seed: i16) {
        // While a cycle is being read back, the generator stands at its start.
        let behind = self.place().map_or(0, |place| (place + 1) % self.drawn.len());
        for _ in 0..behind {
            self.generator.rnd(Single::ONE);
        }
        self.generator.randomize(seed);
        *self = Self::new(self.generator);
    }

    #[inline(never)]
    fn work_out(&mut self, argument: Single) -> Single {
        let number = self.generator.rnd(argument);
        if argument.is_negative() {
            *self = Self::new(self.generator);
        } else if !argument.is_zero() {
            self.record(number);
        }
        number
    }

    fn record(&mut self, number: Single) {
        self.drawn.push((number.to_f64() / STEP) as i64 as u64);
        if self.generator == self.start {
            self.set_place(self.drawn.len() - 1);
        } else if self.drawn.len() == self.search {
            self.drawn.clear();
            (self.start, self.search) = (self.generator, LONGEST_SEARCH.min(2 * self.search));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use basicc_numbers::mbf::Version;

    #[test]
    fn the_cycle_gives_the_generators_numbers() {
        for version in
            [Version::Altair4k, Version::Altair8k32, Version::Altair8k40, Version::Extended]
        {
            let mut plain = mbf::Random::new(version);
            let mut quick = Random::new(plain);
            for first in [1, -3] {
                let rest = (0..1_000_000).map(|draw| i16::from(draw % 1000 != 0));
                for argument in [first].into_iter().chain(rest).map(Single::from_i16) {
                    assert_eq!(quick.rnd(argument), plain.rnd(argument));
                }
                assert!(quick.place().is_some(), "{version:?} has no cycle yet");
            }
        }
    }
}
