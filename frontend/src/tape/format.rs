//! How each original with a cassette kept a program in memory, and so on tape.

use crate::microsoft::altair_8k;
use crate::microsoft::tokens::Lexicon;
use crate::{Dialect, extended};
use basicc_altair::tape::{EXTENDED_MARKS, Found, Layout, Program};

pub(super) struct Format {
    pub(super) dialect: &'static Dialect,
    pub(super) layout: Layout,
    pub(super) lexicon: &'static Lexicon,
    /// The bytes that stand for a keyword or an operator.
    pub(super) token: fn(&[u8]) -> Option<Vec<u8>>,
    /// The text of a program, with a line feed after each line, or what is wrong with it.
    pub(super) text: fn(&Program) -> Result<Vec<u8>, String>,
}

const EIGHT_K: Format = Format {
    dialect: &altair_8k::DIALECT,
    layout: Layout { marks: 3, address: 0x1939, trailer: 0 },
    lexicon: &altair_8k::LEXICON,
    token: |symbol| eight_k_tokens().find(|row| row.1.as_bytes() == symbol).map(|row| vec![row.0]),
    text: |program| {
        Ok(program.lines.iter().flat_map(|(number, line)| eight_k_line(*number, line)).collect())
    },
};

const EIGHT_K_3_2: Format = Format {
    dialect: &altair_8k::DIALECT_3_2,
    layout: Layout { address: 0x1775, ..EIGHT_K.layout },
    lexicon: &altair_8k::LEXICON_3_2,
    ..EIGHT_K
};

const EXTENDED: Format = Format {
    dialect: &extended::DIALECT,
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
    /// The format in which a dialect saves.
    pub(super) fn of_dialect(dialect: &Dialect) -> &'static Self {
        let formats = [&EIGHT_K_3_2, &EXTENDED];
        formats
            .into_iter()
            .find(|format| format.dialect.name() == dialect.name())
            .unwrap_or(&EIGHT_K)
    }

    /// The format of a record. The two 8K versions differ only in where a program usually starts.
    pub(super) fn of_record(found: &Found) -> &'static Self {
        match found.layout {
            Layout { marks: EXTENDED_MARKS.., .. } => &EXTENDED,
            layout if layout == EIGHT_K_3_2.layout => &EIGHT_K_3_2,
            _ => &EIGHT_K,
        }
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
