//! The disk, which is a folder of the host: its names, and the statements that work on whole files.

use super::errors::{BAD_FILE_NAME, DISK_FAULT, DISK_FULL, FILE_ALREADY_EXISTS, FILE_NOT_FOUND};
use super::files;
use super::store::Store;
use crate::console::Spool;
use crate::guard::{self, Obstacle, Output};
use crate::os::{self, File, Mode};
use crate::{Error, Runtime, Stop, disk_image, routines};
use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

routines! {
    /// KILL.
    pub KILL = kill(name: &[u8]) -> ();
    /// NAME.
    pub RENAME = rename(old: &[u8], new: &[u8]) -> ();
    /// FILES.
    pub LIST = list_files() -> ();
    /// RUN of another program.
    pub CHAIN = chain(name: &[u8]) -> ();
}

const LONGEST_NAME: usize = 8;

/// A file's name as the host has it. It cannot lead out of the folder.
#[derive(Clone, Eq)]
pub(crate) struct Name(String);

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        os::is_same_name(self.0.as_bytes(), other.0.as_bytes())
    }
}

impl Name {
    /// One of Extended BASIC's names.
    pub fn new(name: &[u8]) -> Result<Self, Error> {
        if name.len() > LONGEST_NAME || matches!(name.first(), None | Some(0 | 0xFF)) {
            return Err(BAD_FILE_NAME);
        }
        Ok(Self::escaping(name))
    }

    /// Blanks at the end do not count. A percent sign, a dot at the start, what the system reserves,
    /// and whatever does not print are written as `%` and two hexadecimal digits.
    pub fn escaping(name: &[u8]) -> Self {
        let length =
            name.iter().rposition(|&byte| byte != b' ').map_or(name.len().min(1), |last| last + 1);
        let mut escaped = String::new();
        for (index, &byte) in name[..length].iter().enumerate() {
            let is_special = byte == b'%'
                || (byte, index) == (b'.', 0)
                || os::is_reserved(&name[..length], index);
            if is_special || !(b' '..=b'~').contains(&byte) {
                escaped += &format!("%{byte:02X}");
            } else {
                escaped.push(byte.into());
            }
        }
        Self(escaped)
    }

    /// Whether the disk has the file.
    pub fn exists(&self, runtime: &mut Runtime) -> bool {
        File::open(&self.path(runtime), Mode::Read).err() != Some(os::Error::NOT_FOUND)
            || disk_image::names(runtime).is_ok_and(|all| all.contains(&disk_image::plain(&self.0)))
    }

    /// Does `action` to the file's path. A symbolic link is refused, since it may lead anywhere.
    pub fn with_path<T>(
        &self,
        runtime: &mut Runtime,
        action: impl FnOnce(&[u8]) -> Result<T, os::Error>,
    ) -> Result<T, Error> {
        let path = self.path(runtime);
        if os::is_symbolic_link(&path) {
            runtime.remark = format!("{} is a symbolic link, which is not followed", self.0);
            return Err(DISK_FAULT);
        }
        action(&path).map_err(|error| self.failure(runtime, error))
    }

    /// The file's bytes, if it is on a disk image and the folder has none in its place.
    pub fn on_image(&self, runtime: &mut Runtime) -> Result<Option<Vec<u8>>, Error> {
        disk_image::read(runtime, &self.0).map_err(|reason| fault(runtime, reason))
    }

    /// Opens the file for random access, and creates it if it is nowhere.
    pub(super) fn open_store(&self, runtime: &mut Runtime) -> Result<Store, Error> {
        let spools = Arc::clone(&runtime.console.spools);
        match self.on_image(runtime)? {
            Some(bytes) => Ok(Store::Image(bytes)),
            None => self.with_path(runtime, |path| Store::open(&spools, path)),
        }
    }

    /// If the file is on a disk image, makes the copy in the folder that can be changed.
    pub fn take_off_image(&self, runtime: &mut Runtime) -> Result<(), Error> {
        self.on_image(runtime)?.map_or(Ok(()), |bytes| self.write_whole(runtime, &bytes))
    }

    /// Part of a copy would hide the image's whole file, so a failure leaves none.
    fn write_whole(&self, runtime: &mut Runtime, bytes: &[u8]) -> Result<(), Error> {
        self.with_path(runtime, |path| {
            let written = File::open(path, Mode::CreateNew)?.write(bytes);
            written.inspect_err(|_| _ = os::remove(path))
        })
    }

    /// Opens the file for writing, emptied or created.
    pub fn create(&self, runtime: &mut Runtime) -> Result<Spool, Error> {
        self.guarded(runtime, |runtime, path| {
            guard::spool(runtime, path, Output::DiskFile, Mode::Write)
        })
    }

    /// Opens the file for writing on at its end.
    pub fn extend(&self, runtime: &mut Runtime) -> Result<Spool, Error> {
        self.guarded(runtime, |runtime, path| {
            guard::spool(runtime, path, Output::DiskFile, Mode::Append)
        })
    }

    /// The name as a program spells it.
    pub fn spelling(&self) -> Vec<u8> {
        disk_image::plain(&self.0)
    }

    /// Refuses a file whose records the program must not change.
    pub fn require_writable(&self, runtime: &mut Runtime) -> Result<(), Error> {
        self.guarded(runtime, |runtime, path| guard::check(runtime, path, Output::DiskFile))
    }

