//! The keyboard: INPUT, which checks a whole reply before any of it is assigned, and single keys.

use super::terminal;
use crate::console::Closed;
use crate::dialects::microsoft::items::{self, Item, Rest};
use crate::dialects::microsoft::{LINE_FEED, data};
use crate::{Error, Part, Runtime, Stop, Text, Type, os, routines};
use alloc::collections::VecDeque;
use basicc_numbers::mbf::{Double, Number, Outcome, Single, Version, basic_80};

routines! {
    /// Prints a prompt.
    pub PROMPT = print_prompt(text: &[u8]) -> ();
    /// Waits for a reply with an item of each [`kind`]. If it has not just those, this asks for it
    /// to be redone and gives false. With `stays`, the terminal's line goes on after the reply.
    pub ASK = ask_for(kinds: &[u8], stays: bool) -> bool { takes_input: true };
    /// Takes the reply's next item.
    pub INTEGER = reply_integer() -> i16;
    /// Takes the reply's next item.
    pub SINGLE = reply_single() -> Single;
    /// Takes the reply's next item.
    pub DOUBLE = reply_double() -> Double;
    /// Takes the reply's next item.
    pub TEXT = reply_text() -> Text;
    /// LINE INPUT.
    pub LINE = reply_line(stays: bool) -> Text { takes_input: true };
    /// Asks for RANDOMIZE's seed.
    pub SEED = ask_for_seed() -> i16 { takes_input: true };
    /// INKEY$.
    pub INKEY = key_if_any() -> Text { takes_input: true };
    /// INPUT$.
    pub KEYS = wait_for_keys(count: u8) -> Text { takes_input: true };
    /// READ of a string.
    pub READ_TEXT = read_trimmed() -> Text;
}

const CONTROL_C: u8 = 3;

/// How many times in a row a program must look for a key before one from a pipe or a file is
/// pressed. One that only glances at the keyboard then leaves the next reply alone.
const PATIENCE: u32 = 2_000;
/// After this many looks, with nothing more to come, the program is taken to be waiting.
const LONGEST_WAIT: u32 = 5_000_000;
/// After every so many looks that find no key, the processor gets a rest.
const LOOKS_BETWEEN_RESTS: u32 = 100;
const REST_NANOSECONDS: u64 = 1_000_000;

/// How [`ASK`] is told a target's type.
pub fn kind(ty: Type) -> u8 {
    match ty {
        Type::Text => b'$',
        Type::Double => b'#',
        _ => b'!',
    }
}

#[derive(Default)]
struct Keyboard {
    numbers: VecDeque<Number>,
    texts: VecDeque<Text>,
    /// How many times INKEY$ has found nothing since anything was typed.
    looks: u32,
}

impl Part for Keyboard {}

fn print_prompt(runtime: &mut Runtime, text: &[u8]) -> Result<(), Closed> {
    terminal::text(&mut runtime.console, text)
}

fn reply_line(runtime: &mut Runtime, stays: bool) -> Result<Text, Stop> {
    let console = &mut runtime.console;
    let mut line = if stays { console.read_line_and_stay() } else { console.read_line() }?;
    line.retain(|&byte| byte >= b' ' || b"\x07\t".contains(&byte));
    line.truncate(Text::CAPACITY);
    runtime.parts.get::<Keyboard>().looks = 0;
    Ok(Text::copy_of(&line)?)
}

fn ask_for(runtime: &mut Runtime, kinds: &[u8], stays: bool) -> Result<bool, Stop> {
    let line = reply_line(runtime, stays)?;
    let (mut reply, mut rest) = (Keyboard::default(), Rest::Item(0));
    for &wanted in kinds {
        let Rest::Item(at) = rest else { return redo(runtime) };
        if wanted == kind(Type::Text) {
            let (text, after) = items::take(&line, at, string);
            reply.texts.push_back(text?);
            rest = after;
        } else {
            let (outcome, after) = items::take(&line, at, |text| number(text, wanted));
            let outcome = outcome?;
            reply.numbers.push_back(runtime.settle(outcome)?);
            rest = if outcome.is_ok() { after } else { Rest::Junk };
        }
    }
    *runtime.parts.get() = reply;
    if rest == Rest::Nothing { Ok(true) } else { redo(runtime) }
}

