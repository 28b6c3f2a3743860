//! Where an open random file's bytes are.

use crate::console::{Spool, Spools};
use crate::os::{self, File, Mode};
use alloc::sync::Arc;
use alloc::vec::Vec;

/// A file that is read and written at any place.
pub enum Store {
    Host(Spool),
    /// A file of a disk image, which is copied to the host before it is first written.
    Image(Vec<u8>),
}

impl Store {
    /// Opens the host's file, or creates it.
    pub fn open(spools: &Arc<Spools>, path: &[u8]) -> Result<Self, os::Error> {
        let file = match File::open(path, Mode::Update) {
            Err(os::Error::NOT_FOUND) => File::open(path, Mode::CreateNew),
            opened => opened,
        };
        Ok(Self::Host(spools.add(file?, path, false)))
    }

    /// Fills `room`, and returns how many bytes were read: fewer only at the end of the file.
    #[inline]
    pub fn read_at(&mut self, offset: u64, room: &mut [u8]) -> Result<usize, os::Error> {
        match self {
            Self::Host(file) => file.read_at(offset, room),
            Self::Image(bytes) => {
                let rest = bytes.get(offset as usize..).unwrap_or_default();
                let count = room.len().min(rest.len());
                room[..count].copy_from_slice(&rest[..count]);
                Ok(count)
            }
        }
    }

    #[inline]
    pub fn write_at(&mut self, offset: u64, bytes: &[u8]) -> Result<(), os::Error> {
        match self {
            Self::Host(file) => file.write_at(offset, bytes),
            Self::Image(_) => Err(os::Error::INVALID),
        }
    }

    pub fn length(&mut self) -> Result<u64, os::Error> {
        match self {
            Self::Host(file) => file.length(),
            Self::Image(bytes) => Ok(bytes.len() as u64),
        }
    }

    pub fn flush(&mut self) -> Result<(), os::Error> {
        match self {
            Self::Host(file) => file.flush(),
            Self::Image(_) => Ok(()),
        }
    }
}
