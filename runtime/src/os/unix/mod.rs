//! Linux and macOS, over the C library. This file has the errors, the streams and the clocks.

mod c;
pub mod files;
pub mod process;
pub mod signals;
pub mod terminal;

use alloc::string::String;
use core::ffi::{CStr, c_int};
use core::ptr::null_mut;

use super::{Descriptor, Error, NANOSECONDS_PER_SECOND};

pub const NOT_FOUND: Error = Error(c::ENOENT);
pub const EXISTS: Error = Error(c::EEXIST);
pub const INVALID: Error = Error(c::EINVAL);
pub const TOO_LARGE: Error = Error(c::EFBIG);
pub const NO_SPACE: Error = Error(c::ENOSPC);
pub const OVER_QUOTA: Error = Error(c::EDQUOT);
pub const BROKEN_PIPE: Error = Error(c::EPIPE);
pub const INTERRUPTED: Error = Error(c::EINTR);
const WOULD_BLOCK: Error = Error(c::EAGAIN);

pub const STANDARD_STREAMS: [Descriptor; 3] = [Descriptor(0), Descriptor(1), Descriptor(2)];

/// How compiled code is left. Neither call saves or restores the mask of signals, which is slow.
pub mod jump {
    use core::ffi::{c_int, c_void};

    unsafe extern "C" {
        #[link_name = "_setjmp"]
        pub fn set(landing: *mut c_void) -> c_int;
        #[link_name = "_longjmp"]
        pub fn back(landing: *mut c_void, value: c_int) -> !;
    }
}

pub fn describe(error: Error) -> String {
    // SAFETY: `strerror` returns a terminated string for any number, and it is used at once.
    String::from_utf8_lossy(unsafe { CStr::from_ptr(c::strerror(error.0)) }.to_bytes()).into()
}

pub fn read(from: Descriptor, bytes: &mut [u8]) -> Result<usize, Error> {
    // SAFETY: the pointer and length are those of one writable slice.
    persist(from, Direction::In, || unsafe { c::read(from.0, bytes.as_mut_ptr(), bytes.len()) })
}

pub fn write(to: Descriptor, bytes: &[u8]) -> Result<usize, Error> {
    // SAFETY: the pointer and length are those of one slice.
    persist(to, Direction::Out, || unsafe { c::write(to.0, bytes.as_ptr(), bytes.len()) })
}

/// Nanoseconds since the start of 1970.
pub fn now() -> u64 {
    time_by(c::CLOCK_REALTIME)
}

/// Nanoseconds on a clock that nobody can set, for measuring and pacing.
pub fn steady_time() -> u64 {
    time_by(c::CLOCK_MONOTONIC)
}

/// Waits for `nanoseconds`, or until a signal arrives.
pub fn sleep(nanoseconds: u64) {
    let time = c::Time {
        seconds: (nanoseconds / NANOSECONDS_PER_SECOND) as _,
        fraction: (nanoseconds % NANOSECONDS_PER_SECOND) as _,
    };
    // SAFETY: the first pointer is to a whole `timespec`, and the second may be null.
    unsafe { c::nanosleep(&time, null_mut()) };
}

fn time_by(clock: c_int) -> u64 {
    let mut time = c::Time::default();
    // SAFETY: the pointer is to a whole `timespec`.
    unsafe { c::clock_gettime(clock, &mut time) };
    time.seconds as u64 * NANOSECONDS_PER_SECOND + time.fraction as u64
}

fn last_error() -> Error {
    // SAFETY: the C library returns the address of this thread's `errno`.
    Error(unsafe { *c::errno_location() })
}

#[derive(Clone, Copy)]
enum Direction {
    In,
    Out,
}

/// Makes a call that returns a count or -1: again if a signal cut it short, or if whoever shares
/// the descriptor has made it non-blocking.
fn persist(
    descriptor: Descriptor,
    direction: Direction,
    mut call: impl FnMut() -> isize,
) -> Result<usize, Error> {
    loop {
        match usize::try_from(call()).map_err(|_| last_error()) {
            Err(INTERRUPTED) => {}
            Err(WOULD_BLOCK) => _ = is_ready(descriptor, direction, 1000),
            result => return result,
        }
    }
}

/// Whether a read or a write would return at once, after waiting up to `milliseconds` for that.
/// It uses `select`, because the `poll` of macOS does not work on a terminal.
fn is_ready(Descriptor(number): Descriptor, direction: Direction, milliseconds: u32) -> bool {
    let mut set = c::Bits::default();
    let Some(word) = set.0.get_mut(number as usize / 64) else { return true };
    *word = 1 << (number % 64);
    let (readable, writable) = match direction {
        Direction::In => (&raw mut set, null_mut()),
        Direction::Out => (null_mut(), &raw mut set),
    };
    let (seconds, microseconds) = (milliseconds / 1000, milliseconds % 1000 * 1000);
    let mut patience = c::Time { seconds: seconds.into(), fraction: microseconds.into() };
    // SAFETY: each pointer is null or to a whole set or `timeval`.
    match unsafe { c::select(number + 1, readable, writable, null_mut(), &mut patience) } {
        -1 => last_error() != INTERRUPTED,
        count => count > 0,
    }
}
