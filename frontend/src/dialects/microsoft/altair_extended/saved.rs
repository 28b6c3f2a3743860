//! Extended BASIC's saved programs, on disk and on tape.

use super::keywords::{LEXICON, TOKENS};
use crate::dialects::microsoft::saved::{self, COLON_ELSE, COLON_REM_QUOTE, Lister};
use crate::source::saved::{Fit, Saved};
use crate::tokens::format::Format;
use basicc_altair::tape::{EXTENDED_MARKS, Layout, Program};
use basicc_numbers::mbf::Version;
use std::ops::Range;

/// The form of a program on tape.
pub const TAPE: Format = Format {
    layout: Layout { marks: EXTENDED_MARKS, address: 0x550D, trailer: 7 },
    lexicon: &LEXICON,
    token,
    text: |program| {
        // On disk a program is the same, with one byte in place of the marks and the name.
        let layout = Layout { marks: 0, address: 1, trailer: 0 };
        let file = Program { name: saved::MARK, ..program.clone() }.to_bytes(layout);
        let text = file.and_then(|file| read(&file)).map(|read| Ok(read?.text));
        text.unwrap_or_else(|| Err("the program on the tape is too large".into()))
    },
};

const LISTER: Lister =
    Lister { keyword, version: Version::Extended, parts_words: false, line_feed: None };

/// Where a program starts, with the usual numbers of disks and files. BASIC-80 is larger.
const STARTS: Range<u16> = 0x5000..0x5F80;

/// A saved program, or what is wrong with the file. `None` if the file is not of this kind.
pub fn read(file: &[u8]) -> Option<Result<Saved, String>> {
    let listed = LISTER.list(file.strip_prefix(&[saved::MARK])?);
    let saved = listed.map(|listed| {
        let holds = |word: &str| listed.names.windows(word.len()).any(|it| it == word.as_bytes());
        let fit = match listed.padding {
            _ if LEXICON.keywords.iter().any(|word| holds(word)) => Fit::Foreign,
            0 => Fit::Likely("the file is not padded as CP/M's are"),
            _ if STARTS.contains(&listed.start) => {
                Fit::Likely("the program lay where that BASIC's do")
            }
            _ => Fit::Possible,
        };
        Saved { text: listed.text, fit }
    });
    (saved.is_ok() || !saved::may_be_text(file)).then_some(saved)
}

/// The keyword that a token stands for.
pub fn keyword(token: u8) -> Option<&'static str> {
    TOKENS.iter().find(|entry| entry.1 == token).map(|entry| entry.0)
}

/// The bytes that stand for a keyword or an operator, with any that LIST hides before it.
fn token(symbol: &[u8]) -> Option<Vec<u8>> {
    let mut symbols = TOKENS.iter().chain(&saved::OPERATORS);
    Some(match *symbols.find(|entry| entry.0.as_bytes() == symbol)? {
        ("'", _) => COLON_REM_QUOTE.into(),
        ("ELSE", _) => COLON_ELSE.into(),
        (_, function @ ..0x80) => vec![saved::FUNCTION, function + 0x80],
        (_, token) => vec![token],
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dialects::microsoft::saved::tests::saved;

    fn detokenise(file: &[u8]) -> Option<Result<Vec<u8>, String>> {
        read(file).map(|read| Ok(read?.text))
    }

    fn sample() -> Vec<u8> {
        saved(TAPE.layout.address, &[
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
