//! Printing to a chosen device: a file, the line printer, or for PRINT USING the terminal.

use super::terminal::{self, TAB_STOP};
use super::{files, sequential};
use crate::console::Spool;
use crate::dialects::microsoft::print::{ZONE, is_plain};
use crate::guard::{self, Obstacle, Output};
use crate::os::{self, Mode};
use crate::{Part, Runtime, Stop, routines};
use alloc::vec::Vec;
use basicc_numbers::mbf::{Number, Version};

routines! {
    /// Chooses the terminal.
    pub TO_TERMINAL = print_to_terminal() -> ();
    /// Chooses the line printer.
    pub TO_PRINTER = print_to_printer() -> ();
    /// Chooses a file that is open for output.
    pub TO_FILE = print_to_file(number: u8) -> ();
    /// Prints a string.
    pub TEXT = write(text: &[u8]) -> ();
    /// Prints a number and a blank.
    pub NUMBER = write_number(number: Number) -> ();
    /// Moves to the next zone.
    pub COMMA = write_comma() -> ();
    /// TAB.
    pub TAB = write_tab(column: u8) -> ();
    /// SPC.
    pub SPACES = write_spaces(count: u8) -> ();
    /// Ends the line.
    pub NEW_LINE = write_new_line() -> ();
    /// LPOS.
    pub PRINTER_COLUMN = printer_column() -> u8;
}

const PRINTER_WIDTH: usize = 132;
/// From this column on, a comma starts a new line on the printer.
const PRINTER_LAST_ZONE: usize = 112;
const DEFAULT_PRINTER: &[u8] = b"printer.txt";

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Device {
    #[default]
    Terminal,
    Printer,
    File(u8),
}

impl Part for Device {}

/// The line printer, whose paper is a file that each run adds to.
#[derive(Default)]
pub(crate) struct Printer {
    paper: Option<Spool>,
    pub column: usize,
    /// The width that the program has set.
    pub width: Option<usize>,
    /// Room for what one string becomes.
    printed: Vec<u8>,
}

impl Part for Printer {
    fn finish(&mut self, runtime: &mut Runtime) -> Result<(), Stop> {
        if self.column == 0 || self.paper.is_none() {
            return Ok(());
        }
        self.print(runtime, b"\r")
    }
}

impl Printer {
    pub fn width(&self) -> usize {
        self.width.unwrap_or(PRINTER_WIDTH)
    }

    /// Prints the end of a line, or a string that needs no translating and leaves the line unfilled.
    #[inline]
    fn print_plainly(&mut self, text: &[u8]) -> Option<Result<(), os::Error>> {
        let (width, paper) = (self.width(), self.paper.as_mut()?);
        let (column, printed) = match text {
            b"\r\n" => (0, &b"\n"[..]),
            _ => (self.column + text.len(), is_plain(text).then_some(text)?),
        };
        (column < width).then(|| {
            self.column = column;
            paper.write(printed)
        })
    }

    fn print(&mut self, runtime: &mut Runtime, text: &[u8]) -> Result<(), Stop> {
        // BASIC-80 ends a full line only when there is more to put on it.
        let (width, waits) = (self.width(), runtime.dialect.version == Version::Basic80);
        let printed = &mut self.printed;
        printed.clear();
        for &byte in text {
            let (shown, count) = match byte {
                b'\t' => (b' ', TAB_STOP - self.column % TAB_STOP),
                b'\r' => (b'\n', 1),
                ..=b'\n' => continue,
                _ => (byte, 1),
            };
            if self.column >= width && byte != b'\r' {
                self.column = 0;
                printed.push(b'\n');
            }
            printed.extend(core::iter::repeat_n(shown, count));
            self.column = if byte == b'\r' { 0 } else { self.column + count };
            if self.column >= width && !waits {
                self.column = 0;
                printed.push(b'\n');
            }
        }
        let paper = match &mut self.paper {
            Some(paper) => paper,
            none => {
                let path = paper_path(runtime);
                let paper = guard::spool(runtime, &path, Output::Printer, Mode::Append);
                none.insert(paper.map_err(|why| paper_failure(runtime, why))?)
            }
        };
        paper.write(printed).map_err(|error| paper_failure(runtime, error.into()))
    }
}

