//! Files and folders.

use alloc::vec::Vec;
use core::ptr::null;

use super::text::{self, terminated};
use super::{api, checked, handle, last_error};
use crate::os::file::Origin;
use crate::os::{Descriptor, Error, Mode, Status};

pub const SEPARATORS: &[u8] = b"/\\";
/// Whether a path can start with a letter and a colon.
pub const HAS_DRIVES: bool = true;
pub const IGNORES_CASE: bool = true;

/// An open file, which dropping closes.
#[derive(Debug)]
pub struct Handle {
    pub descriptor: Descriptor,
}

impl Handle {
    pub fn open(path: &[u8], mode: Mode) -> Result<Self, Error> {
        const READ: u32 = api::FILE_GENERIC_READ;
        const WRITE: u32 = api::FILE_GENERIC_WRITE;
        let (access, creation) = match mode {
            Mode::Read => (READ, api::OPEN_EXISTING),
            Mode::Write => (WRITE, api::CREATE_ALWAYS),
            Mode::Append => (WRITE & !api::FILE_WRITE_DATA, api::OPEN_ALWAYS),
            Mode::Update => (READ | WRITE, api::OPEN_EXISTING),
            Mode::CreateNew => (READ | WRITE, api::CREATE_NEW),
        };
        Self::create(path, access, creation, 0)
    }

    fn create(path: &[u8], access: u32, creation: u32, flags: u32) -> Result<Self, Error> {
        // As elsewhere, an open file can be opened again, or renamed.
        let sharing = api::FILE_SHARE_READ | api::FILE_SHARE_WRITE | api::FILE_SHARE_DELETE;
        let path = terminated(path)?;
        // SAFETY: the path is terminated, and the other pointer may be null.
        match unsafe {
            api::CreateFileW(path.as_ptr(), access, sharing, null(), creation, flags, 0)
        } {
            api::NO_HANDLE => Err(last_error()),
            handle => Ok(Self { descriptor: Descriptor(handle as i32) }),
        }
    }

    pub(in crate::os) fn move_by(&mut self, offset: u64, origin: Origin) -> Result<u64, Error> {
        let (file, mut position) = (handle(self.descriptor), 0);
        // SAFETY: the pointer is to 64 bits.
        checked(unsafe { api::SetFilePointerEx(file, offset, &mut position, origin as u32) })?;
        Ok(position)
    }

    pub(in crate::os) fn cut_here(&mut self) -> Result<(), Error> {
        // SAFETY: the file is open.
        checked(unsafe { api::SetEndOfFile(handle(self.descriptor)) })
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        // SAFETY: the handle is open, and is not used again.
        unsafe { api::CloseHandle(handle(self.descriptor)) };
    }
}

/// Whether the byte at `index` keeps `name` from being that of an ordinary file within a folder:
/// as a separator, a wildcard, an ending that would be dropped, or the start of a device's name.
pub fn is_reserved(name: &[u8], index: usize) -> bool {
    let byte = name[index];
    byte < b' '
        || br#"/\:*?"<>|"#.contains(&byte)
        || index + 1 == name.len() && b". ".contains(&byte)
        || index == 0 && is_device(name)
}

/// A device's name works in every folder, in either case, and with any extension.
fn is_device(name: &[u8]) -> bool {
    let stem = name.split(|byte| b".:".contains(byte)).next().unwrap_or(name);
    match &stem.trim_ascii_end().to_ascii_uppercase()[..] {
        b"CON" | b"PRN" | b"AUX" | b"NUL" | b"CONIN$" | b"CONOUT$" => true,
        // Even the raised 1, 2 and 3 count as digits.
        [b'C', b'O', b'M', digit @ ..] | [b'L', b'P', b'T', digit @ ..] => {
            matches!(digit, [b'0'..=b'9'] | [0xC2, 0xB9 | 0xB2 | 0xB3])
        }
        _ => false,
    }
}

