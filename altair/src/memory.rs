//! The 64K address space, of which the bottom part is RAM.

use alloc::boxed::Box;
use alloc::vec;

/// What the 8080 can address. Above the RAM, reads give 255 and writes are lost.
#[derive(Clone, PartialEq, Eq)]
pub struct Memory {
    bytes: Box<[u8; Self::SIZE]>,
    ram: usize,
}

impl Memory {
    /// The size of the address space.
    pub const SIZE: usize = 0x1_0000;

    /// Memory with `ram` bytes of cleared RAM from address 0.
    pub fn new(ram: usize) -> Self {
        let mut bytes = vec![0; Self::SIZE];
        bytes[ram.min(Self::SIZE)..].fill(0xFF);
        Self { bytes: bytes.try_into().expect("the vector has the array's length"), ram }
    }

    /// The highest address that can be written, if there is any RAM.
    pub fn last_ram_address(&self) -> u16 {
        self.ram.saturating_sub(1).try_into().unwrap_or(u16::MAX)
    }

    /// The bytes that can be written, from address 0.
    pub fn ram_mut(&mut self) -> &mut [u8] {
        &mut self.bytes[..self.ram.min(Self::SIZE)]
    }

    /// The byte at `address`.
    #[inline]
    pub fn read(&self, address: u16) -> u8 {
        self.bytes[usize::from(address)]
    }

    /// Stores a byte, if there is RAM at `address`.
    #[inline]
    pub fn write(&mut self, address: u16, byte: u8) {
        if usize::from(address) < self.ram {
            self.bytes[usize::from(address)] = byte;
        }
    }

    /// The word at `address`, low byte first.
    #[inline]
    pub fn read_word(&self, address: u16) -> u16 {
        u16::from_le_bytes([self.read(address), self.read(address.wrapping_add(1))])
    }

    /// Stores a word, low byte first.
    #[inline]
    pub fn write_word(&mut self, address: u16, word: u16) {
        let [low, high] = word.to_le_bytes();
        self.write(address, low);
        self.write(address.wrapping_add(1), high);
    }

    /// Puts `bytes` at `address`, wrapping at the top. Those above the RAM become ROM.
    pub fn install(&mut self, address: u16, bytes: &[u8]) {
        for (offset, &byte) in bytes.iter().enumerate() {
            self.bytes[(usize::from(address) + offset) % Self::SIZE] = byte;
        }
    }
}