/// Prints a string on the chosen device.
#[inline]
pub(crate) fn write(runtime: &mut Runtime, text: &[u8]) -> Result<(), Stop> {
    match *runtime.parts.get::<Device>() {
        Device::Terminal => Ok(terminal::text(&mut runtime.console, text)?),
        Device::File(number) => Ok(sequential::write(runtime, number, text)?),
        Device::Printer => match runtime.parts.get::<Printer>().print_plainly(text) {
            Some(outcome) => outcome.map_err(|error| paper_failure(runtime, error.into())),
            None => print_on_paper(runtime, text),
        },
    }
}

#[inline(never)]
fn print_on_paper(runtime: &mut Runtime, text: &[u8]) -> Result<(), Stop> {
    let mut printer = core::mem::take(runtime.parts.get::<Printer>());
    let outcome = printer.print(runtime, text);
    *runtime.parts.get() = printer;
    outcome
}

fn paper_path(runtime: &Runtime) -> Vec<u8> {
    runtime.options.printer.clone().unwrap_or_else(|| DEFAULT_PRINTER.into())
}

#[cold]
fn paper_failure(runtime: &mut Runtime, why: Obstacle) -> Stop {
    guard::printer_failure(runtime, &paper_path(runtime), why)
}

fn print_to_terminal(runtime: &mut Runtime) {
    *runtime.parts.get() = Device::Terminal;
}

fn print_to_printer(runtime: &mut Runtime) {
    *runtime.parts.get() = Device::Printer;
}

fn print_to_file(runtime: &mut Runtime, number: u8) -> Result<(), Stop> {
    files::slot(runtime, number)?.column()?;
    *runtime.parts.get() = Device::File(number);
    Ok(())
}

fn write_number(runtime: &mut Runtime, number: Number) -> Result<(), Stop> {
    let numeral = number.format();
    let (numeral, mut padded) = (numeral.as_bytes(), [b' '; 40]);
    if is_printer_past(runtime, PRINTER_WIDTH - numeral.len()) {
        write_new_line(runtime)?;
    }
    padded[..numeral.len()].copy_from_slice(numeral);
    write(runtime, &padded[..=numeral.len()])
}

fn write_comma(runtime: &mut Runtime) -> Result<(), Stop> {
    if is_printer_past(runtime, PRINTER_LAST_ZONE) {
        return write_new_line(runtime);
    }
    let count = ZONE - column(runtime)? % ZONE;
    write_spaces(runtime, count as u8)
}

fn write_tab(runtime: &mut Runtime, target: u8) -> Result<(), Stop> {
    let count = usize::from(target).saturating_sub(column(runtime)?);
    write_spaces(runtime, count as u8)
}

fn write_spaces(runtime: &mut Runtime, count: u8) -> Result<(), Stop> {
    write(runtime, &[b' '; u8::MAX as usize][..count.into()])
}

pub(crate) fn write_new_line(runtime: &mut Runtime) -> Result<(), Stop> {
    match runtime.parts.get() {
        Device::Terminal => Ok(runtime.console.new_line()?),
        _ => write(runtime, b"\r\n"),
    }
}

fn printer_column(runtime: &mut Runtime) -> u8 {
    runtime.parts.get::<Printer>().column as u8
}

fn column(runtime: &mut Runtime) -> Result<usize, Stop> {
    Ok(match *runtime.parts.get::<Device>() {
        Device::Terminal => runtime.console.column,
        Device::Printer => printer_column(runtime).into(),
        Device::File(number) => files::slot(runtime, number)?.column()?.into(),
    })
}

#[inline]
fn is_printer_past(runtime: &mut Runtime, column: usize) -> bool {
    *runtime.parts.get::<Device>() == Device::Printer
        && usize::from(printer_column(runtime)) >= column
}
