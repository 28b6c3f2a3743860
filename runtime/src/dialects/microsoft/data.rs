//! READ and RESTORE. Items are read from the listing, since only READ says what type each has.

use super::items::{self, Item, Rest};
use crate::{Error, Image, Part, Runtime, Text, routines};
use basicc_numbers::mbf::{Single, Version};
use core::ops::Range;

/// The name of the resource that locates each DATA statement's list: its start and end in the
/// listing, as little-endian 32-bit numbers.
pub const RESOURCE: &str = "data";

routines! {
    /// Reads the next item as a number.
    pub NUMBER = read_number() -> Single;
    /// Like [`NUMBER`], for a program whose every list [`is_whole`].
    pub WHOLE_NUMBER = read_whole_number() -> i16;
    /// Reads the next item as a string.
    pub TEXT = read_text() -> Text;
    /// Starts a READ, and gives back the items of one that never came to its [`END_READ`].
    pub BEGIN_READ = begin_read() -> ();
    /// Ends a READ, whose items are now taken for good.
    pub END_READ = end_read() -> ();
    /// Goes back to the start of a DATA statement, counted from 0.
    pub RESTORE = restore(statement: i32) -> ();
}

/// Where the next item is.
#[derive(Clone, Copy, Default)]
struct Pointer {
    statement: usize,
    offset: usize,
}

impl Part for Pointer {}

/// Where the READ started that is in progress, or that has failed.
#[derive(Default)]
struct Unfinished(Option<Pointer>);

impl Part for Unfinished {}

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

/// Takes the next item with `reader`. A malformed one is a syntax error in the line that holds it.
pub(crate) fn take<T>(
    runtime: &mut Runtime,
    reader: impl FnOnce(&[u8]) -> Item<T>,
) -> Result<T, Error> {
    let pointer = runtime.parts.get::<Pointer>();
    let range = locate(&runtime.image, pointer.statement).ok_or(Error::OUT_OF_DATA)?;
    let list = runtime.image.listing.get(range.clone()).unwrap_or_default();
    let (value, rest) = items::take(list, pointer.offset, reader);
    let value = value?;
    match rest {
        Rest::Item(offset) => pointer.offset = offset,
        Rest::Nothing | Rest::Colon => {
            *pointer = Pointer { statement: pointer.statement + 1, offset: 0 };
        }
        Rest::Junk => {
            runtime.position = range.end.min(range.start + pointer.offset) as u32;
            runtime.remark = "READ wants a number or a quoted string, and this is neither".into();
            return Err(Error::SYNTAX);
        }
    }
    Ok(value)
}

fn locate(image: &Image, statement: usize) -> Option<Range<usize>> {
    let bounds: &[[u8; 4]; 2] =
        image.resource(RESOURCE).as_chunks().0.as_chunks().0.get(statement)?;
    let [start, end] = bounds.map(|bytes| u32::from_le_bytes(bytes) as usize);
    Some(start..end)
}

fn read_number(runtime: &mut Runtime) -> Result<Single, Error> {
    let version = runtime.dialect.version;
    take(runtime, |text| items::number(text, version))
}

fn read_whole_number(runtime: &mut Runtime) -> Result<i16, Error> {
    read_number(runtime).map(|number| number.to_f64() as i16)
}

fn read_text(runtime: &mut Runtime) -> Result<Text, Error> {
    take(runtime, items::string)
}

fn begin_read(runtime: &mut Runtime) {
    let pointer = *runtime.parts.get::<Pointer>();
    *runtime.parts.get() = *runtime.parts.get::<Unfinished>().0.get_or_insert(pointer);
}

fn end_read(runtime: &mut Runtime) {
    runtime.parts.get::<Unfinished>().0 = None;
}

fn restore(runtime: &mut Runtime, statement: i32) {
    end_read(runtime);
    *runtime.parts.get() = Pointer { statement: statement as usize, offset: 0 };
}
