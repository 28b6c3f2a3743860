//! The C library's declarations, for 64-bit Linux and macOS.

use core::ffi::{c_char, c_int, c_long, c_uint, c_void};

use crate::os::declare::{constants, functions, laid_out_as};
#[cfg(test)]
use libc as published;

const fn linux_or_macos(linux: c_int, macos: c_int) -> c_int {
    if cfg!(target_vendor = "apple") { macos } else { linux }
}

#[cfg(not(target_vendor = "apple"))]
type TerminalFlags = u32;
#[cfg(target_vendor = "apple")]
type TerminalFlags = u64;
#[cfg(not(target_vendor = "apple"))]
type Permissions = u32;
#[cfg(target_vendor = "apple")]
type Permissions = u16;

constants! {
    CLOCK_MONOTONIC: c_int = linux_or_macos(1, 6);
    CLOCK_REALTIME: c_int = 0;
    EAGAIN: c_int = linux_or_macos(11, 35);
    ECHO: TerminalFlags = 8;
    EDQUOT: c_int = linux_or_macos(122, 69);
    EEXIST: c_int = 17;
    EFBIG: c_int = 27;
    EINTR: c_int = 4;
    EINVAL: c_int = 22;
    ENOENT: c_int = 2;
    ENOSPC: c_int = 28;
    EPIPE: c_int = 32;
    ICANON: TerminalFlags = linux_or_macos(2, 0x100) as _;
    ICRNL: TerminalFlags = 0x100;
    IEXTEN: TerminalFlags = linux_or_macos(0x8000, 0x400) as _;
    IXON: TerminalFlags = linux_or_macos(0x400, 0x200) as _;
    PATH_MAX: usize = linux_or_macos(4096, 1024) as _;
    RLIMIT_AS: c_int = linux_or_macos(9, 5);
    SIGALRM: c_int = 14;
    SIGHUP: c_int = 1;
    SIGINT: c_int = 2;
    SIGPIPE: c_int = 13;
    SIGQUIT: c_int = 3;
    SIGTERM: c_int = 15;
    SIGTSTP: c_int = linux_or_macos(20, 18);
    SIGXFSZ: c_int = 25;
    SIG_BLOCK: c_int = linux_or_macos(0, 1);
    SIG_DFL: usize = 0;
    SIG_IGN: usize = 1;
    SIG_SETMASK: c_int = linux_or_macos(2, 3);
    SIG_UNBLOCK: c_int = linux_or_macos(1, 2);
    S_IFDIR: Permissions = 0o04_0000;
    S_IFMT: Permissions = 0o17_0000;
    S_IFREG: Permissions = 0o10_0000;
    TCSANOW: c_int = 0;
    VMIN: usize = linux_or_macos(6, 16) as _;
    VSUSP: usize = 10;
    VTIME: usize = linux_or_macos(5, 17) as _;
    _POSIX_VDISABLE: u8 = linux_or_macos(0, 0xFF) as _;
}

#[cfg(not(target_vendor = "apple"))]
constants! {
    AT_EXECFN: usize = 31;
    RLIMIT_STACK: c_int = 3;
}

#[repr(C)]
#[derive(Default)]
pub struct Time {
    pub seconds: c_long,
    /// Nanoseconds, but for `select` microseconds.
    pub fraction: c_long,
}
laid_out_as!(Time, timespec { seconds: tv_sec, fraction: tv_nsec });
laid_out_as!(Time, timeval { seconds: tv_sec, fraction: tv_usec });

#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct TerminalSettings {
    pub input_flags: TerminalFlags,
    other_flags: [TerminalFlags; 2],
    pub local_flags: TerminalFlags,
    #[cfg(not(target_vendor = "apple"))]
    discipline: u8,
    pub characters: [u8; 32],
    rest: [u64; 4],
}
laid_out_as!(
    TerminalSettings,
    termios { input_flags: c_iflag, local_flags: c_lflag, characters: c_cc }
);

#[repr(C, align(8))]
pub struct FolderEntry {
    before: [u8; linux_or_macos(19, 21) as _],
    pub name: [c_char; 1024],
}
laid_out_as!(FolderEntry, dirent { name: d_name });

#[cfg(not(target_vendor = "apple"))]
#[repr(C)]
#[derive(Default)]
pub struct Status {
    pub device: u64,
    pub number: u64,
    #[cfg(target_arch = "x86_64")]
    links: u64,
    pub mode: Permissions,
    rest: [u64; 16],
}

#[cfg(target_vendor = "apple")]
#[repr(C)]
#[derive(Default)]
pub struct Status {
    pub device: u32,
    pub mode: Permissions,
    pub number: u64,
    rest: [u64; 16],
}
laid_out_as!(Status, stat { device: st_dev, number: st_ino, mode: st_mode });

#[repr(C)]
#[derive(Default)]
pub struct Limit {
    pub current: usize,
    highest: usize,
}
laid_out_as!(Limit, rlimit { current: rlim_cur });

#[repr(C)]
#[derive(Default)]
pub struct Action {
    pub handler: usize,
    rest: [u64; 24],
}
laid_out_as!(Action, sigaction { handler: sa_sigaction });

