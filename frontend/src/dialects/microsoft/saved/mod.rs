//! Programs as the disk BASICs' SAVE writes them: a mark, then the lines as they lay in memory.
//!
//! A line is the address of the next, its number, its tokens and a zero. Numbers are stored
//! converted, each after a byte that gives its form.

mod constants;
#[cfg(test)]
pub mod tests;

use basicc_numbers::mbf::{Double, Number, Single, Version};
use constants::spell;

/// The first byte of a file that is not protected.
pub const MARK: u8 = 0xFF;

/// What stands before a function's token, which is stored with 0x80 added.
pub const FUNCTION: u8 = 0xFF;

pub const COLON_REM_QUOTE: [u8; 3] = [b':', 0x8F, 0xDB];
pub const COLON_ELSE: [u8; 2] = [b':', 0xA2];

#[rustfmt::skip]
pub const OPERATORS: [(&str, u8); 9] = [
    (">", 0xEF), ("=", 0xF0), ("<", 0xF1), ("+", 0xF2), ("-", 0xF3), ("*", 0xF4), ("/", 0xF5),
    ("^", 0xF6), ("\\", 0xFD),
];

/// How a member of the family lists a saved program.
pub struct Lister {
    /// The keyword that a token stands for. A function's is below 0x80.
    pub keyword: fn(u8) -> Option<&'static str>,
    /// Whose constants they are.
    pub version: Version,
    /// Whether a blank is put between a keyword and a name, a number or another keyword.
    pub parts_words: bool,
    /// What stands for a line feed within a line, if the member's listings can hold one.
    pub line_feed: Option<u8>,
}

/// A program's text, and the signs of what saved it.
#[derive(Default)]
pub struct Listed {
    /// The lines, with a line feed after each.
    pub text: Vec<u8>,
    /// The address of the first line.
    pub start: u16,
    /// How many bytes follow the end mark.
    pub padding: usize,
    /// The words that were stored letter by letter, each with a blank after it.
    pub names: Vec<u8>,
    /// Whether a keyword was found within a run of letters, as in `FORI=ATOB`.
    pub has_joined_words: bool,
}

impl Lister {
    /// Lists what follows the mark, or says what is wrong with it.
    pub fn list(&self, lines: &[u8]) -> Result<Listed, String> {
        let listed = Listed::default();
        Reader { lister: self, rest: lines, listed, last: Last::Sign, stranger: None }.lines()
    }
}

/// Whether a file that starts with a mark may be text instead: UTF-16, or a paper tape's leader.
pub fn may_be_text(file: &[u8]) -> bool {
    matches!(file, [_, 0xFE | 0xFF, ..])
}

struct Reader<'a> {
    lister: &'a Lister,
    rest: &'a [u8],
    listed: Listed,
    last: Last,
    /// The byte that stopped the listing because it is no token.
    stranger: Option<u8>,
}

/// What was listed last.
#[derive(Clone, Copy, PartialEq)]
enum Last {
    /// Anything that needs no blank after it.
    Sign,
    Keyword,
    Letter,
    /// A digit or a point in a name, or a constant in another base.
    Digit,
    Decimal,
}

