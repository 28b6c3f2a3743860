//! The terminal's settings.

use alloc::boxed::Box;
use core::sync::atomic::{AtomicPtr, Ordering::SeqCst};

use super::files::Handle;
use super::{Direction, c, is_ready};
use crate::os::{Descriptor, Mode, terminal};

const INPUT: i32 = Descriptor::INPUT.0;

/// The settings at the start. They are leaked, because a signal handler may want them at any time.
static FOUND: AtomicPtr<c::TerminalSettings> = AtomicPtr::new(core::ptr::null_mut());

pub fn is_terminal(descriptor: Descriptor) -> bool {
    // SAFETY: `isatty` accepts any number.
    unsafe { c::isatty(descriptor.0) == 1 }
}

/// Makes the user's terminal standard input, if there is one.
pub fn read_from_terminal() {
    if let Ok(terminal) = Handle::open(b"/dev/tty", Mode::Read) {
        // SAFETY: `dup2` accepts any numbers, and nothing owns standard input.
        unsafe { c::dup2(terminal.descriptor.0, INPUT) };
    }
}

pub fn has_input(milliseconds: u32) -> bool {
    is_ready(Descriptor::INPUT, Direction::In, milliseconds)
}

/// Whether the terminal is ours to set. A job in the background that tried would be stopped.
pub fn is_ours() -> bool {
    // SAFETY: neither call takes a pointer. The first fails if there is no job control.
    unsafe { [-1, c::getpgrp()].contains(&c::tcgetpgrp(INPUT)) }
}

pub fn remember_settings() -> bool {
    let mut settings = c::TerminalSettings::default();
    // SAFETY: `settings` has room for a `termios`.
    let is_terminal = unsafe { c::tcgetattr(INPUT, &mut settings) } == 0;
    if is_terminal {
        FOUND.store(Box::into_raw(settings.into()), SeqCst);
    }
    is_terminal
}

pub fn set_for_keys() {
    set(|settings| {
        settings.local_flags &= !(c::ICANON | c::ECHO);
        settings.characters[c::VMIN] = 1;
        settings.characters[c::VTIME] = 0;
        if terminal::keeps_returns() {
            settings.input_flags &= !c::ICRNL;
        }
        if terminal::passes_control_keys() {
            settings.input_flags &= !c::IXON;
            settings.local_flags &= !c::IEXTEN;
            settings.characters[c::VSUSP] = c::_POSIX_VDISABLE;
        }
    });
}

pub fn set_as_found() {
    set(|_| {});
}

fn set(change: fn(&mut c::TerminalSettings)) {
    // SAFETY: the pointer is null or to settings that are never changed or freed.
    if let Some(mut settings) = unsafe { FOUND.load(SeqCst).as_ref() }.copied() {
        change(&mut settings);
        // SAFETY: `settings` starts with a `termios` that the system filled in.
        unsafe { c::tcsetattr(INPUT, c::TCSANOW, &settings) };
    }
}
