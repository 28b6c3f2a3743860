//! Puts disk images in the machine's drives, and deals with what is written to them.

use crate::Failure;
use basicc_altair::disk::Medium;
use basicc_altair::{Drive, Floppy};
use basicc_runtime::os;
use std::fs::File;
use std::io::{self, IsTerminal, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The disks of one run.
pub struct Disks {
    keeps_writes: bool,
    has_lost_a_write: Arc<AtomicBool>,
    drives: Vec<Drive>,
}

impl Disks {
    pub fn new(keeps_writes: bool) -> Self {
        Self { keeps_writes, has_lost_a_write: Arc::default(), drives: Vec::new() }
    }

    /// Puts `image`, which was read from `path`, in the next drive.
    pub fn insert(&mut self, path: &Path, medium: Medium, image: Vec<u8>) -> Result<(), Failure> {
        if self.drives.len() == Floppy::MOST_DRIVES {
            return Err(Failure::file("mount", path, "all 16 drives are in use"));
        }
        if image.len() < medium.size() {
            let missing = medium.size() - image.len();
            os::report(&format!("warning: {} lacks its last {missing} bytes\n", path.display()));
        }
        let file = self.keeps_writes.then(|| open_for_writing(path)).transpose()?;
        let has_failed = self.has_lost_a_write.clone();
        let mut keeper = Keeper { path: path.into(), file, is_written: false, has_failed };
        let on_write = Box::new(move |offset, sector: &[u8]| keeper.note(offset, sector));
        self.drives.push(Drive::new(medium, image, on_write));
        Ok(())
    }

    pub fn are_present(&self) -> bool {
        !self.drives.is_empty()
    }

    /// Hands the drives to the machine.
    pub fn connect(&mut self, floppy: &mut Floppy) {
        floppy.drives = std::mem::take(&mut self.drives);
    }

    /// Whether a write that was to be kept was not.
    pub fn have_lost_a_write(&self) -> bool {
        self.has_lost_a_write.load(Ordering::Relaxed)
    }
}

/// Two drives, or two runs, that wrote to one image would each spoil the other's directory.
fn open_for_writing(path: &Path) -> Result<File, Failure> {
    if path.metadata().is_ok_and(|metadata| metadata.permissions().readonly()) {
        return Err(Failure::file("write", path, basicc_runtime::guard::Obstacle::ReadOnly));
    }
    let file =
        File::options().write(true).open(path).map_err(|why| Failure::file("write", path, why))?;
    match file.try_lock() {
        Err(std::fs::TryLockError::WouldBlock) => {
            Err(Failure::file("write", path, "it is already in a drive"))
        }
        _ => Ok(file),
    }
}

/// Passes each sector on to the image as it is written, and speaks up at the first. Nothing is left
/// for the end, because the usual way to end a run is to switch the machine off.
struct Keeper {
    path: PathBuf,
    file: Option<File>,
    is_written: bool,
    has_failed: Arc<AtomicBool>,
}

impl Keeper {
    fn note(&mut self, offset: usize, sector: &[u8]) {
        let write = |file: &mut File| {
            file.seek(SeekFrom::Start(offset as u64)).and_then(|_| file.write_all(sector))
        };
        let name = self.path.display();
        let message = match self.file.as_mut().map(write) {
            Some(Err(error)) => {
                self.file = None;
                self.has_failed.store(true, Ordering::Relaxed);
                format!("error: {}; no more is kept", Failure::file("write", &self.path, error))
            }
            _ if self.is_written => return,
            Some(Ok(())) => format!("note: what the machine writes to {name} is kept"),
            None => format!(
                "warning: what the machine writes to {name} is not kept without --keep-writes"
            ),
        };
        self.is_written = true;
        // At a terminal, the machine may be in the middle of a line.
        os::report(&format!("{}{message}\n", if io::stderr().is_terminal() { "\n" } else { "" }));
    }
}
