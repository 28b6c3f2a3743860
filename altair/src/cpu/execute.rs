//! Decodes and executes one instruction.
//!
//! An opcode is three octal digits. [`Cpu::execute`] decodes them for an opcode known at compile
//! time, so each of its 256 instances is reduced to the few operations of one instruction.

use super::{Cpu, Event, flag};
use crate::Memory;

/// The register number that stands for the byte addressed by HL.
const M: u8 = 6;

/// What a conditional call or return adds to its cycles when it is taken.
const TAKEN_CYCLES: u64 = 6;

/// Expands to a `match` with an arm for each opcode, given the values of its hexadecimal digits.
macro_rules! dispatch {
    ($cpu:ident, $memory:ident, $opcode:ident, $($digit:literal)*) => {
        dispatch!(@rows $cpu, $memory, $opcode, [$($digit)*] $($digit)*)
    };
    (@rows $cpu:ident, $memory:ident, $opcode:ident, $digits:tt $($high:literal)*) => {
        dispatch!(@arms $cpu, $memory, $opcode, $($high $digits)*)
    };
    (@arms $cpu:ident, $memory:ident, $opcode:ident, $($high:literal [$($low:literal)*])*) => {
        match ($opcode >> 4, $opcode & 15) {
            $($(($high, $low) => {
                $cpu.execute::<{ 16 * $high + $low }>($memory)
            })*)*
            _ => unreachable!("every opcode has an arm"),
        }
    };
}

impl Cpu {
    #[inline(always)]
    pub(super) fn step(&mut self, memory: &mut Memory) -> Option<Event> {
        let opcode = self.fetch(memory);
        dispatch!(self, memory, opcode, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn execute<const OPCODE: u8>(&mut self, memory: &mut Memory) -> Option<Event> {
        self.cycles += const { cycles(OPCODE) };
        let (middle, low) = (OPCODE >> 3 & 7, OPCODE & 7);
        match OPCODE {
            0o166 => return Some(Event::Halt),
            0o323 => return Some(Event::Output(self.fetch(memory))),
            0o333 => return Some(Event::Input(self.fetch(memory))),
            0o373 => {
                self.interrupts_enabled = true;
                return Some(Event::InterruptsEnabled);
            }
            0o000..=0o077 => self.load_or_count(memory, middle, low),
            0o100..=0o177 => self.set_register(memory, middle, self.register(memory, low)),
            0o200..=0o277 => self.accumulate(middle, self.register(memory, low)),
            0o300..=0o377 => self.branch_or_stack(memory, middle, low),
        }
        None
    }

    /// The opcodes whose first octal digit is 0.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn load_or_count(&mut self, memory: &mut Memory, middle: u8, low: u8) {
        let (pair, is_odd) = (middle >> 1, middle & 1 != 0);
        match (low, is_odd) {
            // NOP, and its seven undocumented twins.
            (0, _) => {}
            (1, false) => *self.pair(pair) = self.fetch_word(memory),
            (1, true) => {
                let operand = *self.pair(pair);
                self.add_to_hl(operand);
            }
            (2, _) => {
                let address = if pair < 2 { *self.pair(pair) } else { self.fetch_word(memory) };
                match (pair, is_odd) {
                    (2, false) => memory.write_word(address, self.hl),
                    (2, true) => self.hl = memory.read_word(address),
                    (_, false) => memory.write(address, self.a),
                    (_, true) => self.a = memory.read(address),
                }
            }
            (3, false) => *self.pair(pair) = self.pair(pair).wrapping_add(1),
            (3, true) => *self.pair(pair) = self.pair(pair).wrapping_sub(1),
            (4 | 5, _) => {
                let change = if low == 4 { 1 } else { 0xFF };
                let result = self.count(self.register(memory, middle), change);
                self.set_register(memory, middle, result);
            }
            (6, _) => {
                let byte = self.fetch(memory);
                self.set_register(memory, middle, byte);
            }
            _ => self.adjust(middle),
        }
    }

    /// The opcodes whose first octal digit is 3, but for IN, OUT and EI.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn branch_or_stack(&mut self, memory: &mut Memory, middle: u8, low: u8) {
        match (low, middle) {
            (0, _) if self.holds(middle) => {
                self.cycles += TAKEN_CYCLES;
                self.ret(memory);
            }
            (0, _) => {}
            // RET, and its undocumented twin.
            (1, 1 | 3) => self.ret(memory),
            (1, 5) => self.pc = self.hl,
            (1, 7) => self.sp = self.hl,
            (1, 6) => {
                [self.flags, self.a] = self.pop(memory).to_le_bytes();
                self.flags &= flag::ALL;
            }
            (1, _) => *self.pair(middle >> 1) = self.pop(memory),
            (2, _) if self.holds(middle) => self.pc = self.fetch_word(memory),
            (4, _) if self.holds(middle) => {
                self.cycles += TAKEN_CYCLES;
                self.call_operand(memory);
            }
            (2 | 4, _) => self.pc = self.pc.wrapping_add(2),
            (3, 4) => {
                let top = memory.read_word(self.sp);
                memory.write_word(self.sp, self.hl);
                self.hl = top;
            }
            (3, 5) => (self.de, self.hl) = (self.hl, self.de),
            (3, 6) => self.interrupts_enabled = false,
            // JMP, and its undocumented twin.
            (3, _) => self.pc = self.fetch_word(memory),
            // CALL, and its three undocumented twins.
            (5, 1 | 3 | 5 | 7) => self.call_operand(memory),
            // Bit 1 of the flag byte is wired high.
            (5, 6) => self.push(memory, u16::from_le_bytes([self.flags | 2, self.a])),
            (5, _) => {
                let word = *self.pair(middle >> 1);
                self.push(memory, word);
            }
            (6, _) => {
                let operand = self.fetch(memory);
                self.accumulate(middle, operand);
            }
            _ => self.call(memory, u16::from(middle) * 8),
        }
    }

