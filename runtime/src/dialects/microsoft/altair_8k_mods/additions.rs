//! What the modified 8K BASIC adds: string functions, settings and the tracing of jumps.

use crate::console::{Closed, UNLIMITED_WIDTH};
use crate::{Error, Part, Runtime, Stop, Text, guard, routines};
use alloc::format;
use basicc_numbers::mbf::Single;

routines! {
    /// INSTR: where `part` first stands in `text`, from 1. Zero if it is absent or empty.
    pub INSTR = position_in(text: &[u8], part: &[u8]) -> u8;
    /// HEX$: the low byte, as two digits.
    pub HEX = byte_to_hex(number: Single) -> Text;
    /// HEXV: the last four digits, as a signed number.
    pub HEXV = hex_to_number(digits: &[u8]) -> i16;
    /// UPPER$.
    pub UPPER = upper_case(text: &[u8]) -> Text;
    /// SET LIST: the width of the line, or 0 for no limit.
    pub SET_WIDTH = set_line_width(width: u8) -> ();
    /// SET PRINT: whether output is copied to the printer, if there is one.
    pub SET_COPYING = set_copying(is_on: bool) -> ();
    /// Makes lines end without blanks, as they do in this dialect's recorded transcripts.
    pub TRIM_LINES = trim_lines() -> ();
    /// SET GOTO.
    pub SET_TRACING = set_jump_tracing(is_on: bool) -> ();
    /// Traces a jump from the current line.
    pub TRACE_JUMP = trace_jump(to: u16) -> ();
    /// Notes the line of a RETURN, for [`TRACE_RETURNED`].
    pub TRACE_RETURN = trace_return() -> ();
    /// Traces the RETURN that has come back to the current line.
    pub TRACE_RETURNED = trace_returned() -> ();
}

#[derive(Default)]
struct Tracing {
    is_on: bool,
    returning_from: u16,
}

impl Part for Tracing {}

fn position_in(_: &mut Runtime, text: &[u8], part: &[u8]) -> u8 {
    if part.is_empty() {
        return 0;
    }
    text.windows(part.len()).position(|window| window == part).map_or(0, |index| index as u8 + 1)
}

fn byte_to_hex(_: &mut Runtime, number: Single) -> Result<Text, Error> {
    // From 2^24 on, the original shifts out every bit but the sign.
    let is_huge = number.abs().to_f64() >= f64::from(1 << 24);
    let whole = number.floor().to_f64() as i32;
    let byte = if is_huge { whole >> 31 } else { whole } as u8;
    Text::copy_of(format!("{byte:02X}").as_bytes())
}

fn hex_to_number(_: &mut Runtime, digits: &[u8]) -> Result<i16, Error> {
    digits.iter().try_fold(0, |number, &digit| {
        let digit = char::from(digit).to_digit(16).ok_or(Error::ILLEGAL_ARGUMENT)?;
        Ok(number << 4 | digit as i16)
    })
}

fn upper_case(_: &mut Runtime, text: &[u8]) -> Result<Text, Error> {
    let mut text = Text::copy_of(text)?;
    text.make_ascii_uppercase();
    Ok(text)
}

fn set_line_width(runtime: &mut Runtime, width: u8) {
    runtime.console.width = if width == 0 { UNLIMITED_WIDTH } else { width.into() };
}

fn set_copying(runtime: &mut Runtime, is_on: bool) -> Result<(), Stop> {
    let path = runtime.options.printer.clone().filter(|_| is_on);
    let paper = path.map(|path| guard::open_printer(runtime, &path)).transpose()?;
    Ok(runtime.console.copy_to(paper)?)
}

fn trim_lines(runtime: &mut Runtime) {
    runtime.console.trim_lines();
}

fn set_jump_tracing(runtime: &mut Runtime, is_on: bool) {
    runtime.parts.get::<Tracing>().is_on = is_on;
}

fn trace_jump(runtime: &mut Runtime, to: u16) -> Result<(), Closed> {
    trace(runtime, current_line(runtime), to)
}

fn trace_return(runtime: &mut Runtime) {
    runtime.parts.get::<Tracing>().returning_from = current_line(runtime);
}

fn trace_returned(runtime: &mut Runtime) -> Result<(), Closed> {
    let from = runtime.parts.get::<Tracing>().returning_from;
    trace(runtime, from, current_line(runtime))
}

fn trace(runtime: &mut Runtime, from: u16, to: u16) -> Result<(), Closed> {
    if runtime.parts.get::<Tracing>().is_on {
        runtime.console.print(format!("[{from},{to}]").as_bytes())?;
    }
    Ok(())
}

/// A direct line is 65535, as in the original.
fn current_line(runtime: &Runtime) -> u16 {
    runtime.line().map_or(u16::MAX, |line| line.number as u16)
}
