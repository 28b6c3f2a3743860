//! OPEN, and the functions that tell where a file stands, in CP/M's sectors and extents.

use super::disk;
use crate::dialects::microsoft::disk_basic::errors::{BAD_FILE_NUMBER, INPUT_PAST_END};
use crate::dialects::microsoft::disk_basic::files::{self, Access, SECTOR, Slot, slot};
use crate::dialects::microsoft::disk_basic::sequential::{self, Writer};
use crate::{Error, Runtime, Text, routines};
use alloc::vec::Vec;

routines! {
    /// OPEN. Only a random file has a use for the length of a record.
    pub OPEN = open_file(mode: &[u8], number: u8, name: &[u8], length: u16) -> () { takes_input: true };
    /// EOF. For a random file, whether the last sector asked for was missing, or was written.
    pub EOF = is_file_at_end(number: u8) -> bool;
    /// LOC: the last record of a random file, or how many sectors of another have been passed.
    pub LOC = file_location(number: u8) -> i16;
    /// LOF: how many sectors there are in the extent that was last used.
    pub LOF = sectors_in_extent(number: u8) -> u8;
    /// INPUT$ of a file.
    pub BYTES = file_bytes(count: u8, number: u8) -> Text;
}

/// How many sectors an extent has room for.
const EXTENT: usize = 128;
/// What ends a text file, short of the end of its last sector.
const CONTROL_Z: u8 = 0x1A;

fn open_file(
    runtime: &mut Runtime,
    mode: &[u8],
    number: u8,
    name: &[u8],
    length: u16,
) -> Result<(), Error> {
    files::open_with(runtime, &mode.to_ascii_uppercase(), number, |runtime| {
        disk::find(runtime, name)
    })?;
    let slot = slot(runtime, number)?;
    match &mut slot.open {
        Some((_, Access::Input(reader))) => reader.end_at(CONTROL_Z),
        Some((_, Access::Random(records))) => {
            records.length = length.into();
            slot.record.resize(records.length.max(slot.record.len()), 0);
        }
        _ => {}
    }
    Ok(())
}

/// Each open file, as [`reopen`] takes it: its number, mode and column, the lengths of a record and
/// of its name, its position, its name, and the record.
pub(super) fn describe_all(runtime: &mut Runtime) -> Vec<Vec<u8>> {
    let describe = |number| {
        let Slot { open, record } = slot(runtime, number).ok()?;
        let (name, access) = open.as_ref()?;
        let (mode, column, length, position) = match access {
            Access::Input(reader) => (b'I', 0, 0, reader.at),
            Access::Output(writer) => (b'O', writer.column, 0, writer.length),
            Access::Random(records) => (b'R', records.column, records.length, records.next.into()),
        };
        let ([low, high], name) = ((length as u16).to_le_bytes(), name.spelling());
        let header = [number, mode, column, low, high, name.len() as u8];
        Some([&header[..], &(position as u32).to_le_bytes(), &name, record].concat())
    };
    (1..=u8::MAX).filter_map(describe).collect()
}

/// Opens a file as it was when another program had it.
pub(super) fn reopen(runtime: &mut Runtime, description: &[u8]) -> Result<(), Error> {
    let (&[number, mode, column, low, high, count, position @ ..], rest) =
        description.split_first_chunk::<10>().ok_or(BAD_FILE_NUMBER)?;
    let (name, record) = rest.split_at_checked(count.into()).ok_or(BAD_FILE_NUMBER)?;
    let position = u32::from_le_bytes(position) as usize;
    if mode == b'O' {
        let name = disk::find(runtime, name)?;
        let writer = Writer { file: name.extend(runtime)?, column, length: position };
        slot(runtime, number)?.open = Some((name, Access::Output(writer)));
        return Ok(());
    }
    open_file(runtime, &[mode], number, name, u16::from_le_bytes([low, high]))?;
    slot(runtime, number)?.record.iter_mut().zip(record).for_each(|(byte, kept)| *byte = *kept);
    match access(runtime, number)? {
        Access::Input(reader) => reader.at = position.min(reader.bytes.len()),
        Access::Random(records) => {
            (records.next, records.column) = ((position as u16).max(1), column)
        }
        Access::Output(_) => {}
    }
    Ok(())
}

fn access(runtime: &mut Runtime, number: u8) -> Result<&mut Access, Error> {
    Ok(&mut slot(runtime, number)?.open.as_mut().ok_or(BAD_FILE_NUMBER)?.1)
}

fn is_file_at_end(runtime: &mut Runtime, number: u8) -> Result<bool, Error> {
    match access(runtime, number)? {
        Access::Random(records) => Ok(!records.has_sector),
        _ => sequential::is_at_end(runtime, number),
    }
}

fn file_location(runtime: &mut Runtime, number: u8) -> Result<i16, Error> {
    let is_random = matches!(access(runtime, number)?, Access::Random(_));
    Ok(files::location(runtime, number)?.saturating_sub(is_random.into()).cast_signed())
}

fn sectors_in_extent(runtime: &mut Runtime, number: u8) -> Result<u8, Error> {
    let (length, sector) = match access(runtime, number)? {
        Access::Input(reader) => (Ok(reader.length), reader.at.saturating_sub(1) / SECTOR),
        Access::Output(writer) => {
            let written = writer.length.saturating_sub(1) / SECTOR;
            (Ok(written * SECTOR), written.saturating_sub(1))
        }
        Access::Random(records) => {
            (records.file.length().map(|length| length as usize), records.sector.unwrap_or(0))
        }
    };
    let sectors = length.map_err(|error| files::failure(runtime, number, error))?.div_ceil(SECTOR);
    Ok(sectors.saturating_sub(sector / EXTENT * EXTENT).min(EXTENT) as u8)
}

fn file_bytes(runtime: &mut Runtime, count: u8, number: u8) -> Result<Text, Error> {
    sequential::read(runtime, number, |reader| {
        let start = reader.at;
        reader.at = reader.bytes.len().min(start + usize::from(count));
        let bytes = &reader.bytes[start..reader.at];
        if bytes.len() == count.into() { Text::copy_of(bytes) } else { Err(INPUT_PAST_END) }
    })
}
