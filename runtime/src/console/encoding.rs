//! Replies as an editor or PowerShell saved them: with a byte-order mark, or in UTF-16.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

const UTF_8_MARK: &[u8] = b"\xEF\xBB\xBF";
const LITTLE_MARK: &[u8] = b"\xFF\xFE";
const BIG_MARK: &[u8] = b"\xFE\xFF";

#[derive(Clone, Copy)]
enum Encoding {
    Bytes,
    Utf16 { is_big_endian: bool },
}

/// Turns input into plain bytes as it arrives, by what its start shows.
#[derive(Default)]
pub struct Decoder {
    encoding: Option<Encoding>,
    /// Part of a mark or of a character.
    held: Vec<u8>,
}

impl Decoder {
    /// Adds the characters that `block` completes to `typed`. An empty block ends the input.
    pub fn decode(&mut self, block: &[u8], typed: &mut VecDeque<u8>) {
        self.held.extend(block);
        let is_cut = |mark: &[u8]| mark.len() > self.held.len() && mark.starts_with(&self.held);
        let may_be_mark =
            !block.is_empty() && [UTF_8_MARK, LITTLE_MARK, BIG_MARK].into_iter().any(is_cut);
        let (encoding, mark) = match self.encoding {
            Some(encoding) => (encoding, 0),
            None if may_be_mark => return,
            None => recognise(&self.held),
        };
        self.encoding = Some(encoding);
        let text = &self.held[mark..];
        let used = match encoding {
            Encoding::Utf16 { is_big_endian } => from_utf_16(text, is_big_endian, typed),
            Encoding::Bytes => {
                typed.extend(text);
                text.len()
            }
        };
        self.held.drain(..mark + used);
    }
}

/// The encoding of input that opens with `start`, and the length of its mark.
fn recognise(start: &[u8]) -> (Encoding, usize) {
    // Without a mark, only whole lines of ASCII count: binary input must pass unchanged.
    let is_text = |is_big_endian| {
        let mut units = units(start, is_big_endian);
        units.clone().all(|unit| (1..0x80).contains(&unit))
            && units.any(|unit| unit == b'\n'.into())
    };
    match start {
        _ if start.starts_with(UTF_8_MARK) => (Encoding::Bytes, UTF_8_MARK.len()),
        _ if start.starts_with(LITTLE_MARK) => (Encoding::Utf16 { is_big_endian: false }, 2),
        _ if start.starts_with(BIG_MARK) => (Encoding::Utf16 { is_big_endian: true }, 2),
        [first, ..] if is_text(*first == 0) => (Encoding::Utf16 { is_big_endian: *first == 0 }, 0),
        _ => (Encoding::Bytes, 0),
    }
}

/// Returns how many bytes were used.
fn from_utf_16(text: &[u8], is_big_endian: bool, typed: &mut VecDeque<u8>) -> usize {
    let units = units(text, is_big_endian);
    let is_cut = units.clone().last().is_some_and(|last| (0xD800..0xDC00).contains(&last));
    let count = text.len() / 2 - usize::from(is_cut);
    for character in char::decode_utf16(units.take(count)) {
        let character = character.unwrap_or(char::REPLACEMENT_CHARACTER);
        typed.extend(character.encode_utf8(&mut [0; 4]).as_bytes());
    }
    count * 2
}

fn units(text: &[u8], is_big_endian: bool) -> impl Iterator<Item = u16> + Clone {
    let unit = if is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    text.as_chunks().0.iter().copied().map(unit)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(input: &[u8], block: usize) -> Vec<u8> {
        let (mut decoder, mut typed) = (Decoder::default(), VecDeque::new());
        input.chunks(block).chain([&[][..]]).for_each(|block| decoder.decode(block, &mut typed));
        typed.into()
    }

    fn utf_16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    }

    #[test]
    fn marked_input_is_decoded_wherever_a_pipe_cuts_it() {
        let marked = "\u{FEFF}5,é𝄞\r\n";
        for input in
            [marked.into(), utf_16(marked, u16::to_le_bytes), utf_16(marked, u16::to_be_bytes)]
        {
            for block in 1..=input.len() {
                assert_eq!(decoded(&input, block), "5,é𝄞\r\n".as_bytes());
            }
        }
    }

    #[test]
    fn lines_of_utf_16_need_no_mark() {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(decoded(&utf_16("5,4\n", bytes), 4096), b"5,4\n");
        }
    }

    #[test]
    fn other_input_is_unchanged() {
        for input in [&b"5,4\n"[..], b"\xEF\xBB", b"\xFF", b"\0\0\0\n", b"A\0", b"1\n\xEF\xBB\xBF"]
        {
            assert_eq!(decoded(input, 1), input);
            assert_eq!(decoded(input, 4096), input);
        }
    }
}
