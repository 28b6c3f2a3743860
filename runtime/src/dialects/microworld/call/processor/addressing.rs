//! The addressing modes. Memory is four pages of 8K, and only a branch or a pointer leaves one.

use super::Processor;
use basicc_altair::Memory;
use core::ops::RangeInclusive;

/// The 2650 has fifteen address lines.
pub const ADDRESS_MASK: u16 = 0x7FFF;
const OFFSET_MASK: u16 = 0x1FFF;
/// The bit of an operand's first byte that makes it the address of a pointer.
const INDIRECT: u8 = 0x80;

/// The addresses from this one to the last of its page.
pub fn rest_of_page(address: u16) -> RangeInclusive<u16> {
    address..=address | OFFSET_MASK
}

fn in_page_of(address: u16, offset: u16) -> u16 {
    address & !OFFSET_MASK | offset & OFFSET_MASK
}

fn moved(address: u16, distance: i16) -> u16 {
    in_page_of(address, address.wrapping_add_signed(distance))
}

fn resolved(memory: &Memory, first: u8, address: u16) -> u16 {
    if first & INDIRECT == 0 {
        return address;
    }
    u16::from_be_bytes([memory.read(address), memory.read(moved(address, 1))]) & ADDRESS_MASK
}

fn displaced(memory: &Memory, operand: u8, base: u16) -> u16 {
    let seven_bits_with_sign = (operand << 1).cast_signed() >> 1;
    resolved(memory, operand, moved(base, seven_bits_with_sign.into()))
}

impl Processor {
    pub(super) fn fetch(&mut self, memory: &Memory) -> u8 {
        let byte = memory.read(self.counter);
        self.counter = moved(self.counter, 1);
        byte
    }

    /// An address near the next instruction.
    pub(super) fn relative(&mut self, memory: &Memory) -> u16 {
        let operand = self.fetch(memory);
        displaced(memory, operand, self.counter)
    }

    /// An address near either end of the first page.
    pub(super) fn near_zero(&mut self, memory: &Memory) -> u16 {
        displaced(memory, self.fetch(memory), 0)
    }

    /// A branch's address, in any page.
    pub(super) fn anywhere(&mut self, memory: &Memory) -> u16 {
        let operand = [self.fetch(memory), self.fetch(memory)];
        resolved(memory, operand[0], u16::from_be_bytes(operand) & ADDRESS_MASK)
    }

    /// An address in this page, and the register that goes with it. If there is an index, it is
    /// the register that the opcode names, and R0 takes that one's place.
    pub(super) fn absolute(&mut self, memory: &Memory, register: u8) -> (u16, u8) {
        let operand = [self.fetch(memory), self.fetch(memory)];
        let address = in_page_of(self.counter, u16::from_be_bytes(operand));
        let address = resolved(memory, operand[0], address);
        let step = match operand[0] >> 5 & 3 {
            0 => return (address, register),
            1 => 1,
            2 => -1,
            _ => 0,
        };
        (moved(address, self.count(register, step).into()), 0)
    }

    /// Steps a register, without a change to the status, and gives its new value.
    pub(super) fn count(&mut self, register: u8, step: i8) -> u8 {
        let register = self.register(register);
        *register = register.wrapping_add_signed(step);
        *register
    }
}
