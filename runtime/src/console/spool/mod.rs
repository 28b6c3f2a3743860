//! The files that a program writes, buffered.
//!
//! They belong to the console, since they are brought up to date whenever it is: before a wait
//! for input, at the end of a run, and when a signal ends the process.

mod backlog;
mod lock;
#[cfg(test)]
mod tests;

use super::buffer::Buffer;
use crate::os::{self, File};
use alloc::sync::Arc;
use alloc::vec::Vec;
use backlog::Backlog;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use lock::Lock;

/// All of a program's buffered files.
#[derive(Default)]
pub struct Spools(Lock<Table>);

#[derive(Default)]
struct Table {
    backlogs: Vec<Option<Backlog>>,
    /// The failure of a file that was dropped without being flushed.
    lost: Option<Failure>,
}

/// A file's path, and why it could not be written.
pub type Failure = (Vec<u8>, os::Error);

/// A file that is open for writing. Dropping it flushes it.
pub struct Spool(Route);

enum Route {
    /// A device or a pipe, at whose other end someone may be waiting.
    Direct(File),
    Buffered {
        spools: Arc<Spools>,
        index: usize,
        tail: Arc<Tail>,
    },
}

/// The bytes that are to be added to a file. Adding to them takes no lock.
struct Tail {
    buffer: Buffer,
    /// Whether the file is open twice, so that its writes must keep their order.
    is_direct: AtomicBool,
}

impl Tail {
    fn is_direct(&self) -> bool {
        self.is_direct.load(Relaxed)
    }
}

impl Spools {
    /// Takes charge of the file that was opened at `path`. One that `is_stale` is cut off where the
    /// writing has got to when it is first flushed, which costs far less than emptying it.
    pub fn add(self: &Arc<Self>, file: File, path: &[u8], is_stale: bool) -> Spool {
        let Some(status) = file.status().ok().filter(|status| status.is_file) else {
            return Spool::direct(file);
        };
        let tail = Arc::new(Tail { buffer: Buffer::new(), is_direct: AtomicBool::new(false) });
        let mut backlog = Backlog::new(file, path, status.identity, Arc::clone(&tail));
        backlog.is_stale = is_stale;
        let index = self.0.with(|Table { backlogs, .. }| {
            for twin in backlogs.iter_mut().flatten().filter(|it| it.identity == status.identity) {
                for each in [twin, &mut backlog] {
                    each.settle();
                    each.tail.is_direct.store(true, Relaxed);
                }
            }
            let index = backlogs.iter().position(Option::is_none).unwrap_or(backlogs.len());
            backlogs.resize_with(backlogs.len().max(index + 1), || None);
            backlogs[index] = Some(backlog);
            index
        });
        Spool(Route::Buffered { spools: Arc::clone(self), index, tail })
    }

    /// Brings every file up to date. A failure waits for the file's next use, or for [`Self::flush`].
    pub fn settle(&self) {
        self.0.with(Table::settle);
    }

    /// The same, in the handler of a signal that ends the process. No file is written after it.
    pub fn settle_for_good(&self) {
        self.0.keep(|table| table.backlogs.iter_mut().flatten().for_each(Backlog::settle_for_good));
    }

    /// Brings every file up to date, and gives the first failure that nobody has been told of.
    pub fn flush(&self) -> Result<(), Failure> {
        self.0.with(|table| {
            table.settle();
            let failures = table.backlogs.iter_mut().flatten().filter_map(failure);
            failures.fold(table.lost.take(), |first, it| first.or(Some(it))).map_or(Ok(()), Err)
        })
    }
}

impl Table {
    fn settle(&mut self) {
        self.backlogs.iter_mut().flatten().for_each(Backlog::settle);
    }
}

fn failure(backlog: &mut Backlog) -> Option<Failure> {
    backlog.error.take().map(|error| (backlog.path.clone(), error))
}

impl Spool {
    /// A file that is written at once.
    pub fn direct(file: File) -> Self {
        Self(Route::Direct(file))
    }

    /// Adds `bytes` after those written so far.
    #[inline]
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), os::Error> {
        match &self.0 {
            Route::Buffered { tail, .. }
                if !tail.is_direct() && tail.buffer.push(bytes, |_| true) =>
            {
                Ok(())
            }
            _ => self.write_through(bytes),
        }
    }

    /// Fills `bytes` from an offset, and gives how many were read: fewer only at the file's end.
    pub fn read_at(&mut self, offset: u64, bytes: &mut [u8]) -> Result<usize, os::Error> {
        self.apply(|target| match target {
            Target::File(file) => file.seek(offset).and_then(|()| file.read(bytes)),
            Target::Backlog(backlog) => backlog.read_at(offset, bytes),
        })
    }

    /// Writes `bytes` at an offset. A file is written either in this way or by [`Self::write`].
    pub fn write_at(&mut self, offset: u64, bytes: &[u8]) -> Result<(), os::Error> {
        self.apply(|target| match target {
            Target::File(file) => file.seek(offset).and_then(|()| file.write(bytes)),
            Target::Backlog(backlog) => backlog.write_at(offset, bytes),
        })
    }

    /// The file's length in bytes, with all that has been written.
    pub fn length(&mut self) -> Result<u64, os::Error> {
        self.apply(|target| match target {
            Target::File(file) => file.length(),
            Target::Backlog(backlog) => backlog.length(),
        })
    }

    /// Brings the file up to date.
    pub fn flush(&mut self) -> Result<(), os::Error> {
        self.write_through(&[])
    }

    #[cold]
    fn write_through(&mut self, bytes: &[u8]) -> Result<(), os::Error> {
        self.apply(|target| match target {
            Target::File(file) => file.write(bytes),
            Target::Backlog(backlog) => backlog.settled()?.write(bytes),
        })
    }

    #[inline]
    fn apply<T>(&mut self, action: impl FnOnce(Target) -> T) -> T {
        match &mut self.0 {
            Route::Direct(file) => action(Target::File(file)),
            Route::Buffered { spools, index, .. } => spools.0.with(|table| {
                let backlog = table.backlogs[*index].as_mut();
                action(Target::Backlog(backlog.expect("a spool's backlog lasts as long as it")))
            }),
        }
    }
}

enum Target<'a> {
    File(&'a mut File),
    Backlog(&'a mut Backlog),
}

impl Drop for Spool {
    fn drop(&mut self) {
        let Route::Buffered { spools, index, .. } = &self.0 else { return };
        spools.0.with(|table| {
            if let Some(mut backlog) = table.backlogs[*index].take() {
                backlog.settle();
                table.lost = table.lost.take().or(failure(&mut backlog));
            }
        });
    }
}
