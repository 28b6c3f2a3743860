//! The process's standard input and output as a terminal.

use alloc::collections::VecDeque;
use core::sync::atomic::{AtomicPtr, Ordering};

use super::{Closed, Reading, Terminal, signals};
use crate::os::{self, Descriptor, libc};

/// How often a wait for input looks for a Ctrl-C that another thread received.
const POLL_MILLISECONDS: i32 = 100;

/// The settings to go back to while keys are being read, and otherwise null.
static LINE_SETTINGS: AtomicPtr<libc::TerminalSettings> = AtomicPtr::new(core::ptr::null_mut());

pub struct Process {
    /// The settings that standard input had at the start, if it is a terminal.
    settings: Option<&'static libc::TerminalSettings>,
}

impl Process {
    pub fn new() -> Self {
        let mut settings =
            libc::TerminalSettings { other_flags: [0; 3], local_flags: 0, characters: [0; 128] };
        // SAFETY: `settings` is larger than any system's `termios`.
        let is_terminal = unsafe { libc::tcgetattr(Descriptor::INPUT.0, &mut settings) } == 0;
        // Leaked, because a signal handler may want them at any later time.
        Self { settings: is_terminal.then(|| &*alloc::boxed::Box::leak(settings.into())) }
    }

    fn prepare(&self, reading: Reading) {
        let Some(settings) = self.settings else { return };
        match (reading, LINE_SETTINGS.load(Ordering::SeqCst).is_null()) {
            (Reading::Keys, true) => {
                LINE_SETTINGS.store(core::ptr::from_ref(settings).cast_mut(), Ordering::SeqCst);
                apply(Reading::Keys);
            }
            (Reading::Lines, false) => {
                apply(Reading::Lines);
                LINE_SETTINGS.store(core::ptr::null_mut(), Ordering::SeqCst);
            }
            _ => {}
        }
    }
}

impl Terminal for Process {
    fn write(&mut self, bytes: &[u8]) -> Result<(), os::Error> {
        signals::wait_if_exiting();
        Descriptor::OUTPUT.write(bytes)
    }

    fn read(&mut self, reading: Reading, typed: &mut VecDeque<u8>) -> Result<(), Closed> {
        self.prepare(reading);
        while !Descriptor::INPUT.is_readable(POLL_MILLISECONDS) {
            if signals::take_interrupt() {
                return Err(Closed::Interrupted);
            }
        }
        let mut block = [0; 4096];
        match Descriptor::INPUT.read(&mut block) {
            Ok(0) | Err(_) => Err(Closed::EndOfInput),
            Ok(count) => {
                typed.extend(&block[..count]);
                Ok(())
            }
        }
    }

    fn has_keys(&mut self) -> bool {
        self.prepare(Reading::Keys);
        Descriptor::INPUT.is_readable(0)
    }

    fn is_interactive(&self) -> bool {
        self.settings.is_some()
    }

    fn restore(&mut self) {
        self.prepare(Reading::Lines);
    }
}

/// Sets the terminal up for `reading`, if keys are being read. A signal handler may call it.
pub fn apply(reading: Reading) {
    // SAFETY: the pointer is null or comes from a `&'static`.
    let Some(mut settings) = unsafe { LINE_SETTINGS.load(Ordering::SeqCst).as_ref() }.copied()
    else {
        return;
    };
    if reading == Reading::Keys {
        settings.local_flags &= !(libc::ICANON | libc::ECHO);
        settings.characters[libc::VMIN] = 1;
        settings.characters[libc::VTIME] = 0;
    }
    // SAFETY: `settings` starts with a `termios` that the system filled in.
    unsafe { libc::tcsetattr(Descriptor::INPUT.0, libc::TCSANOW, &settings) };
}
