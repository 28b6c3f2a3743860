//! The seeded rounds of basicc's fuzz tests. Only tests use this crate, and it knows no other.

pub use fastrand::Rng;

use std::time::Instant;

/// A generator for each round: `quick` of them, and more until `BASICC_FUZZ_SECONDS` have passed.
///
/// The seeds count up from `BASICC_FUZZ_SEED`, or from 0.
pub fn rounds(quick: u64) -> impl Iterator<Item = Rng> {
    let setting = |name| std::env::var(name).map_or(0, |text| text.parse().expect(name));
    let (first, seconds) = (setting("BASICC_FUZZ_SEED"), setting("BASICC_FUZZ_SECONDS"));
    let start = Instant::now();
    let goes_on = move |&round: &u64| round < quick || start.elapsed().as_secs() < seconds;
    (0..).take_while(goes_on).map(move |round| Rng::with_seed(first + round))
}
