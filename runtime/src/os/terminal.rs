//! Standard input as a terminal, which gives either edited lines or single keys.
//!
//! Keys come at once and without echo, and Ctrl-C stays a signal. On every system the arrows, Home,
//! End and Delete come as ANSI escape sequences, and such sequences can be written. Backspace is 8
//! or 127. However the process ends, the terminal is left as it was found.

use core::sync::atomic::{AtomicBool, Ordering::SeqCst};

use super::Descriptor;
use super::system::terminal as system;

static READS_KEYS: AtomicBool = AtomicBool::new(false);
static PASSES_CONTROL_KEYS: AtomicBool = AtomicBool::new(false);
static KEEPS_RETURNS: AtomicBool = AtomicBool::new(false);
static IS_LENT: AtomicBool = AtomicBool::new(false);

/// Notes the terminal's settings, and returns whether standard input is a terminal at all.
pub(crate) fn open() -> bool {
    system::remember_settings()
}

/// Chooses between keys and lines.
pub(crate) fn read_keys(wanted: bool) {
    // The flag is set for as long as the settings may differ, since a signal can come at any time.
    match (wanted, reads_keys()) {
        (true, false) => {
            READS_KEYS.store(true, SeqCst);
            system::set_for_keys();
        }
        (false, true) => {
            system::set_as_found();
            READS_KEYS.store(false, SeqCst);
        }
        _ => {}
    }
}

/// Whether reading standard input would return at once, after waiting up to `milliseconds` for that.
pub(crate) fn has_input(milliseconds: u32) -> bool {
    system::has_input(milliseconds)
}

/// Whether a whole line is waiting, which the terminal has edited and echoed. Windows does neither
/// until it is asked for one.
pub(crate) fn has_line() -> bool {
    cfg!(unix) && !reads_keys() && has_input(0)
}

/// Calls a line editor that changes the terminal's settings for itself, so that a signal which ends
/// the process meanwhile changes them back.
pub fn lend<T>(editor: impl FnOnce() -> T) -> T {
    IS_LENT.store(true, SeqCst);
    let result = editor();
    IS_LENT.store(false, SeqCst);
    result
}

/// Makes ordinary keys of Ctrl-Z, Ctrl-S, Ctrl-Q, Ctrl-O and Ctrl-V, as they always are on Windows.
/// Call it before any key is read.
pub fn pass_on_control_keys() {
    PASSES_CONTROL_KEYS.store(true, SeqCst);
}

#[cfg(unix)]
pub(super) fn passes_control_keys() -> bool {
    PASSES_CONTROL_KEYS.load(SeqCst)
}

/// From now on Enter, read as a key, is a carriage return and not the line feed of Ctrl-J.
pub(crate) fn keep_returns() {
    if !KEEPS_RETURNS.swap(true, SeqCst) && reads_keys() {
        system::set_for_keys();
    }
}

#[cfg(unix)]
pub(super) fn keeps_returns() -> bool {
    KEEPS_RETURNS.load(SeqCst)
}

pub(super) fn reads_keys() -> bool {
    READS_KEYS.load(SeqCst)
}

/// Leaves the terminal fit for the shell. A signal handler may call it.
pub(super) fn hand_back() {
    const END_BRACKETED_PASTE: &[u8] = b"\x1B[?2004l";
    let is_lent = IS_LENT.load(SeqCst);
    if (is_lent || reads_keys()) && system::is_ours() {
        system::set_as_found();
        if is_lent {
            let _ = Descriptor::OUTPUT.write(END_BRACKETED_PASTE);
        }
    }
}
