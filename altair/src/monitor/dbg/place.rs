//! The locations that DBG-8800 opens: memory, and the registers as it kept them.

use crate::Machine;
use crate::cpu::{Cpu, flag};
use alloc::format;
use alloc::string::String;
use core::fmt;

/// The registers in the order in which PUSH stores them, so that a word is a pair. S is the flags.
const REGISTERS: [&str; 10] = ["S", "A", "C", "B", "E", "D", "L", "H", "SP", "SP+1"];

/// The flags' bit that is always set when they are pushed.
const ALWAYS_SET: u8 = 0x02;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Memory(u16),
    /// Its position in [`REGISTERS`].
    Register(usize),
}

impl Default for Place {
    fn default() -> Self {
        Self::Memory(0)
    }
}

impl Place {
    /// Reads an octal address, a register or `.`, and any octal offsets after it.
    pub(super) fn parse(text: &str, current: Self) -> Result<Self, String> {
        let (base, mut offsets) = text.split_at(text.find(['+', '-']).unwrap_or(text.len()));
        let mut place = match base.trim() {
            "." => current,
            // Later versions called the flags F.
            "F" => Self::Register(0),
            base => match REGISTERS.iter().position(|&name| name == base) {
                Some(position) => Self::Register(position),
                None => Self::Memory(number(base, 8)?),
            },
        };
        while let Some((sign, rest)) = offsets.split_at_checked(1) {
            let digits;
            (digits, offsets) = rest.split_at(rest.find(['+', '-']).unwrap_or(rest.len()));
            let size = i32::from(number(digits, 8)?);
            place = place.moved(if sign == "+" { size } else { -size })?;
        }
        Ok(place)
    }

    pub(super) fn moved(self, offset: i32) -> Result<Self, String> {
        match self {
            Self::Memory(address) => Ok(Self::Memory(address.wrapping_add(offset as u16))),
            Self::Register(position) => (position.checked_add_signed(offset as isize))
                .filter(|&position| position < REGISTERS.len())
                .map(Self::Register)
                .ok_or_else(|| "there are no more registers that way".into()),
        }
    }

    pub(super) fn address(self) -> Result<u16, String> {
        match self {
            Self::Memory(address) => Ok(address),
            Self::Register(_) => Err(format!("{self} is a register, and not an address")),
        }
    }

    pub(super) fn read(self, machine: &Machine) -> u8 {
        match self {
            Self::Memory(address) => machine.memory.read(address),
            Self::Register(position) => {
                pairs(&machine.cpu)[position / 2].to_le_bytes()[position % 2]
            }
        }
    }

    pub(super) fn write(self, machine: &mut Machine, byte: u8) {
        match self {
            Self::Memory(address) => machine.memory.install(address, &[byte]),
            Self::Register(position) => {
                let cpu = &mut machine.cpu;
                let mut bytes = pairs(cpu).map(u16::to_le_bytes);
                bytes[position / 2][position % 2] = byte;
                [cpu.flags, cpu.a] = [bytes[0][0] & flag::ALL, bytes[0][1]];
                [_, cpu.bc, cpu.de, cpu.hl, cpu.sp] = bytes.map(u16::from_le_bytes);
            }
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Memory(address) => write!(formatter, "{address:o}"),
            Self::Register(position) => formatter.write_str(REGISTERS[position]),
        }
    }
}

fn pairs(cpu: &Cpu) -> [u16; 5] {
    [u16::from_le_bytes([cpu.flags | ALWAYS_SET, cpu.a]), cpu.bc, cpu.de, cpu.hl, cpu.sp]
}

/// A number of 16 bits, in octal or decimal.
pub(super) fn number(text: &str, radix: u32) -> Result<u16, String> {
    u16::from_str_radix(text.trim(), radix).map_err(|_| {
        let range =
            if radix == 8 { "an octal number up to 177777" } else { "a number up to 65535" };
        format!("expected {range}")
    })
}
