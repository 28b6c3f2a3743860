//! The Intel 8080: its registers, and a loop that runs until the rest of the machine is needed.

mod alu;
mod execute;

use crate::Memory;

/// The bits of [`Cpu::flags`].
pub mod flag {
    /// Set by a carry or borrow out of bit 7.
    pub const CARRY: u8 = 0x01;
    /// Set when a result has an even number of ones.
    pub const PARITY: u8 = 0x04;
    /// Set by a carry out of bit 3.
    pub const AUXILIARY_CARRY: u8 = 0x10;
    /// Set when a result is zero.
    pub const ZERO: u8 = 0x40;
    /// Bit 7 of a result.
    pub const SIGN: u8 = 0x80;
    /// Every flag there is.
    pub const ALL: u8 = CARRY | PARITY | AUXILIARY_CARRY | ZERO | SIGN;
}

/// The state of an 8080. The default is a processor just reset.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cpu {
    /// The accumulator.
    pub a: u8,
    /// The condition bits: see [`flag`].
    pub flags: u8,
    /// Registers B (high) and C.
    pub bc: u16,
    /// Registers D (high) and E.
    pub de: u16,
    /// Registers H (high) and L.
    pub hl: u16,
    /// The stack pointer.
    pub sp: u16,
    /// The program counter.
    pub pc: u16,
    /// Whether EI is in force.
    pub interrupts_enabled: bool,
    /// Instructions executed so far.
    pub instructions: u64,
    /// Clock cycles used so far; the Altair ran two million a second.
    pub cycles: u64,
}

/// An instruction that has been executed as far as the processor alone can take it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// IN: the accumulator is to receive a byte from this port.
    Input(u8),
    /// OUT: the accumulator is to be sent to this port.
    Output(u8),
    /// EI: an interrupt may be taken after one more instruction.
    InterruptsEnabled,
    /// HLT. The program counter is past it.
    Halt,
}

impl Cpu {
    /// Executes instructions until one causes an event, or `limit` of them have run.
    pub fn run(&mut self, memory: &mut Memory, limit: u32) -> Option<Event> {
        // Working on a copy lets the compiler keep the 8080's registers in the host's.
        let mut cpu = self.clone();
        let (mut left, mut event) = (limit, None);
        while left > 0 && event.is_none() {
            left -= 1;
            event = cpu.step(memory);
        }
        cpu.instructions += u64::from(limit - left);
        *self = cpu;
        event
    }

    /// Takes an interrupt. With no vectored-interrupt board, the Altair's bus supplies RST 7.
    pub fn interrupt(&mut self, memory: &mut Memory) {
        self.interrupts_enabled = false;
        self.cycles += 11;
        self.call(memory, 7 * 8);
    }

    /// Does what CALL does once its address is fetched.
    #[inline(always)]
    pub fn call(&mut self, memory: &mut Memory, address: u16) {
        self.push(memory, self.pc);
        self.pc = address;
    }

    /// Does what RET does.
    #[inline(always)]
    pub fn ret(&mut self, memory: &Memory) {
        self.pc = self.pop(memory);
    }

    #[inline(always)]
    fn push(&mut self, memory: &mut Memory, word: u16) {
        self.sp = self.sp.wrapping_sub(2);
        memory.write_word(self.sp, word);
    }

    #[inline(always)]
    fn pop(&mut self, memory: &Memory) -> u16 {
        let word = memory.read_word(self.sp);
        self.sp = self.sp.wrapping_add(2);
        word
    }
}
