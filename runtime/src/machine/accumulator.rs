//! Extended BASIC's accumulator, in which USR's argument arrives and its result is left.

use crate::Error;
use alloc::vec::Vec;
use basicc_altair::{Machine, Memory};
use basicc_numbers::mbf::{Double, Single};
use core::array::from_fn;

/// Where Extended BASIC keeps the accumulator's type, which is also its length in bytes.
const TYPE: u16 = 0x0A8D;
/// Where an integer or single starts. A double starts four bytes lower.
const VALUE: u16 = 0x0B14;
/// Where a string's length and address are.
const DESCRIPTOR: u16 = 0x0AA0;
/// Where its characters are.
const CHARACTERS: u16 = 0x0900;

/// What the accumulator holds.
pub(super) enum Accumulator {
    Integer(i16),
    Single(Single),
    Double(Double),
    Text(Vec<u8>),
}

impl Accumulator {
    /// Stores the value, and points the registers at it as they are on entry to a routine.
    pub(super) fn pass(&self, Machine { cpu, memory, .. }: &mut Machine) {
        self.store(memory);
        (cpu.a, cpu.de, cpu.hl) = (memory.read(TYPE), DESCRIPTOR, VALUE);
    }

    pub(super) fn store(&self, memory: &mut Memory) {
        let (address, bytes, kind): (u16, &[u8], u8) = match self {
            Self::Integer(value) => (VALUE, &value.to_le_bytes(), 2),
            Self::Single(value) => (VALUE, &value.to_bytes(), 4),
            Self::Double(value) => (VALUE - 4, &value.to_bytes(), 8),
            Self::Text(bytes) => {
                let [low, high] = CHARACTERS.to_le_bytes();
                memory.install(CHARACTERS, bytes);
                memory.install(DESCRIPTOR, &[bytes.len() as u8, low, high]);
                (VALUE, &DESCRIPTOR.to_le_bytes(), 3)
            }
        };
        memory.install(address, bytes);
        memory.install(TYPE, &[kind]);
    }

    pub(super) fn load(memory: &Memory) -> Self {
        let byte = |address: u16, offset: usize| memory.read(address.wrapping_add(offset as u16));
        let word = memory.read_word(VALUE);
        match memory.read(TYPE) {
            2 => Self::Integer(word.cast_signed()),
            3 => {
                let characters = memory.read_word(word.wrapping_add(1));
                Self::Text((0..byte(word, 0).into()).map(|index| byte(characters, index)).collect())
            }
            8 => Self::Double(Double::from_bytes(from_fn(|offset| byte(VALUE - 4, offset)))),
            _ => Self::Single(Single::from_bytes(from_fn(|offset| byte(VALUE, offset)))),
        }
    }

    pub(super) fn to_single(&self) -> Result<Single, Error> {
        match *self {
            Self::Integer(value) => Ok(Single::from_i16(value)),
            Self::Single(value) => Ok(value),
            Self::Double(value) => Ok(value.to_single()?),
            Self::Text(_) => Err(Error::TYPE_MISMATCH),
        }
    }

    pub(super) fn to_integer(&self) -> Result<i16, Error> {
        self.to_single()?.floor().to_i16().ok_or(Error::OVERFLOW)
    }
}
