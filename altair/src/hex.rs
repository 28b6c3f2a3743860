//! Reads and writes Intel HEX, and reads the object tapes of Signetics, which look like it.

use crate::Diagnostic;
use crate::diagnostic::lines;
use crate::image::Image;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

const DATA: u8 = 0;
const END: u8 = 1;
const BYTES_PER_RECORD: usize = 16;
/// The unit of an 8086's segment address.
const PARAGRAPH: usize = 16;
const WRONG_LENGTH: &str = "this record's length is not the one that it states";

/// The image as Intel HEX. Its start address goes in the end record, as Intel's 8080 tools put it.
pub fn write(image: &Image) -> String {
    let mut text = String::new();
    for segment in &image.segments {
        let addresses = (segment.address..=u16::MAX).step_by(BYTES_PER_RECORD);
        for (address, bytes) in addresses.zip(segment.bytes.chunks(BYTES_PER_RECORD)) {
            text += &record(DATA, address, bytes);
        }
    }
    text + &record(END, image.start.unwrap_or(0), &[])
}

/// Reads Intel HEX, adding `offset` to its addresses.
///
/// # Errors
/// Every faulty record.
pub fn read(source: &[u8], offset: u16) -> Result<Image, Vec<Diagnostic>> {
    let (mut image, mut faults, mut base) = (Image::default(), Vec::new(), 0);
    let decode = decoder(source);
    for span in lines(source) {
        let line = trim(&source[span.clone()]);
        if line.is_empty() {
            continue;
        }
        match decode(line).and_then(|record| apply(&record, offset, &mut base, &mut image)) {
            Ok(END) => break,
            Ok(_) => {}
            Err(message) => faults.push(Diagnostic::new(span, message)),
        }
    }
    if faults.is_empty() { Ok(image) } else { Err(faults) }
}

/// Whether `source` has its end record. Without one it may have been cut short.
pub fn has_end(source: &[u8]) -> bool {
    let decode = decoder(source);
    let mut records = lines(source).filter_map(|span| decode(trim(&source[span])).ok());
    records.any(|record| matches!(record[3..], [DATA | END]))
}

/// Whether `source` starts with a sound record.
pub(crate) fn is_hex(source: &[u8]) -> bool {
    decoder(source)(first_line(source)).is_ok()
}

/// Gives a record's bytes in Intel's order, without the checksum.
type Decoder = fn(&[u8]) -> Result<Vec<u8>, String>;

/// The first record tells whose form a file has.
fn decoder(source: &[u8]) -> Decoder {
    let first = first_line(source);
    let is_signetics = decode_intel(first).is_err()
        && decode_signetics(first).is_ok_and(|record| record[3] == DATA);
    if is_signetics { decode_signetics } else { decode_intel }
}

fn first_line(source: &[u8]) -> &[u8] {
    lines(source).map(|span| trim(&source[span])).find(|line| !line.is_empty()).unwrap_or_default()
}

/// Drops blanks, and the nulls of a paper tape's leader.
fn trim(line: &[u8]) -> &[u8] {
    line[line.iter().take_while(|&&byte| byte == 0).count()..].trim_ascii()
}

fn record(kind: u8, address: u16, data: &[u8]) -> String {
    let [high, low] = address.to_be_bytes();
    let mut bytes = vec![data.len() as u8, high, low, kind];
    bytes.extend(data);
    bytes.push(checksum(&bytes));
    bytes.iter().fold(String::from(":"), |text, byte| text + &format!("{byte:02X}")) + "\n"
}

fn checksum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, &byte| sum.wrapping_sub(byte))
}

fn decode_intel(line: &[u8]) -> Result<Vec<u8>, String> {
    let mut bytes = bytes_of(line)?;
    let found = bytes.pop().ok_or("this record is empty")?;
    if bytes.first().is_none_or(|&count| bytes.len() != usize::from(count) + 4) {
        return Err(WRONG_LENGTH.into());
    }
    verify(found, checksum(&bytes)).map(|()| bytes)
}

/// An address, a count and their checksum, and then the data and theirs. The last has no data.
fn decode_signetics(line: &[u8]) -> Result<Vec<u8>, String> {
    let sum = |bytes: &[u8]| bytes.iter().fold(0_u8, |sum, byte| (sum ^ byte).rotate_left(1));
    match bytes_of(line)?[..] {
        [high, low, 0] | [high, low, 0, _] | [high, low, 0, _, 0] => Ok(vec![0, high, low, END]),
        [high, low, count, first, ref data @ .., second] if data.len() == count.into() => {
            verify(first, sum(&[high, low, count]))?;
            verify(second, sum(data)).map(|()| [&[count, high, low, DATA], data].concat())
        }
        _ => Err(WRONG_LENGTH.into()),
    }
}

fn bytes_of(line: &[u8]) -> Result<Vec<u8>, &'static str> {
    let digits = line.strip_prefix(b":").ok_or("an Intel HEX record starts with a colon")?;
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    digits
        .chunks(2)
        .map(|pair| Some((digit(&pair[0])? << 4 | digit(pair.get(1)?)?) as u8))
        .collect::<Option<_>>()
        .ok_or("this record is not made of pairs of hexadecimal digits")
}

fn verify(found: u8, expected: u8) -> Result<(), String> {
    if found == expected {
        return Ok(());
    }
    Err(format!("the checksum is {found:02X}, but the bytes need {expected:02X}"))
}

/// Adds a record to the image, and gives its kind. `base` is what an earlier record has said to
/// add to the addresses.
fn apply(record: &[u8], offset: u16, base: &mut usize, image: &mut Image) -> Result<u8, String> {
    const TOO_HIGH: &str = "this record goes past the 8080's 64K";
    let address = u16::from_be_bytes([record[1], record[2]]);
    let word = |high, low| usize::from(u16::from_be_bytes([high, low]));
    let mut start_at = |address: u16| image.start = Some(address.wrapping_add(offset));
    match (record[3], &record[4..]) {
        // CP/M's assembler ends with an empty data record.
        (DATA | END, []) => {
            if address != 0 {
                start_at(address);
            }
            return Ok(END);
        }
        (DATA, data) => {
            image.add(*base + usize::from(address) + usize::from(offset), data).ok_or(TOO_HIGH)?;
        }
        // The upper address bits and start addresses of later processors.
        (2, &[high, low]) => *base = word(high, low) * PARAGRAPH,
        (4, [0, 0]) => *base = 0,
        (3, &[segment_high, segment_low, high, low]) => {
            let start = word(segment_high, segment_low) * PARAGRAPH + word(high, low);
            start_at(start.try_into().map_err(|_| TOO_HIGH)?);
        }
        (5, &[0, 0, high, low]) => start_at(u16::from_be_bytes([high, low])),
        (4, [_, _]) | (5, [_, _, _, _]) => return Err(TOO_HIGH.into()),
        (kind, _) => return Err(format!("Intel HEX has no record of type {kind:02X} like this")),
    }
    Ok(record[3])
}
