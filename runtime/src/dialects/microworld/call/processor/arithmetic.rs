//! The operations that set the condition code and the carries.

use super::Processor;
use super::lower::{CARRY, CONDITION, DIGIT_CARRY, OVERFLOW, UNSIGNED_COMPARE, WITH_CARRY};
use core::cmp::Ordering;

const SIGN: u8 = 0x80;

impl Processor {
    /// Sets a register, and the condition code by its sign.
    pub fn load(&mut self, register: u8, value: u8) {
        *self.register(register) = value;
        self.set_condition(value.cast_signed().cmp(&0));
    }

    pub fn set_condition(&mut self, ordering: Ordering) {
        let code = match ordering {
            Ordering::Equal => 0x00,
            Ordering::Greater => 0x40,
            Ordering::Less => 0x80,
        };
        self.lower = self.lower & !CONDITION | code;
    }

    /// Whether the condition code is this one, or this is the 3 that means "always".
    pub(super) fn meets(&self, condition: u8) -> bool {
        condition == 3 || condition == self.lower >> 6
    }

    pub(super) fn compare(&mut self, left: u8, right: u8) {
        let bias = if self.has(UNSIGNED_COMPARE) { 0 } else { SIGN };
        self.set_condition((left ^ bias).cmp(&(right ^ bias)));
    }

    /// The condition is "equal" if all the bits of `mask` are set, and otherwise "less".
    pub(super) fn test(&mut self, value: u8, mask: u8) {
        self.set_condition((value & mask).cmp(&mask));
    }

    /// `usual_carry` comes in unless the status says to take the carry bit.
    pub(super) fn add(&mut self, left: u8, right: u8, usual_carry: bool) -> u8 {
        let carry = if self.has(WITH_CARRY) { self.has(CARRY) } else { usual_carry };
        let [high, sum] = (u16::from(left) + u16::from(right) + u16::from(carry)).to_be_bytes();
        self.put(CARRY, high != 0);
        self.put(DIGIT_CARRY, (left ^ right ^ sum) & 0x10 != 0);
        self.put(OVERFLOW, (left ^ sum) & (right ^ sum) & SIGN != 0);
        sum
    }

    pub(super) fn rotate_left(&mut self, register: u8) {
        let value = *self.register(register);
        self.finish_rotation(register, value.rotate_left(1), 0x01);
    }

    pub(super) fn rotate_right(&mut self, register: u8) {
        let value = *self.register(register);
        self.finish_rotation(register, value.rotate_right(1), SIGN);
    }

    /// With carry, the bit that has come round to `wrapped` changes places with the carry bit.
    fn finish_rotation(&mut self, register: u8, mut value: u8, wrapped: u8) {
        if self.has(WITH_CARRY) {
            let incoming = if self.has(CARRY) { wrapped } else { 0 };
            self.put(CARRY, value & wrapped != 0);
            value = value & !wrapped | incoming;
            self.put(DIGIT_CARRY, value & 0x20 != 0);
        }
        let changed = *self.register(register) ^ value;
        self.put(OVERFLOW, changed & SIGN != 0);
        self.load(register, value);
    }

    /// DAR takes 6 from each digit that did not carry, and never borrows from the other.
    pub(super) fn adjust_decimal(&mut self, register: u8) {
        let value = *self.register(register);
        let adjusted = |digit: u8, carry| if self.has(carry) { digit } else { (digit + 10) % 16 };
        let value = adjusted(value >> 4, CARRY) << 4 | adjusted(value & 15, DIGIT_CARRY);
        self.load(register, value);
    }
}
