//! Sequential files: what PRINT# writes, and how INPUT# divides it into items again.

use super::errors::{BAD_FILE_MODE, FIELD_OVERFLOW, INPUT_PAST_END};
use super::files::{self, Access, Slot, slot};
use crate::console::Spool;
use crate::dialects::microsoft::print::is_plain;
use crate::os;
use crate::{Error, Runtime, Stop, Text, routines};
use alloc::vec::Vec;
use basicc_numbers::mbf::{Number, Version};

routines! {
    /// Checks that a file is open for input, and gives its number back.
    pub FROM_FILE = input_from_file(number: u8) -> u8;
    /// INPUT# of a number. What follows it within the item is ignored.
    pub NUMBER = file_number(number: u8) -> Number;
    /// BASIC-80's INPUT# of a double, for which even a few digits are one.
    pub DOUBLE = file_double(number: u8) -> Number;
    /// INPUT# of a string.
    pub TEXT = file_text(number: u8) -> Text;
    /// LINE INPUT#.
    pub LINE = file_line(number: u8) -> Text;
    /// EOF.
    pub EOF = is_at_end(number: u8) -> bool;
}

/// The most bytes that a file opened for input may have.
const LONGEST_FILE: usize = 1 << 28;

pub(crate) struct Writer {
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
pub(crate) fn write(runtime: &mut Runtime, number: u8, text: &[u8]) -> Result<(), Error> {
    let advance = |column: u8, &byte: &u8| match byte {
        b'\r' => 0,
        _ => column.wrapping_add(u8::from(byte >= b' ')),
    };
    let Slot { open, record } = slot(runtime, number)?;
    match open {
        Some((_, Access::Output(writer))) => {
            writer.column = match text {
                b"\r\n" => 0,
                _ if is_plain(text) => writer.column.wrapping_add(text.len() as u8),
                _ => text.iter().fold(writer.column, advance),
            };
            writer.length += text.len();
            writer.file.write(text).map_err(|error| files::failure(runtime, number, error))
        }
        Some((_, Access::Random(records))) => {
            let fitting = &text[..text.len().min(records.length - records.used)];
            record[records.used..][..fitting.len()].copy_from_slice(fitting);
            records.column = fitting.iter().fold(records.column, advance);
            records.used += fitting.len();
            if fitting.len() == text.len() { Ok(()) } else { Err(FIELD_OVERFLOW) }
        }
        _ => Err(BAD_FILE_MODE),
    }
}

/// Reads from a sequential file, or from the record of a random one that allows it.
#[inline]
pub(crate) fn read<T>(
    runtime: &mut Runtime,
    number: u8,
    take: impl FnOnce(&mut Reader) -> Result<T, Error>,
) -> Result<T, Error> {
    let Slot { open, record } = slot(runtime, number)?;
    match open {
        Some((_, Access::Input(reader))) => take(reader),
        Some((_, Access::Random(records))) if records.is_flexible => {
            // What reads on past the record comes to this blank.
            let bytes = [&record[..records.length], b" "].concat();
            let mut reader = Reader { bytes, at: records.used, length: records.length };
            let outcome = take(&mut reader);
            records.used = reader.at.min(records.length);
            if reader.at > records.length { Err(FIELD_OVERFLOW) } else { outcome }
        }
        _ => Err(BAD_FILE_MODE),
    }
}

pub(crate) struct Reader {
    pub bytes: Vec<u8>,
    pub at: usize,
    /// The length of the whole file.
    pub length: usize,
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
    pub fn new(mut bytes: Vec<u8>) -> Self {
        if !bytes.contains(&b'\r') {
            bytes.iter_mut().filter(|byte| **byte == b'\n').for_each(|byte| *byte = b'\r');
        }
        Self { length: bytes.len(), bytes, at: 0 }
    }

    /// Makes the file end where `mark` first stands.
    pub fn end_at(&mut self, mark: u8) {
        self.bytes.truncate(self.bytes.iter().take_while(|&&byte| byte != mark).count());
    }

    /// A string, less the blanks after it unless it is in quotes.
    fn trimmed_text(&mut self) -> Result<Text, Error> {
        let is_quoted = self.bytes[self.at..].iter().find(|&&byte| byte != b' ') == Some(&b'"');
        let text = self.item(Item::Text)?;
        let blanks = text.iter().rev().take_while(|&&byte| byte == b' ' && !is_quoted).count();
        if blanks == 0 { Ok(text) } else { Text::copy_of(&text[..text.len() - blanks]) }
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
    read(runtime, number, |_| Ok(number))
}

fn file_number(runtime: &mut Runtime, number: u8) -> Result<Number, Stop> {
    read_number(runtime, number, false)
}

fn file_double(runtime: &mut Runtime, number: u8) -> Result<Number, Stop> {
    read_number(runtime, number, true)
}

fn read_number(runtime: &mut Runtime, number: u8, as_double: bool) -> Result<Number, Stop> {
    let item = read(runtime, number, |reader| reader.item(Item::Number))?;
    runtime.settle(Number::read_in(item.trim_ascii_start(), runtime.dialect.version, as_double).0)
}

fn file_text(runtime: &mut Runtime, number: u8) -> Result<Text, Error> {
    let trims = runtime.dialect.version == Version::Basic80;
    read(
        runtime,
        number,
        |reader| if trims { reader.trimmed_text() } else { reader.item(Item::Text) },
    )
}

fn file_line(runtime: &mut Runtime, number: u8) -> Result<Text, Error> {
    read(runtime, number, |reader| reader.item(Item::Line))
}

pub(crate) fn is_at_end(runtime: &mut Runtime, number: u8) -> Result<bool, Error> {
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
