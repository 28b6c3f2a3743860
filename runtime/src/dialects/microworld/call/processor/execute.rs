//! Decodes and executes instructions. An opcode's last two bits name a register or a condition.

use super::{ADDRESS_MASK, Processor, upper};
use basicc_altair::Memory;

/// An instruction after which the processor cannot go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Halt,
    /// This opcode is no instruction.
    Undefined(u8),
}

impl Processor {
    /// Executes one instruction.
    #[inline]
    pub fn step(&mut self, memory: &mut Memory) -> Result<(), Event> {
        let opcode = self.fetch(memory);
        match opcode {
            0x40 => return Err(Event::Halt),
            // NOP has the place of STRZ,R0.
            0xC0 => {}
            // There is no STRI.
            0xC4..=0xC7 => return Err(Event::Undefined(opcode)),
            _ if opcode & 0x10 == 0 => self.operate(opcode, memory),
            _ if opcode & 0x08 != 0 => self.branch(opcode, memory),
            _ => self.control(opcode, memory)?,
        }
        Ok(())
    }

    /// LOD, EOR, AND, IOR, ADD, SUB, STR and COM, each in its forms Z, I, R and A.
    fn operate(&mut self, opcode: u8, memory: &mut Memory) {
        const STORE: u8 = 6;
        let (operation, form, named) = (opcode >> 5, opcode >> 2 & 3, opcode & 3);
        let (register, operand) = match form {
            0 if operation == STORE => return self.load(named, self.registers[0]),
            0 => (0, *self.register(named)),
            1 => (named, self.fetch(memory)),
            _ => {
                let (address, register) = match form {
                    2 => (self.relative(memory), named),
                    _ => self.absolute(memory, named),
                };
                if operation == STORE {
                    return memory.write(address, *self.register(register));
                }
                (register, memory.read(address))
            }
        };
        let value = *self.register(register);
        let result = match operation {
            0 => operand,
            1 => value ^ operand,
            2 => value & operand,
            3 => value | operand,
            4 => self.add(value, operand, false),
            5 => self.add(value, !operand, true),
            _ => return self.compare(value, operand),
        };
        self.load(register, result);
    }

    /// BCT, BST, BRN, BSN, BCF, BSF, BIR and BDR, each in its forms R and A.
    fn branch(&mut self, opcode: u8, memory: &Memory) {
        let (kind, field) = (opcode >> 5, opcode & 3);
        let target = match opcode {
            // ZBRR, ZBSR, BXA and BSXA have the places of the branches that would never be taken.
            0x9B | 0xBB => self.near_zero(memory),
            0x9F | 0xBF => (self.anywhere(memory) + u16::from(*self.register(3))) & ADDRESS_MASK,
            _ if opcode & 0x04 == 0 => self.relative(memory),
            _ => self.anywhere(memory),
        };
        let is_taken = match kind {
            0 | 1 => self.meets(field),
            2 | 3 => *self.register(field) != 0,
            4 | 5 => field == 3 || !self.meets(field),
            6 => self.count(field, 1) != 0,
            _ => self.count(field, -1) != 0,
        };
        match kind {
            _ if !is_taken => {}
            1 | 3 | 5 => self.call(target),
            _ => self.counter = target,
        }
    }

    /// The returns, rotations, tests, ports and status words.
    fn control(&mut self, opcode: u8, memory: &Memory) -> Result<(), Event> {
        let field = opcode & 3;
        let has_operand = matches!(opcode & 0xFC, 0x54 | 0x74 | 0xB4 | 0xD4 | 0xF4);
        let operand = if has_operand { self.fetch(memory) } else { 0 };
        self.has_sensed |= matches!(opcode, 0x12 | 0xB4);
        match opcode {
            // RETC and RETE
            0x14..=0x17 | 0x34..=0x37 if !self.meets(field) => {}
            0x14..=0x17 => self.leave(),
            0x34..=0x37 => {
                self.upper &= !upper::INTERRUPT_INHIBIT;
                self.leave();
            }
            0x50..=0x53 => self.rotate_right(field),
            0xD0..=0xD3 => self.rotate_left(field),
            0x94..=0x97 => self.adjust_decimal(field),
            // TMI
            0xF4..=0xF7 => {
                let value = *self.register(field);
                self.test(value, operand);
            }
            // REDC, REDE and REDD; WRTC, WRTE and WRTD
            0x30..=0x33 | 0x54..=0x57 | 0x70..=0x73 => self.load(field, 0),
            0xB0..=0xB3 | 0xD4..=0xD7 | 0xF0..=0xF3 => {}
            // SPS, LPS, CPS, PPS and TPS, each for U and then L
            0x12 => self.load(0, self.upper),
            0x13 => self.load(0, self.lower),
            0x92 => self.set_upper(self.registers[0]),
            0x93 => self.lower = self.registers[0],
            0x74 => self.set_upper(self.upper & !operand),
            0x75 => self.lower &= !operand,
            0x76 => self.set_upper(self.upper | operand),
            0x77 => self.lower |= operand,
            0xB4 => self.test(self.upper, operand),
            0xB5 => self.test(self.lower, operand),
            _ => return Err(Event::Undefined(opcode)),
        }
        Ok(())
    }

    fn set_upper(&mut self, value: u8) {
        self.upper = self.upper & upper::SENSE | value & upper::WRITABLE;
    }
}
