//! As much of CP/M as BASIC-80's 8080 routines expect: page zero, and the console's calls.
//!
//! The BDOS and each routine of the BIOS are a HLT, whose address tells what is wanted.

use super::{Altair, Fault};
use crate::Stop;
use crate::console::Console;
use alloc::format;
use basicc_altair::{HLT, Memory};

/// Where they are in a system of 60K.
const BDOS: u16 = 0xEC06;
const BIOS: u16 = 0xEE00;
/// Where the BIOS's table of jumps leads.
const DRIVERS: u16 = 0xEE40;
const DRIVER_COUNT: u16 = 17;
/// Where BASIC-80 keeps the addresses of FRCINT and MAKINT.
const CONVERSIONS: u16 = 0x0103;

const JMP: u8 = 0xC3;
const CONSOLE_STATUS: u8 = 0x10;
const CONSOLE_DATA: u8 = 0x11;
const VERSION_2_2: u8 = 0x22;

/// Fills in page zero and the system's entries. `conversions` are BASIC's two routines for USR.
pub(super) fn install(memory: &mut Memory, conversions: [u16; 2]) {
    let jump = |address: u16| [JMP, address.to_le_bytes()[0], address.to_le_bytes()[1]];
    memory.install(0, &[0; 0x100]);
    memory.install(0, &jump(BIOS + 3));
    memory.install(5, &jump(BDOS));
    memory.install(CONVERSIONS, conversions.map(u16::to_le_bytes).as_flattened());
    memory.install(BDOS, &[HLT]);
    for driver in 0..DRIVER_COUNT {
        memory.install(BIOS + 3 * driver, &jump(DRIVERS + driver));
        memory.install(DRIVERS + driver, &[HLT]);
    }
}

/// Whether the HLT at `address` stands for a part of CP/M.
pub(super) fn has_entry(address: u16) -> bool {
    address == BDOS || (DRIVERS..DRIVERS + DRIVER_COUNT).contains(&address)
}

/// Does what the entry at `address` stands for.
pub(super) fn serve(altair: &mut Altair, address: u16, console: &mut Console) -> Result<(), Fault> {
    let mut system = System { altair, console };
    let result = if address == BDOS { system.bdos() } else { system.bios(address - DRIVERS) }?;
    let cpu = &mut altair.machine.cpu;
    cpu.a = result;
    if address == BDOS {
        (cpu.hl, cpu.bc) = (result.into(), cpu.bc & 0xFF);
    }
    Ok(())
}

struct System<'a> {
    altair: &'a mut Altair,
    console: &'a mut Console,
}

impl System<'_> {
    fn bdos(&mut self) -> Result<u8, Fault> {
        let (function, argument) = (self.altair.machine.cpu.bc as u8, self.altair.machine.cpu.de);
        match (function, argument as u8) {
            (0, _) => Err(Stop::End.into()),
            (1, _) => self.key().and_then(|key| self.show(key)),
            (6, 0xFF) if self.status()? != 0 => self.key(),
            (6, 0xFF) => Ok(0),
            (6, 0xFE) | (11, _) => self.status(),
            (2 | 6, byte) => self.show(byte).and(Ok(0)),
            (9, _) => self.show_string(argument),
            (10, _) => self.read_line(argument),
            (12, _) => Ok(VERSION_2_2),
            // Resetting and choosing a drive, and the current drive and user: all are the one folder.
            (13 | 14 | 25 | 32, _) => Ok(0),
            _ => Err(left_out("BDOS", function.into())),
        }
    }

    fn bios(&mut self, driver: u16) -> Result<u8, Fault> {
        match driver {
            0 | 1 => Err(Stop::End.into()),
            2 => self.status(),
            3 => self.key(),
            4 => self.show(self.altair.machine.cpu.bc as u8),
            _ => Err(left_out("BIOS", driver)),
        }
    }

    fn status(&mut self) -> Result<u8, Fault> {
        let has_key = self.altair.input(CONSOLE_STATUS, self.console)? & 1 != 0;
        Ok(if has_key { 0xFF } else { 0 })
    }

    fn key(&mut self) -> Result<u8, Fault> {
        while self.status()? == 0 {
            self.console.has_key(true)?;
        }
        self.altair.input(CONSOLE_DATA, self.console)
    }

    fn show(&mut self, byte: u8) -> Result<u8, Fault> {
        self.altair.output(CONSOLE_DATA, byte, self.console).and(Ok(byte))
    }

    fn show_string(&mut self, start: u16) -> Result<u8, Fault> {
        for offset in 0..=u16::MAX {
            match self.altair.machine.memory.read(start.wrapping_add(offset)) {
                b'$' => break,
                byte => self.show(byte)?,
            };
        }
        Ok(0)
    }

    /// The buffer starts with its size, and then the length of the line.
    fn read_line(&mut self, buffer: u16) -> Result<u8, Fault> {
        let (mut line, memory) = (self.console.read_line()?, &mut self.altair.machine.memory);
        line.truncate(memory.read(buffer).into());
        line.insert(0, line.len() as u8);
        line.iter().zip(1..).for_each(|(&byte, at)| memory.write(buffer.wrapping_add(at), byte));
        Ok(0)
    }
}

fn left_out(part: &str, function: u16) -> Fault {
    Fault::Remark(format!(
        "the 8080 asked for CP/M's {part} function {function}, and only the console's are here"
    ))
}
