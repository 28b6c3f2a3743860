//! Signals.

use core::ffi::c_int;
use core::ptr::{null, null_mut};
use core::sync::atomic::{AtomicI32, AtomicU32, Ordering::SeqCst};

use super::{c, terminal::set_for_keys};
use crate::os::{signals, terminal};

/// The key that ends a process even when Ctrl-C does not.
pub const QUIT_KEY: &str = "Ctrl-\\";

pub const CTRL_C: c_int = c::SIGINT;
const CAUGHT: [c_int; 5] = [c::SIGHUP, c::SIGINT, c::SIGQUIT, c::SIGTERM, c::SIGTSTP];

/// A bit for each signal that has been found ignored, as `nohup` and a script's `&` leave some.
/// It is kept, because the line editor puts in a handler regardless.
static IGNORED: AtomicU32 = AtomicU32::new(0);
/// The signal by which the alarm is to end the process.
static CAUSE: AtomicI32 = AtomicI32::new(0);

pub fn catch() {
    for signal in CAUGHT {
        let mut found = c::Action::default();
        // SAFETY: this only reads, and there is room for a `sigaction`.
        unsafe { c::sigaction(signal, null(), &mut found) };
        IGNORED.fetch_or(u32::from(found.handler == c::SIG_IGN) << signal, SeqCst);
        let is_ignored = IGNORED.load(SeqCst) & 1 << signal != 0;
        set_handler(signal, if is_ignored { c::SIG_IGN } else { address(handle) });
    }
    set_handler(c::SIGPIPE, c::SIG_IGN);
    set_handler(c::SIGXFSZ, c::SIG_IGN);
}

pub fn end_in_a_second(signal: c_int) {
    extern "C" fn give_up(_: c_int) {
        end(CAUSE.load(SeqCst));
    }
    CAUSE.store(signal, SeqCst);
    set_handler(c::SIGALRM, address(give_up));
    unblock(c::SIGALRM);
    // SAFETY: `alarm` may be called anywhere.
    unsafe { c::alarm(1) };
}

pub fn end(signal: c_int) -> ! {
    // Ctrl-\ is the emulated Altair's off switch, and should leave no core file.
    if signal != c::SIGQUIT {
        take_default_action(signal);
    }
    // SAFETY: `_exit` may be called anywhere. The first process of a container comes here too.
    unsafe { c::_exit(128 + signal) }
}

/// Calls `wait`, which only waits for another thread, and leaves the signals to that thread. Their
/// handlers then interrupt its work, and do not race with it.
pub fn wait_undisturbed<T>(wait: impl FnOnce() -> T) -> T {
    let mut before = c::Bits::default();
    // SAFETY: the pointers are to whole sets.
    unsafe { c::pthread_sigmask(c::SIG_BLOCK, &set_of(&CAUGHT), &mut before) };
    let result = wait();
    // SAFETY: the first pointer is to a whole set, and the second may be null.
    unsafe { c::pthread_sigmask(c::SIG_SETMASK, &before, null_mut()) };
    result
}

extern "C" fn handle(signal: c_int) {
    // SAFETY: the C library returns the address of this thread's `errno`, which the interrupted
    // code may be about to read.
    let (errno, saved) = unsafe { (c::errno_location(), *c::errno_location()) };
    if signal == c::SIGTSTP {
        suspend()
    } else {
        signals::arrive(signal)
    }
    // SAFETY: as above.
    unsafe { *errno = saved };
}

/// Stops until the shell continues the job. With no shell to do so, the system does not stop it.
fn suspend() {
    terminal::hand_back();
    take_default_action(c::SIGTSTP);
    set_handler(c::SIGTSTP, address(handle));
    if terminal::reads_keys() {
        set_for_keys();
    }
}

fn take_default_action(signal: c_int) {
    set_handler(signal, c::SIG_DFL);
    unblock(signal);
    // SAFETY: `raise` may be called in a handler.
    unsafe { c::raise(signal) };
}

fn address(handler: extern "C" fn(c_int)) -> usize {
    handler as usize
}

fn set_handler(signal: c_int, handler: usize) {
    // SAFETY: the handlers here use only atomics and calls that are safe in a handler.
    unsafe { c::signal(signal, handler) };
}

fn unblock(signal: c_int) {
    // SAFETY: the first pointer is to a whole set, and the second may be null.
    unsafe { c::sigprocmask(c::SIG_UNBLOCK, &set_of(&[signal]), null_mut()) };
}

fn set_of(signals: &[c_int]) -> c::Bits {
    let mut set = c::Bits::default();
    for &signal in signals {
        // SAFETY: zeros are the empty set.
        unsafe { c::sigaddset(&mut set, signal) };
    }
    set
}
