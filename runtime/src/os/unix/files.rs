//! Files and folders.

use alloc::ffi::CString;
use alloc::vec::Vec;
use core::ffi::{CStr, c_int, c_void};
use core::ptr::NonNull;

use super::{c, last_error};
use crate::os::file::Origin;
use crate::os::{Descriptor, Error, Mode, Status};

pub const SEPARATORS: &[u8] = b"/";
/// Whether a path can start with a letter and a colon.
pub const HAS_DRIVES: bool = false;
pub const IGNORES_CASE: bool = cfg!(target_vendor = "apple");

/// An open file, which dropping closes.
#[derive(Debug)]
pub struct Handle {
    /// Only opens and closes: the flags of `open` differ between systems, and those of `fopen` do not.
    stream: NonNull<c_void>,
    pub descriptor: Descriptor,
}

// SAFETY: a C stream may be closed by any thread, and nothing else is done with it.
unsafe impl Send for Handle {}

impl Handle {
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
        let stream = unsafe { c::fopen(path.as_ptr(), mode.as_ptr()) };
        let stream = NonNull::new(stream).ok_or_else(last_error)?;
        // SAFETY: the stream is open.
        Ok(Self { stream, descriptor: Descriptor(unsafe { c::fileno(stream.as_ptr()) }) })
    }

    pub(in crate::os) fn move_by(&mut self, offset: u64, origin: Origin) -> Result<u64, Error> {
        // SAFETY: `lseek` accepts any numbers.
        let position = unsafe { c::lseek(self.descriptor.0, offset as i64, origin as c_int) };
        u64::try_from(position).map_err(|_| last_error())
    }

    pub(in crate::os) fn cut_here(&mut self) -> Result<(), Error> {
        let length = self.move_by(0, Origin::Current)?;
        // SAFETY: `ftruncate` accepts any numbers.
        let status = unsafe { c::ftruncate(self.descriptor.0, length as i64) };
        if status == 0 { Ok(()) } else { Err(last_error()) }
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        // SAFETY: the stream is open, and is not used again.
        unsafe { c::fclose(self.stream.as_ptr()) };
    }
}

/// Whether the byte at `index` keeps `name` from being that of an ordinary file within a folder.
pub fn is_reserved(name: &[u8], index: usize) -> bool {
    matches!(name[index], b'/' | 0) || matches!(name, b"." | b"..") && index == 0
}

/// What is at `path`, after any links. It is not opened, so a pipe there is not disturbed.
pub fn status(path: &[u8]) -> Result<Status, Error> {
    let path = terminated(path)?;
    // SAFETY: the string is terminated, and there is room for a `stat`.
    status_from(|status| unsafe { c::stat(path.as_ptr(), status) })
}

pub fn status_of_open(descriptor: Descriptor) -> Result<Status, Error> {
    // SAFETY: there is room for a `stat`.
    status_from(|status| unsafe { c::fstat(descriptor.0, status) })
}

fn status_from(call: impl FnOnce(&mut c::Status) -> c_int) -> Result<Status, Error> {
    let mut status = c::Status::default();
    checked(call(&mut status))?;
    Ok(Status {
        is_file: status.mode & c::S_IFMT == c::S_IFREG,
        is_folder: status.mode & c::S_IFMT == c::S_IFDIR,
        is_read_only: status.mode & 0o222 == 0,
        identity: (status.device as _, status.number),
    })
}

/// Makes a folder that other users cannot enter.
pub fn create_private_folder(path: &[u8]) -> Result<(), Error> {
    let path = terminated(path)?;
    // SAFETY: the string is terminated.
    checked(unsafe { c::mkdir(path.as_ptr(), 0o700) })
}

/// Deletes a file.
pub fn remove(path: &[u8]) -> Result<(), Error> {
    let path = terminated(path)?;
    // SAFETY: the string is terminated.
    checked(unsafe { c::unlink(path.as_ptr()) })
}

/// Renames a file, replacing any that has the new name.
pub fn rename(from: &[u8], to: &[u8]) -> Result<(), Error> {
    let (from, to) = (terminated(from)?, terminated(to)?);
    // SAFETY: both strings are terminated.
    checked(unsafe { c::rename(from.as_ptr(), to.as_ptr()) })
}

/// Whether `path` is a symbolic link, which may lead anywhere.
pub fn is_symbolic_link(path: &[u8]) -> bool {
    // SAFETY: the string is terminated, and there is room for the one byte asked for.
    terminated(path).is_ok_and(|path| unsafe { c::readlink(path.as_ptr(), &mut 0, 1) } >= 0)
}

pub fn entries(path: &[u8]) -> Result<Vec<Vec<u8>>, Error> {
    let path = terminated(path)?;
    // SAFETY: the string is terminated.
    let folder = NonNull::new(unsafe { c::opendir(path.as_ptr()) }).ok_or_else(last_error)?;
    let mut names = Vec::new();
    // SAFETY: the folder is open until `closedir`. An entry holds a terminated name, which is
    // copied before the next is read.
    unsafe {
        while let Some(entry) = NonNull::new(c::readdir(folder.as_ptr()).cast_mut()) {
            let name = entry.as_ptr().byte_add(core::mem::offset_of!(c::FolderEntry, name));
            names.push(CStr::from_ptr(name.cast()).to_bytes().to_vec());
        }
        c::closedir(folder.as_ptr());
    }
    Ok(names)
}

fn terminated(path: &[u8]) -> Result<CString, Error> {
    CString::new(path).map_err(|_| Error::INVALID)
}

fn checked(status: c_int) -> Result<(), Error> {
    if status == 0 { Ok(()) } else { Err(last_error()) }
}
