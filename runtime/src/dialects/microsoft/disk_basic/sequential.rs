//! Sequential files: what PRINT# writes, and how INPUT# divides it into items again.

use super::errors::INPUT_PAST_END;
use super::files::{self, slot};
use crate::console::Spool;
use crate::os;
use crate::{Error, Runtime, Text, routines};
use alloc::vec::Vec;
use basicc_numbers::mbf::Number;

routines! {
    /// Checks that a file is open for input, and gives its number back.
    pub FROM_FILE = input_from_file(number: u8) -> u8;
    /// INPUT# of a number. What follows it within the item is ignored.
    pub NUMBER = file_number(number: u8) -> Number;
    /// INPUT# of a string.
    pub TEXT = file_text(number: u8) -> Text;
    /// LINE INPUT#.
    pub LINE = file_line(number: u8) -> Text;
    /// EOF.
    pub EOF = is_at_end(number: u8) -> bool;
}

/// The most bytes that a file opened for input may have.
const LONGEST_FILE: usize = 1 << 28;

pub(super) struct Writer {
    pub file: Spool,
    pub column: u8,
    pub length: usize,
}

impl Writer {
    pub fn new(file: Spool) -> Self {
        Self { file, column: 0, length: 0 }
    }
}

#[inline]
pub(super) fn write(runtime: &mut Runtime, number: u8, text: &[u8]) -> Result<(), Error> {
    let writer = slot(runtime, number)?.writer()?;
    for &byte in text {
        let step = u8::from(byte >= b' ');
        writer.column = if byte == b'\r' { 0 } else { writer.column.wrapping_add(step) };
    }
    writer.length += text.len();
    writer.file.write(text).map_err(|error| files::failure(runtime, number, error))
}

pub(super) struct Reader {
    bytes: Vec<u8>,
    pub at: usize,
}

/// What is being read, which decides where it ends.
#[derive(Clone, Copy, PartialEq)]
enum Item {
    Number,
    Text,
    Quoted,
    Line,
}

impl Reader {
    pub fn open(path: &[u8]) -> Result<Self, os::Error> {
        os::read(path, LONGEST_FILE).map(Self::new)
    }

    /// The original ends a line with a carriage return. A file without any is the host's own text.
    fn new(mut bytes: Vec<u8>) -> Self {
        if !bytes.contains(&b'\r') {
            bytes.iter_mut().filter(|byte| **byte == b'\n').for_each(|byte| *byte = b'\r');
        }
        Self { bytes, at: 0 }
    }

    fn item(&mut self, mut item: Item) -> Result<Text, Error> {
        while item != Item::Line && self.take(b' ') {}
        if self.at == self.bytes.len() {
            return Err(INPUT_PAST_END);
        }
        if item == Item::Text && self.take(b'"') {
            item = Item::Quoted;
        }
        let mut text = Text::new();
        while let Some(&byte) = self.bytes.get(self.at).filter(|_| text.len() < Text::CAPACITY) {
            self.at += 1;
            match (item, byte) {
                (Item::Quoted, b'"') | (Item::Number, b' ') => {
                    self.skip_separator();
                    break;
                }
                (Item::Number | Item::Text, b',') => break,
                (Item::Number | Item::Text | Item::Line, b'\r') => {
                    self.take(b'\n');
                    break;
                }
                // A line feed and then a carriage return continue a line.
                (Item::Number | Item::Text, b'\n') => _ = self.take(b'\r'),
                (Item::Line, b'\n') if text.len() + 2 <= Text::CAPACITY && self.take(b'\r') => {
                    text.append(b"\n\r")?;
                }
                (_, 0) => {}
                _ => text.append(&[byte])?,
            }
        }
        Ok(text)
    }

    fn skip_separator(&mut self) {
        while self.take(b' ') {}
        if !self.take(b',') && self.take(b'\r') {
            self.take(b'\n');
        }
    }

    fn take(&mut self, wanted: u8) -> bool {
        let found = self.bytes.get(self.at) == Some(&wanted);
        self.at += usize::from(found);
        found
    }
}

fn input_from_file(runtime: &mut Runtime, number: u8) -> Result<u8, Error> {
    slot(runtime, number)?.reader().map(|_| number)
}

fn file_number(runtime: &mut Runtime, number: u8) -> Result<Number, Error> {
    Ok(Number::read(slot(runtime, number)?.reader()?.item(Item::Number)?.trim_ascii_start()).0?)
}

fn file_text(runtime: &mut Runtime, number: u8) -> Result<Text, Error> {
    slot(runtime, number)?.reader()?.item(Item::Text)
}

fn file_line(runtime: &mut Runtime, number: u8) -> Result<Text, Error> {
    slot(runtime, number)?.reader()?.item(Item::Line)
}

fn is_at_end(runtime: &mut Runtime, number: u8) -> Result<bool, Error> {
    slot(runtime, number)?.reader().map(|reader| reader.at == reader.bytes.len())
}

#[cfg(test)]
mod tests {
    extern crate std;

    use super::*;

    #[test]
    fn the_hosts_own_line_ends_divide_lines() {
        let mut reader = Reader::new(b"A, B\n\nC".to_vec());
        for line in [&b"A, B"[..], b"", b"C"] {
            assert_eq!(&*reader.item(Item::Line).unwrap(), line);
        }
        assert_eq!(reader.item(Item::Line).err(), Some(INPUT_PAST_END));
    }

    #[test]
    fn fuzz_every_item_moves_on() {
        for mut random in basicc_fuzzing::rounds(500) {
            let alphabet = &b"1\n\r\0 ,\"A"[..random.usize(1..=8)];
            let bytes = (0..random.usize(..900)).filter_map(|_| random.choice(alphabet).copied());
            let mut reader = Reader::new(bytes.collect());
            while reader.at < reader.bytes.len() {
                let before = reader.at;
                let item = reader.item([Item::Number, Item::Text, Item::Line][random.usize(..3)]);
                assert!(
                    reader.at > before && item.err().is_none_or(|error| error == INPUT_PAST_END)
                );
            }
        }
    }
}
