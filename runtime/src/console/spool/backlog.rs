//! What one ordinary file is still owed.

use super::Tail;
use crate::console::buffer::CAPACITY;
use crate::os::{self, File};
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::Range;

/// After so many transfers of records with no wait between them, the file is worth copying.
const PATIENCE: u32 = 32;
/// The longest file that is copied.
const LONGEST_COPY: u64 = 4 << 20;

pub struct Backlog {
    file: File,
    pub path: Vec<u8>,
    pub identity: (u64, u64),
    pub tail: Arc<Tail>,
    /// Whether the file still has old contents, which those written so far are to replace.
    pub is_stale: bool,
    /// The whole file, while records go there instead, and the part of it that they have changed.
    copy: Vec<u8>,
    changed: Range<usize>,
    transfers: u32,
    /// A failure that the program has not been told of.
    pub error: Option<os::Error>,
}

impl Backlog {
    pub fn new(file: File, path: &[u8], identity: (u64, u64), tail: Arc<Tail>) -> Self {
        let (path, copy) = (path.into(), Vec::new());
        Self {
            file,
            path,
            identity,
            tail,
            is_stale: false,
            copy,
            changed: 0..0,
            transfers: 0,
            error: None,
        }
    }

    /// Brings the file up to date, and forgets the copy: another process may now change the file.
    pub fn settle(&mut self) {
        let outcome = self.tail.buffer.drain(|bytes| self.file.write(bytes));
        self.finish_settling(outcome);
    }

    /// The same, in a signal's handler. The tail is not emptied, because on Windows the program
    /// runs on meanwhile, and would store over the bytes that are being written.
    pub fn settle_for_good(&mut self) {
        let outcome = self.tail.buffer.inspect(|bytes| self.file.write(bytes));
        self.finish_settling(outcome);
    }

    fn finish_settling(&mut self, mut outcome: Result<(), os::Error>) {
        if core::mem::take(&mut self.is_stale) {
            outcome = outcome.and(self.file.cut_here());
        }
        outcome = outcome.and(self.store_changes());
        (self.transfers, self.error) = (0, self.error.or(outcome.err()));
    }

    fn store_changes(&mut self) -> Result<(), os::Error> {
        let changed = core::mem::take(&mut self.changed);
        if changed.is_empty() {
            return Ok(());
        }
        self.file.seek(changed.start as u64)?;
        self.file.write(&self.copy[changed])
    }

    /// Settles, and gives the file unless there is a failure to tell of.
    pub fn settled(&mut self) -> Result<&mut File, os::Error> {
        self.settle();
        self.error.take().map_or(Ok(&mut self.file), Err)
    }

    pub fn read_at(&mut self, offset: u64, bytes: &mut [u8]) -> Result<usize, os::Error> {
        if !self.uses_copy(offset, bytes.len())? {
            return self.file.seek(offset).and_then(|()| self.file.read(bytes));
        }
        let rest = self.copy.get(offset as usize..).unwrap_or_default();
        let count = rest.len().min(bytes.len());
        bytes[..count].copy_from_slice(&rest[..count]);
        Ok(count)
    }

    pub fn write_at(&mut self, offset: u64, bytes: &[u8]) -> Result<(), os::Error> {
        if !self.uses_copy(offset, bytes.len())? {
            return self.file.seek(offset).and_then(|()| self.file.write(bytes));
        }
        let (start, end) = (offset as usize, offset as usize + bytes.len());
        let has_grown_much = end / CAPACITY > self.copy.len() / CAPACITY;
        self.copy.resize(self.copy.len().max(end), 0);
        self.copy[start..end].copy_from_slice(bytes);
        let known = if self.changed.is_empty() { start..end } else { self.changed.clone() };
        self.changed = known.start.min(start)..known.end.max(end);
        // A program that fills the disk should soon hear of it.
        if has_grown_much {
            self.store_changes().inspect_err(|_| self.transfers = 0)
        } else {
            Ok(())
        }
    }

    pub fn length(&mut self) -> Result<u64, os::Error> {
        if self.has_copy() { Ok(self.copy.len() as u64) } else { self.settled()?.length() }
    }

    fn has_copy(&self) -> bool {
        self.transfers > PATIENCE
    }

    /// Counts a transfer, and says whether it is to use the copy.
    fn uses_copy(&mut self, offset: u64, count: usize) -> Result<bool, os::Error> {
        let is_too_far = offset.saturating_add(count as u64) > LONGEST_COPY;
        if is_too_far || self.tail.is_direct() || self.error.is_some() {
            return self.settled().map(|_| false);
        }
        if self.transfers == PATIENCE {
            let length @ ..=LONGEST_COPY = self.settled()?.length()? else { return Ok(false) };
            self.copy.resize(length as usize, 0);
            self.file.seek(0)?;
            let length = self.file.read(&mut self.copy)?;
            self.copy.truncate(length);
            self.transfers = PATIENCE;
        }
        self.transfers = self.transfers.saturating_add(1);
        Ok(self.has_copy())
    }
}
