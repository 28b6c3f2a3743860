//! CSAVE and CLOAD, of programs and of arrays.

use super::cassette::Cassette;
use super::takes::Deck;
use super::{Fault, with_machine};
use crate::{Error, Part, Runtime, Stop, routines};
use alloc::format;
use alloc::string::String;
use basicc_altair::tape::{self, Found};
use basicc_numbers::mbf::{Double, Single};

/// The resource that holds the program's own record, under any name; empty if it is too large.
pub const RECORD_RESOURCE: &str = "tape";

routines! {
    /// CSAVE of the program, under the first character of `name`.
    pub SAVE_PROGRAM = save_program(name: &[u8]) -> ();
    /// CLOAD of a program, which is left in [`Loaded`]. The run is to end after it.
    pub LOAD_PROGRAM = load_program(name: &[u8]) -> () { takes_input: true };
    /// `CLOAD?`, which compares. The run is to end after it.
    pub VERIFY_PROGRAM = verify_program(name: &[u8]) -> () { takes_input: true };
    /// Says which array is to be recorded or played, and the number and size of its elements.
    pub NAME_ARRAY = name_array(name: &[u8], count: i32, width: u8) -> ();
    /// Records the mark that comes before an array.
    pub BEGIN_ARRAY = begin_array() -> ();
    /// Plays the tape to the array that is due.
    pub FIND_ARRAY = find_array() -> () { takes_input: true };
    /// Records an element.
    pub RECORD_INTEGER = record_integer(value: i16) -> ();
    /// Records an element.
    pub RECORD_SINGLE = record_single(value: Single) -> ();
    /// Records an element.
    pub RECORD_DOUBLE = record_double(value: Double) -> ();
    /// Plays an element.
    pub PLAY_INTEGER = play_integer() -> i16;
    /// Plays an element.
    pub PLAY_SINGLE = play_single() -> Single;
    /// Plays an element.
    pub PLAY_DOUBLE = play_double() -> Double;
}

/// What the last run did with programs on the cassette, for the prompt to act on.
#[derive(Default)]
pub struct Loaded {
    /// The program that CLOAD read.
    pub program: Option<Found>,
    /// Whether CSAVE has recorded the program.
    pub is_saved: bool,
}

impl Part for Loaded {}

fn with_cassette<T>(
    runtime: &mut Runtime,
    action: impl FnOnce(&mut Cassette) -> Result<T, Fault>,
) -> Result<T, Stop> {
    with_machine(runtime, |basic, _| action(&mut basic.altair.devices.cassette))
}

fn save_program(runtime: &mut Runtime, name: &[u8]) -> Result<(), Stop> {
    let name = *name.first().ok_or(Error::ILLEGAL_ARGUMENT)?;
    let mut record = runtime.image.resource(RECORD_RESOURCE).to_vec();
    let marks = tape::programs(&record).first().ok_or(Error::OUT_OF_MEMORY)?.layout.marks;
    record[marks] = name;
    with_cassette(runtime, |cassette| cassette.record(&record))?;
    runtime.parts.get::<Loaded>().is_saved = true;
    Ok(())
}

fn load_program(runtime: &mut Runtime, name: &[u8]) -> Result<(), Stop> {
    runtime.parts.get::<Loaded>().program = Some(find_program(runtime, name)?);
    Ok(())
}

fn verify_program(runtime: &mut Runtime, name: &[u8]) -> Result<(), Stop> {
    let recorded = find_program(runtime, name)?.program.lines;
    let own = tape::programs(runtime.image.resource(RECORD_RESOURCE)).pop();
    if own.is_none_or(|own| own.program.lines != recorded) {
        runtime.console.print(b"NO GOOD")?;
        runtime.console.new_line()?;
    }
    Ok(())
}

/// Saving again adds to the tape, so the last of a name is the one that is wanted.
fn find_program(runtime: &mut Runtime, name: &[u8]) -> Result<Found, Stop> {
    let name = *name.first().ok_or(Error::ILLEGAL_ARGUMENT)?;
    with_cassette(runtime, |cassette| {
        let mut programs = tape::programs(cassette.contents()?).into_iter();
        programs.rfind(|found| found.is_complete && found.program.name == name).ok_or_else(|| {
            cassette.fault(&format!("holds no whole program named {}", name.escape_ascii()))
        })
    })
}

fn name_array(runtime: &mut Runtime, name: &[u8], count: i32, width: u8) {
    let size = count as usize * usize::from(width);
    runtime.parts.get::<Deck>().array = (String::from_utf8_lossy(name).into(), size);
}

fn with_deck(
    runtime: &mut Runtime,
    action: impl FnOnce(&mut Deck, &mut Cassette) -> Result<(), Fault>,
) -> Result<(), Stop> {
    let mut deck = core::mem::take(runtime.parts.get::<Deck>());
    let outcome = with_cassette(runtime, |cassette| action(&mut deck, cassette));
    *runtime.parts.get() = deck;
    outcome
}

fn begin_array(runtime: &mut Runtime) -> Result<(), Stop> {
    with_deck(runtime, |deck, cassette| {
        let preamble = deck.preamble(cassette.contents()?);
        cassette.record(&preamble)
    })
}

fn find_array(runtime: &mut Runtime) -> Result<(), Stop> {
    with_deck(runtime, |deck, cassette| {
        let position = cassette.position;
        let start = deck.find(cassette.contents()?, position);
        cassette.position = start.ok_or_else(|| cassette.fault("holds no array"))?;
        Ok(())
    })
}

fn record_integer(runtime: &mut Runtime, value: i16) -> Result<(), Stop> {
    record(runtime, &value.to_le_bytes())
}

fn record_single(runtime: &mut Runtime, value: Single) -> Result<(), Stop> {
    record(runtime, &value.to_bytes())
}

fn record_double(runtime: &mut Runtime, value: Double) -> Result<(), Stop> {
    record(runtime, &value.to_bytes())
}

fn play_integer(runtime: &mut Runtime) -> Result<i16, Stop> {
    play(runtime).map(i16::from_le_bytes)
}

fn play_single(runtime: &mut Runtime) -> Result<Single, Stop> {
    play(runtime).map(Single::from_bytes)
}

fn play_double(runtime: &mut Runtime) -> Result<Double, Stop> {
    play(runtime).map(Double::from_bytes)
}

fn record(runtime: &mut Runtime, bytes: &[u8]) -> Result<(), Stop> {
    with_cassette(runtime, |cassette| cassette.record(bytes))
}

fn play<const N: usize>(runtime: &mut Runtime) -> Result<[u8; N], Stop> {
    with_cassette(runtime, |cassette| {
        cassette.play()?.ok_or_else(|| cassette.fault("ends before the array does"))
    })
}
