//! What Ctrl-C and the other signals mean for the console.

use alloc::sync::Arc;
use core::sync::atomic::{AtomicPtr, Ordering};

use super::{Spools, buffer::Buffer};
use crate::os::{self, Descriptor, signals};

/// The exit status after Ctrl-C, as a Unix shell shows it.
pub const INTERRUPTED_STATUS: u8 = 130;

/// What Ctrl-C does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CtrlC {
    /// It flushes the output, restores the terminal and ends the process. This is the default.
    Exits,
    /// It only sets the flag that [`take_interrupt`] reads.
    SetsFlag,
}

static BUFFER: AtomicPtr<Buffer> = AtomicPtr::new(core::ptr::null_mut());
static SPOOLS: AtomicPtr<Spools> = AtomicPtr::new(core::ptr::null_mut());

/// Chooses what Ctrl-C does from now on.
pub fn on_ctrl_c(action: CtrlC) {
    signals::ctrl_c_sets_flag(action == CtrlC::SetsFlag);
    // A line editor may have put its own handler in since the console was made.
    signals::catch();
}

/// Whether Ctrl-C has been pressed since this last said so. It is cheap enough for every statement.
#[inline]
pub fn take_interrupt() -> bool {
    is_interrupted() && signals::interrupted().swap(false, Ordering::Relaxed)
}

/// Like [`take_interrupt`], but leaves the flag set.
#[inline]
pub fn is_interrupted() -> bool {
    signals::interrupted().load(Ordering::Relaxed)
}

/// Installs the handlers, which keep `buffer` and `spools` for the rest of the process.
pub(super) fn install(buffer: Arc<Buffer>, spools: Arc<Spools>) {
    SPOOLS.store(Arc::into_raw(spools).cast_mut(), Ordering::SeqCst);
    BUFFER.store(Arc::into_raw(buffer).cast_mut(), Ordering::SeqCst);
    signals::before_ending(flush);
    signals::catch();
}

/// Keeps the console's thread from writing what a handler on another thread is writing.
pub(super) fn wait_if_ending() {
    while signals::is_ending() {
        os::sleep(os::NANOSECONDS_PER_SECOND);
    }
}

fn flush() {
    // The files come first, since a full pipe can hold up the output until time runs out.
    // SAFETY: the pointer is null or holds a count of its `Arc` that is never given back.
    if let Some(spools) = unsafe { SPOOLS.load(Ordering::SeqCst).as_ref() } {
        spools.settle_for_good();
    }
    // SAFETY: likewise.
    if let Some(buffer) = unsafe { BUFFER.load(Ordering::SeqCst).as_ref() } {
        let _ = buffer.inspect(|bytes| Descriptor::OUTPUT.write(bytes));
    }
    if Descriptor::OUTPUT.is_terminal() {
        let _ = Descriptor::OUTPUT.write(b"\n");
    }
}
