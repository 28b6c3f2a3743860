//! A file as a cassette. It plays from its start, and records only at its end, so nothing is lost.

use super::Fault;
use crate::guard::{Guard, Obstacle, Output};
use crate::options::Options;
use crate::os::{self, File, Mode};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

const USUAL_PATH: &[u8] = b"cassette.tap";

/// The most that a tape holds: about a week at the 88-ACR's 300 baud.
const CAPACITY: usize = 16 << 20;

pub(super) struct Cassette {
    path: Vec<u8>,
    /// What is on the tape, once something has needed it.
    bytes: Option<Vec<u8>>,
    /// How much has been played.
    pub(super) position: usize,
    pub(super) guard: Guard,
    recorder: Option<File>,
}

impl Cassette {
    pub(super) fn new(options: &Options) -> Self {
        let path = options.cassette.as_deref().unwrap_or(USUAL_PATH).into();
        Self { path, bytes: None, position: 0, guard: Guard::of_run(options), recorder: None }
    }

    /// The whole tape. A file that is not there yet is a blank one.
    pub(super) fn contents(&mut self) -> Result<&mut Vec<u8>, Fault> {
        let bytes = match self.bytes.take().map_or_else(|| os::read(&self.path, CAPACITY), Ok) {
            Err(os::Error::NOT_FOUND) => Vec::new(),
            outcome => outcome.map_err(|error| self.fault(&format!("cannot be read: {error}")))?,
        };
        Ok(self.bytes.insert(bytes))
    }

    pub(super) fn unplayed(&mut self) -> Result<&[u8], Fault> {
        let position = self.position;
        Ok(&self.contents()?[position..])
    }

    /// The next `N` bytes, if the tape has so many.
    pub(super) fn play<const N: usize>(&mut self) -> Result<Option<[u8; N]>, Fault> {
        let bytes = self.unplayed()?.first_chunk().copied();
        self.position += bytes.map_or(0, |_| N);
        Ok(bytes)
    }

    pub(super) fn record(&mut self, bytes: &[u8]) -> Result<(), Fault> {
        if self.contents()?.len() + bytes.len() > CAPACITY {
            return Err(self.fault("is full"));
        }
        self.append(bytes).map_err(|error| self.fault(&format!("cannot be written: {error}")))?;
        self.contents()?.extend(bytes);
        Ok(())
    }

    /// The fault that "the cassette FILE `predicate`".
    pub(super) fn fault(&self, predicate: &str) -> Fault {
        Fault::Remark(format!("the cassette {} {predicate}", String::from_utf8_lossy(&self.path)))
    }

    fn append(&mut self, bytes: &[u8]) -> Result<(), Obstacle> {
        let file = match &mut self.recorder {
            Some(file) => file,
            None => {
                self.guard.check(&self.path, Output::Cassette)?;
                self.recorder.insert(File::open(&self.path, Mode::Append)?)
            }
        };
        Ok(file.write(bytes)?)
    }
}
