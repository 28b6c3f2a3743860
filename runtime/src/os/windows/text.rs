//! Between the runtime's bytes and the UTF-16 of Windows. Neither need be well formed.

use alloc::vec::Vec;

use crate::os::Error;

/// A byte that is not UTF-8 travels as this surrogate plus its value, as in Python.
const STRAY_BYTE: u16 = 0xDC00;

/// A path or an argument as Windows has it. A surrogate without its partner may be written as if
/// it were a character, which is how Rust's `OsStr` holds one.
pub fn utf16(mut bytes: &[u8]) -> Vec<u16> {
    let mut units = Vec::with_capacity(bytes.len() + 1);
    while let Some(chunk) = bytes.utf8_chunks().next() {
        units.extend(chunk.valid().encode_utf16());
        bytes = match bytes[chunk.valid().len()..] {
            [0xED, high @ 0xA0..=0xBF, low @ 0x80..=0xBF, ref rest @ ..] => {
                units.push(0xD000 | u16::from(high & 0x3F) << 6 | u16::from(low & 0x3F));
                rest
            }
            [stray, ref rest @ ..] => {
                units.push(STRAY_BYTE + u16::from(stray));
                rest
            }
            [] => break,
        };
    }
    units
}

/// The reverse of [`utf16`].
pub fn bytes(units: &[u16]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(units.len());
    for decoded in char::decode_utf16(units.iter().copied()) {
        match decoded.map_err(|error| error.unpaired_surrogate()) {
            Ok(character) => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
            Err(unit @ 0xDC80..=0xDCFF) => bytes.push((unit - STRAY_BYTE) as u8),
            Err(unit) => {
                bytes.extend([0xED, 0x80 | (unit >> 6) as u8 & 0x3F, 0x80 | unit as u8 & 0x3F]);
            }
        }
    }
    bytes
}

/// [`utf16`] with a null at its end, and none before.
pub fn terminated(bytes: &[u8]) -> Result<Vec<u16>, Error> {
    if bytes.contains(&0) { Err(Error::INVALID) } else { Ok(utf16(&[bytes, &[0]].concat())) }
}

/// The text from a call that takes a buffer and its room, and returns the length or 0.
pub fn fetch(call: impl FnOnce(*mut u16, u32) -> u32) -> Option<Vec<u8>> {
    const LONGEST_PATH: u32 = 1 << 15;
    let mut units = alloc::vec![0; LONGEST_PATH as usize];
    let length = call(units.as_mut_ptr(), LONGEST_PATH);
    units.get(..length as usize).filter(|units| !units.is_empty()).map(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ill_formed_text_comes_back_unchanged() {
        assert_eq!(utf16("é𝄞".as_bytes()), [0xE9, 0xD834, 0xDD1E]);
        for original in [&b"A\xFF\xC3B"[..], b"\xED\xA0\x80.bas", "é𝄞".as_bytes()] {
            assert_eq!(bytes(&utf16(original)), original);
        }
    }
}
