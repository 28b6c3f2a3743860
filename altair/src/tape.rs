//! The records that Altair BASIC's CSAVE puts on a cassette.
//!
//! A program is three or more bytes of 0xD3, a one-character name, and the program as it lies in
//! memory: each line is the address of the next, its number, its tokens and a zero, and an address
//! of zero ends them. An array is four bytes of 0xD2 and its elements, with no name or length.

use alloc::vec;
use alloc::vec::Vec;

const PROGRAM_MARK: u8 = 0xD3;
const LEAST_MARKS: usize = 3;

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
    /// How many marks came before it, which tells 8K BASIC's records from Extended's.
    pub marks: usize,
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
            let is_complete = read_lines(&mut tape, &mut program.lines).is_some();
            found.push(Found { program, marks, is_complete });
        }
    }
    found
}

fn read_lines(tape: &mut &[u8], lines: &mut Vec<(u16, Vec<u8>)>) -> Option<()> {
    while take_word(tape)? != 0 {
        let number = take_word(tape)?;
        let mut length = 0;
        while *tape.get(length)? != 0 {
            length += 1 + constant_size(tape[length]);
        }
        lines.push((number, tape[..length].into()));
        *tape = &tape[length + 1..];
    }
    Some(())
}

/// How many bytes follow a token by which Extended BASIC marks a binary constant; they may be zero.
/// 8K BASIC's keyboard lets none of these codes into a line.
pub fn constant_size(token: u8) -> usize {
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
