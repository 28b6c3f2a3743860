//! Palo Alto Tiny BASIC at run time: printing, RND, computed jumps and its three error messages.

pub mod grammar;
pub mod reply;

use crate::machine::Firmware;
use crate::{Error, Line, Part, Runtime, Stop, routines};
use alloc::format;
use alloc::vec::Vec;
use basicc_numbers::mbf;

crate::dialect! {
    /// Palo Alto Tiny BASIC.
    name: "tiny",
    width: 0,
    version: mbf::Version::Altair8k40,
    firmware: Firmware::NONE,
    announce,
    meaning,
    trap: |_, _| false,
}

/// The greatest subscript of `@`: what the original would have allowed with all the memory that
/// SIZE can count.
pub const LAST_SUBSCRIPT: i16 = i16::MAX / 2;

routines! {
    /// Prints a string.
    pub PRINT_TEXT = print_text(text: &[u8]) -> ();
    /// Prints a number at the right of a field of this width.
    pub PRINT_NUMBER = print_number(number: i16, width: u8) -> ();
    /// Ends the line.
    pub NEW_LINE = new_line() -> ();
    /// RND: a number from 1 to the limit.
    pub RANDOM = random(limit: i16) -> i16 { range: (1.0, 32767.0) };
    /// How many lines come before the line of this number, which must exist.
    pub FIND_LINE = find_line(number: i16) -> u16;
}

/// Prints the original's message, then the line with a `?` at the place that had been reached.
pub fn announce(runtime: &mut Runtime, stop: Stop) -> Result<(), Stop> {
    let Stop::Error(error) = stop else { return Ok(()) };
    complain(runtime, error)?;
    let Some(line) = runtime.line().filter(|line| line.number != Line::DIRECT) else {
        return Ok(());
    };
    let text = runtime.image.text_of(line).trim_ascii();
    let body = text[text.iter().take_while(|byte| byte.is_ascii_digit()).count()..].trim_ascii();
    let line_end = line.start as usize + runtime.image.text_of(line).trim_ascii_end().len();
    let unread = line_end.saturating_sub(runtime.position as usize);
    let (read, unread) = body.split_at(body.len().saturating_sub(unread));
    for part in [format!("{:4} ", line.number).as_bytes(), read, b"?", unread] {
        runtime.console.print(part)?;
    }
    new_line(runtime)
}

/// What an error means in plain words.
pub fn meaning(error: Error) -> Option<&'static str> {
    match error {
        Error::OVERFLOW => Some("a number does not fit in 16 bits"),
        Error::SUBSCRIPT => Some("the subscript of `@` is greater than 16383"),
        Error::OUT_OF_MEMORY => Some("GOSUB, FOR or a formula is nested too deeply"),
        _ => error.meaning(),
    }
}

fn complain(runtime: &mut Runtime, error: Error) -> Result<(), Stop> {
    runtime.console.print(match error {
        Error::SYNTAX | Error::NEXT_WITHOUT_FOR | Error::RETURN_WITHOUT_GOSUB => b"WHAT?",
        Error::SUBSCRIPT | Error::OUT_OF_MEMORY => b"SORRY",
        _ => b"HOW?",
    })?;
    new_line(runtime)
}

fn print_text(runtime: &mut Runtime, text: &[u8]) -> Result<(), Stop> {
    if text == b"\r" {
        runtime.console.column = 0;
    }
    Ok(runtime.console.print(text)?)
}

fn print_number(runtime: &mut Runtime, number: i16, width: u8) -> Result<(), Stop> {
    /// The original counts blanks down in a signed byte.
    const MOST_BLANKS: u8 = 128;
    let digits = format!("{}", negatable(number)?);
    let blanks = width.wrapping_sub(digits.len() as u8);
    if blanks <= MOST_BLANKS {
        runtime.console.spaces(blanks.into())?;
    }
    Ok(runtime.console.print(digits.as_bytes())?)
}

fn new_line(runtime: &mut Runtime) -> Result<(), Stop> {
    Ok(runtime.console.new_line()?)
}

/// Refuses -32768, which a sum can reach, wherever the original takes a number's sign off.
fn negatable(number: i16) -> Result<i16, Error> {
    if number == i16::MIN { Err(Error::OVERFLOW) } else { Ok(number) }
}

/// How many random numbers have been drawn.
#[derive(Default)]
struct Draws(u64);

impl Part for Draws {}

/// The original read its own code for random bytes. This is the SplitMix64 generator.
fn random(runtime: &mut Runtime, limit: i16) -> Result<i16, Error> {
    if limit <= 0 {
        return Err(Error::ILLEGAL_ARGUMENT);
    }
    let seed = runtime.seed.unwrap_or(0);
    let Draws(draws) = runtime.parts.get();
    *draws += 1;
    let mut bits = draws.wrapping_mul(0x9E37_79B9_7F4A_7C15).wrapping_add(seed);
    bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    Ok((((bits >> 32) * limit as u64) >> 32) as i16 + 1)
}

/// For each line number, how many lines come before that line if it exists.
struct LineRanks(Vec<Option<u16>>);

impl Part for LineRanks {}

fn find_line(runtime: &mut Runtime, number: i16) -> Result<u16, Error> {
    if let Some(LineRanks(ranks)) = runtime.parts.find() {
        let rank = usize::try_from(number).ok().and_then(|number| *ranks.get(number)?);
        return rank.ok_or(Error::UNDEFINED_LINE);
    }
    let mut ranks = alloc::vec![None; 1 << 15];
    for line in &runtime.image.lines {
        if let Some(rank) = ranks.get_mut(line.number as usize) {
            *rank = Some(0);
        }
    }
    ranks.iter_mut().flatten().zip(0..).for_each(|(rank, count)| *rank = count);
    runtime.parts.insert(LineRanks(ranks));
    find_line(runtime, number)
}
