//! The processor, memory and boards, wired together.

use crate::cpu::{Cpu, Event};
use crate::idle::IdleWatch;
use crate::{Boards, HLT, Host, Key, Memory, Poll};

/// Instructions between looks at the host's clock.
const SLICE: u32 = 10_000;

/// Instructions between looks at the interrupt line while a key could raise it.
const LISTENING_SLICE: u32 = 200;

/// Why a machine is no longer running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// It executed the HLT at this address, and no interrupt can wake it.
    Halted(u16),
    /// It is waiting for a key, and the input has ended.
    InputEnded,
    /// It is waiting for the cassette, which has run out.
    TapeEnded,
    /// It is waiting for a disk in this drive, which has none.
    DriveEmpty(u8),
    /// The host stopped it.
    Cancelled,
    /// The operator left the monitor.
    Quit,
}

/// An Altair 8800.
pub struct Machine {
    /// The processor.
    pub cpu: Cpu,
    /// The address space.
    pub memory: Memory,
    /// The port bus.
    pub boards: Boards,
    /// A HLT below this address stops the machine even if an interrupt could wake it, so that it
    /// can stand for a routine that the host supplies.
    pub traps_below: u16,
    /// The last instruction was EI, which takes effect after the next.
    is_enabling: bool,
    /// The count of instructions at which the host's clock is next consulted.
    next_tick: u64,
    idle_watch: IdleWatch,
}

impl Machine {
    /// A machine just reset, with `ram` bytes of cleared RAM.
    pub fn new(ram: usize) -> Self {
        Self {
            cpu: Cpu::default(),
            memory: Memory::new(ram),
            boards: Boards::default(),
            traps_below: 0,
            is_enabling: false,
            next_tick: 0,
            idle_watch: IdleWatch::default(),
        }
    }

    /// Runs until the machine stops.
    pub fn run(&mut self, host: &mut dyn Host) -> Stop {
        loop {
            let slice = if self.boards.interrupts_on_key() { LISTENING_SLICE } else { SLICE };
            if let Err(stop) = self.advance(slice, host) {
                return stop;
            }
        }
    }

    /// Executes one instruction, and then takes an interrupt if one is due.
    ///
    /// # Errors
    /// The machine has stopped.
    pub fn step(&mut self, host: &mut dyn Host) -> Result<(), Stop> {
        self.advance(1, host)
    }

    /// Takes an interrupt if one is due, and says whether it did.
    ///
    /// # Errors
    /// The program has long been listening for input that has ended.
    pub fn take_interrupt(&mut self, host: &mut dyn Host) -> Result<bool, Stop> {
        let is_due = self.cpu.interrupts_enabled
            && !self.is_enabling
            && self.boards.requests_interrupt(host)?;
        if is_due {
            self.cpu.interrupt(&mut self.memory);
        }
        Ok(is_due)
    }

    /// Whether the next instruction is a HLT that stands for something of the host's.
    pub(crate) fn is_at_trap(&self) -> bool {
        self.cpu.pc < self.traps_below && self.memory.read(self.cpu.pc) == HLT
    }

    fn advance(&mut self, limit: u32, host: &mut dyn Host) -> Result<(), Stop> {
        if self.cpu.instructions >= self.next_tick {
            self.next_tick = self.cpu.instructions + u64::from(SLICE);
            if !host.keep_running(self.cpu.cycles) {
                return Err(Stop::Cancelled);
            }
        }
        let event = self.cpu.run(&mut self.memory, if self.is_enabling { 1 } else { limit });
        self.is_enabling = event == Some(Event::InterruptsEnabled);
        match event {
            Some(Event::Input(port)) => {
                self.watch_for_idleness(port);
                self.cpu.a = self.boards.input(port, self.cpu.cycles, host)?;
            }
            Some(Event::Output(port)) => {
                self.idle_watch.forget();
                self.boards.output(port, self.cpu.a, host);
            }
            Some(Event::Halt) => return self.halt(host),
            Some(Event::InterruptsEnabled) | None => {}
        }
        self.take_interrupt(host).map(drop)
    }

    fn watch_for_idleness(&mut self, port: u8) {
        // Under BASIC, what changes between two calls of a routine is not in this memory.
        if !Boards::is_console_status(port) || self.traps_below > 0 {
            self.idle_watch.forget();
        } else if self.idle_watch.is_idle(&self.cpu, &self.memory) {
            self.boards.note_idleness();
        }
    }

    /// Waits for an interrupt, if one can come.
    fn halt(&mut self, host: &mut dyn Host) -> Result<(), Stop> {
        let address = self.cpu.pc.wrapping_sub(1);
        if address < self.traps_below {
            return Err(Stop::Halted(address));
        }
        while !self.take_interrupt(host)? {
            if !(self.cpu.interrupts_enabled && self.boards.interrupts_on_key()) {
                return Err(Stop::Halted(address));
            } else if host.poll_key(Poll::Wait) == Key::Ended {
                return Err(Stop::InputEnded);
            } else if !host.keep_running(self.cpu.cycles) {
                self.cpu.pc = address;
                return Err(Stop::Cancelled);
            }
        }
        Ok(())
    }
}
