//! Random files: records of 128 bytes, one after another, and the fields that divide them.
//!
//! In the original, FIELD points a variable into the file's record. Here it assigns the variable a
//! *reference*, a string that stands for that pointer, and every read of the variable goes through
//! [`FOLLOW`]. So, as in the original, any other assignment ends the connection.

use super::errors::{
    BAD_FILE_MODE, BAD_FILE_NUMBER, BAD_RECORD_NUMBER, FIELD_OVERFLOW, NOT_A_FIELD,
};
use super::files::{self, Access, SECTOR, slot};
use crate::console::{Spool, Spools};
use crate::os::{self, File, Mode};
use crate::{Error, Part, Runtime, Text, routines};
use alloc::sync::Arc;

routines! {
    /// Starts a FIELD statement.
    pub BEGIN_FIELDS = begin_fields(number: u8) -> ();
    /// The reference to the statement's next field.
    pub FIELD = next_field(length: u8) -> Text;
    /// What a variable holding this string reads as.
    pub FOLLOW = follow_field(held: &[u8]) -> Text;
    /// LSET or RSET of a variable holding this string.
    pub SET = set_field(held: &[u8], value: &[u8], is_right: bool) -> ();
    /// GET of a record, or of the next if `record` is negative.
    pub GET = get_record(number: u8, record: i16) -> ();
    /// PUT of a record, or of the next if `record` is negative.
    pub PUT = put_record(number: u8, record: i16) -> ();
    /// LOF: the last record for which the original would have set room aside.
    pub LOF = allotted_records(number: u8) -> u16;
}

const LAST_RECORD: u16 = 2037;
/// What a reference starts with: enough arbitrary bytes that no string does so by chance.
const MARK: &[u8] = b"\0\xF1\xE1\xD0\x8B\x07\x9C\x5A\xC3\x1E\xB6\xFF";

pub(super) struct Records {
    pub file: Spool,
    /// Whether the guard has let it be written. Any file can be read.
    is_cleared: bool,
    pub next: u16,
}

impl Records {
    pub fn open(spools: &Arc<Spools>, path: &[u8]) -> Result<Self, os::Error> {
        let file = match File::open(path, Mode::Update) {
            Err(os::Error::NOT_FOUND) => File::open(path, Mode::CreateNew),
            opened => opened,
        };
        Ok(Self { file: spools.add(file?, path, false), next: 1, is_cleared: false })
    }
}

/// The FIELD statement in progress.
#[derive(Default)]
struct Layout {
    number: u8,
    used: u8,
}

impl Part for Layout {}

fn begin_fields(runtime: &mut Runtime, number: u8) -> Result<(), Error> {
    open_records(runtime, number)?;
    *runtime.parts.get() = Layout { number, used: 0 };
    Ok(())
}

fn next_field(runtime: &mut Runtime, length: u8) -> Result<Text, Error> {
    let layout = runtime.parts.get::<Layout>();
    let start = layout.used;
    let end = start.checked_add(length).filter(|&end| usize::from(end) <= SECTOR);
    layout.used = end.ok_or(FIELD_OVERFLOW)?;
    Text::copy_of(&[MARK, &[layout.number, start, layout.used]].concat())
}

fn follow_field(runtime: &mut Runtime, held: &[u8]) -> Result<Text, Error> {
    Text::copy_of(field(runtime, held).map_or(held, |field| field))
}

fn set_field(
    runtime: &mut Runtime,
    held: &[u8],
    value: &[u8],
    is_right: bool,
) -> Result<(), Error> {
    let Some(field) = field(runtime, held) else {
        return if held.is_empty() { Ok(()) } else { Err(NOT_A_FIELD) };
    };
    let length = value.len().min(field.len());
    let start = if is_right { field.len() - length } else { 0 };
    field.fill(b' ');
    field[start..start + length].copy_from_slice(&value[..length]);
    Ok(())
}

fn field<'a>(runtime: &'a mut Runtime, held: &[u8]) -> Option<&'a mut [u8]> {
    let &[number, start, end] = held.strip_prefix(MARK)? else { return None };
    slot(runtime, number).ok()?.record.get_mut(start.into()..end.into())
}

fn get_record(runtime: &mut Runtime, number: u8, record: i16) -> Result<(), Error> {
    transfer(runtime, number, record, |file, offset, bytes| {
        bytes.fill(0);
        file.read_at(offset, bytes).map(drop)
    })
}

fn put_record(runtime: &mut Runtime, number: u8, record: i16) -> Result<(), Error> {
    if let Some((name, Access::Random(Records { is_cleared: false, .. }))) =
        &slot(runtime, number)?.open
    {
        name.clone().require_writable(runtime)?;
        open_records(runtime, number)?.is_cleared = true;
    }
    transfer(runtime, number, record, |file, offset, bytes| file.write_at(offset, bytes))
}

fn transfer(
    runtime: &mut Runtime,
    number: u8,
    record: i16,
    action: fn(&mut Spool, u64, &mut [u8]) -> Result<(), os::Error>,
) -> Result<(), Error> {
    let slot = slot(runtime, number)?;
    let Some((_, Access::Random(records))) = &mut slot.open else { return Err(BAD_FILE_MODE) };
    records.next = u16::try_from(record).unwrap_or(records.next);
    if !(1..=LAST_RECORD).contains(&records.next) {
        return Err(BAD_RECORD_NUMBER);
    }
    let offset = u64::from(records.next - 1) * SECTOR as u64;
    records.next += 1;
    let outcome = action(&mut records.file, offset, &mut slot.record);
    outcome.map_err(|error| files::failure(runtime, number, error))
}

/// The original allots eight sectors at a time. Two hold the index, and one is kept in hand.
fn allotted_records(runtime: &mut Runtime, number: u8) -> Result<u16, Error> {
    let length = open_records(runtime, number)?.file.length();
    let length = length.map_err(|error| files::failure(runtime, number, error))?;
    let count = length.div_ceil(SECTOR as u64).min(LAST_RECORD.into()) as u16;
    Ok((count + 3).next_multiple_of(8) - 3)
}

fn open_records(runtime: &mut Runtime, number: u8) -> Result<&mut Records, Error> {
    match &mut slot(runtime, number)?.open {
        Some((_, Access::Random(records))) => Ok(records),
        Some(_) => Err(BAD_FILE_MODE),
        None => Err(BAD_FILE_NUMBER),
    }
}
