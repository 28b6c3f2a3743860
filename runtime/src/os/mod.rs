//! The little that the runtime needs of the operating system, over the C library.

mod file;
pub(crate) mod libc;

use alloc::ffi::CString;
use alloc::string::String;
use alloc::vec::Vec;
use core::ffi::CStr;
use core::fmt;

pub use file::{File, Mode, is_symbolic_link, list_folder, read, remove, rename};

/// A failed system call. It displays as the system words it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Error(i32);

impl Error {
    /// There is no such file.
    pub const NOT_FOUND: Self = Self(2);
    pub(crate) const INTERRUPTED: Self = Self(4);
    /// The file exists already.
    pub const EXISTS: Self = Self(17);
    /// The name holds a null byte, or another argument makes no sense.
    pub const INVALID: Self = Self(22);
    /// The file is larger than allowed.
    pub const TOO_LARGE: Self = Self(27);
    /// The disk is full.
    pub const NO_SPACE: Self = Self(28);
    /// Nothing is reading the pipe any more.
    pub const BROKEN_PIPE: Self = Self(32);

    fn last() -> Self {
        // SAFETY: the C library returns the address of this thread's `errno`.
        Self(unsafe { *libc::errno_location() })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        // SAFETY: `strerror` returns a terminated string for any number, and it is used at once.
        let text = unsafe { CStr::from_ptr(libc::strerror(self.0)) };
        formatter.write_str(&String::from_utf8_lossy(text.to_bytes()))
    }
}

impl core::error::Error for Error {}

/// An open file's number.
#[derive(Clone, Copy, Debug)]
pub struct Descriptor(pub(crate) i32);

impl Descriptor {
    /// Standard input.
    pub const INPUT: Self = Self(0);
    /// Standard output.
    pub const OUTPUT: Self = Self(1);
    /// Standard error.
    pub const ERROR: Self = Self(2);

    /// Reads what is there, waiting for at least one byte. Zero is the end.
    pub fn read(self, bytes: &mut [u8]) -> Result<usize, Error> {
        // SAFETY: the pointer and length are those of one writable slice.
        retry(|| unsafe { libc::read(self.0, bytes.as_mut_ptr(), bytes.len()) })
    }

    /// Writes all of `bytes`. A signal handler may call it.
    pub fn write(self, mut bytes: &[u8]) -> Result<(), Error> {
        while !bytes.is_empty() {
            // SAFETY: the pointer and length are those of one slice.
            let count = retry(|| unsafe { libc::write(self.0, bytes.as_ptr(), bytes.len()) })?;
            bytes = &bytes[count..];
        }
        Ok(())
    }

    /// Whether this is a terminal, and not a file or a pipe.
    pub fn is_terminal(self) -> bool {
        // SAFETY: `isatty` accepts any number.
        unsafe { libc::isatty(self.0) == 1 }
    }

    /// Whether a read would return at once, after waiting up to `milliseconds` for that.
    pub(crate) fn is_readable(self, milliseconds: i32) -> bool {
        let mut request = libc::Poll { descriptor: self.0, wanted: libc::POLLIN, happened: 0 };
        // SAFETY: one request is passed, and the count says so.
        unsafe { libc::poll(&mut request, 1, milliseconds) > 0 }
    }
}

/// Writes to standard error. If that fails there is nowhere left to say so.
pub fn report(text: &str) {
    let _ = Descriptor::ERROR.write(text.as_bytes());
}

/// Runs the executable at `path` in place of this process. It returns only if that fails.
pub fn replace_process(path: &[u8], arguments: &[&[u8]]) {
    let words = [path].into_iter().chain(arguments.iter().copied());
    let Ok(words) = words.map(CString::new).collect::<Result<Vec<_>, _>>() else { return };
    let pointers: Vec<_> =
        words.iter().map(|word| word.as_ptr()).chain([core::ptr::null()]).collect();
    // SAFETY: each word is terminated, and so is the list of them.
    unsafe { libc::execv(pointers[0], pointers.as_ptr()) };
}

/// Makes the user's terminal standard input, if there is one.
pub fn read_from_terminal() {
    if let Ok(terminal) = File::open(b"/dev/tty", Mode::Read) {
        // SAFETY: `dup2` accepts any numbers, and nothing owns standard input.
        unsafe { libc::dup2(terminal.descriptor.0, Descriptor::INPUT.0) };
    }
}

/// Opens `/dev/null` as each standard stream that is closed, as Rust's own start-up does. The
/// program's first file would otherwise get that number, and the terminal's text with it.
pub fn occupy_standard_streams() {
    while let Ok(null) = File::open(b"/dev/null", Mode::Update)
        && null.descriptor.0 <= Descriptor::ERROR.0
    {
        core::mem::forget(null);
    }
}

/// Nanoseconds since the start of 1970.
pub fn now() -> u64 {
    let mut time = libc::Time { seconds: 0, nanoseconds: 0 };
    // SAFETY: the pointer is to a whole `timespec`.
    unsafe { libc::clock_gettime(libc::CLOCK_REALTIME, &mut time) };
    time.seconds as u64 * NANOSECONDS_PER_SECOND + time.nanoseconds as u64
}

/// Waits for `nanoseconds`, or until a signal arrives.
pub fn sleep(nanoseconds: u64) {
    let time = libc::Time {
        seconds: (nanoseconds / NANOSECONDS_PER_SECOND) as _,
        nanoseconds: (nanoseconds % NANOSECONDS_PER_SECOND) as _,
    };
    // SAFETY: the first pointer is to a whole `timespec`, and the second may be null.
    unsafe { libc::nanosleep(&time, core::ptr::null_mut()) };
}

pub(crate) const NANOSECONDS_PER_SECOND: u64 = 1_000_000_000;

/// Makes a call that returns a count or -1, again if a signal cut it short.
fn retry(mut call: impl FnMut() -> isize) -> Result<usize, Error> {
    loop {
        match usize::try_from(call()).map_err(|_| Error::last()) {
            Err(Error::INTERRUPTED) => {}
            result => return result,
        }
    }
}
