//! Turns a program into the bytes that the original kept.

use super::Kind;
use super::format::Format;
use super::references::numerals;
use crate::Listing;
use crate::Span;
use crate::program::Value;
use basicc_altair::tape;

/// The code before a line number in Extended BASIC.
const LINE_NUMBER: u8 = 0x0E;

/// What CSAVE records for a listing; `None` if it would not fit in an Altair.
pub fn record(listing: &Listing, format: &Format) -> Option<Vec<u8>> {
    // A direct statement's number does not fit, and it is no part of the program.
    let lines = listing.lines.iter().filter_map(|line| {
        Some((line.number.try_into().ok()?, stored(&listing.text[line.body.range()], format)))
    });
    tape::Program { name: b'A', lines: lines.collect() }.to_bytes(format.layout)
}

/// The bytes for what follows a line's number.
fn stored(body: &[u8], format: &Format) -> Vec<u8> {
    // Other control characters would end the line, or be taken for constants.
    let is_storable = |&byte: &u8| byte >= b' ' || b"\x07\t".contains(&byte);
    let text: Vec<u8> = body.trim_ascii_start().iter().copied().filter(is_storable).collect();
    let tokens = format.lexicon.tokenise(&text, Span::new(0, text.len()));
    let mut lines = numerals(&text, &tokens);
    // RESTORE took no line, so a number after it is an ordinary constant.
    lines.retain(|line| line.keyword != "RESTORE");
    let (mut bytes, mut copied) = (Vec::new(), 0);
    for (index, token) in tokens.iter().enumerate() {
        let place = token.span.range();
        bytes.extend(&text[copied..place.start]);
        copied = place.end;
        match &token.kind {
            Kind::Keyword(word) => {
                // ELSE brings its own colon.
                bytes.pop_if(|last| (*word, *last) == ("ELSE", b':'));
                bytes.extend((format.token)(word.as_bytes()).unwrap_or_default());
            }
            &Kind::Character(byte) => bytes.extend((format.token)(&[byte]).unwrap_or(vec![byte])),
            Kind::Quoted | Kind::Raw | Kind::TooLarge => bytes.extend(&text[place]),
            Kind::Constant(value) => {
                bytes.extend(match lines.iter().find(|line| line.index == index) {
                    Some(line) => coded(LINE_NUMBER, &line.number.to_le_bytes()),
                    None => binary(value, &text[place]),
                });
            }
        }
    }
    bytes
}

/// A constant of Extended BASIC's, which was typed as `numeral`: a code for its form, and its bytes.
fn binary(value: &Value, numeral: &[u8]) -> Vec<u8> {
    let single = match value {
        Value::Single(single) => single,
        Value::Double(double) => return coded(0x1F, &double.to_bytes()),
        _ => return numeral.into(),
    };
    let is_whole = numeral.iter().all(|byte| b"0123456789 %".contains(byte));
    match (numeral, single.to_i16().map(i16::to_le_bytes)) {
        ([b'&', b'H' | b'h', ..], Some(word)) => coded(0x0C, &word),
        ([b'&', ..], Some(word)) => coded(0x0B, &word),
        (_, Some([digit @ 0..10, 0])) if is_whole => vec![0x11 + digit],
        (_, Some([byte, 0])) if is_whole => coded(0x0F, &[byte]),
        (_, Some(word)) if is_whole => coded(0x1C, &word),
        _ => coded(0x1D, &single.to_bytes()),
    }
}

fn coded(code: u8, bytes: &[u8]) -> Vec<u8> {
    [&[code], bytes].concat()
}
