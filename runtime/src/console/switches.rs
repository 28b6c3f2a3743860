//! The sense switches, as a person at a terminal flips them.
//!
//! F1 to F8 do so in any program that has read the switches: no program of the period knew those
//! keys. The digits 1 to 8 do so while a program watches the switches and leaves the keyboard alone.

use super::{Closed, Console, Reading};
use crate::os;
use alloc::collections::VecDeque;
use alloc::format;

const MILLISECOND: u64 = os::NANOSECONDS_PER_SECOND / 1000;
/// A program that reads the switches for this long, and never the keyboard, is watching them.
const WATCHING_TIME: u64 = 100 * MILLISECOND;
/// The time between looks at the keyboard on its behalf.
const INTERVAL: u64 = 5 * MILLISECOND;

/// What follows the escape of F1 to F8. For the first five, terminals differ.
const FUNCTION_KEYS: [&[&[u8]]; 8] = [
    &[b"OP", b"[11~", b"[[A"],
    &[b"OQ", b"[12~", b"[[B"],
    &[b"OR", b"[13~", b"[[C"],
    &[b"OS", b"[14~", b"[[D"],
    &[b"[15~", b"[[E"],
    &[b"[17~"],
    &[b"[18~"],
    &[b"[19~"],
];

#[derive(Default)]
pub(super) struct Switches {
    /// [`take_function_keys`], once the switches have been read. So only then is it linked.
    sieve: Option<fn(&mut VecDeque<u8>) -> u8>,
    /// Those that have been flipped since the last reading.
    flipped: u8,
    /// When to look at the keyboard next, unless the program does so itself first.
    next_look: Option<u64>,
    has_explained: bool,
}

impl Switches {
    /// Takes the function keys out of what has been typed.
    pub(super) fn sift(&mut self, typed: &mut VecDeque<u8>) {
        self.flipped ^= self.sieve.map_or(0, |sieve| sieve(typed));
    }

    /// The program itself is using the keyboard.
    pub(super) fn stand_back(&mut self) {
        self.next_look = None;
    }
}

impl Console {
    /// The sense switches that have been flipped since this was last called, A15 in the top bit.
    pub(crate) fn flipped_switches(&mut self) -> Result<u8, Closed> {
        if !self.is_interactive() {
            return Ok(0);
        }
        self.switches.sieve = Some(take_function_keys);
        let now = os::steady_time();
        if now >= *self.switches.next_look.get_or_insert(now + WATCHING_TIME) {
            self.switches.next_look = Some(now + INTERVAL);
            self.look_for_digits()?;
        }
        Ok(core::mem::take(&mut self.switches.flipped))
    }

    fn look_for_digits(&mut self) -> Result<(), Closed> {
        let (has_keys, earlier) = (self.terminal.has_keys(), self.typed.len());
        if !core::mem::replace(&mut self.switches.has_explained, true) {
            self.flush()?;
            let (start, indent) = (if self.column > 0 { "\n" } else { "" }, self.column);
            let advice = "The keys 1 to 8, or F1 to F8, flip the sense switches A15 to A8.";
            os::report(&format!("{start}{advice}\n{:indent$}", ""));
        }
        if has_keys {
            self.fill(Reading::Keys)?;
            // Digits that come with other keys are a pasted reply, or part of an escape sequence.
            let fresh = earlier.min(self.typed.len())..;
            if self.typed.range(fresh.clone()).all(|key| matches!(key, b'1'..=b'8')) {
                self.typed
                    .drain(fresh)
                    .for_each(|key| self.switches.flipped ^= 0x80 >> (key - b'1'));
            }
        }
        Ok(())
    }
}

/// Removes F1 to F8 from `typed`, and gives the switches that they flip.
fn take_function_keys(typed: &mut VecDeque<u8>) -> u8 {
    let (mut flipped, mut at) = (0, 0);
    while at < typed.len() {
        let sequence = typed.make_contiguous()[at..].strip_prefix(b"\x1B").unwrap_or_default();
        let found = FUNCTION_KEYS.iter().enumerate().find_map(|(number, spellings)| {
            Some((number, spellings.iter().find(|it| sequence.starts_with(it))?.len()))
        });
        match found {
            Some((number, length)) => {
                typed.drain(at..=at + length);
                flipped ^= 0x80 >> number;
            }
            None => at += 1,
        }
    }
    flipped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn function_keys_are_taken_from_among_others() {
        let mut typed = VecDeque::from(*b"a\x1BOP\x1B[A\x1B[19~\x1B[[B1\x1B[12~\x1B[20~\x1B");
        assert_eq!(take_function_keys(&mut typed), 0b1000_0001);
        assert_eq!(typed, b"a\x1B[A1\x1B[20~\x1B");
    }
}
