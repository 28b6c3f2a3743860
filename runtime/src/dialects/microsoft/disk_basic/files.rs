//! The table of open files.

use super::disk::Name;
use super::errors::{BAD_FILE_MODE, BAD_FILE_NUMBER, FILE_ALREADY_OPEN};
use super::records::{self, Records};
use super::sequential::{Reader, Writer};
use super::store::Store;
use crate::{Error, Part, Runtime, routines};
use alloc::vec::Vec;
use basicc_numbers::mbf::Version;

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
pub(crate) const SECTOR: usize = 128;
const HIGHEST_NUMBER: usize = 15;

#[derive(Default)]
struct Files([Slot; HIGHEST_NUMBER + 1]);

impl Part for Files {}

/// What goes with a file's number.
#[derive(Default)]
pub(crate) struct Slot {
    pub open: Option<(Name, Access)>,
    /// The record that FIELD divides. Its variables still see it after CLOSE.
    pub record: Vec<u8>,
}

pub(crate) enum Access {
    Input(Reader),
    Output(Writer),
    Random(Records),
}

impl Slot {
    pub fn reader(&mut self) -> Result<&mut Reader, Error> {
        match &mut self.open {
            Some((_, Access::Input(reader))) => Ok(reader),
            _ => Err(BAD_FILE_MODE),
        }
    }

    /// The column that PRINT# has come to.
    pub fn column(&self) -> Result<u8, Error> {
        match &self.open {
            Some((_, Access::Output(writer))) => Ok(writer.column),
            Some((_, Access::Random(records))) if records.is_flexible => Ok(records.column),
            _ => Err(BAD_FILE_MODE),
        }
    }
}

pub(crate) fn slot(runtime: &mut Runtime, number: u8) -> Result<&mut Slot, Error> {
    runtime.parts.get::<Files>().0.get_mut(usize::from(number)).ok_or(BAD_FILE_NUMBER)
}

/// The original's error for a failure on an open file.
pub(crate) fn failure(runtime: &mut Runtime, number: u8, error: crate::os::Error) -> Error {
    let name = slot(runtime, number).ok().and_then(|slot| Some(slot.open.as_ref()?.0.clone()));
    name.map_or(BAD_FILE_NUMBER, |name| name.failure(runtime, error))
}

pub(crate) fn require_closed(runtime: &mut Runtime, name: &Name) -> Result<(), Error> {
    if open_names(runtime).any(|open| open == name) { Err(FILE_ALREADY_OPEN) } else { Ok(()) }
}

pub(crate) fn note_renaming(runtime: &mut Runtime, old: &Name, new: &Name) {
    open_names(runtime).filter(|name| *name == old).for_each(|name| *name = new.clone());
}

/// Moves a random file from its disk image to the folder, under every number that has it open.
pub(super) fn move_to_folder(runtime: &mut Runtime, name: &Name) -> Result<(), Error> {
    name.take_off_image(runtime)?;
    for number in 0..=HIGHEST_NUMBER as u8 {
        let is_left = |slot: &Slot| match &slot.open {
            Some((open, Access::Random(Records { file: Store::Image(_), .. }))) => open == name,
            _ => false,
        };
        if is_left(slot(runtime, number)?) {
            records::open_records(runtime, number)?.file = name.open_store(runtime)?;
        }
    }
    Ok(())
}

fn open_names(runtime: &mut Runtime) -> impl Iterator<Item = &mut Name> {
    runtime.parts.get::<Files>().0.iter_mut().filter_map(|slot| Some(&mut slot.open.as_mut()?.0))
}

fn open(runtime: &mut Runtime, mode: &[u8], number: u8, name: &[u8]) -> Result<(), Error> {
    open_with(runtime, mode, number, |_| Name::new(name))?;
    slot(runtime, number)?.record.fill(0);
    Ok(())
}

/// OPEN of the file that `name` finds.
pub(crate) fn open_with(
    runtime: &mut Runtime,
    mode: &[u8],
    number: u8,
    name: impl FnOnce(&mut Runtime) -> Result<Name, Error>,
) -> Result<(), Error> {
    let is_later = runtime.dialect.version == Version::Basic80;
    let mode = mode.first().filter(|mode| b"IOR".contains(mode)).ok_or(BAD_FILE_MODE)?;
    if number == 0 {
        return Err(BAD_FILE_NUMBER);
    }
    if slot(runtime, number)?.open.is_some() {
        return Err(FILE_ALREADY_OPEN);
    }
    let name = name(runtime)?;
    runtime.console.spools.settle();
    let access = match mode {
        b'I' => Access::Input(match name.on_image(runtime)? {
            Some(bytes) => Reader::new(bytes),
            None => name.with_path(runtime, Reader::open)?,
        }),
        b'R' => Access::Random(Records::new(name.open_store(runtime)?, is_later)),
        _ => {
            if !is_later {
                require_closed(runtime, &name)?;
            }
            Access::Output(Writer::new(name.create(runtime)?))
        }
    };
    let slot = slot(runtime, number)?;
    slot.open = Some((name, access));
    slot.record.resize(slot.record.len().max(SECTOR), 0);
    Ok(())
}

fn close(runtime: &mut Runtime, number: u8) -> Result<(), Error> {
    let Some((name, mut access)) = slot(runtime, number)?.open.take() else { return Ok(()) };
    let flushed = match &mut access {
        Access::Input(_) => Ok(()),
        Access::Output(Writer { file, .. }) => file.flush(),
        Access::Random(Records { file, .. }) => file.flush(),
    };
    flushed.map_err(|error| name.failure(runtime, error))
}

/// A failure leaves none of the others open.
pub(crate) fn close_all(runtime: &mut Runtime) -> Result<(), Error> {
    (0..=HIGHEST_NUMBER as u8).map(|number| close(runtime, number)).fold(Ok(()), Result::and)
}

pub(crate) fn location(runtime: &mut Runtime, number: u8) -> Result<u16, Error> {
    Ok(match &slot(runtime, number)?.open.as_ref().ok_or(BAD_FILE_NUMBER)?.1 {
        Access::Input(reader) => reader.at.div_ceil(SECTOR).max(1) as u16,
        Access::Output(writer) => (writer.length.saturating_sub(1) / SECTOR) as u16,
        Access::Random(records) => records.next,
    })
}
