//! DBG-8800's five I/O modes: how a location is typed out, and how what is typed in is read.

use super::place::{Place, number};
use crate::disassembler::disassemble_with;
use crate::{Machine, Memory, assembler, instructions};
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

/// How far back the search for the previous instruction starts.
const RUN_UP: u16 = 16;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Mode {
    #[default]
    Octal,
    Ascii,
    Symbolic,
    Word,
    Decimal,
}

impl Mode {
    pub(super) fn of(letter: u8) -> Option<Self> {
        Some(match letter {
            b'O' => Self::Octal,
            b'A' => Self::Ascii,
            b'S' => Self::Symbolic,
            b'W' => Self::Word,
            b'D' => Self::Decimal,
            _ => return None,
        })
    }

    /// The mode that serves for `place`. A register holds no instruction, and the last no word.
    pub(super) fn at(self, place: Place) -> Self {
        match (self, place) {
            (Self::Symbolic, Place::Register(_)) => Self::Octal,
            (Self::Word, _) if place.moved(1).is_err() => Self::Octal,
            _ => self,
        }
    }

    /// What is at `place`, as text and as the bytes that this stands for.
    pub(super) fn contents(self, place: Place, machine: &Machine) -> (String, Vec<u8>) {
        let bytes = |count: u16| -> Vec<u8> {
            (0..count)
                .flat_map(|offset| place.moved(offset.into()))
                .map(|it| it.read(machine))
                .collect()
        };
        let byte = place.read(machine);
        let text = match (self.at(place), place) {
            (Self::Symbolic, Place::Memory(address)) => {
                let (text, length) = instruction(&machine.memory, address);
                return (text, bytes(length));
            }
            (Self::Word, _) => {
                let bytes = bytes(2);
                return (format!("{:o}", u16::from_le_bytes([byte, bytes[1]])), bytes);
            }
            // A control character would act on today's terminal.
            (Self::Ascii, _) => match byte & 0x7F {
                control @ (..b' ' | 0x7F) => format!("^{}", char::from(control ^ 0x40)),
                character => char::from(character).to_string(),
            },
            (Self::Decimal, _) => byte.to_string(),
            _ => format!("{byte:o}"),
        };
        (text, vec![byte])
    }

    /// The bytes for what was typed at `place`.
    pub(super) fn parse(self, text: &str, place: Place) -> Result<Vec<u8>, String> {
        let byte = |radix| {
            let byte = number(text, radix)?.try_into();
            byte.map(|byte| vec![byte]).map_err(|_| format!("{text} does not fit in a byte"))
        };
        match self.at(place) {
            Self::Octal => byte(8),
            Self::Decimal => byte(10),
            Self::Word => Ok(number(text, 8)?.to_le_bytes().into()),
            Self::Symbolic => assemble(text, place.address()?),
            Self::Ascii => match text.as_bytes() {
                [quote @ (b'\'' | b'"'), rest @ ..] => {
                    Ok(rest.strip_suffix(&[*quote]).unwrap_or(rest).into())
                }
                _ => Err("characters go in quotes".into()),
            },
        }
    }

    /// The location before `place`.
    pub(super) fn before(self, place: Place, memory: &Memory) -> Result<Place, String> {
        let size = match (self.at(place), place) {
            (Self::Word, _) => 2,
            (Self::Symbolic, Place::Memory(address)) => previous_length(memory, address),
            _ => 1,
        };
        place.moved(-i32::from(size))
    }
}

fn instruction(memory: &Memory, address: u16) -> (String, u16) {
    disassemble_with(memory, address, |value, _| format!("{value:o}"))
}

/// Code cannot be read backwards, but read forwards from anywhere it soon falls into step.
fn previous_length(memory: &Memory, address: u16) -> u16 {
    let arriving = |mut distance: u16| loop {
        let length = instruction(memory, address.wrapping_sub(distance)).1;
        distance = distance.checked_sub(length)?;
        if distance == 0 {
            return Some(length);
        }
    };
    (1..=RUN_UP).rev().find_map(arriving).unwrap_or(1)
}

/// One instruction, in which numbers are octal and `.` is its own address.
fn assemble(text: &str, address: u16) -> Result<Vec<u8>, String> {
    let (mnemonic, operands) = text.split_once(' ').unwrap_or((text, ""));
    if instructions::find(mnemonic).is_none() {
        return Err(format!("{mnemonic} is not an 8080 instruction"));
    }
    let (mut source, mut rest) = (format!("{mnemonic} "), operands);
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '\'' | '"' => rest[1..].find(first).map_or(rest.len(), |inside| inside + 2),
            _ => rest.find(|it: char| !it.is_ascii_alphanumeric()).unwrap_or(rest.len()).max(1),
        };
        let word;
        (word, rest) = rest.split_at(length);
        source += &match first {
            '.' => "$".into(),
            '0'..='9' => number(word, 8)?.to_string(),
            _ => String::from(word),
        };
    }
    let assembly = assembler::assemble(source.as_bytes(), address);
    assembly
        .map(|assembly| assembly.image.to_binary())
        .map_err(|mut faults| faults.swap_remove(0).message)
}
