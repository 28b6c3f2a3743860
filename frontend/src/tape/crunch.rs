//! Turns a line into the tokens that the original kept.

use super::format::{Format, constant, verbatim_after};
use basicc_numbers::mbf::Number;

/// The keywords after which Extended BASIC takes numbers to be line numbers.
const BEFORE_LINES: [&str; 13] = [
    "GOTO", "GOSUB", "THEN", "ELSE", "RUN", "LIST", "LLIST", "RESUME", "ERL", "DELETE", "EDIT",
    "RENUM", "AUTO",
];

/// What a digit would be part of.
#[derive(Clone, Copy, PartialEq)]
enum Digits {
    Constant,
    LineNumber,
    Name,
}

pub(super) struct Cruncher<'a> {
    format: &'a Format,
    keywords: Vec<(u16, &'static str)>,
}

impl<'a> Cruncher<'a> {
    pub(super) fn new(format: &'a Format) -> Self {
        let mut keywords: Vec<_> = format.keywords().collect();
        keywords.sort_by_key(|(_, word)| std::cmp::Reverse(word.len()));
        Self { format, keywords }
    }

    /// The tokens of what follows a line's number.
    pub(super) fn line(&self, body: &[u8]) -> Vec<u8> {
        // These would end the line, or be taken for constants.
        let is_storable = |&byte: &u8| byte >= b' ' || b"\x07\t".contains(&byte);
        let body: Vec<u8> = body.trim_ascii_start().iter().copied().filter(is_storable).collect();
        let (mut rest, mut tokens, mut digits) = (&body[..], Vec::new(), Digits::Constant);
        while let Some(&first) = rest.first() {
            let mut length = 1;
            if let Some((word, spelt)) = self.keyword(rest, &mut tokens) {
                length = spelt + verbatim_after(word, &rest[spelt..]);
                tokens.extend(&rest[spelt..length]);
                let is_between_lines = digits == Digits::LineNumber && word.len() == 1;
                let takes_lines = BEFORE_LINES.contains(&word) || is_between_lines;
                digits = if takes_lines { Digits::LineNumber } else { Digits::Constant };
            } else if let Some(spelt) = self.constant(rest, digits, &mut tokens) {
                length = spelt;
            } else {
                if first == b'"' {
                    length += verbatim_after("\"", &rest[1..]);
                }
                tokens.push(first.to_ascii_uppercase());
                tokens.extend(&rest[1..length]);
                digits = match (first, digits) {
                    _ if first.is_ascii_alphabetic() => Digits::Name,
                    (b' ' | b'0'..=b'9', _) | (b',', Digits::LineNumber) => digits,
                    _ => Digits::Constant,
                };
            }
            rest = &rest[length..];
        }
        tokens
    }

    /// Adds the keyword that `text` starts with, and gives it and its length in `text`.
    fn keyword(&self, text: &[u8], tokens: &mut Vec<u8>) -> Option<(&'static str, usize)> {
        let (word, length) = self.keywords.iter().find_map(|&(_, word)| {
            let is_shorthand = word == "PRINT" && text[0] == b'?';
            Some((word, if is_shorthand { 1 } else { self.spelling(word, text)? }))
        })?;
        if matches!(word, "ELSE" | "'") && (word == "'" || tokens.last() != Some(&b':')) {
            tokens.push(b':');
        }
        for word in ["REM"].into_iter().filter(|_| word == "'").chain([word]) {
            let (token, _) = self.keywords.iter().find(|keyword| keyword.1 == word)?;
            tokens.extend(token.to_be_bytes().into_iter().filter(|&byte| byte != 0));
        }
        Some((word, length))
    }

    /// How many bytes at the start of `text` spell `word`.
    fn spelling(&self, word: &str, text: &[u8]) -> Option<usize> {
        word.bytes().enumerate().try_fold(0, |mut at, (index, letter)| {
            let is_loose = self.format.has_loose_keywords || (word, index) == ("GOTO", 2);
            while is_loose && index > 0 && text.get(at) == Some(&b' ') {
                at += 1;
            }
            (text.get(at)?.to_ascii_uppercase() == letter).then_some(at + 1)
        })
    }

    /// Adds in binary the number that `text` starts with, and gives its length in `text`.
    fn constant(&self, text: &[u8], digits: Digits, tokens: &mut Vec<u8>) -> Option<usize> {
        let is_number = matches!(text, [b'0'..=b'9' | b'&', ..] | [b'.', b'0'..=b'9', ..]);
        if !self.format.is_extended || !is_number || digits == Digits::Name {
            return None;
        }
        let mut add = |code, bytes: &[u8]| tokens.extend([&[code], bytes].concat());
        let count = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
        if digits == Digits::LineNumber && count > 0 {
            let line: u16 = str::from_utf8(&text[..count]).ok()?.parse().ok()?;
            add(constant::LINE, &line.to_le_bytes());
            return Some(count);
        }
        let (number, length) = Number::read(text);
        let (number, spelt) = (number.ok()?, text[..length].trim_ascii_end());
        let is_whole = spelt.iter().all(|byte| b"0123456789 %".contains(byte));
        match (spelt, number.to_i16(), number) {
            ([], ..) => return None,
            ([b'&', b'H' | b'h', ..], Ok(word), _) => {
                add(constant::HEXADECIMAL, &word.to_le_bytes())
            }
            ([b'&', ..], Ok(word), _) => add(constant::OCTAL, &word.to_le_bytes()),
            (_, Ok(digit @ 0..10), _) if is_whole => add(constant::ZERO + digit as u8, &[]),
            (_, Ok(byte @ 0..256), _) if is_whole => add(constant::BYTE, &[byte as u8]),
            (_, Ok(word), _) if is_whole => add(constant::INTEGER, &word.to_le_bytes()),
            (.., Number::Single(value)) => add(constant::SINGLE, &value.to_bytes()),
            (.., Number::Double(value)) => add(constant::DOUBLE, &value.to_bytes()),
        }
        Some(spelt.len())
    }
}
