//! The table of open files.

use super::disk::Name;
use super::errors::{BAD_FILE_MODE, BAD_FILE_NUMBER, FILE_ALREADY_OPEN};
use super::records::Records;
use super::sequential::{Reader, Writer};
use crate::{Error, Part, Runtime, routines};
use alloc::sync::Arc;

routines! {
    /// OPEN.
    pub OPEN = open(mode: &[u8], number: u8, name: &[u8]) -> () { takes_input: true };
    /// CLOSE of one file, which need not be open.
    pub CLOSE = close(number: u8) -> ();
    /// CLOSE of all files.
    pub CLOSE_ALL = close_all() -> ();
    /// LOC: the next record of a random file, or how many sectors of another have been passed.
    pub LOC = location(number: u8) -> u16;
}

/// How many bytes a sector holds, and so a record.
pub(super) const SECTOR: usize = 128;
const HIGHEST_NUMBER: usize = 15;

#[derive(Default)]
struct Files([Slot; HIGHEST_NUMBER + 1]);

impl Part for Files {}

/// What goes with a file's number.
pub(super) struct Slot {
    pub open: Option<(Name, Access)>,
    /// The record that FIELD divides. Its variables still see it after CLOSE.
    pub record: [u8; SECTOR],
}

pub(super) enum Access {
    Input(Reader),
    Output(Writer),
    Random(Records),
}

impl Default for Slot {
    fn default() -> Self {
        Self { open: None, record: [0; SECTOR] }
    }
}

impl Slot {
    pub fn reader(&mut self) -> Result<&mut Reader, Error> {
        match &mut self.open {
            Some((_, Access::Input(reader))) => Ok(reader),
            _ => Err(BAD_FILE_MODE),
        }
    }

    pub fn writer(&mut self) -> Result<&mut Writer, Error> {
        match &mut self.open {
            Some((_, Access::Output(writer))) => Ok(writer),
            _ => Err(BAD_FILE_MODE),
        }
    }
}

pub(super) fn slot(runtime: &mut Runtime, number: u8) -> Result<&mut Slot, Error> {
    runtime.parts.get::<Files>().0.get_mut(usize::from(number)).ok_or(BAD_FILE_NUMBER)
}

/// The original's error for a failure on an open file.
pub(super) fn failure(runtime: &mut Runtime, number: u8, error: crate::os::Error) -> Error {
    let name = slot(runtime, number).ok().and_then(|slot| Some(slot.open.as_ref()?.0.clone()));
    name.map_or(BAD_FILE_NUMBER, |name| name.failure(runtime, error))
}

pub(super) fn require_closed(runtime: &mut Runtime, name: &Name) -> Result<(), Error> {
    if open_names(runtime).any(|open| open == name) { Err(FILE_ALREADY_OPEN) } else { Ok(()) }
}

pub(super) fn note_renaming(runtime: &mut Runtime, old: &Name, new: &Name) {
    open_names(runtime).filter(|name| *name == old).for_each(|name| *name = new.clone());
}

fn open_names(runtime: &mut Runtime) -> impl Iterator<Item = &mut Name> {
    runtime.parts.get::<Files>().0.iter_mut().filter_map(|slot| Some(&mut slot.open.as_mut()?.0))
}

fn open(runtime: &mut Runtime, mode: &[u8], number: u8, name: &[u8]) -> Result<(), Error> {
    let mode = mode.first().filter(|mode| b"IOR".contains(mode)).ok_or(BAD_FILE_MODE)?;
    if number == 0 {
        return Err(BAD_FILE_NUMBER);
    }
    if slot(runtime, number)?.open.is_some() {
        return Err(FILE_ALREADY_OPEN);
    }
    let name = Name::new(name)?;
    runtime.console.spools.settle();
    let spools = Arc::clone(&runtime.console.spools);
    let access = match mode {
        b'I' => Access::Input(name.with_path(runtime, Reader::open)?),
        b'R' => Access::Random(name.with_path(runtime, |path| Records::open(&spools, path))?),
        _ => {
            require_closed(runtime, &name)?;
            Access::Output(Writer::new(name.create(runtime)?))
        }
    };
    *slot(runtime, number)? = Slot { open: Some((name, access)), ..Slot::default() };
    Ok(())
}

fn close(runtime: &mut Runtime, number: u8) -> Result<(), Error> {
    let Some((name, mut access)) = slot(runtime, number)?.open.take() else { return Ok(()) };
    let flushed = match &mut access {
        Access::Input(_) => Ok(()),
        Access::Output(Writer { file, .. }) | Access::Random(Records { file, .. }) => file.flush(),
    };
    flushed.map_err(|error| name.failure(runtime, error))
}

/// A failure leaves none of the others open.
fn close_all(runtime: &mut Runtime) -> Result<(), Error> {
    (0..=HIGHEST_NUMBER as u8).map(|number| close(runtime, number)).fold(Ok(()), Result::and)
}

fn location(runtime: &mut Runtime, number: u8) -> Result<u16, Error> {
    Ok(match &slot(runtime, number)?.open.as_ref().ok_or(BAD_FILE_NUMBER)?.1 {
        Access::Input(reader) => reader.at.div_ceil(SECTOR).max(1) as u16,
        Access::Output(writer) => (writer.length.saturating_sub(1) / SECTOR) as u16,
        Access::Random(records) => records.next,
    })
}
