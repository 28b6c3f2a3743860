//! A terminal that types a script and keeps what it is shown.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::{Closed, Reading, Terminal};
use crate::os;

/// Past this much output the device is full, which stops a program that would print for ever.
const MOST_OUTPUT: usize = 16 << 20;

pub struct Scripted {
    script: Vec<u8>,
    shown: Vec<u8>,
}

impl Scripted {
    pub fn new(script: &[u8]) -> Self {
        Self { script: script.to_vec(), shown: Vec::new() }
    }
}

impl Terminal for Scripted {
    fn write(&mut self, bytes: &[u8]) -> Result<(), os::Error> {
        if self.shown.len() > MOST_OUTPUT {
            return Err(os::Error::NO_SPACE);
        }
        self.shown.extend_from_slice(bytes);
        Ok(())
    }

    fn read(&mut self, _: Reading, typed: &mut VecDeque<u8>) -> Result<(), Closed> {
        if self.script.is_empty() {
            return Err(Closed::EndOfInput);
        }
        typed.extend(self.script.drain(..));
        Ok(())
    }

    fn has_keys(&mut self) -> bool {
        true
    }

    fn transcript(&self) -> &[u8] {
        &self.shown
    }
}
