//! Tapes in the cassette recorder, with someone standing by who does what MITS's software asks.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// The monitor's prompt, after which it may search for a program.
const PROMPT: &[u8] = b"  ?";

/// The editor is about to load or save a text. It cannot search past a program.
const NAME_REQUEST: &[u8] = b"FILE NAME=";

/// The editor wants to be told that the recorder is running.
const SWITCH_REQUEST: &[u8] = b"CHANGE SENSE SWITCH 15";

/// Tapes joined into a loop, so that a program which searches by name finds any of them.
pub struct Reel {
    bytes: Vec<u8>,
    /// Where the programs end and the recordings start.
    recordings: usize,
    position: usize,
    /// How much more may be played before a search is taken to have failed.
    allowance: usize,
    is_cued_for_text: bool,
    /// What was printed last.
    heard: VecDeque<u8>,
    /// How many more looks at the sense switches there will be before switch 15 is flicked.
    looks_to_go: Option<u8>,
}

impl Reel {
    /// A reel of tapes of `programs`, and then of what has been recorded so far.
    pub fn new(programs: &[u8], recorded: &[u8]) -> Self {
        let bytes = [programs, recorded].concat();
        Self {
            allowance: 2 * bytes.len(),
            bytes,
            recordings: programs.len(),
            position: 0,
            is_cued_for_text: false,
            heard: VecDeque::new(),
            looks_to_go: None,
        }
    }

    pub(super) fn has_byte(&self) -> bool {
        self.allowance > 0
    }

    pub(super) fn play(&mut self) -> Option<u8> {
        self.allowance = self.allowance.checked_sub(1)?;
        self.position = self.position % self.bytes.len() + 1;
        Some(self.bytes[self.position - 1])
    }

    pub(super) fn record(&mut self, byte: u8) {
        self.bytes.push(byte);
    }

    pub(super) fn hear(&mut self, printed: u8) {
        if self.heard.len() == SWITCH_REQUEST.len() {
            self.heard.pop_front();
        }
        self.heard.push_back(printed);
        let heard = self.heard.make_contiguous();
        if heard.ends_with(SWITCH_REQUEST) {
            self.looks_to_go = Some(2);
        } else if heard.ends_with(NAME_REQUEST) {
            (self.position, self.is_cued_for_text) = (self.recordings, true);
            self.allowance = self.bytes.len() - self.recordings;
        } else if heard.ends_with(PROMPT) || !self.is_cued_for_text {
            // Two turns show every tape from its start.
            (self.allowance, self.is_cued_for_text) = (2 * self.bytes.len(), false);
        }
    }

    /// The sense switches that are changed for this one look at them.
    pub(super) fn flicked_switches(&mut self) -> u8 {
        self.looks_to_go = self.looks_to_go.and_then(|looks| looks.checked_sub(1));
        if self.looks_to_go == Some(0) { 0x80 } else { 0 }
    }
}
