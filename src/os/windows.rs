//! Windows.

use std::ffi::OsString;
use std::os::windows::ffi::OsStringExt;
use std::path::PathBuf;

/// A path that the runtime gives.
pub fn path_of(bytes: &[u8]) -> PathBuf {
    OsString::from_wide(&basicc_runtime::os::utf16(bytes)).into()
}

/// What makes a file with its folder's permissions. Only its name makes it executable.
pub fn new_file(_is_executable: bool) -> tempfile::Builder<'static, 'static> {
    tempfile::Builder::new()
}
