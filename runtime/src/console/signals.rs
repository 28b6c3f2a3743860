//! Ctrl-C and the other signals. Compiled code never polls, so the handler itself ends the run.

use alloc::sync::Arc;
use core::ffi::c_int;
use core::sync::atomic::{AtomicBool, AtomicPtr, Ordering};

use super::buffer::Buffer;
use super::{Reading, process};
use crate::os::{self, Descriptor, libc};

/// The exit status after Ctrl-C.
pub const INTERRUPTED_STATUS: u8 = status_after(libc::SIGINT);

/// What Ctrl-C does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CtrlC {
    /// It flushes the output, restores the terminal and ends the process. This is the default.
    Exits,
    /// It only sets the flag that [`take_interrupt`] reads.
    SetsFlag,
}

/// Chooses what Ctrl-C does from now on.
pub fn on_ctrl_c(action: CtrlC) {
    SETS_FLAG.store(action == CtrlC::SetsFlag, Ordering::SeqCst);
    // A line editor may have put its own handler in since the console was made.
    handle(libc::SIGINT, end);
}

/// Whether Ctrl-C has been pressed since this last said so. It is cheap enough for every statement.
#[inline]
pub fn take_interrupt() -> bool {
    is_interrupted() && INTERRUPTED.swap(false, Ordering::Relaxed)
}

/// Like [`take_interrupt`], but leaves the flag set.
#[inline]
pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// Installs the handlers, which keep `buffer` for the rest of the process.
pub(super) fn install(buffer: Arc<Buffer>) {
    BUFFER.store(Arc::into_raw(buffer).cast_mut(), Ordering::SeqCst);
    handle(libc::SIGINT, end);
    for signal in [libc::SIGHUP, libc::SIGQUIT, libc::SIGTERM] {
        // What `nohup` has turned off stays off.
        if handle(signal, end) == libc::SIG_IGN {
            ignore(signal);
        }
    }
    handle(libc::SIGTSTP, suspend);
    // A closed pipe and a file that is too large become failed writes.
    ignore(libc::SIGPIPE);
    ignore(libc::SIGXFSZ);
}

/// Keeps the console's thread from writing what a handler on another thread is writing.
pub(super) fn wait_if_exiting() {
    while EXITING.load(Ordering::SeqCst) {
        os::sleep(os::NANOSECONDS_PER_SECOND);
    }
}

static BUFFER: AtomicPtr<Buffer> = AtomicPtr::new(core::ptr::null_mut());
static SETS_FLAG: AtomicBool = AtomicBool::new(false);
static INTERRUPTED: AtomicBool = AtomicBool::new(false);
static EXITING: AtomicBool = AtomicBool::new(false);

const fn status_after(signal: c_int) -> u8 {
    128 + signal as u8
}

/// Returns the handler that was there before.
fn handle(signal: c_int, handler: extern "C" fn(c_int)) -> usize {
    // SAFETY: both handlers use only atomics and calls that are safe in a handler.
    unsafe { libc::signal(signal, handler as usize) }
}

fn ignore(signal: c_int) {
    // SAFETY: no code runs for an ignored signal.
    unsafe { libc::signal(signal, libc::SIG_IGN) };
}

extern "C" fn end(signal: c_int) {
    if signal == libc::SIGINT && SETS_FLAG.load(Ordering::SeqCst) {
        INTERRUPTED.store(true, Ordering::Relaxed);
        return;
    }
    process::apply(Reading::Lines);
    // SAFETY: the pointer is null or holds a count of its `Arc` that is never given back.
    let buffer = unsafe { BUFFER.load(Ordering::SeqCst).as_ref() };
    if let (Some(buffer), false) = (buffer, EXITING.swap(true, Ordering::SeqCst)) {
        let _ = buffer.inspect(|bytes| Descriptor::OUTPUT.write(bytes));
        if Descriptor::OUTPUT.is_terminal() {
            let _ = Descriptor::OUTPUT.write(b"\n");
        }
    }
    // SAFETY: `_exit` may be called anywhere.
    unsafe { libc::_exit(status_after(signal).into()) }
}

extern "C" fn suspend(_: c_int) {
    process::apply(Reading::Lines);
    // SAFETY: `raise` may be called in a handler. It returns when the process is continued.
    unsafe { libc::raise(libc::SIGSTOP) };
    process::apply(Reading::Keys);
}
