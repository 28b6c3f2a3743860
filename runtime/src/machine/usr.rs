//! USR and CALL: runs 8080 code, and stands in for the two routines of BASIC's that such code may call.

use super::accumulator::Accumulator;
use super::{Fault, UnderBasic, cpm, with_machine};
use crate::console::Console;
use crate::{Error, Runtime, Stop, Text, routines};
use alloc::format;
use basicc_altair::Machine;
use basicc_numbers::float23::Float23;
use basicc_numbers::mbf::{Double, Single};
use core::array::from_fn;

routines! {
    /// USR in 4K and 8K BASIC, which calls the routine whose address is in USRLOC.
    pub USR = usr(argument: Single) -> Single { takes_input: true };
    /// Extended BASIC's DEFUSR.
    pub DEFINE_USR = define_usr(number: u8, address: u16) -> ();
    /// Extended BASIC's USR of an integer.
    pub USR_INTEGER = usr_integer(number: u8, argument: i16) -> i16 { takes_input: true };
    /// Extended BASIC's USR of a single-precision number.
    pub USR_SINGLE = usr_single(number: u8, argument: Single) -> Single { takes_input: true };
    /// Extended BASIC's USR of a double-precision number.
    pub USR_DOUBLE = usr_double(number: u8, argument: Double) -> Double { takes_input: true };
    /// Extended BASIC's USR of a string.
    pub USR_TEXT = usr_text(number: u8, argument: &[u8]) -> Text { takes_input: true };
    /// BASIC-80's CALL, with the addresses of its arguments, each as MKI$ gives it.
    pub CALL = call_with(address: u16, arguments: &[u8]) -> () { takes_input: true };
    /// SCELBAL's UDF, which calls the first file that was loaded.
    pub UDF = udf(argument: Float23) -> Float23 { takes_input: true };
}

/// A routine of BASIC's that machine code has called.
#[derive(Clone, Copy)]
enum Service {
    FetchArgument,
    SetResult,
}

fn usr(runtime: &mut Runtime, argument: Single) -> Result<Single, Stop> {
    with_machine(runtime, |basic, console| {
        let (vector, _) = basic.firmware.usr_vector.ok_or(Error::ILLEGAL_ARGUMENT)?;
        let (mut value, least) = (argument, basic.firmware.least_argument);
        let address = basic.altair.machine.memory.read_word(vector);
        basic.call(address, console, |service, Machine { cpu, .. }| {
            match service {
                Service::FetchArgument => {
                    let whole = value.floor().to_i16().filter(|&whole| whole >= least);
                    cpu.de = whole.ok_or(Error::ILLEGAL_ARGUMENT)?.cast_unsigned();
                }
                Service::SetResult => {
                    value = Single::from_i16(i16::from_be_bytes([cpu.a, cpu.bc.to_be_bytes()[0]]));
                }
            }
            Ok(())
        })?;
        Ok(value)
    })
}

fn udf(runtime: &mut Runtime, argument: Float23) -> Result<Float23, Stop> {
    /// SCELBAL's floating-point accumulator.
    const FPACC: u16 = 0x0154;
    with_machine(runtime, |basic, console| {
        let missing =
            || Fault::Remark("UDF needs an 8080 routine: name one with --load FILE".into());
        let address = basic.loaded.ok_or_else(missing)?;
        basic.altair.machine.memory.install(FPACC, &argument.to_bits().to_le_bytes()[..4]);
        basic.call(address, console, |_, _| Ok(()))?;
        let bytes = from_fn(|offset| basic.altair.machine.memory.read(FPACC + offset as u16));
        Ok(Float23::from_bits(u32::from_le_bytes(bytes).into()))
    })
}

/// Up to three addresses go in HL, DE and BC. With more, BC points to the third and those after it.
fn call_with(runtime: &mut Runtime, address: u16, arguments: &[u8]) -> Result<(), Stop> {
    /// Just above the routine's stack.
    const REST: u16 = 0x0280;
    with_machine(runtime, |basic, console| {
        let Machine { cpu, memory, .. } = &mut basic.altair.machine;
        let words = arguments.as_chunks().0.iter().map(|&word| u16::from_le_bytes(word));
        [&mut cpu.hl, &mut cpu.de, &mut cpu.bc]
            .into_iter()
            .zip(words)
            .for_each(|(pair, word)| *pair = word);
        if let [_, _, _, _, rest @ ..] = arguments
            && rest.len() > 2
        {
            memory.install(REST, rest);
            cpu.bc = REST;
        }
        Accumulator::Integer(0).store(memory);
        basic.call_converting(address, console)
    })
}

