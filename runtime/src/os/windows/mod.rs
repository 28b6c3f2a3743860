//! Windows, over kernel32.dll. This file has the errors, the streams and the clocks.
//!
//! The C library's own files and arguments are not used: it would change line endings, and read
//! names in the code page of the day.

mod api;
mod command_line;
pub mod files;
pub mod jump;
pub mod process;
pub mod signals;
pub mod terminal;
pub mod text;

use alloc::string::String;
use core::ptr::null;
use core::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{Descriptor, Error, NANOSECONDS_PER_SECOND};

pub const NOT_FOUND: Error = Error(api::ERROR_FILE_NOT_FOUND);
pub const EXISTS: Error = Error(api::ERROR_FILE_EXISTS);
pub const INVALID: Error = Error(api::ERROR_INVALID_PARAMETER);
pub const TOO_LARGE: Error = Error(api::ERROR_FILE_TOO_LARGE);
pub const NO_SPACE: Error = Error(api::ERROR_DISK_FULL);
pub const OVER_QUOTA: Error = Error(api::ERROR_DISK_QUOTA_EXCEEDED);
pub const BROKEN_PIPE: Error = Error(api::ERROR_BROKEN_PIPE);
pub const INTERRUPTED: Error = Error(api::ERROR_OPERATION_ABORTED);

/// These stand for whatever handles the streams have. Any other descriptor is itself a handle,
/// which always fits in 32 bits.
pub const STANDARD_STREAMS: [Descriptor; 3] = [
    Descriptor(api::STD_INPUT_HANDLE),
    Descriptor(api::STD_OUTPUT_HANDLE),
    Descriptor(api::STD_ERROR_HANDLE),
];

const NANOSECONDS_PER_MILLISECOND: u64 = 1_000_000;

pub fn describe(error: Error) -> String {
    let flags = api::FORMAT_MESSAGE_FROM_SYSTEM | api::FORMAT_MESSAGE_IGNORE_INSERTS;
    // SAFETY: the room is that of the buffer, and the other pointers may be null.
    let words = text::fetch(|words, room| unsafe {
        api::FormatMessageW(flags, null(), error.0 as u32, 0, words, room, null())
    });
    match words {
        Some(words) => String::from_utf8_lossy(&words).trim_end().trim_end_matches('.').into(),
        None => alloc::format!("system error {}", error.0),
    }
}

pub fn read(from: Descriptor, bytes: &mut [u8]) -> Result<usize, Error> {
    if from == Descriptor::INPUT && from.is_terminal() {
        return terminal::read(bytes);
    }
    let (room, mut count) = (at_most_32_bits(bytes.len()), 0);
    // SAFETY: the slice is writable, and has at least that room.
    let status =
        unsafe { api::ReadFile(handle(from), bytes.as_mut_ptr(), room, &mut count, null()) };
    match checked(status) {
        Ok(()) | Err(BROKEN_PIPE) => Ok(count as usize),
        Err(error) => Err(error),
    }
}

pub fn write(to: Descriptor, bytes: &[u8]) -> Result<usize, Error> {
    if STANDARD_STREAMS.contains(&to) && to.is_terminal() {
        return terminal::write(handle(to), bytes);
    }
    let (size, mut count) = (at_most_32_bits(bytes.len()), 0);
    // SAFETY: the slice has at least that size.
    checked(unsafe { api::WriteFile(handle(to), bytes.as_ptr(), size, &mut count, null()) })?;
    if count == 0 {
        // A pipe that does not block is full.
        sleep(NANOSECONDS_PER_MILLISECOND);
    }
    Ok(count as usize)
}

/// Nanoseconds since the start of 1970.
pub fn now() -> u64 {
    /// The system counts in steps of 100 nanoseconds from 1601.
    const STEPS_BEFORE_1970: u64 = 116_444_736_000_000_000;
    let mut steps = 0;
    // SAFETY: the pointer is to the 64 bits of a `FILETIME`.
    unsafe { api::GetSystemTimeAsFileTime(&mut steps) };
    steps.saturating_sub(STEPS_BEFORE_1970) * 100
}

/// Nanoseconds on a clock that nobody can set, for measuring and pacing.
pub fn steady_time() -> u64 {
    let (mut ticks, mut rate) = (0, 1);
    // SAFETY: each pointer is to 64 bits.
    unsafe {
        api::QueryPerformanceCounter(&mut ticks);
        api::QueryPerformanceFrequency(&mut rate);
    }
    ticks / rate * NANOSECONDS_PER_SECOND + ticks % rate * NANOSECONDS_PER_SECOND / rate
}

/// Waits for about `nanoseconds`. Windows wakes a thread only every 16 ms, so a wait that overran
/// shortens the next ones, and many short waits still add up to the right time.
pub fn sleep(nanoseconds: u64) {
    const LONGEST_OVERRUN: u64 = 20 * NANOSECONDS_PER_MILLISECOND;
    static OVERRUN: AtomicU64 = AtomicU64::new(0);
    let (start, overrun) = (steady_time(), OVERRUN.load(Relaxed));
    let milliseconds = nanoseconds.saturating_sub(overrun).div_ceil(NANOSECONDS_PER_MILLISECOND);
    // SAFETY: `Sleep` accepts any number.
    unsafe { api::Sleep(at_most_32_bits(milliseconds as usize)) };
    let overrun = (overrun + steady_time() - start).saturating_sub(nanoseconds);
    OVERRUN.store(overrun.min(LONGEST_OVERRUN), Relaxed);
}

fn handle(descriptor: Descriptor) -> api::Handle {
    if STANDARD_STREAMS.contains(&descriptor) {
        // SAFETY: the call takes no pointer.
        unsafe { api::GetStdHandle(descriptor.0) }
    } else {
        descriptor.0 as api::Handle
    }
}

fn at_most_32_bits(size: usize) -> u32 {
    size.min(i32::MAX as usize) as u32
}

fn checked(status: api::Bool) -> Result<(), Error> {
    if status == 0 { Err(last_error()) } else { Ok(()) }
}

/// Where Windows has several numbers for one of [`Error`]'s constants, this gives the constant.
fn last_error() -> Error {
    // SAFETY: the call takes nothing.
    match unsafe { api::GetLastError() } as i32 {
        api::ERROR_PATH_NOT_FOUND => NOT_FOUND,
        api::ERROR_ALREADY_EXISTS => EXISTS,
        api::ERROR_HANDLE_DISK_FULL => NO_SPACE,
        api::ERROR_NO_DATA | api::ERROR_PIPE_NOT_CONNECTED => BROKEN_PIPE,
        number => Error(number),
    }
}
