//! The Microsoft dialects' RND, made quick for programs that draw millions of numbers.
//!
//! The original's generator has little state, so it soon falls into a cycle. Brent's method finds
//! that cycle while the numbers are drawn, and from then on they are read back, not worked out.

use alloc::vec::Vec;
use basicc_numbers::mbf::{self, Single};

/// The first and the greatest number of draws after which the search for a cycle starts afresh.
const SHORTEST_SEARCH: usize = 1 << 10;
const LONGEST_SEARCH: usize = 1 << 20;

/// The sequence of an [`mbf::Random`].
pub struct Random {
    generator: mbf::Random,
    /// The generator as it was before `drawn`. If it gets there again, they are a cycle.
    start: mbf::Random,
    /// Numbers from 0 to 1 with 24 bits are exact as `f32`.
    drawn: Vec<f32>,
    /// How many numbers to draw before giving up on `start`.
    search: usize,
    /// Once the cycle is found, where in it the last number given is.
    place: Option<usize>,
}

impl Random {
    /// The sequence that starts from `generator`.
    pub fn new(generator: mbf::Random) -> Self {
        Self {
            generator,
            start: generator,
            drawn: Vec::new(),
            search: SHORTEST_SEARCH,
            place: None,
        }
    }

    /// RND: a positive argument advances, zero repeats, and a negative one starts a sequence.
    #[inline(always)]
    pub fn rnd(&mut self, argument: Single) -> Single {
        if let Some(place) = self.place.as_mut().filter(|_| argument > Single::ZERO) {
            *place = if *place + 1 < self.drawn.len() { *place + 1 } else { 0 };
            if let Some(&number) = self.drawn.get(*place) {
                return Single::from_exact(number.into());
            }
        }
        self.work_out(argument)
    }

    /// BASIC-80's RANDOMIZE.
    pub fn randomize(&mut self, seed: i16) {
        // While a cycle is being read back, the generator stands at its start.
        let behind = self.place.map_or(0, |place| (place + 1) % self.drawn.len());
        for _ in 0..behind {
            self.generator.rnd(Single::ONE);
        }
        self.generator.randomize(seed);
        *self = Self::new(self.generator);
    }

    #[inline(never)]
    fn work_out(&mut self, argument: Single) -> Single {
        if let Some(place) = self.place.filter(|_| argument.is_zero()) {
            return Single::from_exact(self.drawn[place].into());
        }
        let number = self.generator.rnd(argument);
        if argument.is_negative() {
            *self = Self::new(self.generator);
        } else if !argument.is_zero() {
            self.record(number);
        }
        number
    }

    fn record(&mut self, number: Single) {
        self.drawn.push(number.to_f64() as f32);
        if self.generator == self.start {
            self.place = Some(self.drawn.len() - 1);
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
                assert!(quick.place.is_some(), "{version:?} has no cycle yet");
            }
        }
    }
}
