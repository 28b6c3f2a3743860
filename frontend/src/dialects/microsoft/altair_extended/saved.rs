//! Programs as SAVE writes them: the byte 0xFF, then the lines as they lay in memory.
//!
//! A line is the address of the next, its number, its tokens and a zero. Numbers are stored
//! converted, each after a byte that gives its form.

use super::keywords::{LEXICON, TOKENS};
use crate::tokens::format::Format;
use basicc_altair::tape::{EXTENDED_MARKS, Layout, Program};
use basicc_numbers::mbf::{Double, Number, Single};

/// The form of a program on tape.
pub const TAPE: Format = Format {
    layout: Layout { marks: EXTENDED_MARKS, address: 0x550D, trailer: 7 },
    lexicon: &LEXICON,
    token,
    text: |program| {
        // On disk a program is the same, with one byte in place of the marks and the name.
        let layout = Layout { marks: 0, address: 1, trailer: 0 };
        let file = Program { name: 0xFF, ..program.clone() }.to_bytes(layout);
        let text = file.and_then(|file| detokenise(&file));
        text.unwrap_or_else(|| Err("the program on the tape is too large".into()))
    },
};

/// The text of a saved program, with a line feed after each line, or what is wrong with the file.
/// `None` if the file is not of this kind.
pub fn detokenise(bytes: &[u8]) -> Option<Result<Vec<u8>, String>> {
    let text = Reader { rest: bytes.strip_prefix(&[0xFF])?, text: Vec::new() }.lines();
    // Text in UTF-16 also starts with 0xFF, and so does a paper tape's leader.
    (text.is_ok() || !matches!(bytes, [_, 0xFE | 0xFF, ..])).then_some(text)
}

/// The bytes that stand for a keyword or an operator, with any that LIST hides before it.
fn token(symbol: &[u8]) -> Option<Vec<u8>> {
    Some(match symbols().find(|entry| entry.0.as_bytes() == symbol)? {
        ("'", _) => COLON_REM_QUOTE.into(),
        ("ELSE", _) => COLON_ELSE.into(),
        (_, function @ ..0x80) => vec![0xFF, function + 0x80],
        (_, token) => vec![token],
    })
}

/// Each keyword and operator, with its token.
fn symbols() -> impl Iterator<Item = (&'static str, u8)> {
    let operators = [">", "=", "<", "+", "-", "*", "/", "^"].into_iter().zip(FIRST_OPERATOR..);
    TOKENS.iter().copied().chain(operators).chain([("\\", 0xFD)])
}

struct Reader<'a> {
    rest: &'a [u8],
    text: Vec<u8>,
}

const COLON_REM_QUOTE: [u8; 3] = [b':', 0x8F, 0xDB];
const COLON_ELSE: [u8; 2] = [b':', 0xA2];
const FIRST_OPERATOR: u8 = 0xEF;