impl Reader<'_> {
    fn lines(mut self) -> Result<Listed, String> {
        let mut previous: Option<(u16, u16)> = None;
        loop {
            let before = self.rest.len();
            // Some versions of SAVE stop short of the end mark's second zero.
            let link = if self.rest == [0] { self.take::<1>().map(|_| 0) } else { self.word() };
            if let (Some(0), Some(_)) = (link, previous) {
                return Ok(Listed { padding: self.rest.len(), ..self.listed });
            }
            let line = link.filter(|&link| link != 0).and_then(|link| Some((link, self.line()?)));
            let start = line.map(|(link, _)| link.wrapping_sub((before - self.rest.len()) as u16));
            match (start, previous) {
                (Some(start), None) => self.listed.start = start,
                (Some(start), Some((link, _))) if start == link => {}
                _ => return Err(self.fault(previous.map(|(_, number)| number))),
            }
            previous = line;
        }
    }

    fn fault(&self, last_line: Option<u16>) -> String {
        let place = last_line.map_or("at its start".into(), |line| format!("after line {line}"));
        match self.stranger {
            None => format!("the saved program is damaged or cut short {place}"),
            Some(byte) => format!(
                "the saved program has the unknown token {byte} {place}: it is damaged, or was \
                 saved by another BASIC, such as GW-BASIC, in which `SAVE \"NAME\",A` writes text"
            ),
        }
    }

    fn line(&mut self) -> Option<u16> {
        let number = self.word()?;
        self.push(&format!("{number} "));
        self.last = Last::Sign;
        let (mut keyword, mut in_data) = ("", false);
        loop {
            if self.rest.starts_with(&COLON_REM_QUOTE) {
                self.rest = &self.rest[2..];
            } else if self.rest.starts_with(&COLON_ELSE) {
                self.rest = &self.rest[1..];
            }
            let [byte] = self.take()?;
            if !is_word(byte) && !self.listed.names.ends_with(b" ") && byte != b'$' {
                self.listed.names.push(b' ');
            }
            match byte {
                0 => break,
                b'"' => self.quoted(!in_data && keyword != "INPUT"),
                0x0B..=0x1F if !in_data => self.constant(byte)?,
                0x80.. if !in_data => {
                    keyword = self.keyword(byte)?;
                    in_data = keyword == "DATA";
                }
                _ => {
                    in_data &= byte != b':';
                    self.character(byte, in_data);
                }
            }
        }
        self.push("\n");
        Some(number)
    }

    fn character(&mut self, byte: u8, is_data: bool) {
        let is_letter = byte.is_ascii_alphabetic();
        if !is_data && (is_word(byte) || byte == b'$') {
            self.listed.names.push(byte);
        }
        self.listed.has_joined_words |= is_letter && self.last == Last::Keyword;
        self.part(is_word(byte) && self.last == Last::Keyword);
        self.listed.text.push(if byte == b'\n' { self.line_feed() } else { byte });
        self.last = match byte {
            _ if is_letter => Last::Letter,
            _ if is_word(byte) => Last::Digit,
            _ => Last::Sign,
        };
    }

    fn keyword(&mut self, byte: u8) -> Option<&'static str> {
        let token = if byte == FUNCTION { self.take::<1>()?[0].checked_sub(0x80)? } else { byte };
        let operator = OPERATORS.iter().find(|entry| entry.1 == token).map(|entry| entry.0);
        let Some(keyword) = operator.or_else(|| (self.lister.keyword)(token)) else {
            self.stranger = Some(token | 0x80);
            return None;
        };
        let is_word = keyword.starts_with(char::is_alphabetic);
        self.listed.has_joined_words |= is_word && self.last == Last::Letter;
        // LIST takes ELSE's hidden colon for a gap. After a name that would not read back.
        let is_apart = self.last == Last::Sign || (self.last, keyword) == (Last::Decimal, "ELSE");
        self.part(is_word && !is_apart);
        self.push(keyword);
        let is_closed = !is_word || keyword.ends_with('(') || matches!(keyword, "FN" | "USR");
        self.last = if is_closed { Last::Sign } else { Last::Keyword };
        match keyword {
            "REM" | "'" => {
                self.part(!is_closed && self.rest.first().is_some_and(|&byte| self::is_word(byte)));
                self.copy_until(0, &[self.line_feed()]);
            }
            // A plus sign is stored after it, which LIST hides.
            "WHILE" => self.rest = self.rest.strip_prefix(&[OPERATORS[3].1]).unwrap_or(self.rest),
            _ => {}
        }
        Some(keyword)
    }

    /// Where a listing cannot hold a line feed, one is spliced in if an expression may stand there.
    fn quoted(&mut self, is_expression: bool) {
        self.push("\"");
        match self.lister.line_feed {
            None if is_expression => self.copy_until(b'"', b"\"+CHR$(10)+\""),
            _ => self.copy_until(b'"', &[self.line_feed()]),
        }
        if let Some(rest) = self.rest.strip_prefix(b"\"") {
            self.rest = rest;
            self.push("\"");
        }
        self.last = Last::Sign;
    }

    fn copy_until(&mut self, end: u8, line_feed: &[u8]) {
        let length = self.rest.iter().take_while(|&&byte| byte != 0 && byte != end).count();
        let (copied, rest) = self.rest.split_at(length);
        let pieces: Vec<_> = copied.split(|&byte| byte == b'\n').collect();
        self.listed.text.extend(pieces.join(line_feed));
        self.rest = rest;
    }

    fn constant(&mut self, form: u8) -> Option<()> {
        let version = self.lister.version;
        let text = match form {
            0x0B => format!("&O{:o}", self.word()?),
            0x0C => format!("&H{:X}", self.word()?),
            0x0E | 0x1C => self.word()?.to_string(),
            0x0F => self.take::<1>()?[0].to_string(),
            0x11..=0x1A => (form - 0x11).to_string(),
            0x1D => spell(Number::Single(Single::from_bytes(self.take()?)), version),
            0x1F => spell(Number::Double(Double::from_bytes(self.take()?)), version),
            _ => return None,
        };
        self.part(self.last == Last::Keyword);
        self.push(&text);
        self.last = if text.starts_with('&') { Last::Digit } else { Last::Decimal };
        Some(())
    }

    fn line_feed(&self) -> u8 {
        self.lister.line_feed.unwrap_or(b' ')
    }

    fn part(&mut self, would_join: bool) {
        if would_join && self.lister.parts_words {
            self.push(" ");
        }
    }

    fn push(&mut self, text: &str) {
        self.listed.text.extend(text.as_bytes());
    }

    fn word(&mut self) -> Option<u16> {
        self.take().map(u16::from_le_bytes)
    }

    fn take<const COUNT: usize>(&mut self) -> Option<[u8; COUNT]> {
        let (taken, rest) = self.rest.split_first_chunk()?;
        self.rest = rest;
        Some(*taken)
    }
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'.'
}