/// A set of descriptors or of signals, or a thread's attributes.
#[repr(C)]
#[derive(Default)]
pub struct Bits(pub [u64; 16]);
laid_out_as!(Bits, fd_set {});
laid_out_as!(Bits, sigset_t {});
laid_out_as!(Bits, pthread_attr_t {});

functions! {
    fn _exit(status: c_int) -> !;
    fn alarm(seconds: c_uint) -> c_uint;
    fn clock_gettime(clock: c_int, time: *mut Time) -> c_int;
    fn closedir(folder: *mut c_void) -> c_int;
    fn dup2(from: c_int, to: c_int) -> c_int;
    fn execv(path: *const c_char, arguments: *const *const c_char) -> c_int;
    fn fclose(stream: *mut c_void) -> c_int;
    fn fileno(stream: *mut c_void) -> c_int;
    fn fopen(path: *const c_char, mode: *const c_char) -> *mut c_void;
    fn getpgrp() -> c_int;
    fn getrlimit(resource: c_int, limit: *mut Limit) -> c_int;
    fn isatty(descriptor: c_int) -> c_int;
    fn ftruncate(descriptor: c_int, length: i64) -> c_int;
    fn lseek(descriptor: c_int, offset: i64, origin: c_int) -> i64;
    fn mkdir(path: *const c_char, permissions: Permissions) -> c_int;
    fn nanosleep(time: *const Time, left: *mut Time) -> c_int;
    fn pthread_self() -> usize;
    fn pthread_sigmask(how: c_int, signals: *const Bits, before: *mut Bits) -> c_int;
    fn raise(signal: c_int) -> c_int;
    fn read(descriptor: c_int, bytes: *mut u8, count: usize) -> isize;
    fn readlink(path: *const c_char, target: *mut u8, size: usize) -> isize;
    fn realpath(path: *const c_char, resolved: *mut u8) -> *const c_char;
    fn rename(from: *const c_char, to: *const c_char) -> c_int;
    fn setenv(name: *const c_char, value: *const c_char, replaces: c_int) -> c_int;
    fn sigaction(signal: c_int, action: *const Action, before: *mut Action) -> c_int;
    fn sigaddset(signals: *mut Bits, signal: c_int) -> c_int;
    fn signal(signal: c_int, handler: usize) -> usize;
    fn sigprocmask(how: c_int, signals: *const Bits, before: *mut Bits) -> c_int;
    fn strerror(number: c_int) -> *const c_char;
    fn tcgetattr(descriptor: c_int, settings: *mut TerminalSettings) -> c_int;
    fn tcgetpgrp(descriptor: c_int) -> c_int;
    fn tcsetattr(descriptor: c_int, when: c_int, settings: *const TerminalSettings) -> c_int;
    fn unlink(path: *const c_char) -> c_int;
    fn write(descriptor: c_int, bytes: *const u8, count: usize) -> isize;

    // On Intel Macs the plain names are those of older calls, with other structures.
    #[cfg_attr(all(target_vendor = "apple", target_arch = "x86_64"), link_name = "fstat$INODE64")]
    fn fstat(descriptor: c_int, status: *mut Status) -> c_int;
    #[cfg_attr(all(target_vendor = "apple", target_arch = "x86_64"), link_name = "stat$INODE64")]
    fn stat(path: *const c_char, status: *mut Status) -> c_int;
    #[cfg_attr(all(target_vendor = "apple", target_arch = "x86_64"), link_name = "opendir$INODE64")]
    fn opendir(path: *const c_char) -> *mut c_void;
    #[cfg_attr(all(target_vendor = "apple", target_arch = "x86_64"), link_name = "readdir$INODE64")]
    fn readdir(folder: *mut c_void) -> *const FolderEntry;
    #[cfg_attr(all(target_vendor = "apple", target_arch = "x86_64"), link_name = "select$1050")]
    fn select(
        count: c_int,
        readable: *mut Bits,
        writable: *mut Bits,
        faulty: *mut Bits,
        patience: *mut Time,
    ) -> c_int;
}

#[cfg(not(target_vendor = "apple"))]
functions! {
    fn __errno_location() -> *mut c_int;
    fn getauxval(kind: usize) -> usize;
    fn pthread_attr_destroy(attributes: *mut Bits) -> c_int;
    fn pthread_attr_getstack(attributes: *const Bits, low: *mut usize, size: *mut usize) -> c_int;
    fn pthread_getattr_np(thread: usize, attributes: *mut Bits) -> c_int;
}

#[cfg(target_vendor = "apple")]
functions! {
    fn _NSGetExecutablePath(path: *mut u8, size: *mut u32) -> c_int;
    fn __error() -> *mut c_int;
    fn pthread_get_stackaddr_np(thread: usize) -> usize;
    fn pthread_get_stacksize_np(thread: usize) -> usize;
}

#[cfg(not(target_vendor = "apple"))]
pub use __errno_location as errno_location;
#[cfg(target_vendor = "apple")]
pub use __error as errno_location;
