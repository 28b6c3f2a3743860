//! The Signetics 2650. Nothing is on its ports, and nothing interrupts it.

mod addressing;
mod arithmetic;
mod execute;
#[cfg(test)]
mod tests;

pub use addressing::{ADDRESS_MASK, rest_of_page};
pub use execute::Event;

/// The bits of the program status word's upper byte.
pub mod upper {
    /// The input pin, which is the terminal's serial line. It is high while no key is coming.
    pub const SENSE: u8 = 0x80;
    /// The output pin.
    pub const FLAG: u8 = 0x40;
    pub const INTERRUPT_INHIBIT: u8 = 0x20;
    pub const STACK_POINTER: u8 = 0x07;
    /// Those that a program can change.
    pub const WRITABLE: u8 = FLAG | INTERRUPT_INHIBIT | STACK_POINTER;
}

/// The bits of the program status word's lower byte.
pub mod lower {
    pub const CONDITION: u8 = 0xC0;
    pub const DIGIT_CARRY: u8 = 0x20;
    pub const SECOND_BANK: u8 = 0x10;
    pub const WITH_CARRY: u8 = 0x08;
    pub const OVERFLOW: u8 = 0x04;
    pub const UNSIGNED_COMPARE: u8 = 0x02;
    pub const CARRY: u8 = 0x01;
}

/// The processor's state.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Processor {
    /// R0, which the banks share, and then R1 to R3 of each.
    pub registers: [u8; 7],
    pub upper: u8,
    pub lower: u8,
    /// The address of the next instruction.
    pub counter: u16,
    /// The stack, which is a ring: a ninth call overwrites the first.
    pub returns: [u16; 8],
    /// Set by an instruction that can see SENSE.
    pub has_sensed: bool,
}

impl Processor {
    /// One of R0 to R3, in the bank that is selected.
    pub fn register(&mut self, number: u8) -> &mut u8 {
        let is_second = number != 0 && self.has(lower::SECOND_BANK);
        &mut self.registers[usize::from(number) + if is_second { 3 } else { 0 }]
    }

    /// Branches to a subroutine.
    pub fn call(&mut self, address: u16) {
        self.move_stack(1);
        self.returns[usize::from(self.upper & upper::STACK_POINTER)] = self.counter;
        self.counter = address;
    }

    /// Returns from a subroutine.
    pub fn leave(&mut self) {
        self.counter = self.returns[usize::from(self.upper & upper::STACK_POINTER)];
        self.move_stack(-1);
    }

    fn move_stack(&mut self, step: i8) {
        let pointer = self.upper.wrapping_add_signed(step) & upper::STACK_POINTER;
        self.upper = self.upper & !upper::STACK_POINTER | pointer;
    }

    fn has(&self, bit: u8) -> bool {
        self.lower & bit != 0
    }

    fn put(&mut self, bit: u8, is_set: bool) {
        self.lower = if is_set { self.lower | bit } else { self.lower & !bit };
    }
}
