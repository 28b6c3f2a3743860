//! The machine's terminal, cassette recorder and clock, and the monitor's operator.

use super::Fault;
use super::cassette::Cassette;
use crate::console::{self, Closed, Console};
use crate::options::Options;
use crate::os;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use basicc_altair::monitor::Operator;
use basicc_altair::{Host, Key, Poll, Stop as Halt};

const CTRL_C: u8 = 3;
const MILLISECOND: u64 = os::NANOSECONDS_PER_SECOND / 1000;

/// What the peripherals keep from one use of the machine to the next.
pub(super) struct Devices {
    pub(super) cassette: Cassette,
    pub(super) passes_ctrl_c: bool,
    /// Ctrl-C has been pressed, and the program has yet to read it.
    has_ctrl_c: bool,
    /// The program has printed part of a line, after which the monitor must start a new one.
    pub(super) is_within_line: bool,
    clock: Option<Clock>,
}

impl Devices {
    pub(super) fn new(options: &Options) -> Self {
        let clock = options.clock.map(|megahertz| Clock { megahertz, cycles: 0, due: 0 });
        Self {
            cassette: Cassette::new(options),
            passes_ctrl_c: false,
            has_ctrl_c: false,
            is_within_line: false,
            clock,
        }
    }
}

/// Holds the processor to a given speed.
struct Clock {
    megahertz: u64,
    /// The cycles used by the time `due`.
    cycles: u64,
    due: u64,
}

impl Clock {
    /// Time lost beyond this, as in waiting for input, is not made up.
    const SLACK: u64 = 50 * MILLISECOND;

    fn keep_pace(&mut self, cycles: u64) {
        let now = os::steady_time();
        let taken = (cycles - self.cycles) * 1000 / self.megahertz;
        (self.cycles, self.due) = (cycles, self.due.max(now.saturating_sub(Self::SLACK)) + taken);
        os::sleep(self.due.saturating_sub(now));
    }
}

/// The devices, joined to the console for as long as the machine runs.
pub(super) struct Peripherals<'a> {
    devices: &'a mut Devices,
    console: &'a mut Console,
    /// The first thing to have gone wrong, which stops the machine at its next look at the clock.
    fault: Option<Fault>,
}

impl<'a> Peripherals<'a> {
    pub(super) fn new(devices: &'a mut Devices, console: &'a mut Console) -> Self {
        Self { devices, console, fault: None }
    }

    /// The outcome of what the machine did, unless a device failed meanwhile.
    pub(super) fn finish<T>(self, outcome: Result<T, Halt>) -> Result<T, Fault> {
        self.fault.map_or_else(|| outcome.map_err(Fault::of_halt), Err)
    }

    fn check<T: Default>(&mut self, outcome: Result<T, impl Into<Fault>>) -> T {
        outcome.unwrap_or_else(|fault| {
            self.fault.get_or_insert(fault.into());
            T::default()
        })
    }

    fn has_key(&mut self, poll: Poll) -> Result<bool, Closed> {
        match (poll, self.console.is_interactive()) {
            _ if self.devices.has_ctrl_c => Ok(true),
            (Poll::Glance, false) => Ok(false),
            (Poll::Wait, false) => self.console.has_key(true),
            (Poll::Glance, true) => self.console.has_key(false),
            (Poll::Wait, true) => {
                os::sleep(MILLISECOND);
                self.console.has_key(false)
            }
        }
    }

    /// A command from a pipe. Its echo goes with the monitor's output, and not the machine's.
    fn piped_command(&mut self) -> Option<Vec<u8>> {
        let first = self.console.read_key().ok()?;
        let keys = core::iter::successors(Some(first), |&key| {
            if key == b'\r' { None } else { self.console.read_key().ok() }
        });
        let line: Vec<u8> = keys.filter(|&key| key != b'\r').take(console::LONGEST_REPLY).collect();
        self.show(&String::from_utf8_lossy(&line));
        Some(line)
    }

    fn report(&mut self, text: &str) {
        let flushed = self.console.flush();
        self.check(flushed);
        if core::mem::take(&mut self.devices.is_within_line) && self.console.is_interactive() {
            os::report("\n");
        }
        os::report(text);
    }
}

impl Host for Peripherals<'_> {
    fn print(&mut self, byte: u8) {
        // Nulls only gave a Teletype's carriage time to return.
        if byte != 0 {
            self.devices.is_within_line = byte != b'\n';
            let written = self.console.write(&[byte]);
            self.check(written);
        }
    }

    fn poll_key(&mut self, poll: Poll) -> Key {
        match self.has_key(poll) {
            Err(Closed::EndOfInput) => Key::Ended,
            outcome if self.check(outcome) => Key::Ready,
            _ => Key::NotYet,
        }
    }

    fn take_key(&mut self) -> u8 {
        if core::mem::take(&mut self.devices.has_ctrl_c) {
            return CTRL_C;
        }
        let key = self.console.read_key();
        self.check(key)
    }

    fn has_tape(&mut self) -> bool {
        let outcome = self.devices.cassette.unplayed().map(|rest| !rest.is_empty());
        self.check(outcome)
    }

    fn play(&mut self) -> Option<u8> {
        let outcome = self.devices.cassette.play().map(|bytes| bytes.map(|[byte]| byte));
        self.check(outcome)
    }

    fn record(&mut self, byte: u8) {
        let outcome = self.devices.cassette.record(&[byte]);
        self.check(outcome);
    }

    fn flipped_switches(&mut self) -> u8 {
        let outcome = self.console.flipped_switches();
        self.check(outcome)
    }

    fn keep_running(&mut self, cycles: u64) -> bool {
        if let Some(clock) = &mut self.devices.clock {
            clock.keep_pace(cycles);
        }
        let is_cancelled = console::take_interrupt()
            && (!self.devices.passes_ctrl_c
                || core::mem::replace(&mut self.devices.has_ctrl_c, true));
        !is_cancelled && self.fault.is_none()
    }
}

impl Operator for Peripherals<'_> {
    fn show(&mut self, line: &str) {
        self.report(&format!("{line}\n"));
    }

    fn type_out(&mut self, text: &str) {
        self.report(text);
    }

    fn key(&mut self) -> Option<u8> {
        match self.console.read_exact_key() {
            _ if self.fault.is_some() => None,
            Err(Closed::Interrupted) => Some(CTRL_C),
            outcome => outcome.ok(),
        }
    }

    fn command(&mut self, prompt: &str) -> Option<String> {
        self.report(prompt);
        let line = match self.console.is_interactive() {
            _ if self.fault.is_some() => None,
            true => self.console.read_line().ok(),
            false => self.piped_command(),
        };
        if line.is_none() {
            self.show("");
        }
        line.map(|line| String::from_utf8_lossy(&line).into())
    }
}
