//! Tapes in the cassette recorder, with someone standing by who does what MITS's software asks.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// The monitor's prompt, after which it may search for a program.
const PROMPT: &[u8] = b"  ?";

/// The editor is about to load or save a text. Neither it nor the monitor can search past what the
/// other reads.
const NAME_REQUEST: &[u8] = b"FILE NAME=";

/// The editor wants to be told that the recorder is running.
const SWITCH_REQUEST: &[u8] = b"CHANGE SENSE SWITCH 15";

/// Tapes of programs joined into a loop, so that a search by name finds any of them, and beside
/// them the tape that is recorded on.
pub struct Reel {
    programs: Vec<u8>,
    position: usize,
    /// How much more may be played before a search for a program is taken to have failed.
    allowance: usize,
    recorded: Vec<u8>,
    /// How much of the recorded tape has been played, while it is the one in the recorder.
    text_position: Option<usize>,
    /// What was printed last.
    heard: VecDeque<u8>,
    /// How many more looks at the sense switches there will be before switch 15 is flicked.
    looks_to_go: Option<u8>,
}

impl Reel {
    /// A reel of tapes of `programs`, with what has been `recorded` so far.
    pub fn new(programs: Vec<u8>, recorded: Vec<u8>) -> Self {
        Self {
            allowance: 2 * programs.len(),
            programs,
            position: 0,
            recorded,
            text_position: None,
            heard: VecDeque::new(),
            looks_to_go: None,
        }
    }

    pub(super) fn has_byte(&self) -> bool {
        self.text_position.map_or(self.allowance > 0, |position| position < self.recorded.len())
    }

    pub(super) fn play(&mut self) -> Option<u8> {
        if let Some(position) = &mut self.text_position {
            return self.recorded.get(*position).copied().inspect(|_| *position += 1);
        }
        self.allowance = self.allowance.checked_sub(1)?;
        self.position = self.position % self.programs.len() + 1;
        Some(self.programs[self.position - 1])
    }

    pub(super) fn record(&mut self, byte: u8) {
        self.recorded.push(byte);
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
            self.text_position = Some(0);
        } else if heard.ends_with(PROMPT) {
            self.text_position = None;
        }
        // Two turns show every tape from its start.
        self.allowance = 2 * self.programs.len();
    }

    /// The sense switches that are changed for this one look at them.
    pub(super) fn flicked_switches(&mut self) -> u8 {
        self.looks_to_go = self.looks_to_go.and_then(|looks| looks.checked_sub(1));
        if self.looks_to_go == Some(0) { 0x80 } else { 0 }
    }
}
