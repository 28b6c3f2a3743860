//! Ctrl-C, and the other ways in which a process is asked to end.
//!
//! Compiled code never polls, so the handler itself tidies up. The process then ends as it would
//! have with no handler, which is how a shell knows to stop its own loop.

use core::sync::atomic::Ordering::{Relaxed, SeqCst};
use core::sync::atomic::{AtomicBool, AtomicI32, AtomicPtr, AtomicUsize};

use super::system::signals as system;
use super::terminal;

pub use system::{QUIT_KEY, wait_undisturbed};

static FAREWELL: AtomicPtr<()> = AtomicPtr::new(core::ptr::null_mut());
static CTRL_C_SETS_FLAG: AtomicBool = AtomicBool::new(false);
static INTERRUPTED: AtomicBool = AtomicBool::new(false);
static POSTPONEMENTS: AtomicUsize = AtomicUsize::new(0);
/// The signal that is waiting for the postponements to end, or 0.
static PENDING: AtomicI32 = AtomicI32::new(0);
static IS_ENDING: AtomicBool = AtomicBool::new(false);

/// Installs the handlers, or installs them again. A signal that the process was started to ignore
/// stays ignored. A closed pipe and a file that is too large become failed writes.
pub fn catch() {
    system::catch();
}

/// Ends the process as Ctrl-C would have, had it not been put off.
pub fn end_by_ctrl_c() -> ! {
    system::end(system::CTRL_C)
}

/// While one of these lives, a caught signal waits, so that temporary files can be removed first.
pub struct Postponement(());

impl Postponement {
    /// Starts to hold signals back. Make it before the files, so that it is dropped after them.
    #[expect(clippy::new_without_default, reason = "making one has an effect")]
    pub fn new() -> Self {
        POSTPONEMENTS.fetch_add(1, SeqCst);
        Self(())
    }

    /// Whether a signal is waiting, so that work in hand is for nothing.
    pub fn is_overdue(&self) -> bool {
        PENDING.load(SeqCst) != 0
    }
}

impl Drop for Postponement {
    fn drop(&mut self) {
        POSTPONEMENTS.fetch_sub(1, SeqCst);
        end_if_due();
    }
}

/// Has `farewell` called before a signal ends the process. It must be safe in a signal handler, and
/// is cut short if it has to wait for long, as on a full pipe.
pub(crate) fn before_ending(farewell: fn()) {
    FAREWELL.store(farewell as *mut (), SeqCst);
}

/// Whether the farewell has begun, perhaps on another thread.
pub(crate) fn is_ending() -> bool {
    IS_ENDING.load(SeqCst)
}

/// Chooses whether Ctrl-C only sets [`interrupted`].
pub(crate) fn ctrl_c_sets_flag(wanted: bool) {
    CTRL_C_SETS_FLAG.store(wanted, SeqCst);
}

#[inline]
pub(crate) fn interrupted() -> &'static AtomicBool {
    &INTERRUPTED
}

/// What the system's handler does.
pub(super) fn arrive(signal: i32) {
    if signal == system::CTRL_C && CTRL_C_SETS_FLAG.load(SeqCst) {
        INTERRUPTED.store(true, Relaxed);
    } else {
        PENDING.store(signal, SeqCst);
        end_if_due();
    }
}

fn end_if_due() {
    if POSTPONEMENTS.load(SeqCst) > 0 {
        return;
    }
    let signal @ 1.. = PENDING.swap(0, SeqCst) else { return };
    system::end_in_a_second(signal);
    terminal::hand_back();
    let farewell = FAREWELL.load(SeqCst);
    if !IS_ENDING.swap(true, SeqCst) && !farewell.is_null() {
        // SAFETY: `before_ending` stored a function of this type.
        unsafe { core::mem::transmute::<*mut (), fn()>(farewell)() };
    }
    system::end(signal)
}
