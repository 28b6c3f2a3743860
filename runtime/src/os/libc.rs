//! The C library's declarations. All that differs from one Unix to another is in `platform`.

use core::ffi::{c_char, c_int, c_long, c_short, c_void};

pub use platform::*;

#[cfg(not(target_vendor = "apple"))]
mod platform {
    pub type TerminalFlags = u32;
    pub const ICANON: TerminalFlags = 2;
    /// Where the least length and the timeout of a read are, among the bytes after the flags.
    pub const VMIN: usize = 7;
    pub const VTIME: usize = 6;
    pub const SIGSTOP: i32 = 19;
    pub const SIGTSTP: i32 = 20;
    /// Where the name starts in a `dirent`.
    pub const ENTRY_NAME: usize = 19;
}

#[cfg(target_vendor = "apple")]
mod platform {
    pub type TerminalFlags = u64;
    pub const ICANON: TerminalFlags = 0x100;
    pub const VMIN: usize = 16;
    pub const VTIME: usize = 17;
    pub const SIGSTOP: i32 = 17;
    pub const SIGTSTP: i32 = 18;
    pub const ENTRY_NAME: usize = 21;
}

pub const CLOCK_REALTIME: c_int = 0;
pub const ECHO: TerminalFlags = 8;
pub const POLLIN: c_short = 1;
pub const SEEK_SET: c_int = 0;
pub const SEEK_CUR: c_int = 1;
pub const SEEK_END: c_int = 2;
pub const SIGHUP: c_int = 1;
pub const SIGINT: c_int = 2;
pub const SIGQUIT: c_int = 3;
pub const SIGPIPE: c_int = 13;
pub const SIGTERM: c_int = 15;
pub const SIGXFSZ: c_int = 25;
pub const SIG_IGN: usize = 1;
pub const TCSANOW: c_int = 0;

/// `struct pollfd`.
#[repr(C)]
pub struct Poll {
    pub descriptor: c_int,
    pub wanted: c_short,
    pub happened: c_short,
}

/// `struct timespec`.
#[repr(C)]
pub struct Time {
    pub seconds: c_long,
    pub nanoseconds: c_long,
}

/// `struct termios`, with room to spare after the flags.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct TerminalSettings {
    pub other_flags: [TerminalFlags; 3],
    pub local_flags: TerminalFlags,
    pub characters: [u8; 128],
}

unsafe extern "C" {
    #[cfg_attr(not(target_vendor = "apple"), link_name = "__errno_location")]
    #[cfg_attr(target_vendor = "apple", link_name = "__error")]
    pub fn errno_location() -> *mut c_int;
    pub fn _exit(status: c_int) -> !;
    pub fn clock_gettime(clock: c_int, time: *mut Time) -> c_int;
    pub fn closedir(folder: *mut c_void) -> c_int;
    pub fn dup2(from: c_int, to: c_int) -> c_int;
    pub fn execv(path: *const c_char, arguments: *const *const c_char) -> c_int;
    pub fn fclose(stream: *mut c_void) -> c_int;
    pub fn fileno(stream: *mut c_void) -> c_int;
    pub fn fopen(path: *const c_char, mode: *const c_char) -> *mut c_void;
    pub fn isatty(descriptor: c_int) -> c_int;
    pub fn lseek(descriptor: c_int, offset: i64, whence: c_int) -> i64;
    pub fn nanosleep(time: *const Time, left: *mut Time) -> c_int;
    pub fn opendir(path: *const c_char) -> *mut c_void;
    pub fn poll(requests: *mut Poll, count: usize, milliseconds: c_int) -> c_int;
    pub fn raise(signal: c_int) -> c_int;
    pub fn read(descriptor: c_int, bytes: *mut u8, count: usize) -> isize;
    pub fn readdir(folder: *mut c_void) -> *const c_char;
    pub fn readlink(path: *const c_char, target: *mut u8, size: usize) -> isize;
    pub fn rename(from: *const c_char, to: *const c_char) -> c_int;
    pub fn signal(signal: c_int, handler: usize) -> usize;
    pub fn strerror(number: c_int) -> *const c_char;
    pub fn tcgetattr(descriptor: c_int, settings: *mut TerminalSettings) -> c_int;
    pub fn tcsetattr(descriptor: c_int, when: c_int, settings: *const TerminalSettings) -> c_int;
    pub fn unlink(path: *const c_char) -> c_int;
    pub fn write(descriptor: c_int, bytes: *const u8, count: usize) -> isize;
}
