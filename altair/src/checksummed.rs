//! MITS's absolute tapes, on which BASIC and the other system software were sold.
//!
//! A tape that boots starts with a leader, whose byte is also the length of the checksum loader
//! that follows it. Then come records, with nulls between them:
//!
//! | Mark | Then |
//! |---|---|
//! | 125Q | A name and a comment, up to a carriage return |
//! | 074Q | A count (0 is 256), an address, the bytes, and the sum of the address and the bytes |
//! | 170Q | The address at which to start. This ends the tape |

use crate::Diagnostic;
use crate::image::Image;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

const NAME: u8 = 0o125;
const LOAD: u8 = 0o074;
const END: u8 = 0o170;

/// The fewest bytes that count as a leader.
const SHORTEST_LEADER: usize = 8;

/// The loader passes over bytes between records. More than these are a record that lost its mark.
const MOST_STRAYS: usize = 4;

/// Whether `bytes` are such a tape, though perhaps a damaged one.
pub(crate) fn is_tape(bytes: &[u8]) -> bool {
    let records = after_loader(bytes);
    let (image, outcome) = load(records, 0);
    let loaded: usize = image.segments.iter().map(|segment| segment.bytes.len()).sum();
    // One checksum can be right by chance, so it needs a second, a leader or a sound end.
    loaded > 256 || loaded > 0 && (outcome.is_ok() || has_leader(bytes))
}

/// Reads a tape as its own loader would, adding `offset` to its addresses.
pub(crate) fn read(bytes: &[u8], offset: u16) -> Result<Image, Vec<Diagnostic>> {
    let (image, outcome) = load(after_loader(bytes), offset);
    outcome.map(|()| image).map_err(|message| vec![Diagnostic::new(0..0, message)])
}

/// Whether `bytes` start as a tape that boots does: with a leader, a loader and a record's mark.
pub fn has_leader(bytes: &[u8]) -> bool {
    let records = after_loader(bytes);
    records.len() < after_nulls(bytes).len()
        && after_nulls(records).first().is_some_and(|mark| [NAME, LOAD].contains(mark))
}

/// The `tape` with one more record before its end, which puts a word at `address`.
pub fn patched(tape: &[u8], address: u16, word: u16) -> Option<Vec<u8>> {
    let [low, high] = read(tape, 0).ok()?.start?.to_le_bytes();
    let end = tape.windows(3).rposition(|record| record == [END, low, high])?;
    let summed = [address.to_le_bytes(), word.to_le_bytes()].concat();
    Some([&tape[..end], &[LOAD, 2], &summed, &[sum(&summed)], &tape[end..]].concat())
}

/// The checksum of MITS's tapes and disks.
pub(crate) fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, &byte| sum.wrapping_add(byte))
}

fn after_loader(bytes: &[u8]) -> &[u8] {
    let tape = after_nulls(bytes);
    let leader = tape.iter().take_while(|&byte| Some(byte) == tape.first()).count();
    match leader {
        SHORTEST_LEADER.. => tape.get(leader + usize::from(tape[0])..).unwrap_or_default(),
        _ => tape,
    }
}

fn after_nulls(bytes: &[u8]) -> &[u8] {
    &bytes[bytes.iter().take_while(|&&byte| byte == 0).count()..]
}

/// What the records load, up to their end or their first fault.
fn load(mut tape: &[u8], offset: u16) -> (Image, Result<(), String>) {
    let (mut image, mut strays, mut count) = (Image::default(), 0, 0);
    let fault = loop {
        tape = match after_nulls(tape) {
            [END, low, high, ..] => {
                image.start = Some(u16::from_le_bytes([*low, *high]).wrapping_add(offset));
                return (image, Ok(()));
            }
            [NAME, rest @ ..] if count == 0 => {
                rest.splitn(2, |&byte| byte == b'\r').nth(1).unwrap_or_default()
            }
            [LOAD, length, rest @ ..] => {
                let length = if *length == 0 { 256 } else { usize::from(*length) };
                let Some((summed, [checksum, rest @ ..])) = rest.split_at_checked(2 + length)
                else {
                    break "is cut short in";
                };
                let address = usize::from(u16::from_le_bytes([summed[0], summed[1]]));
                if sum(summed) != *checksum {
                    break "has a checksum error in";
                } else if image.add(address + usize::from(offset), &summed[2..]).is_none() {
                    break "passes the top of memory in";
                }
                (count, strays) = (count + 1, 0);
                rest
            }
            [] | [END | LOAD, ..] => break "is cut short before",
            [_, rest @ ..] if strays < MOST_STRAYS => {
                strays += 1;
                rest
            }
            _ => break "has lost the mark of",
        };
    };
    (image, Err(format!("the tape {fault} record {}", count + 1)))
}
