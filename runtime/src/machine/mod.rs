//! The emulated Altair under a BASIC program: its memory, ports, USR and cassette.
//!
//! Only the routines here reach it, so the linker drops it from a program that calls none of them.

mod accumulator;
mod altair;
mod cassette;
mod cpm;
mod firmware;
mod load;
mod peripherals;
mod takes;
mod tape;
mod usr;

pub use altair::Altair;
pub use firmware::Firmware;
pub(crate) use load::install_loads;
pub use load::{BUILT_IN_RESOURCE, LoadError, image_warning, read_load, read_load_with_warning};
pub use tape::*;
pub use usr::*;

use crate::console::{Closed, Console};
use crate::native::Windows;
use crate::{Part, Parts, Runtime, Stop, guard, os, routines};
use alloc::format;
use alloc::string::String;
use basicc_altair::{Boards, Stop as Halt};
use basicc_numbers::mbf::Version;

routines! {
    /// PEEK.
    pub PEEK = peek(address: u16) -> u8 { takes_input: true };
    /// POKE.
    pub POKE = poke(address: u16, byte: u8) -> ();
    /// INP.
    pub INP = input(port: u8) -> u8 { takes_input: true };
    /// OUT.
    pub OUT = output(port: u8, byte: u8) -> ();
    /// WAIT: reads a port until, with the bits of `flip` inverted, it has one of those of `mask`.
    pub WAIT = wait(port: u8, mask: u8, flip: u8) -> () { takes_input: true };
}

/// The RAM of a machine under BASIC, unless `--ram` says otherwise.
pub const USUAL_RAM: usize = 60 * 1024;

/// After this many reads, a WAIT that no person can end is taken to be stuck.
const LONGEST_WAIT: u32 = 2_000_000;

/// The byte at `address`.
pub fn peek(runtime: &mut Runtime, address: u16) -> Result<u8, Stop> {
    with_machine(runtime, |basic, _| Ok(basic.altair.machine.memory.read(address)))
}

/// Stores a byte at `address`.
pub fn poke(runtime: &mut Runtime, address: u16, byte: u8) -> Result<(), Stop> {
    with_machine(runtime, |basic, _| {
        basic.altair.machine.memory.write(address, byte);
        Ok(())
    })
}

fn input(runtime: &mut Runtime, port: u8) -> Result<u8, Stop> {
    with_machine(runtime, |basic, console| basic.altair.input(port, console))
}

fn output(runtime: &mut Runtime, port: u8, byte: u8) -> Result<(), Stop> {
    with_machine(runtime, |basic, console| basic.altair.output(port, byte, console))
}

fn wait(runtime: &mut Runtime, port: u8, mask: u8, flip: u8) -> Result<(), Stop> {
    let is_by_hand = Boards::is_console(port) || Boards::is_front_panel(port);
    let can_change = runtime.console.is_interactive() && is_by_hand;
    let mut reads = 0;
    while (input(runtime, port)? ^ flip) & mask == 0 {
        if can_change && Boards::is_front_panel(port) {
            os::sleep(os::NANOSECONDS_PER_SECOND / 1000);
        }
        reads += u32::from(!can_change);
        if reads == LONGEST_WAIT {
            return Err(
                runtime.fail(format!("port {port} will never give what WAIT is waiting for"))
            );
        }
    }
    Ok(())
}

/// Why the machine cannot go on.
#[derive(Debug, PartialEq, Eq)]
pub enum Fault {
    /// One of the ways in which any run can end.
    Stop(Stop),
    /// Something that the original had no error for, in plain words.
    Remark(String),
}

impl<T: Into<Stop>> From<T> for Fault {
    fn from(stop: T) -> Self {
        Self::Stop(stop.into())
    }
}

impl Fault {
    pub(crate) fn into_stop(self, runtime: &mut Runtime) -> Stop {
        match self {
            Self::Stop(stop) => stop,
            Self::Remark(remark) => runtime.fail(remark),
        }
    }

    fn of_halt(halt: Halt) -> Self {
        match halt {
            Halt::Halted(address) => {
                Self::Remark(format!("the 8080 halted at address {address} ({address:04X}H)"))
            }
            Halt::InputEnded => Closed::EndOfInput.into(),
            Halt::TapeEnded => Self::Remark("the cassette has run out".into()),
            Halt::DriveEmpty(drive) => Self::Remark(format!("there is no disk in drive {drive}")),
            Halt::Cancelled => Closed::Interrupted.into(),
            Halt::Quit => Stop::End.into(),
        }
    }
}

/// An Altair with a BASIC-shaped hole at the bottom of its memory.
struct UnderBasic {
    altair: Altair,
    firmware: &'static Firmware,
    /// Where the first file that was loaded starts.
    loaded: Option<u16>,
    /// The addresses that DEFUSR has given.
    routines: [Option<u16>; 10],
    /// Whether the BASIC ran under CP/M.
    has_cpm: bool,
}

impl Part for UnderBasic {}

impl UnderBasic {
    fn new(runtime: &mut Runtime) -> Result<Self, Fault> {
        let firmware = &runtime.dialect.firmware;
        let mut altair = Altair::new(&runtime.options, USUAL_RAM);
        altair.devices.cassette.guard = guard::of_program(runtime);
        firmware.install(&mut altair.machine);
        let has_cpm = runtime.dialect.version == Version::Basic80;
        if has_cpm {
            cpm::install(
                &mut altair.machine.memory,
                [firmware.fetch_argument, firmware.set_result],
            );
        }
        let loaded = install_loads(runtime, &mut altair.machine.memory)?;
        Ok(Self { altair, firmware, loaded, routines: [None; 10], has_cpm })
    }
}

/// Switches the machine on if need be, lets it take an interrupt, and applies `action` to it.
///
/// An interrupt routine can be seen only through memory and ports, so taking interrupts here
/// serves as well as taking them between any two instructions of BASIC's.
fn with_machine<T>(
    runtime: &mut Runtime,
    action: impl FnOnce(&mut UnderBasic, &mut Console) -> Result<T, Fault>,
) -> Result<T, Stop> {
    let attempt = || {
        let basic = match runtime.parts.find::<UnderBasic>() {
            Some(basic) => basic,
            None => {
                let basic = UnderBasic::new(runtime)?;
                runtime.parts.insert(basic);
                runtime.parts.find().expect("the part was just inserted")
            }
        };
        if basic.altair.machine.cpu.interrupts_enabled {
            basic.take_interrupt(&mut runtime.console)?;
        }
        action(basic, &mut runtime.console)
    };
    let outcome = attempt();
    show_memory(&mut runtime.parts);
    outcome.map_err(|fault| fault.into_stop(runtime))
}

/// Lets compiled code reach the RAM by itself, for as long as no interrupt can be due.
fn show_memory(parts: &mut Parts) {
    let Some(basic) = parts.find::<UnderBasic>() else { return };
    let machine = &mut basic.altair.machine;
    let ram = machine.memory.ram_mut();
    let shown = if machine.cpu.interrupts_enabled { &raw mut ram[..0] } else { &raw mut *ram };
    if let Some(windows) = Windows::of(parts) {
        // SAFETY: the bytes are boxed, and a part lasts as long as the run.
        unsafe { windows.show_memory(shown) };
    }
}
