//! Programs as CSAVE records them.

use super::LEXICON;
use crate::tokens::format::Format;
use basicc_altair::tape::Layout;

/// The form of a program on tape.
pub const TAPE: Format = Format {
    layout: Layout { marks: 3, address: 0x1939, trailer: 0 },
    lexicon: &LEXICON,
    token: |symbol| tokens().find(|row| row.1.as_bytes() == symbol).map(|row| vec![row.0]),
    text: |program| {
        Ok(program.lines.iter().flat_map(|(number, line)| line_text(*number, line)).collect())
    },
};

/// 8K BASIC numbers its keywords in order, with the operators around AND and OR.
fn tokens() -> impl Iterator<Item = (u8, &'static str)> {
    let symbols = LEXICON.keywords.iter().flat_map(|word| match *word {
        "AND" => &["+", "-", "*", "/", "^", "AND"][..],
        "OR" => &["OR", ">", "=", "<"],
        _ => std::slice::from_ref(word),
    });
    (0x80..=u8::MAX).zip(symbols.copied())
}

fn line_text(number: u16, bytes: &[u8]) -> Vec<u8> {
    let mut text = format!("{number} ").into_bytes();
    // Strings, remarks and DATA hold no tokens, but may hold text that is not ASCII.
    let (mut is_quoted, mut keyword) = (false, "");
    for &byte in bytes {
        is_quoted ^= byte == b'"';
        let is_verbatim = is_quoted || keyword == "REM" || keyword == "DATA";
        match tokens().find(|row| row.0 == byte).filter(|_| !is_verbatim) {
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
