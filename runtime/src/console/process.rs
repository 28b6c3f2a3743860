//! The process's standard input and output as a terminal.

use alloc::collections::VecDeque;

use super::encoding::Decoder;
use super::{Closed, Reading, Terminal, signals};
use crate::os::{self, Descriptor, terminal};

/// How often a wait for input looks for a Ctrl-C that another thread received.
const POLL_MILLISECONDS: u32 = 100;

pub struct Process {
    is_terminal: bool,
    decoder: Decoder,
}

impl Process {
    pub fn new() -> Self {
        Self { is_terminal: terminal::open(), decoder: Decoder::default() }
    }

    fn prepare(&self, reading: Reading) {
        terminal::read_keys(self.is_terminal && reading == Reading::Keys);
    }
}

impl Terminal for Process {
    fn write(&mut self, bytes: &[u8]) -> Result<(), os::Error> {
        signals::wait_if_ending();
        Descriptor::OUTPUT.write(bytes)
    }

    fn read(&mut self, reading: Reading, typed: &mut VecDeque<u8>) -> Result<(), Closed> {
        self.prepare(reading);
        let mut block = [0; 4096];
        loop {
            while !terminal::has_input(POLL_MILLISECONDS) {
                if signals::take_interrupt() {
                    return Err(Closed::Interrupted);
                }
            }
            let count = match Descriptor::INPUT.read(&mut block) {
                Err(os::Error::INTERRUPTED) => continue,
                result => result.unwrap_or(0),
            };
            let before = typed.len();
            match self.is_terminal {
                true => typed.extend(&block[..count]),
                false => self.decoder.decode(&block[..count], typed),
            }
            if typed.len() > before {
                return Ok(());
            } else if count == 0 {
                return Err(Closed::EndOfInput);
            }
        }
    }

    fn has_keys(&mut self) -> bool {
        self.prepare(Reading::Keys);
        terminal::has_input(0)
    }

    fn has_line(&mut self) -> bool {
        terminal::has_line()
    }

    fn is_interactive(&self) -> bool {
        self.is_terminal
    }

    fn restore(&mut self) {
        self.prepare(Reading::Lines);
    }
}