/// What is at `path`, after any links.
pub fn status(path: &[u8]) -> Result<Status, Error> {
    // The flag lets a folder be opened.
    let file = Handle::create(path, 0, api::OPEN_EXISTING, api::FILE_FLAG_BACKUP_SEMANTICS)?;
    status_of_open(file.descriptor)
}

pub fn status_of_open(descriptor: Descriptor) -> Result<Status, Error> {
    let (file, mut found) = (handle(descriptor), api::FileInformation::default());
    // SAFETY: the call takes no pointer.
    let is_on_disk = unsafe { api::GetFileType(file) } == api::FILE_TYPE_DISK;
    if is_on_disk {
        // SAFETY: the pointer is to a whole structure.
        checked(unsafe { api::GetFileInformationByHandle(file, &mut found) })?;
    }
    let is_folder = found.attributes & api::FILE_ATTRIBUTE_DIRECTORY != 0;
    let [high, low] = found.index.map(u64::from);
    Ok(Status {
        is_file: is_on_disk && !is_folder,
        is_folder,
        is_read_only: !is_folder && found.attributes & api::FILE_ATTRIBUTE_READONLY != 0,
        identity: (found.volume.into(), high << 32 | low),
    })
}

/// Makes a folder that is as private as the one around it, as each user's temporary folder is.
pub fn create_private_folder(path: &[u8]) -> Result<(), Error> {
    let path = terminated(path)?;
    // SAFETY: the path is terminated, and the other pointer may be null.
    checked(unsafe { api::CreateDirectoryW(path.as_ptr(), null()) })
}

/// Deletes a file.
pub fn remove(path: &[u8]) -> Result<(), Error> {
    let path = terminated(path)?;
    // SAFETY: the path is terminated.
    checked(unsafe { api::DeleteFileW(path.as_ptr()) })
}

/// Renames a file, replacing any that has the new name.
pub fn rename(from: &[u8], to: &[u8]) -> Result<(), Error> {
    let (from, to) = (terminated(from)?, terminated(to)?);
    // SAFETY: both paths are terminated.
    checked(unsafe { api::MoveFileExW(from.as_ptr(), to.as_ptr(), api::MOVEFILE_REPLACE_EXISTING) })
}

/// Whether `path` is a symbolic link or a junction, which may lead anywhere.
pub fn is_symbolic_link(path: &[u8]) -> bool {
    /// Other reparse points are ordinary files, such as those that OneDrive keeps.
    const NAMES_ANOTHER: u32 = 1 << 29;
    let mut is_link = false;
    let _ = search(path, |entry| {
        is_link |= entry.attributes & api::FILE_ATTRIBUTE_REPARSE_POINT != 0
            && entry.reparse_tag & NAMES_ANOTHER != 0;
    });
    is_link
}

pub fn entries(path: &[u8]) -> Result<Vec<Vec<u8>>, Error> {
    let mut names = Vec::new();
    search(&[path, b"/*"].concat(), |entry| {
        names.extend(entry.name.split(|&unit| unit == 0).next().map(text::bytes));
    })?;
    Ok(names)
}

fn search(pattern: &[u8], mut visit: impl FnMut(&api::FolderEntry)) -> Result<(), Error> {
    let (pattern, mut entry) = (terminated(pattern)?, api::FolderEntry::EMPTY);
    // SAFETY: the pattern is terminated, the entry is whole, and the search is open until closed.
    unsafe {
        let search = api::FindFirstFileW(pattern.as_ptr(), &mut entry);
        checked((search != api::NO_HANDLE).into())?;
        visit(&entry);
        while api::FindNextFileW(search, &mut entry) != 0 {
            visit(&entry);
        }
        api::FindClose(search);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn devices_drives_and_separators_are_reserved() {
        let is_plain = |name: &str| !(0..name.len()).any(|at| is_reserved(name.as_bytes(), at));
        for name in ["CON", "nul.bas", "Com1 .X", "LPT²", "CONIN$", r"..\X", "C:X", "A.", "A*"] {
            assert!(!is_plain(name), "{name}");
        }
        for name in ["CONTEST", "COM", "COM10", "A.CON", "A B"] {
            assert!(is_plain(name), "{name}");
        }
    }
}