fn redo(runtime: &mut Runtime) -> Result<bool, Stop> {
    runtime.console.print(b"?Redo from start")?;
    runtime.console.new_line()?;
    Ok(false)
}

fn number(text: &[u8], wanted: u8) -> Item<Outcome<Number>> {
    let (outcome, length) = Number::read_in(text, Version::Basic80, wanted == kind(Type::Double));
    (Ok(outcome), length)
}

/// A string in quotes, or else up to one of the `ends` and without the blanks before that.
fn string(text: &[u8]) -> Item<Text> {
    if text.starts_with(b"\"") {
        return items::string(text);
    }
    let length = text.iter().take_while(|&&byte| byte != b',').count();
    let kept = text[..length].iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1);
    (Text::copy_of(&text[..kept]), length)
}

fn reply_number(runtime: &mut Runtime) -> Number {
    runtime.parts.get::<Keyboard>().numbers.pop_front().unwrap_or(Number::Single(Single::ZERO))
}

fn reply_integer(runtime: &mut Runtime) -> Result<i16, Error> {
    Ok(basic_80::integer(reply_number(runtime))?)
}

fn reply_single(runtime: &mut Runtime) -> Result<Single, Stop> {
    let number = reply_number(runtime);
    runtime.settle(number.narrowed())
}

fn reply_double(runtime: &mut Runtime) -> Double {
    reply_number(runtime).to_double()
}

fn reply_text(runtime: &mut Runtime) -> Text {
    runtime.parts.get::<Keyboard>().texts.pop_front().unwrap_or_default()
}

fn ask_for_seed(runtime: &mut Runtime) -> Result<i16, Stop> {
    loop {
        runtime.console.print(b"Random number seed (-32768 to 32767)? ")?;
        let line = reply_line(runtime, false)?;
        let (seed, length) = Number::read_in(&line, Version::Basic80, false);
        let seed = runtime.settle(seed)?;
        if length == line.len() {
            return Ok(basic_80::integer(seed)?);
        }
    }
}

fn key_if_any(runtime: &mut Runtime) -> Result<Text, Stop> {
    let keyboard = runtime.parts.get::<Keyboard>();
    keyboard.looks = keyboard.looks.wrapping_add(1);
    let looks = keyboard.looks;
    if runtime.console.is_interactive() || looks.is_multiple_of(PATIENCE) {
        match runtime.console.has_key(false) {
            Ok(true) => return wait_for_keys(runtime, 1),
            Ok(false) if looks.is_multiple_of(LOOKS_BETWEEN_RESTS) => os::sleep(REST_NANOSECONDS),
            Err(Closed::EndOfInput) if looks < LONGEST_WAIT => {}
            outcome => _ = outcome?,
        }
    }
    Ok(Text::new())
}

fn wait_for_keys(runtime: &mut Runtime, count: u8) -> Result<Text, Stop> {
    let mut keys = Text::new();
    for _ in 0..count {
        match runtime.console.read_key()? & 0x7F {
            CONTROL_C => return Err(Closed::Interrupted.into()),
            key => keys.append(&[key])?,
        }
    }
    runtime.parts.get::<Keyboard>().looks = 0;
    Ok(keys)
}

#[inline]
fn read_trimmed(runtime: &mut Runtime) -> Result<Text, Error> {
    let mut text = Text::copy_of(data::take_text(runtime, true)?)?;
    text.iter_mut().filter(|byte| **byte == LINE_FEED).for_each(|byte| *byte = b'\n');
    Ok(text)
}
