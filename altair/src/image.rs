//! Bytes bound for memory, and the kinds of file that hold them.

use crate::{Diagnostic, Memory, assembler, checksummed, hex, octal};
use alloc::vec::Vec;
use alloc::{format, vec};

/// A run of bytes with the address of its first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Segment {
    /// Where the first byte goes.
    pub address: u16,
    /// The bytes. They do not pass the top of memory.
    pub bytes: Vec<u8>,
}

impl Segment {
    fn end(&self) -> usize {
        usize::from(self.address) + self.bytes.len()
    }
}

/// A machine-language program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Image {
    /// Its bytes, in the order given. Where segments overlap, the later wins.
    pub segments: Vec<Segment>,
    /// Where it asks to be started, if it says.
    pub start: Option<u16>,
}

/// A kind of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// The bytes themselves.
    Binary,
    /// Intel HEX.
    Hex,
    /// 8080 assembly language.
    Assembly,
    /// One of MITS's checksummed tapes.
    Tape,
    /// An octal listing.
    Octal,
}

impl Format {
    /// Tells the kind of a file from its extension, or failing that from its contents.
    pub fn of(name: &[u8], contents: &[u8]) -> Self {
        let extension = name.rsplit(|&byte| byte == b'.').next().unwrap_or_default();
        match &extension.to_ascii_lowercase()[..] {
            b"asm" | b"a80" | b"mac" | b"s" => Self::Assembly,
            b"hex" | b"ihx" => Self::Hex,
            _ if hex::is_hex(contents) => Self::Hex,
            b"oct" => Self::Octal,
            b"tap" if checksummed::has_leader(contents) => Self::Tape,
            _ if checksummed::is_tape(contents) => Self::Tape,
            _ if octal::is_listing(contents) => Self::Octal,
            _ => Self::Binary,
        }
    }
}

impl Image {
    /// Reads a file. `address` is where a binary goes, where assembly starts until its first ORG,
    /// or how far the others are moved up; without one it is 0.
    ///
    /// # Errors
    /// Every fault in the file.
    pub fn read(format: Format, contents: &[u8], address: u16) -> Result<Self, Vec<Diagnostic>> {
        match format {
            Format::Assembly => Ok(assembler::assemble(contents, address)?.image),
            Format::Hex => hex::read(contents, address),
            Format::Tape => checksummed::read(contents, address),
            Format::Octal => octal::read(contents, address),
            Format::Binary => {
                let mut image = Self::default();
                let size = contents.len();
                image.add(address.into(), contents).ok_or_else(|| {
                    let message = format!("{size} bytes at address {address} do not fit in 64K");
                    vec![Diagnostic::new(0..0, message)]
                })?;
                Ok(image)
            }
        }
    }

    /// Puts the bytes in memory.
    pub fn install(&self, memory: &mut Memory) {
        for segment in &self.segments {
            memory.install(segment.address, &segment.bytes);
        }
    }

    /// Where to start: the address asked for, or else the lowest.
    pub fn entry(&self) -> u16 {
        self.start.unwrap_or_else(|| self.lowest_address())
    }

    /// Everything from the lowest address to the highest, with zeros in the gaps.
    pub fn to_binary(&self) -> Vec<u8> {
        let mut memory = vec![0; self.segments.iter().map(Segment::end).max().unwrap_or(0)];
        for segment in &self.segments {
            memory[segment.address.into()..segment.end()].copy_from_slice(&segment.bytes);
        }
        memory.split_off(self.lowest_address().into())
    }

    /// Adds `bytes` at `address`, or gives `None` if they would pass the top of memory.
    pub(crate) fn add(&mut self, address: usize, bytes: &[u8]) -> Option<()> {
        if address + bytes.len() > Memory::SIZE {
            return None;
        }
        match self.segments.last_mut() {
            _ if bytes.is_empty() => {}
            Some(last) if last.end() == address => last.bytes.extend(bytes),
            _ => self.segments.push(Segment { address: address as u16, bytes: bytes.into() }),
        }
        Some(())
    }

    fn lowest_address(&self) -> u16 {
        self.segments.iter().map(|segment| segment.address).min().unwrap_or(0)
    }
}
