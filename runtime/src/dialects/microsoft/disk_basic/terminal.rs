//! What Extended BASIC adds to the terminal: tab stops, WIDTH, TRON, and printing doubles.

use crate::console::{Closed, Console};
use crate::dialects::microsoft::print;
use crate::{Part, Runtime, routines};
use alloc::format;
use basicc_numbers::mbf::Number;

routines! {
    /// Prints a string.
    pub TEXT = print_with_tabs(text: &[u8]) -> ();
    /// Prints a number of either precision, and a blank.
    pub NUMBER = print_double(number: Number) -> ();
    /// WIDTH.
    pub WIDTH = set_width(width: u8) -> ();
    /// TRON and TROFF.
    pub SET_TRACING = set_line_tracing(is_on: bool) -> ();
    /// Shows the number of the line that is starting, after TRON.
    pub TRACE = trace_line(number: u16) -> ();
}

/// How far apart the stops of the tab character are.
pub(super) const TAB_STOP: usize = 8;

#[derive(Default)]
struct Tracing(bool);

impl Part for Tracing {}

/// Prints a string, with blanks for its tab characters.
pub(crate) fn text(console: &mut Console, text: &[u8]) -> Result<(), Closed> {
    if print::is_plain(text) {
        return console.print(text);
    }
    for (index, piece) in text.split(|&byte| byte == b'\t').enumerate() {
        if index > 0 {
            console.print(b" ")?;
            while !console.column.is_multiple_of(TAB_STOP) {
                console.print(b" ")?;
            }
        }
        print::text(console, piece)?;
    }
    Ok(())
}

fn print_with_tabs(runtime: &mut Runtime, bytes: &[u8]) -> Result<(), Closed> {
    text(&mut runtime.console, bytes)
}

fn print_double(runtime: &mut Runtime, number: Number) -> Result<(), Closed> {
    print::numeral(&mut runtime.console, number.format().as_bytes())
}

fn set_width(runtime: &mut Runtime, width: u8) {
    runtime.console.width = width.into();
}

fn set_line_tracing(runtime: &mut Runtime, is_on: bool) {
    runtime.parts.get::<Tracing>().0 = is_on;
}

fn trace_line(runtime: &mut Runtime, number: u16) -> Result<(), Closed> {
    if runtime.parts.get::<Tracing>().0 {
        runtime.console.print(format!("[{number}]").as_bytes())?;
    }
    Ok(())
}
