//! SCELBAL's PRINT, INPUT, CHR and TAB.

use crate::console::{Closed, Console, LONGEST_REPLY};
use crate::{Part, Runtime, Stop, routines};
use alloc::format;
use alloc::vec::Vec;
use basicc_numbers::float23::Float23;

/// The width of a print zone.
const ZONE: u8 = 16;
/// A Teletype sends every character with this bit set.
const MARK: u8 = 0x80;
const CTRL_C: u8 = 3;

routines! {
    /// Prints a string.
    pub PRINT_TEXT = print_text(text: &[u8]) -> ();
    /// Prints a formula's value, unless CHR or TAB has been evaluated since the last one.
    pub PRINT_NUMBER = print_number(number: Float23) -> ();
    /// A comma in PRINT.
    pub NEXT_ZONE = next_zone() -> ();
    /// Ends the line.
    pub NEW_LINE = new_line() -> ();
    /// CHR, which prints its character at once.
    pub CHARACTER = character(code: Float23) -> Float23;
    /// TAB, which moves at once, backward too.
    pub TAB = tab(column: Float23) -> Float23;
    /// Prompts for a number and reads it.
    pub INPUT_NUMBER = input_number() -> Float23 { takes_input: true };
    /// `INPUT X$`: the code of one key.
    pub INPUT_KEY = input_key() -> Float23 { takes_input: true };
}

/// Whether the next number is to be left unprinted.
#[derive(Default)]
struct Silenced(bool);

impl Part for Silenced {}

/// The column, counted from 1 in one byte.
fn column(runtime: &Runtime) -> u8 {
    (runtime.console.column + 1) as u8
}

fn print_text(runtime: &mut Runtime, text: &[u8]) -> Result<(), Stop> {
    runtime.console.print(text)?;
    runtime.console.column += text.iter().filter(|&&byte| byte < b' ').count();
    Ok(())
}

fn print_number(runtime: &mut Runtime, number: Float23) -> Result<(), Stop> {
    let Silenced(silenced) = core::mem::take(runtime.parts.get());
    if silenced { Ok(()) } else { print_text(runtime, format!("{number}").as_bytes()) }
}

fn next_zone(runtime: &mut Runtime) -> Result<(), Stop> {
    Ok(runtime.console.spaces((ZONE - column(runtime) % ZONE).into())?)
}

fn new_line(runtime: &mut Runtime) -> Result<(), Stop> {
    Ok(runtime.console.new_line()?)
}

fn character(runtime: &mut Runtime, code: Float23) -> Result<Float23, Stop> {
    print_text(runtime, &[code.fix()? as u8 & !MARK])?;
    silence(runtime, code)
}

fn tab(runtime: &mut Runtime, argument: Float23) -> Result<Float23, Stop> {
    let wanted = argument.fix()? as i8;
    let mut blanks = wanted.wrapping_sub_unsigned(column(runtime));
    if blanks < 0 {
        runtime.console.write(b"\r")?;
        runtime.console.column = 0;
        blanks = wanted.max(1) - 1;
    }
    runtime.console.spaces(blanks as usize)?;
    silence(runtime, argument)
}

fn silence(runtime: &mut Runtime, argument: Float23) -> Result<Float23, Stop> {
    *runtime.parts.get() = Silenced(true);
    Ok(argument.fixed_in_place()?)
}

fn input_number(runtime: &mut Runtime) -> Result<Float23, Stop> {
    runtime.console.print(b"?")?;
    Ok(Float23::parse(&reply(&mut runtime.console)?.to_ascii_uppercase())?)
}

/// A line of input. Ctrl-C ends the run, even as a byte from a pipe.
fn reply(console: &mut Console) -> Result<Vec<u8>, Stop> {
    if console.is_interactive() {
        return Ok(console.read_line()?);
    }
    let mut line = Vec::new();
    loop {
        match console.read_key() {
            Ok(CTRL_C) => {
                console.print(&[CTRL_C])?;
                return Err(Stop::Break);
            }
            Ok(b'\r') => break,
            Ok(_) if line.len() == LONGEST_REPLY => {}
            Ok(key) => {
                console.print(&[key])?;
                line.push(key);
            }
            Err(Closed::EndOfInput) if !line.is_empty() => break,
            Err(closed) => return Err(closed.into()),
        }
    }
    console.new_line()?;
    Ok(line)
}

fn input_key(runtime: &mut Runtime) -> Result<Float23, Stop> {
    let key = runtime.console.read_key()?;
    runtime.console.write(&[key])?;
    Ok(Float23::from_integer((key | MARK).into()))
}
