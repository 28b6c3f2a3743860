//! Which of a tape's arrays `CLOAD*` plays.
//!
//! The user of a real cassette rewound it to record an array again. Here recording only adds, so a
//! label before the array gives its name and its *take*: the arrays that one run recorded together.
//! The latest take with the name is the one to play. The originals pass over labels as over noise.
//! The first take needs none, so that a new tape is byte for byte the original's.

use crate::{Part, Runtime, Stop};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use basicc_altair::tape::ARRAY_HEADER;

/// What starts a label. The name, the take and the size in bytes follow, and then a zero.
const MARK: &str = "\0ARRAY ";
const LONGEST_LABEL: usize = 80;

/// The take of every array that has no label.
const FIRST_TAKE: u32 = 0;

/// An array on the tape.
#[derive(Clone, Copy)]
struct Recording<'a> {
    name: Option<&'a str>,
    take: u32,
    /// Where its elements start.
    start: usize,
}

/// What the program has done with the arrays on its tape.
#[derive(Default)]
pub(super) struct Deck {
    /// The name of the array in hand, and its size in bytes.
    pub array: (String, usize),
    /// The take that is being recorded.
    open_take: Option<u32>,
    /// Where the labelled arrays start that have been played.
    played: Vec<usize>,
    /// Where playing in the tape's own order goes on, after a leap to a later take.
    bookmark: Option<usize>,
    /// The take from which this run has last loaded each array.
    sources: Vec<(String, u32)>,
}

impl Part for Deck {
    fn finish(&mut self, _: &mut Runtime) -> Result<(), Stop> {
        self.open_take = None;
        self.sources.clear();
        Ok(())
    }
}

impl Deck {
    /// What to add to `tape` before the elements of the array in hand.
    pub fn preamble(&mut self, tape: &[u8]) -> Vec<u8> {
        let next_take = || recordings(tape, 0).map(|it| it.take.saturating_add(1)).max();
        let take = *self.open_take.get_or_insert_with(|| next_take().unwrap_or(FIRST_TAKE));
        let (name, size) = &self.array;
        let label = format!("{MARK}{name} {take} {size}\0");
        [if take == FIRST_TAKE { &[] } else { label.as_bytes() }, &ARRAY_HEADER].concat()
    }

    /// Where the elements for the array in hand start, if the tape has been played to `position`.
    pub fn find(&mut self, tape: &[u8], position: usize) -> Option<usize> {
        let all: Vec<_> = recordings(tape, 0).collect();
        let (name, position) = (self.array.0.clone(), self.bookmark.take().unwrap_or(position));
        let found = match latest_take(&all, &name) {
            None => self.next_in_order(&all, recordings(tape, position))?,
            Some(take) => {
                let ahead = recordings(tape, position).next().filter(|it| it.name.is_none());
                let found =
                    self.next_of_series(&all, ahead).or_else(|| self.next_of(&all, take))?;
                // It stands in for the one that would have come next.
                self.bookmark = found.name.map(|_| ahead.map_or(position, |it| it.start));
                found
            }
        };
        self.played.extend(found.name.map(|_| found.start));
        self.open_take = self.open_take.filter(|&take| take != found.take);
        self.sources.retain(|source| source.0 != name);
        self.sources.push((name, found.take));
        Some(found.start)
    }

    /// The next array that has not been recorded again, rewinding if there is none `ahead`.
    fn next_in_order<'a>(
        &mut self,
        all: &[Recording<'a>],
        mut ahead: impl Iterator<Item = Recording<'a>>,
    ) -> Option<Recording<'a>> {
        ahead.find(|it| it.is_current(all) && !self.played.contains(&it.start)).or_else(|| {
            self.played.clear();
            all.iter().copied().find(|it| it.is_current(all))
        })
    }

    /// A program that loads one array again and again reads its take to the end, even though it
    /// records each as it goes. `ahead` is what comes next in the first take.
    fn next_of_series<'a>(
        &self,
        all: &[Recording<'a>],
        ahead: Option<Recording<'a>>,
    ) -> Option<Recording<'a>> {
        let name = self.array.0.as_str();
        match self.sources.iter().find(|source| source.0 == name)?.1 {
            FIRST_TAKE => ahead,
            take => (all.iter().copied())
                .find(|it| it.take == take && !self.played.contains(&it.start))
                .filter(|it| it.name == Some(name)),
        }
    }

    /// The next array of a take, which starts again when it has all been played.
    fn next_of<'a>(&mut self, all: &[Recording<'a>], take: u32) -> Option<Recording<'a>> {
        let members = || all.iter().copied().filter(|it| it.take == take && it.is_current(all));
        members().find(|it| !self.played.contains(&it.start)).or_else(|| {
            self.played.retain(|&start| all.iter().all(|it| (it.start, it.take) != (start, take)));
            members().next()
        })
    }
}

