//! Stands in for the routines of PIPBUG, the 2650's monitor, that programs call.
//!
//! Each leaves its results where PIPBUG's did, in the registers and in its scratchpad.

use super::processor::{Processor, lower, upper};
use crate::Stop;
use crate::console::Console;
use crate::machine::Fault;
use alloc::format;
use basicc_altair::Memory;
use core::cmp::Ordering;

/// PIPBUG's table of digits, with its address.
pub const HEX_DIGITS: (u16, &[u8; 16]) = (0x259, b"0123456789ABCDEF");

const RESET: u16 = 0x000;
/// The command loop, with a `?` first and without.
const EBUG: u16 = 0x01D;
const MBUG: u16 = 0x022;
const LINE: u16 = 0x05B;
const CRLF: u16 = 0x08A;
const STRT: u16 = 0x0A4;
const BIN: u16 = 0x224;
const LKUP: u16 = 0x246;
const BOUT: u16 = 0x269;
const CHIN: u16 = 0x286;
const COUT: u16 = 0x2B4;
const GNUM: u16 = 0x2DB;

/// Where STRT stores R1 and R2.
const TEMP: u16 = 0x40D;
/// The line that LINE has read.
const BUFFER: u16 = 0x413;
const BUFFER_LENGTH: u8 = 20;
/// The index of the last character that GNUM has taken, and that of the line's last.
const TAKEN: u16 = 0x427;
const LAST: u16 = 0x428;
/// How the line ended, or whether GNUM found a number.
const CODE: u16 = 0x429;

const RUBOUT: u8 = 0x7F;

pub struct Monitor<'a> {
    pub processor: &'a mut Processor,
    pub memory: &'a mut Memory,
    pub console: &'a mut Console,
}

impl Monitor<'_> {
    /// Carries out the routine that starts at the processor's counter, if one does, and returns.
    ///
    /// Code that has been put in a routine's place runs in its stead. CHIN and COUT are the
    /// exceptions, since a real monitor's would only time bits on a serial line.
    pub fn serve(&mut self) -> Result<bool, Fault> {
        match self.processor.counter {
            CHIN => drop(self.read()?),
            COUT => self.print(self.processor.registers[0])?,
            EBUG | MBUG => return Err(Stop::End.into()),
            address if self.memory.read(address) != 0 => return Ok(false),
            RESET => return Err(Stop::End.into()),
            CRLF => self.end_line()?,
            BOUT => self.print_byte()?,
            BIN => self.read_byte()?,
            LKUP => {
                let value = digit(self.processor.registers[0])?;
                *self.processor.register(3) = value;
                self.processor.set_condition(Ordering::Equal);
            }
            LINE => self.read_line()?,
            GNUM => self.take_number()?,
            STRT => {
                let pair = [1, 2].map(|number| *self.processor.register(number));
                self.memory.install(TEMP, &pair);
            }
            _ => return Ok(false),
        }
        self.processor.leave();
        Ok(true)
    }

    /// Takes a key into R0, without an echo.
    fn read(&mut self) -> Result<u8, Fault> {
        let key = self.console.read_key()? & 0x7F;
        self.processor.upper |= upper::SENSE;
        self.processor.lower &= !(lower::SECOND_BANK | lower::WITH_CARRY);
        self.processor.load(0, key);
        Ok(key)
    }

    /// BASIC does not learn of it, so its zones and TAB do not count these columns.
    fn print(&mut self, byte: u8) -> Result<(), Fault> {
        self.processor.lower &= !lower::SECOND_BANK;
        match byte & 0x7F {
            0 => {}
            b'\n' => self.console.new_line()?,
            character => self.console.print(&[character])?,
        }
        Ok(())
    }

    fn load_and_print(&mut self, character: u8) -> Result<(), Fault> {
        self.processor.load(0, character);
        self.print(character)
    }

    fn end_line(&mut self) -> Result<(), Fault> {
        b"\r\n".iter().try_for_each(|&character| self.load_and_print(character))
    }

    /// Prints R1 as two digits.
    fn print_byte(&mut self) -> Result<(), Fault> {
        let byte = *self.processor.register(1);
        for value in [byte >> 4, byte & 15] {
            *self.processor.register(1) = value;
            self.load_and_print(HEX_DIGITS.1[usize::from(value)])?;
        }
        Ok(())
    }

    /// Reads two digits into R1.
    fn read_byte(&mut self) -> Result<(), Fault> {
        let byte = digit(self.read()?)? << 4 | digit(self.read()?)?;
        [3, 0, 1].into_iter().for_each(|register| self.processor.load(register, byte));
        Ok(())
    }

    /// Reads and echoes a line. A rubout takes back a character, and shows it again.
    fn read_line(&mut self) -> Result<(), Fault> {
        let mut length = 0;
        // PIPBUG takes one character more than its buffer holds.
        while length <= BUFFER_LENGTH {
            match self.read()? {
                b'\r' => break,
                RUBOUT if length == 0 => {}
                RUBOUT => {
                    length -= 1;
                    self.print(self.memory.read(BUFFER + u16::from(length)))?;
                }
                key => {
                    self.memory.write(BUFFER + u16::from(length), key);
                    length += 1;
                    self.print(key)?;
                }
            }
        }
        let (last, code) = (length.wrapping_sub(1), if length == 0 { 1 } else { 3 });
        for (address, byte) in [(TAKEN, u8::MAX), (LAST, last), (CODE, code)] {
            self.memory.write(address, byte);
        }
        (self.processor.registers[1], self.processor.registers[3]) = (code, last);
        self.end_line()
    }

    /// Takes the line's next number into R1 and R2.
    fn take_number(&mut self) -> Result<(), Fault> {
        let (mut number, mut index) = (None, self.memory.read(TAKEN));
        let condition = loop {
            if index == self.memory.read(LAST) {
                break Ordering::Equal;
            }
            index = index.wrapping_add(1);
            match self.memory.read(BUFFER + u16::from(index)) {
                b' ' if number.is_some() => break Ordering::Greater,
                b' ' => {}
                key => number = Some(number.unwrap_or(0) << 4 | u16::from(digit(key)?)),
            }
        };
        let [high, low] = number.unwrap_or(0).to_be_bytes();
        for (register, value) in [(1, high), (2, low), (3, index), (0, number.is_some().into())] {
            self.processor.load(register, value);
        }
        self.processor.set_condition(condition);
        self.memory.write(TAKEN, index);
        self.memory.write(CODE, number.is_some().into());
        Ok(())
    }
}

/// At any other character PIPBUG abandoned the program.
fn digit(character: u8) -> Result<u8, Fault> {
    let value = HEX_DIGITS.1.iter().position(|&digit| digit == character);
    value.map(|value| value as u8).ok_or_else(|| {
        let character = character.escape_ascii();
        Fault::Remark(format!("the 2650's monitor needs a digit from 0 to F, not `{character}`"))
    })
}
