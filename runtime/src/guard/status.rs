//! What the system knows of a file, found without opening it.

use crate::os::{Descriptor, Error};
use alloc::ffi::CString;
use core::ffi::{CStr, c_char, c_int};

/// A file's kind and identity.
#[derive(Clone, Copy, Debug)]
pub struct Status {
    /// Whether it is an ordinary file, and not a folder, a device or a pipe.
    pub is_file: bool,
    /// Whether it is a folder.
    pub is_folder: bool,
    /// Whether nobody has leave to write to it.
    pub is_read_only: bool,
    /// The same for all the names of one file.
    pub identity: (u64, u64),
}

unsafe extern "C" {
    fn statx(at: c_int, path: *const c_char, flags: c_int, mask: u32, to: *mut [u64; 32]) -> c_int;
}

/// The status of what `path` leads to.
pub fn status(path: &[u8]) -> Result<Status, Error> {
    const CURRENT_FOLDER: c_int = -100;
    query(CURRENT_FOLDER, &CString::new(path).map_err(|_| Error::INVALID)?, 0)
}

impl Descriptor {
    /// The status of the open file.
    pub fn status(self) -> Result<Status, Error> {
        const EMPTY_PATH: c_int = 0x1000;
        query(self.0, c"", EMPTY_PATH)
    }
}

fn query(at: c_int, path: &CStr, flags: c_int) -> Result<Status, Error> {
    const BASIC_FACTS: u32 = 0x7FF;
    let mut words = [0; 32];
    // SAFETY: the path is terminated, and `struct statx` has 256 bytes on every processor.
    if unsafe { statx(at, path.as_ptr(), flags, BASIC_FACTS, &mut words) } != 0 {
        return Err(Error::NOT_FOUND);
    }
    let mode = (words[3] >> 32) as u16;
    let (is_file, is_folder) = (mode >> 12 == 0o10, mode >> 12 == 0o4);
    Ok(Status {
        is_file,
        is_folder,
        is_read_only: mode & 0o222 == 0,
        identity: (words[17], words[4]),
    })
}
