//! Files and folders. Paths are bytes, and nothing is buffered here.

use alloc::vec::Vec;

use super::Error;
use super::system::files::{self, Handle};

/// How a file is opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// For reading. It must exist.
    Read,
    /// For writing, emptied or created.
    Write,
    /// For writing at its end, created if need be.
    Append,
    /// For reading and writing. It must exist.
    Update,
    /// For reading and writing. It must not exist.
    CreateNew,
}

/// What is known of a file without reading it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Status {
    /// Whether it is an ordinary file: not a folder, a device or a pipe.
    pub is_file: bool,
    /// Whether it is a folder.
    pub is_folder: bool,
    /// Whether it is marked so that nobody may write to it.
    pub is_read_only: bool,
    /// What all of an ordinary file's names have in common.
    pub identity: (u64, u64),
}

/// What a move within a file is counted from. All systems number these alike.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    Start = 0,
    Current = 1,
    End = 2,
}

/// An open file, which dropping closes.
#[derive(Debug)]
pub struct File(Handle);

impl File {
    /// Opens the file at `path`.
    pub fn open(path: &[u8], mode: Mode) -> Result<Self, Error> {
        Handle::open(path, mode).map(Self)
    }

    /// Fills `bytes`, and returns how many were read: fewer only at the end of the file.
    pub fn read(&mut self, bytes: &mut [u8]) -> Result<usize, Error> {
        let mut filled = 0;
        while filled < bytes.len() {
            match self.0.descriptor.read(&mut bytes[filled..])? {
                0 => break,
                count => filled += count,
            }
        }
        Ok(filled)
    }

    /// Writes all of `bytes`.
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.0.descriptor.write(bytes)
    }

    /// Moves to `position` bytes from the start.
    pub fn seek(&mut self, position: u64) -> Result<(), Error> {
        self.0.move_by(position, Origin::Start).map(drop)
    }

    /// Drops all that lies beyond the present position.
    pub(crate) fn cut_here(&mut self) -> Result<(), Error> {
        self.0.cut_here()
    }

    /// What kind of thing is open, and which.
    pub(crate) fn status(&self) -> Result<Status, Error> {
        self.0.descriptor.status()
    }

    /// The file's length in bytes.
    pub fn length(&mut self) -> Result<u64, Error> {
        let position = self.0.move_by(0, Origin::Current)?;
        let length = self.0.move_by(0, Origin::End)?;
        self.seek(position)?;
        Ok(length)
    }
}

/// The whole of a file, or [`Error::TOO_LARGE`] if it holds more than `limit` bytes.
pub fn read(path: &[u8], limit: usize) -> Result<Vec<u8>, Error> {
    let mut file = File::open(path, Mode::Read)?;
    let (mut contents, mut block) = (Vec::new(), [0; 8192]);
    while contents.len() <= limit {
        match file.read(&mut block)? {
            0 => return Ok(contents),
            count => contents.extend_from_slice(&block[..count]),
        }
    }
    Err(Error::TOO_LARGE)
}

/// The names in a folder, sorted, without `.` and `..`.
pub fn list_folder(path: &[u8]) -> Result<Vec<Vec<u8>>, Error> {
    let mut names = files::entries(path)?;
    names.retain(|name| name != b"." && name != b"..");
    names.sort();
    Ok(names)
}

/// What comes before the last name in `path`, if it has more than one.
pub fn folder_of(path: &[u8]) -> Option<&[u8]> {
    path.iter().rposition(|byte| files::SEPARATORS.contains(byte)).map(|end| &path[..end])
}

/// Whether two names in one folder are the same file's. Windows and macOS usually ignore case.
pub fn is_same_name(one: &[u8], other: &[u8]) -> bool {
    if files::IGNORES_CASE { one.eq_ignore_ascii_case(other) } else { one == other }
}