fn define_usr(runtime: &mut Runtime, number: u8, address: u16) -> Result<(), Stop> {
    with_machine(runtime, |basic, _| {
        *basic.routines.get_mut(usize::from(number)).ok_or(Error::SYNTAX)? = Some(address);
        Ok(())
    })
}

fn usr_integer(runtime: &mut Runtime, number: u8, argument: i16) -> Result<i16, Stop> {
    Ok(extended_usr(runtime, number, &Accumulator::Integer(argument))?.to_integer()?)
}

fn usr_single(runtime: &mut Runtime, number: u8, argument: Single) -> Result<Single, Stop> {
    Ok(extended_usr(runtime, number, &Accumulator::Single(argument))?.to_single()?)
}

fn usr_double(runtime: &mut Runtime, number: u8, argument: Double) -> Result<Double, Stop> {
    match extended_usr(runtime, number, &Accumulator::Double(argument))? {
        Accumulator::Double(value) => Ok(value),
        other => Ok(Double::from_single(other.to_single()?)),
    }
}

fn usr_text(runtime: &mut Runtime, number: u8, argument: &[u8]) -> Result<Text, Stop> {
    match extended_usr(runtime, number, &Accumulator::Text(argument.into()))? {
        Accumulator::Text(bytes) => Ok(Text::copy_of(&bytes)?),
        _ => Err(Error::TYPE_MISMATCH.into()),
    }
}

fn extended_usr(
    runtime: &mut Runtime,
    number: u8,
    argument: &Accumulator,
) -> Result<Accumulator, Stop> {
    with_machine(runtime, |basic, console| {
        let address = basic.routines.get(usize::from(number)).copied().flatten();
        argument.pass(&mut basic.altair.machine);
        basic.call_converting(address.ok_or(Error::ILLEGAL_ARGUMENT)?, console)?;
        Ok(Accumulator::load(&basic.altair.machine.memory))
    })
}

impl UnderBasic {
    /// Runs the interrupt routine, if an interrupt is due.
    pub(super) fn take_interrupt(&mut self, console: &mut Console) -> Result<(), Fault> {
        self.firmware.enter(&mut self.altair.machine);
        if self.altair.wired(console, |machine, host| machine.take_interrupt(host))? {
            self.run(console, |_, _| Err(Error::ILLEGAL_ARGUMENT))?;
        }
        Ok(())
    }

    /// Calls a routine that can use FRCINT and MAKINT.
    fn call_converting(&mut self, address: u16, console: &mut Console) -> Result<(), Fault> {
        let whole = if self.has_cpm { Single::nearest } else { Single::floor };
        self.call(address, console, |service, machine| {
            if let Service::FetchArgument = service {
                let value = whole(Accumulator::load(&machine.memory).to_single()?);
                machine.cpu.hl = value.to_i16().ok_or(Error::OVERFLOW)?.cast_unsigned();
            }
            Accumulator::Integer(machine.cpu.hl.cast_signed()).store(&mut machine.memory);
            Ok(())
        })
    }

    fn call(
        &mut self,
        address: u16,
        console: &mut Console,
        serve: impl FnMut(Service, &mut Machine) -> Result<(), Error>,
    ) -> Result<(), Fault> {
        let machine = &mut self.altair.machine;
        self.firmware.enter(machine);
        machine.cpu.call(&mut machine.memory, address);
        self.run(console, serve)
    }

    /// Runs until the code returns to BASIC.
    fn run(
        &mut self,
        console: &mut Console,
        mut serve: impl FnMut(Service, &mut Machine) -> Result<(), Error>,
    ) -> Result<(), Fault> {
        let firmware = self.firmware;
        loop {
            let address = self.altair.run(console)?;
            let is_cpms = self.has_cpm && cpm::has_entry(address);
            if is_cpms {
                cpm::serve(&mut self.altair, address, console)?;
            }
            let machine = &mut self.altair.machine;
            match address {
                _ if is_cpms => {}
                _ if address == firmware.resume => return Ok(()),
                _ if address == firmware.fetch_argument => serve(Service::FetchArgument, machine)?,
                _ if address == firmware.set_result => serve(Service::SetResult, machine)?,
                _ if firmware.usr_vector.is_some_and(|(_, illegal)| address == illegal) => {
                    return Err(Error::ILLEGAL_ARGUMENT.into());
                }
                _ if address < machine.traps_below => {
                    return Err(Fault::Remark(format!(
                        "the 8080 jumped to address {address} ({address:04X}H), \
                         in the BASIC interpreter that is not there"
                    )));
                }
                _ => return Err(Fault::of_halt(basicc_altair::Stop::Halted(address))),
            }
            machine.cpu.ret(&machine.memory);
        }
    }
}
