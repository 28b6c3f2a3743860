//! The one buffer in which MicroWorld BASIC builds every string.
//!
//! It is emptied only when a formula begins. Each string in the formula is added at its end, and
//! each string function works on all of it: `"X"+LEFT$("ABC",2)` is `XA`.

use super::channels;
use crate::{Error, Part, Runtime, Stop, Text, routines};
use alloc::format;
use basicc_numbers::decimal::Decimal;

/// The length of the longest string.
pub const LONGEST_STRING: usize = 160;

routines! {
    /// Empties the buffer.
    pub CLEAR = clear() -> ();
    /// Adds a string.
    pub APPEND = append(text: &[u8]) -> ();
    /// What the buffer holds.
    pub CONTENTS = contents() -> Text;
    /// Leaves what [`CODE`] can later find of a string that a formula began with.
    pub LEAVE = leave_first(text: &[u8]) -> ();
    /// CHR$.
    pub CHARACTER = character(code: Decimal) -> ();
    /// STR$.
    pub SPELL = spell(number: Decimal) -> ();
    /// TAB: the blanks that would reach a column.
    pub TAB = tab(column: Decimal) -> ();
    /// LEFT$, and the last argument of MID$.
    pub KEEP_FIRST = keep_first(count: Decimal) -> ();
    /// RIGHT$.
    pub KEEP_LAST = keep_last(count: Decimal) -> ();
    /// The middle argument of MID$.
    pub KEEP_FROM = keep_from(start: Decimal) -> ();
    /// LEN.
    pub LENGTH = length() -> Decimal;
    /// ASC. Of an empty string it gives whatever was last first in the buffer.
    pub CODE = code() -> Decimal;
}

pub(super) struct Buffer {
    bytes: [u8; LONGEST_STRING],
    length: usize,
}

impl Part for Buffer {}

impl Default for Buffer {
    fn default() -> Self {
        Self { bytes: [0; LONGEST_STRING], length: 0 }
    }
}

impl Buffer {
    pub(super) fn text(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    fn drop_first(&mut self, count: usize) {
        let count = count.min(self.length);
        self.bytes.copy_within(count..self.length, 0);
        self.length -= count;
    }
}

/// Makes `text` all that the buffer holds.
pub(super) fn replace(runtime: &mut Runtime, text: &[u8]) -> Result<(), Stop> {
    clear(runtime);
    append(runtime, text)
}

pub(super) fn clear(runtime: &mut Runtime) {
    runtime.parts.get::<Buffer>().length = 0;
}

pub(super) fn append(runtime: &mut Runtime, text: &[u8]) -> Result<(), Stop> {
    let buffer = runtime.parts.get::<Buffer>();
    let room = buffer.bytes[buffer.length..].get_mut(..text.len());
    room.ok_or(Error::STRING_TOO_LONG)?.copy_from_slice(text);
    buffer.length += text.len();
    Ok(())
}

pub(super) fn contents(runtime: &mut Runtime) -> Result<Text, Error> {
    Text::copy_of(runtime.parts.get::<Buffer>().text())
}

fn leave_first(runtime: &mut Runtime, text: &[u8]) {
    if let Some(&first) = text.first() {
        runtime.parts.get::<Buffer>().bytes[0] = first;
    }
}

/// Counts, codes and columns are taken modulo 256.
fn low_byte(number: Decimal) -> Result<u8, Stop> {
    Ok(number.to_integer()? as u8)
}

fn character(runtime: &mut Runtime, code: Decimal) -> Result<(), Stop> {
    append(runtime, &[low_byte(code)?])
}

fn spell(runtime: &mut Runtime, number: Decimal) -> Result<(), Stop> {
    replace(runtime, format!("{number}").as_bytes())
}

fn tab(runtime: &mut Runtime, column: Decimal) -> Result<(), Stop> {
    let blanks = low_byte(column)?.wrapping_sub(channels::column(runtime)) as i8;
    replace(runtime, &[b' '; LONGEST_STRING][..blanks.max(0) as usize])
}

fn keep_first(runtime: &mut Runtime, count: Decimal) -> Result<(), Stop> {
    let buffer = runtime.parts.get::<Buffer>();
    buffer.length = buffer.length.min(low_byte(count)?.into());
    Ok(())
}

fn keep_last(runtime: &mut Runtime, count: Decimal) -> Result<(), Stop> {
    let buffer = runtime.parts.get::<Buffer>();
    let surplus = (buffer.length as u8).wrapping_sub(low_byte(count)?) as i8;
    buffer.drop_first(surplus.max(0) as usize);
    Ok(())
}

fn keep_from(runtime: &mut Runtime, start: Decimal) -> Result<(), Stop> {
    let buffer = runtime.parts.get::<Buffer>();
    match low_byte(start)?.checked_sub(1) {
        Some(skipped) => buffer.drop_first(skipped.into()),
        // The original copies the null before the buffer all the way along it.
        None => {
            *buffer = Buffer { length: LONGEST_STRING.min(buffer.length + 1), ..Buffer::default() };
        }
    }
    Ok(())
}

fn length(runtime: &mut Runtime) -> Decimal {
    Decimal::from_integer(runtime.parts.get::<Buffer>().length as u16)
}

fn code(runtime: &mut Runtime) -> Decimal {
    Decimal::from_integer(runtime.parts.get::<Buffer>().bytes[0].into())
}