    fn guarded<T>(
        &self,
        runtime: &mut Runtime,
        action: impl FnOnce(&mut Runtime, &[u8]) -> Result<T, Obstacle>,
    ) -> Result<T, Error> {
        let path = self.with_path(runtime, |path| Ok(path.to_vec()))?;
        action(runtime, &path).map_err(|obstacle| match obstacle {
            Obstacle::System(error) => self.failure(runtime, error),
            _ => {
                runtime.remark = format!("{} is left alone, since {obstacle}", self.0);
                DISK_FAULT
            }
        })
    }

    /// The original's error for a failure on this file. The system's words go in the remark.
    pub fn failure(&self, runtime: &mut Runtime, error: os::Error) -> Error {
        runtime.remark = format!("{}: {error}", String::from_utf8_lossy(&self.path(runtime)));
        match error {
            os::Error::NOT_FOUND => FILE_NOT_FOUND,
            _ if error.is_disk_full() => DISK_FULL,
            _ => DISK_FAULT,
        }
    }

    fn path(&self, runtime: &Runtime) -> Vec<u8> {
        [runtime.options.disk(), b"/", self.0.as_bytes()].concat()
    }
}

fn fault(runtime: &mut Runtime, reason: String) -> Error {
    runtime.remark = reason;
    DISK_FAULT
}

/// The name by which a program opens the host's file, if it can.
fn unescape(host_name: &[u8]) -> Option<Vec<u8>> {
    let name = disk_image::plain(str::from_utf8(host_name).ok()?);
    (Name::escaping(&name).0.as_bytes() == host_name).then_some(name)
}

fn kill(runtime: &mut Runtime, name: &[u8]) -> Result<(), Error> {
    let name = Name::new(name)?;
    files::require_closed(runtime, &name)?;
    remove(runtime, &name)
}

pub(crate) fn remove(runtime: &mut Runtime, name: &Name) -> Result<(), Error> {
    name.guarded(runtime, |runtime, path| match guard::check(runtime, path, Output::DiskFile) {
        // To delete a program is what KILL is for.
        Ok(()) | Err(Obstacle::Holds(_) | Obstacle::System(_)) => match os::remove(path) {
            Ok(()) => {
                disk_image::hide(runtime, &name.0);
                Ok(())
            }
            Err(os::Error::NOT_FOUND) if disk_image::hide(runtime, &name.0) => Ok(()),
            Err(error) => Err(error.into()),
        },
        refusal => refusal,
    })
}

fn rename(runtime: &mut Runtime, old: &[u8], new: &[u8]) -> Result<(), Error> {
    move_to(runtime, &Name::new(old)?, &Name::new(new)?)
}

pub(crate) fn move_to(runtime: &mut Runtime, old: &Name, new: &Name) -> Result<(), Error> {
    let is_free =
        |path: &[u8]| Ok(File::open(path, Mode::Read).err() == Some(os::Error::NOT_FOUND));
    if !new.with_path(runtime, is_free)? || new.on_image(runtime)?.is_some() {
        return Err(FILE_ALREADY_EXISTS);
    }
    let target = new.path(runtime);
    match old.on_image(runtime)? {
        Some(bytes) => new.write_whole(runtime, &bytes)?,
        None => old.with_path(runtime, |path| os::rename(path, &target))?,
    }
    disk_image::hide(runtime, &old.0);
    files::note_renaming(runtime, old, new);
    Ok(())
}

/// The names of the disk images' files, and then of the folder's others that a program can name.
pub(crate) fn names(runtime: &mut Runtime) -> Result<Vec<Vec<u8>>, Error> {
    let mut names = disk_image::names(runtime).map_err(|reason| fault(runtime, reason))?;
    let mut in_folder = os::list_folder(runtime.options.disk()).map_err(|error| {
        fault(runtime, format!("{}: {error}", String::from_utf8_lossy(runtime.options.disk())))
    })?;
    in_folder = in_folder.iter().filter_map(|name| unescape(name)).collect();
    in_folder.retain(|name| !names.contains(name));
    names.append(&mut in_folder);
    Ok(names)
}

fn list_files(runtime: &mut Runtime) -> Result<(), Stop> {
    const GAP: usize = 2;
    let (names, console) = (names(runtime)?, &mut runtime.console);
    for mut name in names.into_iter().filter(|name| Name::new(name).is_ok()) {
        name.resize(LONGEST_NAME, b' ');
        console.print(&name)?;
        if console.column + GAP + LONGEST_NAME > console.width {
            console.new_line()?;
        } else {
            console.spaces(GAP)?;
        }
    }
    Ok(())
}

fn chain(runtime: &mut Runtime, name: &[u8]) -> Result<(), Stop> {
    runtime.remark = find_program(runtime, Name::new(name)?)?;
    Err(Stop::Chain)
}

/// Checks that there is such a program, and gives the remark that goes with [`Stop::Chain`].
pub(crate) fn find_program(runtime: &mut Runtime, name: Name) -> Result<String, Error> {
    crate::run::chain::look_for(runtime, &name.0).map(|()| name.0).map_err(|remark| {
        runtime.remark = remark;
        FILE_NOT_FOUND
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_leads_out_of_the_folder() {
        for (name, host_name) in
            [("../X", "%2E.%2FX"), ("..X", "%2E.X"), ("/ETC", "%2FETC"), ("A\0%  ", "A%00%25")]
        {
            assert_eq!(Name::new(name.as_bytes()).unwrap().0, host_name);
            assert_eq!(unescape(host_name.as_bytes()).unwrap(), name.trim_end().as_bytes());
        }
    }

    #[test]
    fn files_that_no_program_can_name_are_not_listed() {
        for host_name in [".git", "50%", "%41"] {
            assert_eq!(unescape(host_name.as_bytes()), None, "{host_name}");
        }
    }
}
