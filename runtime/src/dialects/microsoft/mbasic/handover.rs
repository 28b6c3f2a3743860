//! What one program leaves for the next: a run of records, each a tag, a length and some bytes.
//!
//! It can pass from one process to another, so nothing that reads it trusts it.

use crate::dialects::microsoft::disk_basic::records::is_reference;
use alloc::string::String;
use alloc::vec::Vec;

/// The name of the resource in which a program finds what was left for it.
pub const RESOURCE: &str = "handover";

/// The kinds of record. Words have their low byte first.
#[derive(Clone, Copy)]
#[repr(u8)]
pub(super) enum Tag {
    /// The number of the line to start at.
    Start,
    /// A line that CHAIN MERGE keeps: its number, and what follows that.
    Line,
    /// A variable's or array's name. Its bounds and values follow.
    Symbol,
    Bound,
    /// A string, or a number as MKI$, MKS$ or MKD$ gives it.
    Value,
    File,
    /// An address, and the bytes there.
    Memory,
}

/// Adds a record.
pub(super) fn put(handover: &mut Vec<u8>, tag: Tag, pieces: &[&[u8]]) {
    let length = pieces.iter().map(|piece| piece.len() as u32).sum::<u32>();
    handover.push(tag as u8);
    handover.extend(length.to_le_bytes());
    pieces.iter().for_each(|piece| handover.extend(*piece));
}

/// The records that are still to be read.
#[derive(Clone, Copy)]
pub struct Handover<'a>(pub &'a [u8]);

/// A variable or an array that is handed over.
pub struct Symbol {
    /// Its name, with the suffix of any type but single precision.
    pub name: String,
    /// An array's greatest subscripts.
    pub bounds: Vec<u16>,
    /// Whether any of its strings is a field of a record.
    pub has_field: bool,
}

impl<'a> Handover<'a> {
    /// The line to start at, if not the first.
    pub fn start(mut self) -> Option<u16> {
        Some(word(self.next(Tag::Start)?)?.0)
    }

    /// The lines of the earlier program that stay, each with what follows its number.
    pub fn kept_lines(self) -> impl Iterator<Item = (u16, &'a [u8])> {
        self.all(Tag::Line).filter_map(word)
    }

    /// Whether anything that was poked is handed over.
    pub fn has_memory(mut self) -> bool {
        self.next(Tag::Memory).is_some()
    }

    /// The variables and arrays, in the order of their values.
    pub fn symbols(mut self) -> Vec<Symbol> {
        let mut symbols: Vec<Symbol> = Vec::new();
        while let Some((tag, bytes)) = self.record() {
            match symbols.last_mut() {
                _ if tag == Tag::Symbol as u8 => {
                    let name = String::from_utf8_lossy(bytes).into();
                    symbols.push(Symbol { name, bounds: Vec::new(), has_field: false });
                }
                Some(last) if tag == Tag::Bound as u8 => {
                    last.bounds.extend(word(bytes).map(|it| it.0))
                }
                Some(last) if tag == Tag::Value as u8 => last.has_field |= is_reference(bytes),
                _ => {}
            }
        }
        symbols
    }

    pub(super) fn all(mut self, tag: Tag) -> impl Iterator<Item = &'a [u8]> {
        core::iter::from_fn(move || self.next(tag))
    }

    /// Goes past the next record of a kind, and gives its bytes.
    pub(super) fn next(&mut self, wanted: Tag) -> Option<&'a [u8]> {
        core::iter::from_fn(|| self.record()).find(|record| record.0 == wanted as u8).map(|it| it.1)
    }

    fn record(&mut self) -> Option<(u8, &'a [u8])> {
        let (&[tag, length @ ..], rest) = self.0.split_first_chunk::<5>()?;
        let (bytes, rest) = rest.split_at_checked(u32::from_le_bytes(length) as usize)?;
        self.0 = rest;
        Some((tag, bytes))
    }
}

/// The word that `bytes` start with, and the rest.
pub(super) fn word(bytes: &[u8]) -> Option<(u16, &[u8])> {
    bytes.split_first_chunk().map(|(word, rest)| (u16::from_le_bytes(*word), rest))
}
