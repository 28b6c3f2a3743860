//! What compiled code calls for the operations of the IR that it does not do in line.
//!
//! Unlike routines, these take raw addresses and mean nothing to the interpreter. They all trust
//! their caller: `frame` is that of the running program, a room is valid for a [`Text`], and a view
//! is of bytes that are still there.

use super::frame::Storage;
use super::{Frame, View};
use crate::console::Closed;
use crate::{Error, Stop, Text, limits};
use core::ptr::copy;

/// A function whose parameters, and result if any, are each 64 bits of integer or address.
pub struct Helper {
    /// The symbol that an object file imports.
    pub symbol: &'static str,
    /// How many parameters it has.
    pub parameters: usize,
    /// Whether it has a result.
    pub returns: bool,
    /// Where the JIT finds it.
    pub address: fn() -> *const u8,
}

macro_rules! helpers {
    ($(
        $(#[$doc:meta])*
        pub $name:ident = $function:ident($($argument:ident: $ty:ty),*) $(-> $result:ty)?;
    )*) => {
        /// Every helper.
        pub static ALL: &[&Helper] = &[$(&$name),*];
        $(
        $(#[$doc])*
        pub static $name: Helper = {
            #[unsafe(export_name = concat!("basicc_", stringify!($function)))]
            unsafe extern "C" fn native($($argument: $ty),*) $(-> $result)? {
                // SAFETY: compiled code keeps the promises at the head of this file.
                unsafe { $function($($argument),*) }
            }
            Helper {
                symbol: concat!("basicc_", stringify!($function)),
                parameters: [$(stringify!($argument)),*].len(),
                returns: !stringify!($($result)?).is_empty(),
                address: || native as *const u8,
            }
        };
    )*};
}

helpers! {
    /// Stops the program for a reason that [`stop_code`] has encoded. Never returns.
    pub STOP = stop(frame: *mut Frame, code: u64);
    /// Gives an array zeroed storage of `size` bytes, which counts for `weight` elements.
    pub ALLOCATE = allocate(frame: *mut Frame, array: usize, size: usize, weight: usize) -> *mut u8;
    /// Frees an array's storage.
    pub RELEASE = release(frame: *mut Frame, array: usize);
    /// Frees every array's storage, and zeroes `size` bytes of variables.
    pub CLEAR = clear(frame: *mut Frame, size: usize);
    /// Copies a text, which may be part of what the room holds, into the room.
    pub WRITE_TEXT = write_text(room: *mut Text, text: View) -> View;
    /// Joins two texts, which may be parts of what the room holds, into the room.
    pub JOIN = join(frame: *mut Frame, room: *mut Text, left: View, right: View) -> View;
    /// A number with the sign of `left` minus `right`.
    pub COMPARE_TEXT = compare_text(left: View, right: View) -> i64;
}

/// The reasons to stop, other than errors, in the order of their codes.
const STOPS: [Stop; 7] = [
    Stop::End,
    Stop::Break,
    Stop::Failed,
    Stop::Chain,
    Stop::Closed(Closed::EndOfInput),
    Stop::Closed(Closed::Output),
    Stop::Closed(Closed::Interrupted),
];
const REASON_BITS: u32 = 9;

/// The argument for [`STOP`]. Without a position, the one last noted in the frame holds.
pub fn stop_code(stop: Stop, position: Option<u32>) -> u64 {
    let reason = match stop {
        Stop::Error(Error(number)) => STOPS.len() + usize::from(number),
        _ => STOPS.iter().position(|&known| known == stop).expect("every other stop is listed"),
    };
    position.map_or(0, |position| u64::from(position) + 1) << REASON_BITS | reason as u64
}

unsafe fn stop(frame: *mut Frame, code: u64) {
    let reason = code as usize % (1 << REASON_BITS);
    let error = || Stop::Error(Error((reason - STOPS.len()) as u8));
    let position = ((code >> REASON_BITS) as u32).checked_sub(1);
    // SAFETY: the frame is the running program's, and nothing here has a destructor.
    unsafe { Frame::stop(frame, STOPS.get(reason).copied().unwrap_or_else(error), position) }
}

unsafe fn allocate(frame: *mut Frame, array: usize, size: usize, weight: usize) -> *mut u8 {
    // SAFETY: the frame is the running program's, which is waiting for this call.
    let arrays = unsafe { &mut (*frame).arrays };
    let used: usize = arrays.iter().flatten().map(|storage| storage.weight).sum();
    let fits = used + weight <= limits::ARRAY_ELEMENTS;
    let Some(storage) = fits.then(|| Storage::new(size, weight)).flatten() else {
        // SAFETY: as above, and there is no storage to drop.
        unsafe { Frame::stop(frame, Error::OUT_OF_MEMORY.into(), None) }
    };
    arrays.resize_with(arrays.len().max(array + 1), || None);
    arrays[array].insert(storage).start
}

unsafe fn release(frame: *mut Frame, array: usize) {
    // SAFETY: the frame is the running program's, which is waiting for this call.
    let arrays = unsafe { &mut (*frame).arrays };
    arrays[array] = None;
}

unsafe fn clear(frame: *mut Frame, size: usize) {
    // SAFETY: the frame is the running program's, and at least `size` bytes follow it.
    unsafe {
        (*frame).arrays.clear();
        frame.add(1).cast::<u8>().write_bytes(0, size);
    }
}

#[inline]
unsafe fn write_text(room: *mut Text, text: View) -> View {
    // SAFETY: no view is longer than a room, and `shift` allows for overlap.
    unsafe {
        shift(text, Text::bytes_in(room));
        Text::finish(room, text.length())
    }
}

unsafe fn join(frame: *mut Frame, room: *mut Text, left: View, right: View) -> View {
    let length = left.length() + right.length();
    // SAFETY: the copies stay within the room once the length is known to fit. Each case moves a
    // text only after whatever it could overwrite has been read.
    unsafe {
        if length > Text::CAPACITY {
            Frame::stop(frame, Error::STRING_TOO_LONG.into(), None);
        }
        let bytes = Text::bytes_in(room);
        match left.start().addr().wrapping_sub(bytes.addr()) {
            0 => shift(right, bytes.add(left.length())),
            1..=Text::CAPACITY => return join_apart(room, left, right),
            _ => {
                shift(right, bytes.add(left.length()));
                shift(left, bytes);
            }
        }
        Text::finish(room, length)
    }
}

/// Joins by way of a buffer, for when `left` lies further on in the room.
#[inline(never)]
unsafe fn join_apart(room: *mut Text, left: View, right: View) -> View {
    let mut joined = Text::new();
    let buffer = &raw mut joined;
    // SAFETY: `join` has checked that the two fit in one text.
    unsafe {
        shift(left, Text::bytes_in(buffer));
        shift(right, Text::bytes_in(buffer).add(left.length()));
        write_text(room, Text::finish(buffer, left.length() + right.length()))
    }
}

/// Copies the bytes in view to a place that may overlap them. One byte is too common for a call.
#[inline(always)]
unsafe fn shift(text: View, to: *mut u8) {
    // SAFETY: the caller has made room for the text.
    unsafe {
        match text.length() {
            0 => {}
            1 => to.write(text.start().read()),
            length => copy(text.start(), to, length),
        }
    }
}

unsafe fn compare_text(left: View, right: View) -> i64 {
    // SAFETY: nothing changes the bytes during this call.
    let (left, right) = unsafe { (left.bytes(), right.bytes()) };
    // Most comparisons are settled by the first byte, sooner than `memcmp` can be called.
    match (left.first(), right.first()) {
        (Some(&a), Some(&b)) if a != b => i64::from(a) - i64::from(b),
        _ if left.len().min(right.len()) <= 1 => left.len() as i64 - right.len() as i64,
        _ => left.cmp(right) as i64,
    }
}
