//! Notices a program that can do nothing but look for a key, however long it takes over each look.
//!
//! CP/M 3 goes through several layers of calls for each, and so is as slow as a BASIC that looks
//! for Ctrl-C between statements. What tells them apart is that its machine comes back to one state.

use crate::Memory;
use crate::cpu::Cpu;

/// The state is noted at one look in this many, and compared at the next few.
const LOOKS_PER_NOTE: u32 = 1024;
const LOOKS_COMPARED: u32 = 8;

#[derive(Default)]
pub(crate) struct IdleWatch {
    looks: u32,
    noted: Option<(Cpu, Memory)>,
}

impl IdleWatch {
    /// Takes note of a look at the keyboard, and says whether nothing has changed since an earlier.
    pub fn is_idle(&mut self, cpu: &Cpu, memory: &Memory) -> bool {
        let registers = Cpu { instructions: 0, cycles: 0, ..cpu.clone() };
        self.looks = (self.looks + 1) % LOOKS_PER_NOTE;
        match (self.looks, &self.noted) {
            (0, _) => self.noted = Some((registers, memory.clone())),
            (..=LOOKS_COMPARED, Some(noted)) => return noted.0 == registers && noted.1 == *memory,
            _ => {}
        }
        false
    }

    /// The program has used some other port, which is a change that memory does not show.
    pub fn forget(&mut self) {
        self.noted = None;
    }
}