impl Reader<'_> {
    fn lines(mut self) -> Result<Vec<u8>, String> {
        let mut previous: Option<(u16, u16)> = None;
        loop {
            let place =
                || previous.map_or("at its start".into(), |(_, line)| format!("after line {line}"));
            let damaged = || format!("the saved program is damaged or cut short {}", place());
            let before = self.rest.len();
            // Some versions of SAVE stop short of the end mark's second zero.
            let link = if self.rest == [0] { 0 } else { self.word().ok_or_else(damaged)? };
            if link == 0 {
                return if previous.is_some() { Ok(self.text) } else { Err(damaged()) };
            }
            let number = self.line().ok_or_else(damaged)?;
            let length = before - self.rest.len();
            if previous.is_some_and(|(start, _)| usize::from(link.wrapping_sub(start)) != length) {
                return Err(damaged());
            }
            previous = Some((link, number));
        }
    }

    fn line(&mut self) -> Option<u16> {
        let number = self.word()?;
        self.push(&format!("{number} "));
        let (mut keyword, mut in_data) = ("", false);
        loop {
            if self.rest.starts_with(&COLON_REM_QUOTE) {
                self.rest = &self.rest[2..];
            } else if self.rest.starts_with(&COLON_ELSE) {
                self.rest = &self.rest[1..];
            }
            let [byte] = self.take()?;
            match byte {
                0 => break,
                b'"' => self.quoted(!in_data && keyword != "INPUT"),
                b'\n' => self.push(" "),
                0x0B..=0x1F if !in_data => self.constant(byte)?,
                0x80.. if !in_data => {
                    keyword = self.keyword(byte)?;
                    self.push(keyword);
                    in_data = keyword == "DATA";
                    if keyword == "REM" || keyword == "'" {
                        self.copy_until(0, " ");
                    }
                }
                _ => {
                    in_data &= byte != b':';
                    self.text.push(byte);
                }
            }
        }
        self.push("\n");
        Some(number)
    }

    fn keyword(&mut self, byte: u8) -> Option<&'static str> {
        let token = if byte == 0xFF { self.take::<1>()?[0].checked_sub(0x80)? } else { byte };
        symbols().find(|entry| entry.1 == token).map(|entry| entry.0)
    }

    /// A line of text cannot hold a line feed, so where an expression may stand one is spliced in.
    fn quoted(&mut self, is_expression: bool) {
        self.push("\"");
        self.copy_until(b'"', if is_expression { "\"+CHR$(10)+\"" } else { " " });
        if let Some(rest) = self.rest.strip_prefix(b"\"") {
            self.rest = rest;
            self.push("\"");
        }
    }

    fn copy_until(&mut self, end: u8, line_feed: &str) {
        let length = self.rest.iter().take_while(|&&byte| byte != 0 && byte != end).count();
        let (copied, rest) = self.rest.split_at(length);
        let pieces: Vec<_> = copied.split(|&byte| byte == b'\n').collect();
        self.text.extend(pieces.join(line_feed.as_bytes()));
        self.rest = rest;
    }

    fn constant(&mut self, form: u8) -> Option<()> {
        let text = match form {
            0x0B => format!("&O{:o}", self.word()?),
            0x0C => format!("&H{:X}", self.word()?),
            0x0E | 0x1C => self.word()?.to_string(),
            0x0F => self.take::<1>()?[0].to_string(),
            0x11..=0x1A => (form - 0x11).to_string(),
            0x1D => spell(Number::Single(Single::from_bytes(self.take()?))),
            0x1F => spell(Number::Double(Double::from_bytes(self.take()?))),
            _ => return None,
        };
        self.push(&text);
        Some(())
    }

    fn push(&mut self, text: &str) {
        self.text.extend(text.as_bytes());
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

/// A constant as LIST shows it, unless that would read back as another number: LIST drops a single's
/// seventh digit. Then it gets more digits, or at worst is built from its bytes.
fn spell(number: Number) -> String {
    let is_double = matches!(number, Number::Double(_));
    let listed = String::from_utf8_lossy(&number.format().as_bytes()[1..]).into_owned();
    let suffix = match listed.contains(['D', 'E']) {
        false if is_double => "#",
        false if !listed.contains('.') => "!",
        _ => "",
    };
    let mut spellings = std::iter::once(format!("{listed}{suffix}")).chain(near(number));
    spellings.find(|text| Number::read(text.as_bytes()).0 == Ok(number)).unwrap_or_else(|| {
        let bytes = &number.to_double().to_bytes()[if is_double { 0 } else { 4 }..];
        let characters: Vec<_> = bytes.iter().map(|byte| format!("CHR$({byte})")).collect();
        format!("CV{}({})", if is_double { 'D' } else { 'S' }, characters.join("+"))
    })
}

/// Spellings of numbers close to this one, the shortest first.
fn near(number: Number) -> impl Iterator<Item = String> {
    let text = String::from_utf8_lossy(&number.to_double().format().as_bytes()[1..]).into_owned();
    let (mantissa, tens) = text.split_once('D').unwrap_or((&text, "0"));
    let (before, after) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: u128 = [before, after].concat().parse().unwrap_or(0);
    let tens = tens.parse().unwrap_or(0) - after.len() as i32;
    let (most, letter, suffix) =
        if let Number::Double(_) = number { (20, 'D', "#") } else { (9, 'E', "") };
    (1..=most).flat_map(move |count: i32| {
        let added = count - digits.to_string().len() as i32;
        let scale = 10u128.pow(added.unsigned_abs());
        let centre = if added < 0 { (digits + scale / 2) / scale } else { digits * scale };
        let offsets =
            (0..40).map(|step: i128| if step % 2 == 0 { step / 2 } else { -(step + 1) / 2 });
        offsets.filter_map(move |offset| {
            let (digits, tens) = (centre.checked_add_signed(offset)?.to_string(), tens - added);
            Some(match digits.len().checked_add_signed(tens as isize).filter(|_| tens < 0) {
                Some(point) if count <= 7 || letter == 'D' => {
                    format!("{}.{}{suffix}", &digits[..point], &digits[point..])
                }
                _ => format!("{digits}{letter}{tens}"),
            })
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn saved(lines: &[(u16, &[u8])]) -> Vec<u8> {
        let (mut bytes, mut link) = (vec![0xFF], 0x550Du16);
        for (number, tokens) in lines {
            link += tokens.len() as u16 + 5;
            bytes.extend([&link.to_le_bytes()[..], &number.to_le_bytes(), tokens, &[0]].concat());
        }
        [bytes, vec![0, 0]].concat()
    }

    fn sample() -> Vec<u8> {
        saved(&[
            (10, b"\x8B A\xF0\x12 \xCF \x0E\x14\x00 :\xA2 \x91 \xFF\x85(\x1D\0\0\x40\x81)\xFD\x0C\xFF\0"),
            (20, b"\x84 1,\"A:\xF0\":\x91\"A\nB\";\x1C\xE8\x03 :\x8F\xDB NO\nMORE"),
        ])
    }

    #[test]
    fn tokens_and_constants_are_spelt_out() {
        let expected: &[u8] = b"10 IF A=1 THEN 20 ELSE PRINT INT(1.5)\\&HFF\n\
            20 DATA 1,\"A:\xF0\":PRINT\"A\"+CHR$(10)+\"B\";1000 ' NO MORE\n";
        assert_eq!(detokenise(&sample()), Some(Ok(expected.into())));
    }

    #[test]
    fn a_constant_keeps_the_digits_that_list_drops() {
        for text in ["3.141593", "1234567E0", ".1", "1E+20", "100000!", ".1#", "1.234567890123456#"]
        {
            assert_eq!(spell(Number::read(text.as_bytes()).0.unwrap()), text);
        }
    }

    #[test]
    fn text_is_left_alone_and_a_short_file_is_refused() {
        assert_eq!(detokenise(b"10 END\n"), None);
        assert_eq!(detokenise(b"\xFF\xFE1\x000\0 \0E\0N\0D\0\n\0"), None);
        let refusal = detokenise(&sample()[..40]).unwrap().unwrap_err();
        assert_eq!(refusal, "the saved program is damaged or cut short after line 10");
    }

    #[test]
    fn the_last_zero_may_be_missing() {
        let whole = sample();
        assert_eq!(detokenise(&whole[..whole.len() - 1]), detokenise(&whole));
        assert!(detokenise(&whole[..whole.len() - 2]).unwrap().is_err());
    }

    #[test]
    fn fuzz_damaged_files() {
        for mut random in basicc_fuzzing::rounds(2000) {
            let mut bytes = sample();
            for _ in 0..random.usize(1..4) {
                let at = random.usize(1..bytes.len());
                bytes[at] = if random.bool() { random.u8(..) } else { random.u8(..0x20) };
            }
            if let Some(Ok(text)) = detokenise(&bytes) {
                assert!(text.ends_with(b"\n"));
            }
        }
    }
}
