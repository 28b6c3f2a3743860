//! The 8080's arithmetic and logic, and the flags that they leave.

use super::Cpu;
use super::flag::{AUXILIARY_CARRY, CARRY, PARITY, SIGN, ZERO};

/// The sign, zero and parity flags of each result.
static RESULT_FLAGS: [u8; 256] = {
    let mut table = [0; 256];
    let mut result = 0;
    while result < table.len() {
        let parity = if result.count_ones().is_multiple_of(2) { PARITY } else { 0 };
        table[result] = result as u8 & SIGN | parity;
        result += 1;
    }
    table[0] |= ZERO;
    table
};

impl Cpu {
    /// ADD, ADC, SUB, SBB, ANA, XRA, ORA or CMP, numbered as in the opcode.
    #[inline(always)]
    pub(super) fn accumulate(&mut self, operation: u8, operand: u8) {
        let (a, carry) = (self.a, self.flags & CARRY);
        self.a = match operation {
            0 => self.add(operand, 0),
            1 => self.add(operand, carry),
            2 => self.subtract(operand, 0),
            3 => self.subtract(operand, carry),
            // Unlike the 8085, the 8080 takes this flag from bit 3 of either operand.
            4 => self.set_flags(a & operand, (a | operand) << 1 & AUXILIARY_CARRY),
            5 => self.set_flags(a ^ operand, 0),
            6 => self.set_flags(a | operand, 0),
            _ => {
                self.subtract(operand, 0);
                a
            }
        };
    }

    /// RLC, RRC, RAL, RAR, DAA, CMA, STC or CMC, numbered as in the opcode.
    #[inline(always)]
    pub(super) fn adjust(&mut self, operation: u8) {
        let (a, carry) = (self.a, self.flags & CARRY);
        let (result, carry) = match operation {
            0 => (a.rotate_left(1), a >> 7),
            1 => (a.rotate_right(1), a & 1),
            2 => (a << 1 | carry, a >> 7),
            3 => (a >> 1 | carry << 7, a & 1),
            4 => {
                let low = u8::from(a & 0xF > 9 || self.flags & AUXILIARY_CARRY != 0);
                let high = u8::from(a > 0x99) | carry;
                (self.add(high * 0x60 + low * 6, 0), high)
            }
            5 => (!a, carry),
            6 => (a, 1),
            _ => (a, carry ^ 1),
        };
        self.a = result;
        self.flags = self.flags & !CARRY | carry;
    }

    /// INR (a `change` of 1) or DCR (255). Neither touches the carry.
    #[inline(always)]
    pub(super) fn count(&mut self, value: u8, change: u8) -> u8 {
        let result = value.wrapping_add(change);
        self.set_flags(result, (value ^ change ^ result) & AUXILIARY_CARRY | self.flags & CARRY)
    }

    /// DAD.
    #[inline(always)]
    pub(super) fn add_to_hl(&mut self, operand: u16) {
        let (sum, carry) = self.hl.overflowing_add(operand);
        self.hl = sum;
        self.flags = self.flags & !CARRY | u8::from(carry);
    }

    /// Whether NZ, Z, NC, C, PO, PE, P or M holds, numbered as in the opcode.
    #[inline(always)]
    pub(super) fn holds(&self, condition: u8) -> bool {
        let flag = [ZERO, CARRY, PARITY, SIGN][usize::from(condition >> 1)];
        (self.flags & flag != 0) == (condition & 1 != 0)
    }

    #[inline(always)]
    fn add(&mut self, operand: u8, carry: u8) -> u8 {
        let sum = u16::from(self.a) + u16::from(operand) + u16::from(carry);
        let [result, carry] = sum.to_le_bytes();
        self.set_flags(result, (self.a ^ operand ^ result) & AUXILIARY_CARRY | carry)
    }

    /// The 8080 adds the complement, and then inverts the carry but not the auxiliary carry.
    #[inline(always)]
    fn subtract(&mut self, operand: u8, borrow: u8) -> u8 {
        let result = self.add(!operand, borrow ^ 1);
        self.flags ^= CARRY;
        result
    }

    #[inline(always)]
    fn set_flags(&mut self, result: u8, carries: u8) -> u8 {
        self.flags = RESULT_FLAGS[usize::from(result)] | carries;
        result
    }
}
