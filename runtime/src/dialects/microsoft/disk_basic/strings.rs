//! String functions, and numbers as the strings of their bytes.

use crate::{Error, Runtime, Text, routines};
use alloc::format;
use basicc_numbers::mbf::{Double, Single};

routines! {
    /// INSTR: where `part` first stands in `text`, at or after `start`, counting from 1; or zero.
    pub INSTR = position_from(start: u8, text: &[u8], part: &[u8]) -> u8;
    /// STRING$.
    pub REPEAT = repeat(count: u8, code: u8) -> Text;
    /// HEX$.
    pub HEX = hexadecimal(number: u16) -> Text;
    /// OCT$.
    pub OCT = octal(number: u16) -> Text;
    /// MID$ as a target, for which a start past the end is an illegal argument.
    pub OVERWRITE = overwrite_within(text: &[u8], skipped: u8, count: u8, new: &[u8]) -> Text;
    /// MKI$.
    pub MKI = integer_to_bytes(number: i16) -> Text;
    /// MKS$.
    pub MKS = single_to_bytes(number: Single) -> Text;
    /// MKD$.
    pub MKD = double_to_bytes(number: Double) -> Text;
    /// CVI.
    pub CVI = bytes_to_integer(bytes: &[u8]) -> i16;
    /// CVS.
    pub CVS = bytes_to_single(bytes: &[u8]) -> Single;
    /// CVD.
    pub CVD = bytes_to_double(bytes: &[u8]) -> Double;
}

fn position_from(_: &mut Runtime, start: u8, text: &[u8], part: &[u8]) -> u8 {
    let mut offsets = usize::from(start).saturating_sub(1)..text.len();
    offsets.find(|&offset| text[offset..].starts_with(part)).map_or(0, |offset| offset as u8 + 1)
}

fn repeat(_: &mut Runtime, count: u8, code: u8) -> Result<Text, Error> {
    Text::copy_of(&[code; Text::CAPACITY][..count.into()])
}

fn hexadecimal(_: &mut Runtime, number: u16) -> Result<Text, Error> {
    Text::copy_of(format!("{number:X}").as_bytes())
}

fn octal(_: &mut Runtime, number: u16) -> Result<Text, Error> {
    Text::copy_of(format!("{number:o}").as_bytes())
}

pub(super) fn overwrite_within(
    runtime: &mut Runtime,
    text: &[u8],
    skipped: u8,
    count: u8,
    new: &[u8],
) -> Result<Text, Error> {
    if count > 0 && usize::from(skipped) >= text.len() {
        return Err(Error::ILLEGAL_ARGUMENT);
    }
    crate::dialects::microsoft::functions::overwrite(runtime, text, skipped, count, new)
}

fn integer_to_bytes(_: &mut Runtime, number: i16) -> Result<Text, Error> {
    Text::copy_of(&number.to_le_bytes())
}

fn single_to_bytes(_: &mut Runtime, number: Single) -> Result<Text, Error> {
    Text::copy_of(&number.to_bytes())
}

fn double_to_bytes(_: &mut Runtime, number: Double) -> Result<Text, Error> {
    Text::copy_of(&number.to_bytes())
}

fn bytes_to_integer(_: &mut Runtime, bytes: &[u8]) -> Result<i16, Error> {
    first(bytes).map(i16::from_le_bytes)
}

fn bytes_to_single(_: &mut Runtime, bytes: &[u8]) -> Result<Single, Error> {
    first(bytes).map(Single::from_bytes)
}

fn bytes_to_double(_: &mut Runtime, bytes: &[u8]) -> Result<Double, Error> {
    first(bytes).map(Double::from_bytes)
}

fn first<const COUNT: usize>(bytes: &[u8]) -> Result<[u8; COUNT], Error> {
    bytes.first_chunk().copied().ok_or(Error::ILLEGAL_ARGUMENT)
}
