//! READ and RESTORE. Items are read from the listing, since only READ says what type each has.

mod pointer;

use super::items::{self, Item, Rest};
use crate::routine::Lent;
use crate::{Error, Image, Runtime, Text, routines};
use basicc_numbers::mbf::{Double, Single, Version};
use pointer::{Pointer, begin_read, end_read, restore};

/// The name of the resource that locates each DATA statement's list: its start and end in the
/// listing, as little-endian 32-bit numbers.
pub const RESOURCE: &str = "data";

routines! {
    /// Reads the next item as a number.
    pub NUMBER = read_number() -> Single;
    /// Like [`NUMBER`], for a program whose every list [`is_whole`].
    pub WHOLE_NUMBER = read_whole_number() -> i16;
    /// Reads the next item as a string.
    pub TEXT = read_text() -> Lent;
    /// Starts a READ, and gives back the items of one that never came to its [`END_READ`].
    pub BEGIN_READ = begin_read() -> ();
    /// Ends a READ, whose items are now taken for good.
    pub END_READ = end_read() -> ();
    /// Goes back to the start of a DATA statement, counted from 0.
    pub RESTORE = restore(statement: i32) -> ();
}

/// Whether all the items of `list` that can be read as numbers are 16-bit integers.
pub fn is_whole(list: &[u8], version: Version) -> bool {
    list.split(|&byte| byte == b',').all(|item| {
        match items::take(item, 0, |text| items::number(text, version)) {
            (Ok(number), Rest::Nothing | Rest::Colon) => {
                number.to_i16().map(Single::from_i16) == Some(number)
            }
            _ => true,
        }
    })
}

/// The number that READ would make of a list which holds nothing else.
pub fn sole_number(list: &[u8], version: Version) -> Option<Single> {
    let (number, rest) = items::take(list, 0, |text| items::number(text, version));
    number.ok().filter(|_| rest == Rest::Nothing)
}

/// Takes the next item with `reader`. A malformed one is a syntax error in the line that holds it.
#[inline]
fn take<T>(runtime: &mut Runtime, reader: impl FnOnce(&[u8]) -> Item<T>) -> Result<T, Error> {
    let Pointer { statement, offset } = pointer::next(runtime).ok_or(Error::OUT_OF_DATA)?;
    let (start, list) = list(&runtime.image, statement).ok_or(Error::OUT_OF_DATA)?;
    let (value, rest) = items::take(list, offset, reader);
    let value = value?;
    let next = match rest {
        Rest::Item(offset) => Pointer { statement, offset },
        Rest::Nothing | Rest::Colon => Pointer { statement: statement + 1, offset: 0 },
        Rest::Junk => {
            runtime.position = (start + offset.min(list.len())) as u32;
            runtime.remark = "READ wants a number or a quoted string, and this is neither".into();
            return Err(Error::SYNTAX);
        }
    };
    pointer::advance(runtime, next);
    Ok(value)
}

/// Like [`take`], for a double.
pub(crate) fn take_double(
    runtime: &mut Runtime,
    reader: impl FnOnce(&[u8]) -> Item<Double>,
) -> Result<Double, Error> {
    take(runtime, reader).inspect(|number| pointer::remember(runtime, 2, number.to_bits() as i64))
}

/// Like [`take`], for a string. If it `trims`, one without quotes loses the blanks after it.
#[inline]
pub(crate) fn take_text(runtime: &mut Runtime, trims: bool) -> Result<&[u8], Error> {
    let listing = runtime.image.listing.as_ptr().addr();
    let place = take(runtime, |text| {
        let (mut characters, length) = items::extent(text);
        while trims && characters.start == 0 && text[characters.clone()].ends_with(b" ") {
            characters.end -= 1;
        }
        let start = text[characters.start..].as_ptr().addr().wrapping_sub(listing);
        let fits = characters.len() <= Text::CAPACITY;
        (fits.then_some((start, characters.len())).ok_or(Error::STRING_TOO_LONG), length)
    });
    let (start, length) = place?;
    Ok(runtime.image.listing.get(start..start + length).unwrap_or_default())
}

/// Where a DATA statement's list starts in the listing, and the list.
fn list(image: &Image, statement: usize) -> Option<(usize, &[u8])> {
    let bounds: &[[u8; 4]; 2] =
        image.resource(RESOURCE).as_chunks().0.as_chunks().0.get(statement)?;
    let [start, end] = bounds.map(|bytes| u32::from_le_bytes(bytes) as usize);
    Some((start, image.listing.get(start..end).unwrap_or_default()))
}

fn read_number(runtime: &mut Runtime) -> Result<Single, Error> {
    let version = runtime.dialect.version;
    let number = take(runtime, |text| items::number(text, version))?;
    pointer::remember(runtime, 1, number.to_f64().to_bits() as i64);
    Ok(number)
}

fn read_whole_number(runtime: &mut Runtime) -> Result<i16, Error> {
    let number = read_number(runtime)?.to_f64() as i16;
    pointer::remember(runtime, 0, number.into());
    Ok(number)
}

fn read_text(runtime: &mut Runtime) -> Result<Lent, Error> {
    let characters = take_text(runtime, false)?;
    // SAFETY: the bytes are the listing's.
    unsafe { Lent::of(characters) }
}
