//! MicroWorld BASIC's four channels. Each is the terminal unless `--channel` maps it to a file.
//!
//! A file is read from its start. The first PRINT replaces its contents, unless a channel has used
//! it before: then PRINT adds to them.

use super::buffer;
use crate::console::Spool;
use crate::guard::{self, Obstacle, Output};
use crate::os::{self, File, Mode};
use crate::{Part, Runtime, Stop, console, routines};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// The width of a print zone.
const ZONE: u8 = 13;

routines! {
    /// Chooses the channel of a PRINT or INPUT, by the low two bits of its number.
    pub SELECT = select(channel: u8) -> ();
    /// Prints the string buffer.
    pub PRINT = print() -> ();
    /// Prints the string buffer as the prompt of an INPUT.
    pub PROMPT = prompt() -> ();
    /// A comma in PRINT.
    pub NEXT_ZONE = next_zone() -> ();
    /// Ends the line.
    pub NEW_LINE = new_line() -> ();
    /// Ends an INPUT.
    pub END_INPUT = end_input() -> ();
}

#[derive(Default)]
struct Channels {
    all: [Channel; 4],
    selected: usize,
    /// The original ends a reply's line only when it has dealt with the items; a terminal, at once.
    has_ended_line_early: bool,
}

#[derive(Default)]
struct Channel {
    column: u8,
    input: Option<File>,
    output: Option<Spool>,
}

impl Part for Channels {}

/// Sends a line of the prompt's LIST to the selected channel.
pub fn list_line(runtime: &mut Runtime, line: &[u8]) -> Result<(), Stop> {
    send(runtime, line)?;
    new_line(runtime)
}

/// The column of the selected channel, from 0.
pub(super) fn column(runtime: &mut Runtime) -> u8 {
    selected(runtime).column
}

/// Whether an INPUT, which an error now ends, has already ended its line.
pub(super) fn has_ended_line_early(runtime: &mut Runtime) -> bool {
    core::mem::take(&mut runtime.parts.get::<Channels>().has_ended_line_early)
}

/// Prompts for a line on the selected channel, and reads it.
pub(super) fn read_line(runtime: &mut Runtime) -> Result<Vec<u8>, Stop> {
    let Some(path) = path(runtime) else {
        runtime.console.print(b"? ")?;
        let line = runtime.console.read_line()?;
        runtime.parts.get::<Channels>().has_ended_line_early = true;
        selected(runtime).column = 0;
        return Ok(line);
    };
    runtime.console.spools.settle();
    match selected(runtime).read_line(&path) {
        Ok(Some(line)) => Ok(line),
        Ok(None) => Err(failure(runtime, "read", &path, "it has no more lines")),
        Err(error) => Err(failure(runtime, "read", &path, error)),
    }
}

impl Channel {
    fn read_line(&mut self, path: &[u8]) -> Result<Option<Vec<u8>>, os::Error> {
        let file = match &mut self.input {
            Some(file) => file,
            None => self.input.insert(File::open(path, Mode::Read)?),
        };
        let (mut line, mut byte) = (Vec::new(), [0]);
        while file.read(&mut byte)? == 1 {
            match byte {
                [b'\n'] => return Ok(Some(line)),
                [b'\r'] => {}
                _ if line.len() == console::LONGEST_REPLY => return Err(os::Error::TOO_LARGE),
                _ => line.extend(byte),
            }
        }
        Ok((!line.is_empty()).then_some(line))
    }
}

/// Writes to the selected channel's file.
fn write(runtime: &mut Runtime, path: &[u8], bytes: &[u8]) -> Result<(), Obstacle> {
    let file = match selected(runtime).output.take() {
        Some(file) => file,
        None => {
            let channels = runtime.parts.get::<Channels>().all.iter();
            let is_in_use = channels.zip(&runtime.options.channels).any(|(channel, other)| {
                (channel.input.is_some() || channel.output.is_some())
                    && other.as_ref().is_some_and(|other| guard::is_same_file(path, other))
            });
            // Only adding keeps two channels from writing over each other. A pipe is opened once.
            if !is_in_use && os::status(path).is_ok_and(|status| status.is_file) {
                guard::open(runtime, path, Output::Channel, Mode::Write)?;
            }
            guard::spool(runtime, path, Output::Channel, Mode::Append)?
        }
    };
    Ok(selected(runtime).output.insert(file).write(bytes)?)
}

fn selected(runtime: &mut Runtime) -> &mut Channel {
    let channels = runtime.parts.get::<Channels>();
    &mut channels.all[channels.selected]
}

/// The file of the selected channel, if it has one.
fn path(runtime: &mut Runtime) -> Option<Vec<u8>> {
    runtime.options.channels[runtime.parts.get::<Channels>().selected].clone()
}

fn failure(runtime: &mut Runtime, verb: &str, path: &[u8], why: impl core::fmt::Display) -> Stop {
    let (channel, path) = (runtime.parts.get::<Channels>().selected, String::from_utf8_lossy(path));
    runtime.fail(format!("cannot {verb} {path}, the file of channel {channel}: {why}"))
}

fn send(runtime: &mut Runtime, bytes: &[u8]) -> Result<(), Stop> {
    match path(runtime) {
        Some(path) => {
            write(runtime, &path, bytes).map_err(|error| failure(runtime, "write", &path, error))
        }
        None if bytes == b"\n" => Ok(runtime.console.new_line()?),
        None if str::from_utf8(bytes).is_ok() => Ok(runtime.console.print(bytes)?),
        // The terminals of the day ignored the eighth bit.
        None => Ok(bytes.iter().try_for_each(|byte| runtime.console.print(&[byte & 0x7F]))?),
    }
}

fn select(runtime: &mut Runtime, channel: u8) {
    runtime.parts.get::<Channels>().selected = usize::from(channel % 4);
}

fn print(runtime: &mut Runtime) -> Result<(), Stop> {
    let text = buffer::contents(runtime)?;
    let column = &mut selected(runtime).column;
    *column = column.wrapping_add(text.len() as u8);
    send(runtime, &text)
}

fn prompt(runtime: &mut Runtime) -> Result<(), Stop> {
    let text = buffer::contents(runtime)?;
    if path(runtime).is_some() { Ok(()) } else { send(runtime, &text) }
}

fn next_zone(runtime: &mut Runtime) -> Result<(), Stop> {
    let column = &mut selected(runtime).column;
    let mut zone = 0_u8;
    while zone < *column {
        zone = zone.wrapping_add(ZONE);
    }
    let blanks = zone - core::mem::replace(column, zone);
    send(runtime, &[b' '; ZONE as usize][..blanks.into()])
}

fn new_line(runtime: &mut Runtime) -> Result<(), Stop> {
    selected(runtime).column = 0;
    send(runtime, b"\n")
}

fn end_input(runtime: &mut Runtime) {
    runtime.parts.get::<Channels>().has_ended_line_early = false;
}
