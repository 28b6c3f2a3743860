//! PRINT and WRITE on the chosen device.

use super::layout::{self, Move, Position};
use super::terminal;
use crate::dialects::microsoft::disk_basic::files::{Access, slot};
use crate::dialects::microsoft::disk_basic::output::{Device, Printer, write, write_new_line};
use crate::{Runtime, Stop, routines};
use basicc_numbers::mbf::{Number, Version};

routines! {
    /// Prints a string.
    pub TEXT = write_item(text: &[u8]) -> ();
    /// Prints a number and a blank.
    pub NUMBER = write_number_item(number: Number) -> ();
    /// Moves to the next zone.
    pub COMMA = write_to_zone() -> ();
    /// TAB.
    pub TAB = write_to(column: i16) -> ();
    /// SPC.
    pub SPACES = write_blanks(count: i16) -> ();
    /// WRITE of a string.
    pub QUOTED = write_quoted(text: &[u8]) -> ();
    /// WRITE of a number.
    pub BARE_NUMBER = write_bare_number(number: Number) -> ();
    /// The end of WRITE, whose line fills the record of a random file.
    pub END_RECORD = end_record() -> ();
    /// LPOS.
    pub LPOS = printer_column_from_one() -> u8;
    /// WIDTH LPRINT.
    pub WIDTH = set_printer_width(width: u8) -> ();
}

fn position(runtime: &mut Runtime) -> Result<Position, Stop> {
    Ok(match *runtime.parts.get() {
        Device::Terminal => terminal::position(&runtime.console),
        Device::Printer => on_paper(runtime),
        Device::File(number) => {
            Position { column: slot(runtime, number)?.column()?.into(), width: None }
        }
    })
}

fn on_paper(runtime: &mut Runtime) -> Position {
    let printer = runtime.parts.get::<Printer>();
    Position::on(printer.column, printer.width())
}

fn make_room(runtime: &mut Runtime, length: usize) -> Result<(), Stop> {
    if position(runtime)?.is_short_of(length) { write_new_line(runtime) } else { Ok(()) }
}

fn write_item(runtime: &mut Runtime, text: &[u8]) -> Result<(), Stop> {
    make_room(runtime, text.len())?;
    write(runtime, text)
}

fn write_number_item(runtime: &mut Runtime, number: Number) -> Result<(), Stop> {
    let numeral = number.format_in(Version::Basic80);
    make_room(runtime, numeral.as_bytes().len() + 1)?;
    write(runtime, numeral.as_bytes())?;
    write(runtime, b" ")
}

fn go(runtime: &mut Runtime, choose: impl FnOnce(Position) -> Move) -> Result<(), Stop> {
    let Move { ends_line, blanks } = choose(position(runtime)?);
    if ends_line {
        write_new_line(runtime)?;
    }
    pad(runtime, blanks)
}

fn pad(runtime: &mut Runtime, count: usize) -> Result<(), Stop> {
    const BLANKS: [u8; 64] = [b' '; 64];
    let mut starts = (0..count).step_by(BLANKS.len());
    starts.try_for_each(|start| write(runtime, &BLANKS[..BLANKS.len().min(count - start)]))
}

fn write_to_zone(runtime: &mut Runtime) -> Result<(), Stop> {
    go(runtime, Position::comma)
}

fn write_to(runtime: &mut Runtime, column: i16) -> Result<(), Stop> {
    go(runtime, |position| position.tab(column))
}

fn write_blanks(runtime: &mut Runtime, count: i16) -> Result<(), Stop> {
    go(runtime, |position| position.spaces(count))
}

fn write_quoted(runtime: &mut Runtime, text: &[u8]) -> Result<(), Stop> {
    [b"\"", text, b"\""].into_iter().try_for_each(|piece| write(runtime, piece))
}

fn write_bare_number(runtime: &mut Runtime, number: Number) -> Result<(), Stop> {
    write(runtime, number.format_in(Version::Basic80).as_bytes().trim_ascii_start())
}

fn end_record(runtime: &mut Runtime) -> Result<(), Stop> {
    const LINE_END: usize = 2;
    if let Device::File(number) = *runtime.parts.get()
        && let Some((_, Access::Random(records))) = &slot(runtime, number)?.open
    {
        let room = records.length - records.used;
        pad(runtime, room.saturating_sub(LINE_END))?;
    }
    write_new_line(runtime)
}

fn printer_column_from_one(runtime: &mut Runtime) -> u8 {
    (on_paper(runtime).column + 1) as u8
}

fn set_printer_width(runtime: &mut Runtime, width: u8) {
    runtime.parts.get::<Printer>().width = Some(layout::width(width));
}
