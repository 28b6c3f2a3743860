//! CHAIN, and RUN of another program: what one program packs up, and the next unpacks.
//!
//! The statement is [`BEGIN`], then for each variable [`VARIABLE`] or [`ARRAY`] and its [`VALUE`]s,
//! then [`LEAVE`]. The next program is compiled knowing the names, and [`TAKE`]s the values in turn.

use super::disk::Entry;
use super::files;
use super::handover::{Handover, RESOURCE, Tag, put, word};
use crate::dialects::microsoft::disk_basic::disk::{self, Name};
use crate::dialects::microsoft::disk_basic::files::close_all;
use crate::machine::{peek, poke};
use crate::run::chain::Parcel;
use crate::{Error, Line, Part, Runtime, Stop, Text, routines};
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

routines! {
    /// Finds the next program, which is to start at a line unless that is 0.
    pub BEGIN = chain_to(name: &[u8], line: u16) -> ();
    /// Keeps this program's lines, but for a range.
    pub KEEP_LINES = chain_lines(first: u16, last: u16) -> ();
    /// Names a variable.
    pub VARIABLE = chain_variable(name: &[u8]) -> ();
    /// Names an array that has so many elements, if it has any.
    pub ARRAY = chain_array(name: &[u8], count: i32) -> ();
    /// Hands over a value.
    pub VALUE = chain_value(bytes: &[u8]) -> ();
    /// Hands over what has been poked outside BASIC.
    pub KEEP_MEMORY = chain_memory() -> ();
    /// Leaves for the next program, with the files open or closed.
    pub LEAVE = chain_leave(keeps_files: bool) -> ();
    /// Notes the bound that DIM has given to one of an array's dimensions, counted from 0.
    pub NOTE_BOUND = note_bound(name: &[u8], dimension: u8, bound: u16) -> ();
    /// Takes over the files and the memory.
    pub ARRIVE = chain_arrive() -> () { takes_input: true };
    /// The next value that was handed over.
    pub TAKE = chain_take() -> Text { takes_input: true };
}

/// What 8080 code can call its own: page zero past CP/M's jumps, and from BASIC's variables up.
const FREE_MEMORY: [Range<u16>; 2] = [0x0008..0x0100, 0x7000..0xEC00];
/// The bound of each dimension of an array that had no DIM.
const DEFAULT_BOUND: u16 = 10;

#[derive(Default)]
struct Chain {
    program: String,
    /// The bounds that each array's last DIM gave it.
    shapes: Vec<(Vec<u8>, Vec<u16>)>,
    /// How much of what was handed over has been taken.
    taken: usize,
}

impl Part for Chain {}

fn pack(runtime: &mut Runtime, tag: Tag, pieces: &[&[u8]]) {
    put(&mut runtime.parts.get::<Parcel>().0, tag, pieces);
}

fn chain_to(runtime: &mut Runtime, name: &[u8], line: u16) -> Result<(), Error> {
    let spelling = Entry::parse(name)?.spelling();
    let stem = spelling.strip_suffix(b".BAS").or(spelling.strip_suffix(b".bas"));
    runtime.console.spools.settle();
    let program = disk::find_program(runtime, Name::escaping(stem.unwrap_or(&spelling)))?;
    runtime.parts.get::<Chain>().program = program;
    *runtime.parts.get() = Parcel::default();
    if line > 0 {
        pack(runtime, Tag::Start, &[&line.to_le_bytes()]);
    }
    Ok(())
}

fn chain_lines(runtime: &mut Runtime, first: u16, last: u16) {
    let is_kept = |line: &&Line| {
        line.number != Line::DIRECT && !(first..=last).contains(&(line.number as u16))
    };
    for &line in runtime.image.lines.iter().filter(is_kept) {
        let text = runtime.image.text_of(line);
        let body = &text[text.iter().take_while(|byte| byte.is_ascii_digit()).count()..];
        let number = (line.number as u16).to_le_bytes();
        put(&mut runtime.parts.get::<Parcel>().0, Tag::Line, &[&number, body]);
    }
}

fn chain_variable(runtime: &mut Runtime, name: &[u8]) {
    pack(runtime, Tag::Symbol, &[name]);
}

fn chain_array(runtime: &mut Runtime, name: &[u8], count: i32) {
    let Some(rank) = count.checked_ilog(i32::from(DEFAULT_BOUND) + 1) else { return };
    let fits = |bounds: &&Vec<u16>| {
        bounds.iter().try_fold(1_i32, |size, &bound| size.checked_mul(i32::from(bound) + 1))
            == Some(count)
    };
    let shapes = &runtime.parts.get::<Chain>().shapes;
    let noted = shapes.iter().find(|shape| shape.0 == name).map(|shape| &shape.1).filter(fits);
    let bounds = noted.cloned().unwrap_or_else(|| alloc::vec![DEFAULT_BOUND; rank as usize]);
    pack(runtime, Tag::Symbol, &[name]);
    bounds.iter().for_each(|bound| pack(runtime, Tag::Bound, &[&bound.to_le_bytes()]));
}

fn chain_value(runtime: &mut Runtime, bytes: &[u8]) {
    pack(runtime, Tag::Value, &[bytes]);
}

fn chain_memory(runtime: &mut Runtime) -> Result<(), Stop> {
    const BLOCK: u16 = 8;
    for start in FREE_MEMORY.into_iter().flat_map(|range| range.step_by(BLOCK.into())) {
        let bytes = (start..start + BLOCK).map(|address| peek(runtime, address));
        let bytes = bytes.collect::<Result<Vec<_>, _>>()?;
        if bytes.iter().any(|&byte| byte != 0) {
            pack(runtime, Tag::Memory, &[&start.to_le_bytes(), &bytes]);
        }
    }
    Ok(())
}

fn chain_leave(runtime: &mut Runtime, keeps_files: bool) -> Result<(), Stop> {
    if keeps_files {
        files::describe_all(runtime).iter().for_each(|file| pack(runtime, Tag::File, &[file]));
    }
    close_all(runtime)?;
    runtime.options.width = Some(runtime.console.width);
    runtime.remark = core::mem::take(&mut runtime.parts.get::<Chain>().program);
    Err(Stop::Chain)
}

fn note_bound(runtime: &mut Runtime, name: &[u8], dimension: u8, bound: u16) {
    let shapes = &mut runtime.parts.get::<Chain>().shapes;
    if dimension == 0 {
        shapes.retain(|shape| shape.0 != name);
        shapes.push((name.into(), Vec::new()));
    }
    shapes.last_mut().into_iter().for_each(|shape| shape.1.push(bound));
}

fn chain_arrive(runtime: &mut Runtime) -> Result<(), Stop> {
    runtime.parts.get::<Chain>().taken = 0;
    let handover = runtime.image.resource(RESOURCE).to_vec();
    for (start, bytes) in Handover(&handover).all(Tag::Memory).filter_map(word) {
        (start..=u16::MAX).zip(bytes).try_for_each(|(at, &byte)| poke(runtime, at, byte))?;
    }
    Ok(Handover(&handover).all(Tag::File).try_for_each(|file| files::reopen(runtime, file))?)
}

fn chain_take(runtime: &mut Runtime) -> Result<Text, Error> {
    let (whole, chain) = (runtime.image.resource(RESOURCE), runtime.parts.get::<Chain>());
    let mut rest = Handover(whole.get(chain.taken..).unwrap_or_default());
    let value = rest.next(Tag::Value).unwrap_or_default();
    chain.taken = whole.len() - rest.0.len();
    Text::copy_of(value)
}
