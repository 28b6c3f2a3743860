//! A test bench: a scripted host, and a fuzzing loop.

use basicc_altair::assembler::assemble;
use basicc_altair::monitor::Operator;
use basicc_altair::{Host, Key, Machine, Memory, Poll, Stop};
use std::collections::VecDeque;

/// A host whose keys come as if from a pipe.
#[derive(Default)]
pub struct Script {
    pub keys: VecDeque<u8>,
    pub printed: String,
    pub tape: VecDeque<u8>,
    pub recorded: Vec<u8>,
    pub commands: VecDeque<String>,
    pub shown: Vec<String>,
    /// DBG-8800's keys, and what it has typed.
    pub presses: VecDeque<u8>,
    pub paper: String,
    pub cycle_limit: Option<u64>,
}

impl Script {
    pub fn typing(keys: &str) -> Self {
        Self { keys: keys.bytes().collect(), ..Self::default() }
    }

    pub fn run(&mut self, source: &str) -> (Machine, Stop) {
        let mut machine = machine(source);
        let stop = machine.run(self);
        (machine, stop)
    }
}

impl Host for Script {
    fn print(&mut self, byte: u8) {
        self.printed.push(byte.into());
    }

    fn poll_key(&mut self, poll: Poll) -> Key {
        match poll {
            Poll::Glance => Key::NotYet,
            Poll::Wait if self.keys.is_empty() => Key::Ended,
            Poll::Wait => Key::Ready,
        }
    }

    fn take_key(&mut self) -> u8 {
        self.keys.pop_front().unwrap()
    }

    fn has_tape(&mut self) -> bool {
        !self.tape.is_empty()
    }

    fn play(&mut self) -> Option<u8> {
        self.tape.pop_front()
    }

    fn record(&mut self, byte: u8) {
        self.recorded.push(byte);
    }

    fn keep_running(&mut self, cycles: u64) -> bool {
        self.cycle_limit.is_none_or(|limit| cycles < limit)
    }
}

impl Operator for Script {
    fn show(&mut self, line: &str) {
        self.shown.push(line.into());
    }

    fn command(&mut self, _prompt: &str) -> Option<String> {
        self.commands.pop_front()
    }

    fn type_out(&mut self, text: &str) {
        self.paper += text;
    }

    fn key(&mut self) -> Option<u8> {
        self.presses.pop_front()
    }
}

/// A machine loaded with `source`, in which `|` separates lines.
pub fn machine(source: &str) -> Machine {
    let image = assemble(source.replace('|', "\n").as_bytes(), 0).unwrap().image;
    let mut machine = Machine::new(Memory::SIZE);
    image.install(&mut machine.memory);
    machine
}

/// Runs `case` on a fixed series of seeds: briefly, or for `BASICC_FUZZ_SECONDS`.
pub fn fuzz(mut case: impl FnMut(&mut fastrand::Rng)) {
    for mut random in basicc_fuzzing::rounds(300) {
        case(&mut random);
    }
}

/// `sample` with a few bytes changed, dropped or copied from elsewhere in it.
pub fn mutate(random: &mut fastrand::Rng, sample: &[u8]) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    for _ in 0..random.usize(1..8) {
        let at = random.usize(..bytes.len());
        match random.u8(..3) {
            0 => bytes[at] = random.u8(..),
            1 => drop(bytes.remove(at)),
            _ => bytes.insert(at, sample[random.usize(..sample.len())]),
        }
    }
    bytes
}
