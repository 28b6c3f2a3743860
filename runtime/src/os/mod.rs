//! The little that the runtime needs of the operating system.
//!
//! The files beside this one are the interface, and hold what all systems share. `unix/` and
//! `windows/` each supply the same few calls under it. Paths and arguments are bytes: on Windows,
//! UTF-8. No system changes line endings.

mod declare;
mod file;
pub mod processor;
pub mod signals;
mod stack;
pub mod terminal;

#[cfg(not(all(
    any(target_os = "linux", target_os = "macos", all(windows, target_arch = "x86_64")),
    any(target_arch = "x86_64", target_arch = "aarch64"),
)))]
compile_error!("basicc runs on Linux and macOS (x86-64 and AArch64), and on x86-64 Windows");

#[cfg_attr(unix, path = "unix/mod.rs")]
#[cfg_attr(windows, path = "windows/mod.rs")]
mod system;

use core::fmt;

pub use file::{File, Mode, Status, folder_of, is_same_name, list_folder, read};
pub use stack::StackLimit;
pub use system::files::{
    create_private_folder, is_reserved, is_symbolic_link, remove, rename, status,
};
#[cfg(standalone)]
pub(crate) use system::process::arguments;
pub(crate) use system::process::{EXECUTABLE_ENDING, bequeath, own_path};
pub use system::process::{address_space, occupy_standard_streams, replace_process};
pub use system::terminal::read_from_terminal;
#[cfg(windows)]
pub use system::text::utf16;
pub(crate) use system::{files::HAS_DRIVES, jump};
pub use system::{now, sleep, steady_time};

pub(crate) const NANOSECONDS_PER_SECOND: u64 = 1_000_000_000;

/// A failed system call. It displays as the system words it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Error(i32);

impl Error {
    /// There is no such file.
    pub const NOT_FOUND: Self = system::NOT_FOUND;
    /// The file exists already.
    pub const EXISTS: Self = system::EXISTS;
    /// The name holds a null byte, or another argument makes no sense.
    pub const INVALID: Self = system::INVALID;
    /// The file is larger than allowed.
    pub const TOO_LARGE: Self = system::TOO_LARGE;
    /// The disk is full.
    pub const NO_SPACE: Self = system::NO_SPACE;
    /// The user's share of the disk is used up.
    pub const OVER_QUOTA: Self = system::OVER_QUOTA;
    /// Nothing is reading the pipe any more.
    pub const BROKEN_PIPE: Self = system::BROKEN_PIPE;
    /// Ctrl-C cut a wait short.
    pub(crate) const INTERRUPTED: Self = system::INTERRUPTED;

    /// The system's number for it, as `std::io::Error::from_raw_os_error` takes.
    pub fn number(self) -> i32 {
        self.0
    }

    /// Whether a write failed for want of room, of whatever kind.
    pub fn is_disk_full(self) -> bool {
        matches!(self, Self::NO_SPACE | Self::OVER_QUOTA | Self::TOO_LARGE)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&system::describe(*self))
    }
}

impl core::error::Error for Error {}

/// An open file's number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Descriptor(i32);

impl Descriptor {
    /// Standard input.
    pub const INPUT: Self = system::STANDARD_STREAMS[0];
    /// Standard output.
    pub const OUTPUT: Self = system::STANDARD_STREAMS[1];
    /// Standard error.
    pub const ERROR: Self = system::STANDARD_STREAMS[2];

    /// Reads what is there, waiting for at least one byte. Zero is the end.
    pub fn read(self, bytes: &mut [u8]) -> Result<usize, Error> {
        system::read(self, bytes)
    }

    /// Writes all of `bytes`, waiting for room if need be. A signal handler may call it.
    pub fn write(self, mut bytes: &[u8]) -> Result<(), Error> {
        while !bytes.is_empty() {
            bytes = &bytes[system::write(self, bytes)?..];
        }
        Ok(())
    }

    /// What kind of thing is open, and which.
    pub fn status(self) -> Result<Status, Error> {
        system::files::status_of_open(self)
    }

    /// Whether this is a terminal, and not a file or a pipe.
    pub fn is_terminal(self) -> bool {
        system::terminal::is_terminal(self)
    }
}

/// Writes to standard error. If that fails there is nowhere left to say so.
pub fn report(text: &str) {
    let _ = Descriptor::ERROR.write(text.as_bytes());
}
