//! Octal listings, as the manuals print the programs that were toggled in at the front panel.
//!
//! A line is an address and its bytes, and then any comment: `7722/333 IN 255`, `000 041`,
//! `| 001 | 175 |` or `001.000: 076 101`. A listing with no addresses is just the bytes.

use crate::Diagnostic;
use crate::diagnostic::lines;
use crate::image::Image;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::ops::Range;

/// A line that starts with numbers.
struct Row<'a> {
    span: Range<usize>,
    numbers: Vec<&'a [u8]>,
    /// How many of the numbers a `/` or `:` marks as the address.
    marked: Option<usize>,
}

impl<'a> Row<'a> {
    fn parse(source: &'a [u8], span: Range<usize>) -> Option<Self> {
        let mut row = Self { span: span.clone(), numbers: Vec::new(), marked: None };
        let is_separator = |byte: &u8| b" \t|,./:".contains(byte);
        for piece in source[span].split_inclusive(is_separator) {
            let word = piece.split(|byte| is_separator(byte) || *byte == b';').next()?;
            // A scan turns a digit into a letter now and then. That is a fault, and no comment.
            let digits = word.iter().filter(|byte| byte.is_ascii_digit()).count();
            let is_address = row.numbers.is_empty();
            let is_first_byte = row.marked == Some(row.numbers.len());
            let has_room = word.len() == 3 || is_address || is_first_byte;
            if has_room && digits * 2 > word.len() {
                row.numbers.push(word);
            } else if !word.is_empty() {
                break;
            }
            if piece.contains(&b';') {
                break;
            } else if matches!((piece.last(), row.numbers.len()), (Some(b'/' | b':'), 1 | 2)) {
                row.marked.get_or_insert(row.numbers.len());
            }
        }
        (!row.numbers.is_empty()).then_some(row)
    }

    /// The address and the bytes, if the address is `fields` numbers. Two are a page and an offset.
    fn split(&self, fields: usize) -> (Option<Option<usize>>, &[&'a [u8]]) {
        match self.numbers.split_at(self.marked.unwrap_or(fields).min(self.numbers.len())) {
            ([address], bytes) => (Some(value(address, 0o177777)), bytes),
            ([page, offset], bytes) => {
                let halves = value(page, 0o377).zip(value(offset, 0o377));
                (Some(halves.map(|(page, offset)| page << 8 | offset)), bytes)
            }
            (_, bytes) => (None, bytes),
        }
    }
}

/// Whether `source` is text in which most lines that start with a number go on with a byte.
pub(crate) fn is_listing(source: &[u8]) -> bool {
    let rows = rows(source);
    let is_byte = |number: &&[u8]| number.len() == 3 && value(number, 0o377).is_some();
    let is_listed = |row: &&Row| match row.numbers[..] {
        [_] => source[row.span.clone()].trim_ascii().len() == 3 && row.numbers[0][0] == b'0',
        _ => row.numbers[1..].iter().any(is_byte),
    };
    let is_bare = rows.len() > 1 && rows.iter().all(|row| row.numbers.iter().all(is_byte));
    let has_bytes = rows.iter().filter(is_listed).count() * 2 > rows.len();
    let is_text = str::from_utf8(source).is_ok() && !source.contains(&0);
    is_text && (has_bytes || is_bare && rows.iter().any(|row| row.numbers[0][0] == b'0'))
}

/// Reads a listing, adding `offset` to its addresses.
pub(crate) fn read(source: &[u8], offset: u16) -> Result<Image, Vec<Diagnostic>> {
    let (rows, mut image, mut faults) = (rows(source), Image::default(), Vec::new());
    let (fields, mut next) = (address_fields(&rows), 0);
    let mut is_filled = vec![false; crate::Memory::SIZE];
    for row in &rows {
        let (address, numbers) = row.split(fields);
        let bytes: Option<Vec<u8>> =
            numbers.iter().map(|number| value(number, 0o377).map(|byte| byte as u8)).collect();
        let start = address.unwrap_or(Some(next));
        next = start.unwrap_or(next) + numbers.len();
        let message = match (start, bytes) {
            (None, _) => "the address is not an octal number up to 177777".into(),
            (_, None) => "a byte is not an octal number up to 377".into(),
            (Some(start), Some(bytes)) => match image.add(start + usize::from(offset), &bytes) {
                None => "the bytes pass the top of memory".into(),
                Some(()) if is_filled[start..next].contains(&true) => {
                    format!("address {start:03o} has been given a byte already")
                }
                Some(()) => {
                    is_filled[start..next].fill(true);
                    continue;
                }
            },
        };
        faults.push(Diagnostic::new(row.span.clone(), message));
    }
    if faults.is_empty() { Ok(image) } else { Err(faults) }
}

fn rows(source: &[u8]) -> Vec<Row<'_>> {
    lines(source).filter_map(|span| Row::parse(source, span)).collect()
}

/// How many numbers make the address of a row that has no mark: the count with which most rows
/// start where the one before ended, or else none.
fn address_fields(rows: &[Row]) -> usize {
    let runs_on = |fields: &usize| {
        let follows = |pair: &&[Row]| match (pair[0].split(*fields), pair[1].split(*fields).0) {
            ((Some(Some(address)), bytes @ [_, ..]), next) => {
                next == Some(Some(address + bytes.len()))
            }
            _ => false,
        };
        rows.windows(2).filter(follows).count() * 2 >= rows.len().max(2) - 1
    };
    let is_address = |row: &Row| row.numbers[0].len() != 3 || row.numbers[0] == b"000";
    if rows.iter().any(|row| row.marked.is_some()) {
        return 0;
    }
    [1, 2].into_iter().find(runs_on).unwrap_or(rows.first().is_some_and(is_address).into())
}

fn value(digits: &[u8], most: usize) -> Option<usize> {
    let number = usize::from_str_radix(str::from_utf8(digits).ok()?, 8).ok()?;
    (number <= most).then_some(number)
}