impl Recording<'_> {
    fn is_current(&self, all: &[Self]) -> bool {
        self.name.is_none_or(|name| latest_take(all, name) == Some(self.take))
    }
}

fn latest_take(all: &[Recording], name: &str) -> Option<u32> {
    all.iter().rfind(|it| it.name == Some(name)).map(|it| it.take)
}

/// The arrays from `at` on. One whose label shows that it was cut short is left out.
fn recordings(tape: &[u8], mut at: usize) -> impl Iterator<Item = Recording<'_>> {
    core::iter::from_fn(move || {
        while at < tape.len() {
            if let Some((name, take, size, length)) = label(&tape[at..]) {
                at += length;
                let (start, elements) = (at, tape[at..].get(..size));
                let has_mark = |it: &[u8]| it.windows(MARK.len()).any(|it| it == MARK.as_bytes());
                if elements.is_some_and(|elements| !has_mark(elements)) {
                    at += size;
                    return Some(Recording { name: Some(name), take, start });
                }
            } else if tape[at..].starts_with(&ARRAY_HEADER) {
                at += ARRAY_HEADER.len();
                return Some(Recording { name: None, take: FIRST_TAKE, start: at });
            } else {
                at += 1;
            }
        }
        None
    })
}

/// The name, take and size in the label that `tape` starts with, and its length with the header.
fn label(tape: &[u8]) -> Option<(&str, u32, usize, usize)> {
    let rest = tape.strip_prefix(MARK.as_bytes())?;
    let end = rest.iter().take(LONGEST_LABEL).position(|&byte| byte == 0)?;
    let after = rest[end + 1..].strip_prefix(&ARRAY_HEADER)?;
    let mut words = str::from_utf8(&rest[..end]).ok()?.split(' ');
    let (name, take, size) = (words.next()?, words.next()?, words.next()?);
    Some((name, take.parse().ok()?, size.parse().ok()?, tape.len() - after.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Obeys runs of `A=1`, which records an array of one byte, and `A`, which plays one.
    /// Gives what was played.
    fn played(mut tape: Vec<u8>, runs: &str) -> String {
        let mut heard = String::new();
        for run in runs.split('|') {
            let (mut deck, mut position) = (Deck::default(), 0);
            for step in run.split(' ') {
                deck.array = (step[..1].into(), 1);
                if let [_, b'=', value] = *step.as_bytes() {
                    tape.extend(deck.preamble(&tape));
                    tape.push(value);
                } else {
                    position = deck.find(&tape, position).unwrap() + 1;
                    heard.push(tape[position - 1].into());
                }
            }
        }
        heard
    }

    #[test]
    fn the_latest_take_is_played_in_its_order() {
        for (runs, expected) in [
            ("S=1|S S=2|S S=3|S S", "1233"),
            ("S=1|S=2|S=3|S", "3"),
            ("S=1 S S=2 S S=3 S|S", "1233"),
            ("S=1|S=2 S|S=3 S", "23"),
            ("A=1 B=2|P Q P|B A", "12112"),
            ("A=1 B=2|A=3 B=4|B A|A B", "3434"),
            // No label names B, so it is the first take's, although the later take has more.
            ("A=1 B=2 C=3|A=4 C=5|A B C", "425"),
            ("A=1|B=2|A B|B A", "1221"),
            ("A=1 B=2|A B A=3|A B B=4|A B", "123234"),
            ("A=1 B=2|A=3 B=4|A=5|A B", "54"),
            ("R=1 R=2|R R=3 R R=4|R R=5 R R=6|R R R", "1234565"),
        ] {
            assert_eq!(played(Vec::new(), runs), expected, "{runs}");
        }
    }

    #[test]
    fn a_recording_that_was_cut_short_does_not_hide_the_one_before() {
        let tape = b"\xD2\xD2\xD2\xD21\0ARRAY S 1 40\0\xD2\xD2\xD2\xD22";
        assert_eq!(played(tape.into(), "S|S=3|S"), "13");
    }
}
