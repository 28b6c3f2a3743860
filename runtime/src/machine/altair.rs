//! An Altair wired to the console, a cassette file and the monitor, as the options ask.

use super::Fault;
use super::peripherals::{Devices, Peripherals};
use crate::console::{self, Closed, Console};
use crate::options::Options;
use basicc_altair::monitor::Monitor;
use basicc_altair::{Machine, Stop as Halt};

/// A machine and its surroundings, but for the console, which it shares with BASIC.
pub struct Altair {
    /// The machine.
    pub machine: Machine,
    pub(super) devices: Devices,
    monitor: Monitor,
}

impl Altair {
    /// A machine with nothing loaded, and `usual_ram` bytes of RAM unless the options differ.
    pub fn new(options: &Options, usual_ram: usize) -> Self {
        let mut machine = Machine::new(options.ram.unwrap_or(usual_ram));
        machine.boards.switches = options.switches;
        let monitor = match options.dbg {
            true => Monitor::dbg_8800(options.trace_8080),
            false => Monitor::new(options.monitor, options.trace_8080),
        };
        Self { machine, devices: Devices::new(options), monitor }
    }

    /// Makes Ctrl-C a key like any other, under [`console::CtrlC::SetsFlag`].
    /// It stops the machine only if it is pressed again before the program has read it.
    pub fn pass_on_ctrl_c(&mut self) {
        self.devices.passes_ctrl_c = true;
    }

    /// Runs until a HLT, and gives its address.
    pub fn run(&mut self, console: &mut Console) -> Result<u16, Fault> {
        self.devices.is_within_line = console.column > 0;
        let mut peripherals = Peripherals::new(&mut self.devices, console);
        let halt = self.monitor.run(&mut self.machine, &mut peripherals);
        peripherals.finish(if let Halt::Halted(address) = halt { Ok(address) } else { Err(halt) })
    }

    /// Reads a port between instructions.
    pub(super) fn input(&mut self, port: u8, console: &mut Console) -> Result<u8, Fault> {
        if console::take_interrupt() {
            return Err(Closed::Interrupted.into());
        }
        self.wired(console, |machine, host| machine.boards.input(port, machine.cpu.cycles, host))
    }

    /// Writes a port between instructions.
    pub(super) fn output(
        &mut self,
        port: u8,
        byte: u8,
        console: &mut Console,
    ) -> Result<(), Fault> {
        self.wired(console, |machine, host| {
            machine.boards.output(port, byte, host);
            Ok(())
        })
    }

    /// Applies `action` to the machine with its peripherals attached.
    pub(super) fn wired<T>(
        &mut self,
        console: &mut Console,
        action: impl FnOnce(&mut Machine, &mut Peripherals) -> Result<T, Halt>,
    ) -> Result<T, Fault> {
        let mut peripherals = Peripherals::new(&mut self.devices, console);
        let outcome = action(&mut self.machine, &mut peripherals);
        peripherals.finish(outcome)
    }
}
