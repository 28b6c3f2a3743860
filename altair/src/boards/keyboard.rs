//! Tells a program that is waiting for a key from one that only glances at the keyboard.
//!
//! The BASICs look for Ctrl-C between statements and discard any other key, so text from a pipe
//! must be held back until it is wanted. A wait is a run of polls with next to nothing between them.

use super::PATIENCE;
use crate::{Host, Key, Poll, Stop};

/// The most clock cycles between two polls of one wait. No BASIC statement is this quick.
const LONGEST_GAP: u64 = 200;

/// Of the polls in a wait, one in this many is a [`Poll::Wait`]. Forty turns of a polling loop take
/// an Altair about the millisecond for which the host may rest.
const POLLS_PER_WAIT: u32 = 40;

#[derive(Default)]
pub(super) struct Keyboard {
    last_poll: u64,
    fruitless_polls: u32,
    /// A piped key has been announced, so it is no longer held back.
    is_announced: bool,
    has_ended: bool,
    /// The program is known to be waiting, however far apart its polls are.
    pub(super) is_idle: bool,
    /// The receiver's register keeps its key after it is read.
    last_key: u8,
}

impl Keyboard {
    /// Whether a key is ready, as seen by a status read at the time `cycles`.
    pub(super) fn poll(&mut self, cycles: u64, host: &mut dyn Host) -> Result<bool, Stop> {
        if cycles.wrapping_sub(self.last_poll) > LONGEST_GAP && !self.is_idle {
            self.note_activity();
        }
        self.last_poll = cycles;
        self.listen(host)
    }

    /// Whether a key is ready, for a program that has asked to be interrupted by one.
    pub(super) fn listen(&mut self, host: &mut dyn Host) -> Result<bool, Stop> {
        self.fruitless_polls = self.fruitless_polls.wrapping_add(1);
        if self.has_ended {
            let is_stuck = self.is_idle || self.fruitless_polls > PATIENCE;
            return if is_stuck { Err(Stop::InputEnded) } else { Ok(false) };
        }
        let is_waiting = self.is_announced || self.fruitless_polls.is_multiple_of(POLLS_PER_WAIT);
        let key = host.poll_key(if is_waiting { Poll::Wait } else { Poll::Glance });
        self.has_ended = key == Key::Ended;
        self.is_announced = key == Key::Ready;
        Ok(self.is_announced)
    }

    /// Reads the data register. Some programs watch it alone, so that counts as a poll too.
    pub(super) fn read(&mut self, cycles: u64, host: &mut dyn Host) -> Result<u8, Stop> {
        if self.poll(cycles, host)? {
            self.last_key = host.take_key();
            self.is_announced = false;
            self.note_activity();
        }
        Ok(self.last_key)
    }

    /// The program has done something other than wait.
    pub(super) fn note_activity(&mut self) {
        (self.fruitless_polls, self.is_idle) = (0, false);
    }
}
