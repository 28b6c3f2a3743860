//! CALL: runs Signetics 2650 code, and stands in for the monitor and the BASIC around it.
//!
//! Only [`CALL`] reaches the processor, so the linker drops it from a program that has no CALL.

mod monitor;
mod processor;

pub(super) use monitor::HEX_DIGITS;
pub(super) use processor::ADDRESS_MASK;

use super::memory::{self, Ram};
use crate::console::{self, Closed, Console};
use crate::machine::Fault;
use crate::{Part, Runtime, Stop, routines};
use alloc::format;
use basicc_altair::Memory;
use core::ops::Range;
use monitor::Monitor;
use processor::{Event, Processor, lower, rest_of_page, upper};

routines! {
    /// CALL.
    pub CALL = call(address: u16) -> () { takes_input: true };
}

const MONITOR: Range<u16> = 0..0x400;
const BASIC: Range<u16> = 0x800..0x2000;
/// Where the code returns to in BASIC.
const RESUME: u16 = 0x1104;
const HARD_START: u16 = 0x800;
const SOFT_START: u16 = 0x80D;

/// Instructions between looks at Ctrl-C and the keyboard.
const SLICE: u32 = 10_000;

/// FLAG and the interrupt inhibit, which BASIC leaves as the last routine did.
struct Latches(u8);

impl Part for Latches {}

impl Default for Latches {
    fn default() -> Self {
        Self(upper::FLAG)
    }
}

fn call(runtime: &mut Runtime, address: u16) -> Result<(), Stop> {
    let seed = *memory::seed(runtime);
    memory::ram(runtime)?.install(memory::SEED_ADDRESS, &seed);
    let mut processor = inside_basic(runtime.parts.get());
    processor.call(address & ADDRESS_MASK);
    let Ram(ram) = runtime.parts.find().expect("the memory was just used");
    let outcome = run(&mut processor, ram, &mut runtime.console);
    let seed = ram.read_word(memory::SEED_ADDRESS).to_le_bytes();
    *memory::seed(runtime) = seed;
    *runtime.parts.get() = Latches(processor.upper & (upper::FLAG | upper::INTERRUPT_INHIBIT));
    outcome.map_err(|fault| fault.into_stop(runtime))
}

/// The processor as BASIC leaves it, one call deep, but for what depends on the program's text.
fn inside_basic(&Latches(latches): &Latches) -> Processor {
    Processor {
        registers: [0x20, 0, 0, 0, 0, 0, 0],
        upper: upper::SENSE | latches | 1,
        lower: lower::CONDITION | lower::UNSIGNED_COMPARE,
        counter: RESUME,
        returns: [0, 0x829, 0, 0, 0, 0, 0, 0],
        has_sensed: false,
    }
}

/// Runs until the code returns to BASIC.
fn run(processor: &mut Processor, memory: &mut Memory, console: &mut Console) -> Result<(), Fault> {
    loop {
        for _ in 0..SLICE {
            let address = processor.counter;
            if address == RESUME {
                return Ok(());
            } else if MONITOR.contains(&address)
                && (Monitor { processor, memory, console }).serve()?
            {
                continue;
            } else if memory.read(address) == 0 {
                check_for_code(address, memory)?;
            }
            processor.step(memory).map_err(|event| match event {
                Event::Halt => remark("halted at", address, ""),
                Event::Undefined(opcode) => {
                    remark("came to", address, &format!(", where {opcode:02X}H is no instruction"))
                }
            })?;
        }
        if console::take_interrupt() {
            return Err(Closed::Interrupted.into());
        }
        follow_keyboard(processor, console)?;
    }
}

/// A zero is an instruction, but also what memory holds where nothing has been put.
#[cold]
fn check_for_code(address: u16, memory: &Memory) -> Result<(), Fault> {
    let seed = memory::SEED_ADDRESS..memory::SEED_ADDRESS + 2;
    let mut ahead = rest_of_page(address).take_while(|later| !BASIC.contains(later));
    let place = match address {
        HARD_START | SOFT_START => return Err(Stop::End.into()),
        _ if MONITOR.contains(&address) => ", in a part of the monitor that is not there",
        _ if BASIC.contains(&address) => ", in the BASIC interpreter that is not there",
        _ if ahead.any(|later| memory.read(later) != 0 && !seed.contains(&later)) => return Ok(()),
        _ => ", where no code has been put",
    };
    Err(remark("came to", address, place))
}

/// For code that watches SENSE, a key pressed at a terminal holds it low for one slice.
/// Unless CHIN has taken the key by then, it has gone by.
fn follow_keyboard(processor: &mut Processor, console: &mut Console) -> Result<(), Closed> {
    let is_watching = core::mem::take(&mut processor.has_sensed);
    if processor.upper & upper::SENSE == 0 {
        processor.upper |= upper::SENSE;
        console.read_key()?;
    } else if is_watching && console.is_interactive() && console.has_key(false)? {
        processor.upper &= !upper::SENSE;
    }
    Ok(())
}

fn remark(verb: &str, address: u16, rest: &str) -> Fault {
    Fault::Remark(format!("the 2650 {verb} address {address} ({address:04X}H){rest}"))
}
