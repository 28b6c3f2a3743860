//! The records that Altair BASIC's CSAVE puts on a cassette.
//!
//! A program is three or more bytes of 0xD3, a one-character name, and the program as it lies in
//! memory: each line is the address of the next, its number, its tokens and a zero, and an address
//! of zero ends them. An array is four bytes of 0xD2 and its elements, with no name or length.

use alloc::vec;
use alloc::vec::Vec;

/// What comes before a program.
pub const PROGRAM_MARK: u8 = 0xD3;
const LEAST_MARKS: usize = 3;

/// More tokens than any line has, which keeps the search of a file that is no tape quick.
const LONGEST_LINE: usize = 4096;

/// How many marks Extended BASIC records.
pub const EXTENDED_MARKS: usize = 10;

/// What comes before an array's elements.
pub const ARRAY_HEADER: [u8; 4] = [0xD2; 4];

/// A program as CSAVE records it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    /// The character that CLOAD asks for.
    pub name: u8,
    /// Each line's number and tokens.
    pub lines: Vec<(u16, Vec<u8>)>,
}

/// How one version of BASIC lays out a program's record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// How many marks come before the name.
    pub marks: usize,
    /// Where the first line lies in memory.
    pub address: u16,
    /// How many zeros follow the program.
    pub trailer: usize,
}

impl Program {
    /// The record, or `None` if the program would not fit in an Altair's memory.
    pub fn to_bytes(&self, layout: Layout) -> Option<Vec<u8>> {
        let mut bytes = vec![PROGRAM_MARK; layout.marks];
        bytes.push(self.name);
        let mut next = layout.address;
        for (number, tokens) in &self.lines {
            next = next.checked_add(u16::try_from(tokens.len() + 5).ok()?)?;
            if tokens.len() > LONGEST_LINE {
                return None;
            }
            bytes.extend([&next.to_le_bytes()[..], &number.to_le_bytes(), tokens, &[0]].concat());
        }
        bytes.resize(bytes.len() + 2 + layout.trailer, 0);
        Some(bytes)
    }
}

/// A program found on a tape.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Found {
    /// As much of the program as is there.
    pub program: Program,
    /// How it was recorded, which tells the versions of BASIC apart. No trailer is counted.
    pub layout: Layout,
    /// Whether the tape holds all of it.
    pub is_complete: bool,
}

/// Every program on a tape, in order.
pub fn programs(mut tape: &[u8]) -> Vec<Found> {
    let mut found = Vec::new();
    while !tape.is_empty() {
        let marks = tape.iter().take_while(|&&byte| byte == PROGRAM_MARK).count();
        let Some((&name, rest)) = tape[marks..].split_first() else { break };
        tape = rest;
        if marks >= LEAST_MARKS {
            let mut program = Program { name, lines: Vec::new() };
            let after = read_lines(rest, marks >= EXTENDED_MARKS, &mut program.lines);
            let first_link = rest.first_chunk().copied().map_or(0, u16::from_le_bytes);
            let first_size = program.lines.first().map_or(0, |(_, tokens)| tokens.len() + 5);
            let layout =
                Layout { marks, address: first_link.wrapping_sub(first_size as u16), trailer: 0 };
            found.push(Found { program, layout, is_complete: after.is_some() });
            tape = after.unwrap_or(rest);
        }
    }
    found
}

/// Reads a program's lines and gives what follows them, unless the record is cut short or damaged.
fn read_lines<'a>(
    mut tape: &'a [u8],
    has_constants: bool,
    lines: &mut Vec<(u16, Vec<u8>)>,
) -> Option<&'a [u8]> {
    let mut address = None;
    while let next @ 1.. = usize::from(take_word(&mut tape)?) {
        let number = take_word(&mut tape)?;
        let mut length = 0;
        while *tape.get(length)? != 0 && length <= LONGEST_LINE {
            length += 1 + if has_constants { constant_size(tape[length]) } else { 0 };
        }
        // With no checksum, the links are the only sign that another record has broken in.
        if length > LONGEST_LINE || address.is_some_and(|address| next != address + length + 5) {
            return None;
        }
        address = Some(next);
        lines.push((number, tape[..length].into()));
        tape = &tape[length + 1..];
    }
    Some(tape)
}

/// How many bytes follow a token by which Extended BASIC marks a binary constant; they may be zero.
fn constant_size(token: u8) -> usize {
    match token {
        0x0F => 1,
        0x0B..=0x0E | 0x1C => 2,
        0x1D => 4,
        0x1F => 8,
        _ => 0,
    }
}

fn take_word(tape: &mut &[u8]) -> Option<u16> {
    let (word, rest) = tape.split_first_chunk()?;
    *tape = rest;
    Some(u16::from_le_bytes(*word))
}
