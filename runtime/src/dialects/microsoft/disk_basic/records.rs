//! Random files: records of one length, one after another, and the fields that divide them.
//!
//! In the original, FIELD points a variable into the file's record. Here it assigns the variable a
//! *reference*, a string that stands for that pointer, and every read of the variable goes through
//! [`FOLLOW`]. So, as in the original, any other assignment ends the connection.

use super::errors::{
    BAD_FILE_MODE, BAD_FILE_NUMBER, BAD_RECORD_NUMBER, FIELD_OVERFLOW, NOT_A_FIELD,
};
use super::files::{self, Access, SECTOR, slot};
use super::store::Store;
use crate::os;
use crate::routine::Lent;
use crate::{Error, Part, Runtime, Text, routines};

routines! {
    /// Starts a FIELD statement.
    pub BEGIN_FIELDS = begin_fields(number: u8) -> ();
    /// The reference to the statement's next field.
    pub FIELD = next_field(length: u8) -> Text;
    /// A string that passes between programs as it is held, and so may be a reference.
    pub INHERIT = inherit_field(held: &[u8]) -> Text;
    /// What a variable holding this string reads as.
    pub FOLLOW = follow_field(held: &[u8]) -> Lent;
    /// LSET or RSET of a variable holding this string.
    pub SET = set_field(held: &[u8], value: &[u8], is_right: bool) -> ();
    /// BASIC-80's LSET or RSET, which also fills an ordinary string. Gives what the variable holds next.
    pub JUSTIFY = justify(held: &[u8], value: &[u8], is_right: bool) -> Text;
    /// BASIC-80's MID$ as a target, which also changes a field. Gives what the variable holds next.
    pub OVERWRITE = overwrite_field(held: &[u8], skipped: u8, count: u8, new: &[u8]) -> Text;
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

pub(crate) struct Records {
    pub file: Store,
    /// Whether the guard has let it be written. Any file can be read.
    is_cleared: bool,
    pub next: u16,
    /// How many bytes a record has.
    pub length: usize,
    /// Whether it is BASIC-80's, whose record PRINT# and INPUT# can go through.
    pub is_flexible: bool,
    /// How much of the record they have gone through.
    pub used: usize,
    /// The column that PRINT# has come to.
    pub column: u8,
    /// The sector that the last GET or PUT ended in.
    pub sector: Option<usize>,
    /// Whether that sector was found in the file, and has not been written since.
    pub has_sector: bool,
}

impl Records {
    pub fn new(file: Store, is_flexible: bool) -> Self {
        Self {
            file,
            next: 1,
            is_cleared: false,
            length: SECTOR,
            is_flexible,
            used: 0,
            column: 0,
            sector: None,
            has_sector: false,
        }
    }

    /// Goes to a record, or to the next if `record` is negative, and gives its offset in the file.
    fn go_to(&mut self, record: i16) -> Result<usize, Error> {
        let last = if self.is_flexible { u16::MAX - 1 } else { LAST_RECORD };
        self.next = u16::try_from(record).unwrap_or(self.next);
        if !(1..=last).contains(&self.next) {
            return Err(BAD_RECORD_NUMBER);
        }
        (self.next, self.used) = (self.next + 1, 0);
        Ok(usize::from(self.next - 2) * self.length)
    }

    fn last_sector(&self, offset: usize) -> usize {
        (offset + self.length).saturating_sub(1) / SECTOR
    }

    fn get(&mut self, offset: usize, record: &mut [u8]) -> Result<(), os::Error> {
        let (count, sector) = (self.file.read_at(offset as u64, record)?, self.last_sector(offset));
        record[count..].fill(0);
        if self.sector.replace(sector) != Some(sector) {
            self.has_sector =
                count == record.len() || self.file.read_at((sector * SECTOR) as u64, &mut [0])? > 0;
        }
        Ok(())
    }

    fn put(&mut self, offset: usize, record: &mut [u8]) -> Result<(), os::Error> {
        (self.sector, self.has_sector) = (Some(self.last_sector(offset)), false);
        self.file.write_at(offset as u64, record)
    }
}

/// The FIELD statement in progress.
#[derive(Default)]
struct Layout {
    number: u8,
    used: usize,
    length: usize,
}

impl Part for Layout {}

fn begin_fields(runtime: &mut Runtime, number: u8) -> Result<(), Error> {
    let length = open_records(runtime, number)?.length;
    *runtime.parts.get() = Layout { number, used: 0, length };
    Ok(())
}

fn next_field(runtime: &mut Runtime, length: u8) -> Result<Text, Error> {
    let layout = runtime.parts.get::<Layout>();
    let [low, high] = (layout.used as u16).to_le_bytes();
    layout.used += usize::from(length);
    if layout.used > layout.length {
        return Err(FIELD_OVERFLOW);
    }
    Text::copy_of(&[MARK, &[layout.number, low, high, length]].concat())
}

/// Whether a variable that holds this string is a field.
pub(crate) fn is_reference(held: &[u8]) -> bool {
    held.starts_with(MARK)
}

fn inherit_field(_: &mut Runtime, held: &[u8]) -> Result<Text, Error> {
    Text::copy_of(held)
}

fn follow_field(runtime: &mut Runtime, held: &[u8]) -> Result<Lent, Error> {
    // SAFETY: the bytes are the argument's or the runtime's.
    unsafe { Lent::of(field(runtime, held).map_or(held, |field| field)) }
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
    fill(field, value, is_right);
    Ok(())
}

fn justify(
    runtime: &mut Runtime,
    held: &[u8],
    value: &[u8],
    is_right: bool,
) -> Result<Text, Error> {
    let mut text = Text::copy_of(held)?;
    fill(field(runtime, held).unwrap_or(&mut text), value, is_right);
    Ok(text)
}

fn overwrite_field(
    runtime: &mut Runtime,
    held: &[u8],
    skipped: u8,
    count: u8,
    new: &[u8],
) -> Result<Text, Error> {
    let old = Text::copy_of(field(runtime, held).map_or(held, |field| field))?;
    let changed = super::strings::overwrite_within(runtime, &old, skipped, count, new)?;
    justify(runtime, held, &changed, false)
}

fn fill(field: &mut [u8], value: &[u8], is_right: bool) {
    let length = value.len().min(field.len());
    let start = if is_right { field.len() - length } else { 0 };
    field.fill(b' ');
    field[start..start + length].copy_from_slice(&value[..length]);
}

fn field<'a>(runtime: &'a mut Runtime, held: &[u8]) -> Option<&'a mut [u8]> {
    let &[number, low, high, length] = held.strip_prefix(MARK)? else { return None };
    slot(runtime, number)
        .ok()?
        .record
        .get_mut(u16::from_le_bytes([low, high]).into()..)?
        .get_mut(..length.into())
}

