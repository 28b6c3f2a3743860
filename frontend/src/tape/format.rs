//! How each original with a cassette kept a program in memory, and so on tape.

use crate::microsoft::altair_8k;
use crate::microsoft::tokens::Lexicon;
use crate::{DIALECTS, Dialect, extended};
use basicc_altair::tape::{EXTENDED_MARKS, Found, Layout, Program};

/// The form of a program on tape.
pub struct Format {
    pub(super) layout: Layout,
    pub(super) lexicon: &'static Lexicon,
    /// The bytes that stand for a keyword or an operator.
    pub(super) token: fn(&[u8]) -> Option<Vec<u8>>,
    /// The text of a program, with a line feed after each line, or what is wrong with it.
    pub(super) text: fn(&Program) -> Result<Vec<u8>, String>,
}

/// That of 8K BASIC 4.0.
pub const EIGHT_K: Format = Format {
    layout: Layout { marks: 3, address: 0x1939, trailer: 0 },
    lexicon: &altair_8k::LEXICON,
    token: |symbol| eight_k_tokens().find(|row| row.1.as_bytes() == symbol).map(|row| vec![row.0]),
    text: |program| {
        Ok(program.lines.iter().flat_map(|(number, line)| eight_k_line(*number, line)).collect())
    },
};

/// That of 8K BASIC 3.2, which differs only in where a program starts.
pub const EIGHT_K_3_2: Format = Format {
    layout: Layout { address: 0x1775, ..EIGHT_K.layout },
    lexicon: &altair_8k::LEXICON_3_2,
    ..EIGHT_K
};

/// That of Extended BASIC.
pub const EXTENDED: Format = Format {
    layout: Layout { marks: EXTENDED_MARKS, address: 0x550D, trailer: 7 },
    lexicon: &extended::LEXICON,
    token: extended::token,
    text: |program| {
        // On disk a program is the same, with one byte in place of the marks and the name.
        let layout = Layout { marks: 0, address: 1, trailer: 0 };
        let file = Program { name: 0xFF, ..program.clone() }.to_bytes(layout);
        let text = file.and_then(|file| extended::detokenise(&file));
        text.unwrap_or_else(|| Err("the program on the tape is too large".into()))
    },
};

impl Format {
    /// The dialect that is likeliest to have made a record, and its format.
    pub(super) fn of_record(found: &Found) -> (&'static Dialect, &'static Self) {
        let is_extended = |layout: Layout| layout.marks >= EXTENDED_MARKS;
        let differences = |&(_, Self { layout, .. }): &(_, &Self)| {
            (
                is_extended(*layout) != is_extended(found.layout),
                layout.address != found.layout.address,
            )
        };
        let formats = DIALECTS.iter().filter_map(|&dialect| Some((dialect, dialect.tape?)));
        formats.min_by_key(differences).expect("some dialect has a cassette")
    }
}

/// 8K BASIC numbers its keywords in order, with the operators around AND and OR.
fn eight_k_tokens() -> impl Iterator<Item = (u8, &'static str)> {
    let symbols = altair_8k::LEXICON.keywords.iter().flat_map(|word| match *word {
        "AND" => &["+", "-", "*", "/", "^", "AND"][..],
        "OR" => &["OR", ">", "=", "<"],
        _ => std::slice::from_ref(word),
    });
    (0x80..=u8::MAX).zip(symbols.copied())
}

fn eight_k_line(number: u16, bytes: &[u8]) -> Vec<u8> {
    let mut text = format!("{number} ").into_bytes();
    // Strings, remarks and DATA hold no tokens, but may hold text that is not ASCII.
    let (mut is_quoted, mut keyword) = (false, "");
    for &byte in bytes {
        is_quoted ^= byte == b'"';
        let is_verbatim = is_quoted || keyword == "REM" || keyword == "DATA";
        match eight_k_tokens().find(|row| row.0 == byte).filter(|_| !is_verbatim) {
            Some((_, word)) => {
                keyword = word;
                text.extend(word.bytes());
            }
            None => text.push(if b"\r\n".contains(&byte) { b' ' } else { byte }),
        }
        if (byte, is_quoted, keyword) == (b':', false, "DATA") {
            keyword = "";
        }
    }
    text.push(b'\n');
    text
}
