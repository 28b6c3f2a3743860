//! PRINT on the terminal, where a string too starts a new line if it would not fit on this one.

use super::layout::{self, Move, Position};
use crate::console::{Closed, Console};
use crate::dialects::microsoft::disk_basic::terminal;
use crate::{Runtime, routines};
use basicc_numbers::mbf::{Number, Single, Version};

routines! {
    /// Prints a string.
    pub TEXT = print_item(text: &[u8]) -> ();
    /// Prints a single and a blank.
    pub SINGLE = print_single_item(number: Single) -> ();
    /// Prints a number of either precision, and a blank.
    pub DOUBLE = print_double_item(number: Number) -> ();
    /// Moves to the next zone, or from the last one to a new line.
    pub COMMA = next_zone() -> ();
    /// TAB.
    pub TAB = move_to(column: i16) -> ();
    /// SPC.
    pub SPACES = move_by(count: i16) -> ();
    /// POS.
    pub POS = column_from_one() -> u8;
    /// WIDTH.
    pub WIDTH = set_terminal_width(width: u8) -> ();
}

const BACKSPACE: u8 = 8;

/// Prints a string wherever it falls. A backspace goes back a column, if there is one.
#[inline]
pub(super) fn text(console: &mut Console, text: &[u8]) -> Result<(), Closed> {
    if crate::dialects::microsoft::print::is_plain(text) {
        return console.print(text);
    }
    for (index, piece) in text.split(|&byte| byte == BACKSPACE).enumerate() {
        if index > 0 && console.column > 0 {
            console.column = position(console).column - 1;
            console.print(&[BACKSPACE])?;
        }
        terminal::text(console, piece)?;
    }
    Ok(())
}

#[inline]
pub(super) fn position(console: &Console) -> Position {
    Position::on(console.column, console.width)
}

#[inline]
fn make_room(console: &mut Console, length: usize) -> Result<(), Closed> {
    if position(console).is_short_of(length) { console.new_line() } else { Ok(()) }
}

fn print_item(runtime: &mut Runtime, bytes: &[u8]) -> Result<(), Closed> {
    make_room(&mut runtime.console, bytes.len())?;
    text(&mut runtime.console, bytes)
}

fn print_single_item(runtime: &mut Runtime, number: Single) -> Result<(), Closed> {
    numeral(&mut runtime.console, number.format(Version::Basic80).as_bytes())
}

fn print_double_item(runtime: &mut Runtime, number: Number) -> Result<(), Closed> {
    numeral(&mut runtime.console, number.format_in(Version::Basic80).as_bytes())
}

fn numeral(console: &mut Console, numeral: &[u8]) -> Result<(), Closed> {
    make_room(console, numeral.len() + 1)?;
    console.print(numeral)?;
    console.print(b" ")
}

#[inline]
fn go(console: &mut Console, choose: impl FnOnce(Position) -> Move) -> Result<(), Closed> {
    let Move { ends_line, blanks } = choose(position(console));
    if ends_line {
        console.new_line()?;
    }
    console.spaces(blanks)
}

fn next_zone(runtime: &mut Runtime) -> Result<(), Closed> {
    go(&mut runtime.console, Position::comma)
}

fn move_to(runtime: &mut Runtime, column: i16) -> Result<(), Closed> {
    go(&mut runtime.console, |position| position.tab(column))
}

fn move_by(runtime: &mut Runtime, count: i16) -> Result<(), Closed> {
    go(&mut runtime.console, |position| position.spaces(count))
}

fn column_from_one(runtime: &mut Runtime) -> u8 {
    (position(&runtime.console).column + 1) as u8
}

fn set_terminal_width(runtime: &mut Runtime, width: u8) {
    runtime.console.width = layout::width(width);
}