fn get_record(runtime: &mut Runtime, number: u8, record: i16) -> Result<(), Error> {
    transfer(runtime, number, record, Records::get)
}

fn put_record(runtime: &mut Runtime, number: u8, record: i16) -> Result<(), Error> {
    if let Some((name, Access::Random(Records { is_cleared: false, .. }))) =
        &slot(runtime, number)?.open
    {
        let name = name.clone();
        name.require_writable(runtime)?;
        files::move_to_folder(runtime, &name)?;
        open_records(runtime, number)?.is_cleared = true;
    }
    transfer(runtime, number, record, Records::put)
}

fn transfer(
    runtime: &mut Runtime,
    number: u8,
    record: i16,
    action: fn(&mut Records, usize, &mut [u8]) -> Result<(), os::Error>,
) -> Result<(), Error> {
    let slot = slot(runtime, number)?;
    let Some((_, Access::Random(records))) = &mut slot.open else { return Err(BAD_FILE_MODE) };
    let (offset, length) = (records.go_to(record)?, records.length);
    let outcome = action(records, offset, &mut slot.record[..length]);
    outcome.map_err(|error| files::failure(runtime, number, error))
}

/// The original allots eight sectors at a time. Two hold the index, and one is kept in hand.
fn allotted_records(runtime: &mut Runtime, number: u8) -> Result<u16, Error> {
    let length = open_records(runtime, number)?.file.length();
    let length = length.map_err(|error| files::failure(runtime, number, error))?;
    let count = length.div_ceil(SECTOR as u64).min(LAST_RECORD.into()) as u16;
    Ok((count + 3).next_multiple_of(8) - 3)
}

pub(super) fn open_records(runtime: &mut Runtime, number: u8) -> Result<&mut Records, Error> {
    match &mut slot(runtime, number)?.open {
        Some((_, Access::Random(records))) => Ok(records),
        Some(_) => Err(BAD_FILE_MODE),
        None => Err(BAD_FILE_NUMBER),
    }
}