    #[inline(always)]
    fn call_operand(&mut self, memory: &mut Memory) {
        let address = self.fetch_word(memory);
        self.call(memory, address);
    }

    #[inline(always)]
    fn fetch(&mut self, memory: &Memory) -> u8 {
        let byte = memory.read(self.pc);
        self.pc = self.pc.wrapping_add(1);
        byte
    }

    #[inline(always)]
    fn fetch_word(&mut self, memory: &Memory) -> u16 {
        u16::from_le_bytes([self.fetch(memory), self.fetch(memory)])
    }

    #[inline(always)]
    fn pair(&mut self, number: u8) -> &mut u16 {
        match number {
            0 => &mut self.bc,
            1 => &mut self.de,
            2 => &mut self.hl,
            _ => &mut self.sp,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn register(&self, memory: &Memory, number: u8) -> u8 {
        let half = usize::from(number & 1);
        match number {
            0 | 1 => self.bc.to_be_bytes()[half],
            2 | 3 => self.de.to_be_bytes()[half],
            4 | 5 => self.hl.to_be_bytes()[half],
            M => memory.read(self.hl),
            _ => self.a,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_register(&mut self, memory: &mut Memory, number: u8, byte: u8) {
        match number {
            0..M => {
                let pair = self.pair(number >> 1);
                let mut halves = pair.to_be_bytes();
                halves[usize::from(number & 1)] = byte;
                *pair = u16::from_be_bytes(halves);
            }
            M => memory.write(self.hl, byte),
            _ => self.a = byte,
        }
    }
}

/// The clock cycles of an instruction; for a conditional call or return, when it is not taken.
const fn cycles(opcode: u8) -> u64 {
    match (opcode >> 6, opcode >> 3 & 7, opcode & 7) {
        (0, _, 1) | (0, M, 4..=6) => 10,
        (0, 4 | 5, 2) => 16,
        (0, 6 | 7, 2) => 13,
        (0, _, 2 | 6) | (1, M, _) | (1 | 2, _, M) | (3, _, 6) => 7,
        (0, _, 3..=5) | (1, _, _) | (3, _, 0) | (3, 5 | 7, 1) => 5,
        (0 | 2, _, _) | (3, 5..=7, 3) => 4,
        (_, 4, 3) => 18,
        (_, _, 1 | 2) | (_, _, 3) => 10,
        (_, 1 | 3 | 5 | 7, 5) => 17,
        _ => 11,
    }
}
