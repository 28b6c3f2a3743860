//! Files and folders. Paths are bytes, and nothing is buffered, so Ctrl-C loses nothing written.

use alloc::ffi::CString;
use alloc::vec::Vec;
use core::ffi::{CStr, c_int, c_void};
use core::ptr::NonNull;

use super::{Descriptor, Error, libc};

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

/// An open file, which dropping closes.
#[derive(Debug)]
pub struct File {
    /// Only opens and closes: the flags of `open` differ between systems, and those of `fopen` do not.
    stream: NonNull<c_void>,
    pub(super) descriptor: Descriptor,
}

// SAFETY: a C stream may be closed by any thread, and nothing else is done with it.
unsafe impl Send for File {}

impl File {
    /// Opens the file at `path`.
    pub fn open(path: &[u8], mode: Mode) -> Result<Self, Error> {
        let mode = match mode {
            Mode::Read => c"r",
            Mode::Write => c"w",
            Mode::Append => c"a",
            Mode::Update => c"r+",
            Mode::CreateNew => c"w+x",
        };
        let path = terminated(path)?;
        // SAFETY: both strings are terminated.
        let stream = unsafe { libc::fopen(path.as_ptr(), mode.as_ptr()) };
        let stream = NonNull::new(stream).ok_or_else(Error::last)?;
        // SAFETY: the stream is open.
        Ok(Self { stream, descriptor: Descriptor(unsafe { libc::fileno(stream.as_ptr()) }) })
    }

    /// Fills `bytes`, and returns how many were read: fewer only at the end of the file.
    pub fn read(&mut self, bytes: &mut [u8]) -> Result<usize, Error> {
        let mut filled = 0;
        while filled < bytes.len() {
            match self.descriptor.read(&mut bytes[filled..])? {
                0 => break,
                count => filled += count,
            }
        }
        Ok(filled)
    }

    /// Writes all of `bytes`.
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.descriptor.write(bytes)
    }

    /// Moves to `position` bytes from the start.
    pub fn seek(&mut self, position: u64) -> Result<(), Error> {
        self.move_by(position, libc::SEEK_SET).map(drop)
    }

    /// The file's length in bytes.
    pub fn length(&mut self) -> Result<u64, Error> {
        let position = self.move_by(0, libc::SEEK_CUR)?;
        let length = self.move_by(0, libc::SEEK_END)?;
        self.seek(position)?;
        Ok(length)
    }

    fn move_by(&mut self, offset: u64, whence: c_int) -> Result<u64, Error> {
        // SAFETY: `lseek` accepts any numbers.
        let position = unsafe { libc::lseek(self.descriptor.0, offset as i64, whence) };
        u64::try_from(position).map_err(|_| Error::last())
    }
}

impl Drop for File {
    fn drop(&mut self) {
        // SAFETY: the stream is open, and is not used again.
        unsafe { libc::fclose(self.stream.as_ptr()) };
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

/// Deletes a file.
pub fn remove(path: &[u8]) -> Result<(), Error> {
    let path = terminated(path)?;
    // SAFETY: the string is terminated.
    checked(unsafe { libc::unlink(path.as_ptr()) })
}

/// Renames a file, replacing any that has the new name.
pub fn rename(from: &[u8], to: &[u8]) -> Result<(), Error> {
    let (from, to) = (terminated(from)?, terminated(to)?);
    // SAFETY: both strings are terminated.
    checked(unsafe { libc::rename(from.as_ptr(), to.as_ptr()) })
}

/// Whether `path` is a symbolic link, which may lead anywhere.
pub fn is_symbolic_link(path: &[u8]) -> bool {
    // SAFETY: the string is terminated, and there is room for the one byte asked for.
    terminated(path).is_ok_and(|path| unsafe { libc::readlink(path.as_ptr(), &mut 0, 1) } >= 0)
}

/// The names in a folder, sorted, without `.` and `..`.
pub fn list_folder(path: &[u8]) -> Result<Vec<Vec<u8>>, Error> {
    let path = terminated(path)?;
    // SAFETY: the string is terminated.
    let folder = NonNull::new(unsafe { libc::opendir(path.as_ptr()) }).ok_or_else(Error::last)?;
    let mut names = Vec::new();
    // SAFETY: the folder is open until `closedir`. An entry holds a terminated name at
    // `ENTRY_NAME`, which is copied before the next is read.
    unsafe {
        while let Some(entry) = NonNull::new(libc::readdir(folder.as_ptr()).cast_mut()) {
            names.push(CStr::from_ptr(entry.as_ptr().add(libc::ENTRY_NAME)).to_bytes().to_vec());
        }
        libc::closedir(folder.as_ptr());
    }
    names.retain(|name| name != b"." && name != b"..");
    names.sort();
    Ok(names)
}

fn terminated(path: &[u8]) -> Result<CString, Error> {
    CString::new(path).map_err(|_| Error::INVALID)
}

fn checked(status: c_int) -> Result<(), Error> {
    if status == 0 { Ok(()) } else { Err(Error::last()) }
}
