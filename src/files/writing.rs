//! Writes a file whole or not at all. Only what the guard has passed comes here.

use super::{bytes_of, is_stream, print};
use crate::Failure;
use basicc_runtime::guard::{self, Contents, Guard, Output};
use basicc_runtime::os::{self, signals::Postponement};
use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// As many symbolic links as Linux follows in one path.
const MOST_LINKS: usize = 40;

/// Writes a program's text. What was there is set aside, unless it is nothing, the same text, or
/// exactly the bytes that are `dispensable`. Gives the name that it then has.
pub fn save(
    path: &Path,
    text: &[u8],
    dispensable: Option<&[u8]>,
    guard: &Guard,
) -> Result<Option<PathBuf>, Failure> {
    let failure = |cause: &dyn std::fmt::Display| Failure::file("write", path, cause);
    let found = guard.inspect(bytes_of(path), Output::Program).map_err(|why| failure(&why))?;
    found.map_or(Ok(()), |found| Output::Program.admit(found)).map_err(|why| failure(&why))?;
    let target = follow_links(path).map_err(|error| failure(&error))?;
    let is_dispensable = |old: Vec<u8>| old == text || Some(&old[..]) == dispensable;
    if matches!(found, None | Some(Contents::Empty))
        || descriptor(&target).is_some()
        || super::read_host_file(&target).is_ok_and(is_dispensable)
    {
        return write(path, text, false).map(|()| None);
    }
    let _postponement = Postponement::new();
    let draft = draft(&target, text, false).map_err(|error| failure(&error))?;
    let number = guard::set_aside(bytes_of(&target)).map_err(|error| failure(&error))?;
    let mut backup = target.clone();
    backup.as_mut_os_string().push(guard::backup_suffix(number));
    match draft.persist(&target) {
        Ok(_) => Ok(Some(backup)),
        Err(refusal) => {
            _ = fs::rename(backup, target);
            Err(failure(&refusal.error))
        }
    }
}

pub(super) fn write(path: &Path, contents: &[u8], is_executable: bool) -> Result<(), Failure> {
    if is_stream(path) {
        return print(contents);
    }
    super::image::refuse_writing(path)?;
    let failure = |error| Failure::file("write", path, error);
    let target = follow_links(path).map_err(failure)?;
    let is_special = os::status(bytes_of(&target)).is_ok_and(|status| !status.is_file);
    match descriptor(&target) {
        Some(number) if number == "1" => print(contents),
        None if !is_special => replace(&target, contents, is_executable).map_err(failure),
        _ => append(&target, contents).map_err(failure),
    }
}

/// Where `path` leads, though nothing need be there yet. A link is never what gets replaced.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_path_buf();
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(target) if descriptor(&path).is_none() => path = path.with_file_name(target),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("Too many levels of symbolic links"))
}

/// The number of the open file that `path` names, as `/dev/fd/1` does. Whoever opened it would go
/// on writing to the old file if it were replaced.
fn descriptor(path: &Path) -> Option<&OsStr> {
    let folder = fs::canonicalize(path.parent()?).ok()?;
    path.file_name().filter(|_| fs::canonicalize("/dev/fd").is_ok_and(|open| open == folder))
}

fn append(path: &Path, contents: &[u8]) -> io::Result<()> {
    File::options().append(true).open(path)?.write_all(contents)
}

fn replace(path: &Path, contents: &[u8], is_executable: bool) -> io::Result<()> {
    // Ctrl-C must not leave the draft behind.
    let _postponement = Postponement::new();
    draft(path, contents, is_executable)?.persist(path).map(drop).map_err(|refusal| refusal.error)
}

/// A file beside `path` that is ready to take its place.
fn draft(path: &Path, contents: &[u8], is_executable: bool) -> io::Result<NamedTempFile> {
    let mut draft =
        crate::os::new_file(is_executable).tempfile_in(path.parent().unwrap_or(Path::new("")))?;
    // A private program stays private when it is saved again.
    if let (false, Ok(old)) = (is_executable, fs::metadata(path)) {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.as_file_mut().write_all(contents)?;
    // After a crash, the renaming could otherwise have reached the disk before the contents.
    // An executable can be built again, and is not worth the wait.
    if !is_executable {
        draft.as_file().sync_all()?;
    }
    Ok(draft)
}
