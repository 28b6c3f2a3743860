//! Turns a line's tokens back into text.

use super::format::{FUNCTION_PREFIX, Format, constant, verbatim_after};
use basicc_altair::tape::constant_size;
use basicc_numbers::mbf::{Double, Number, Single, Version};

pub(super) fn line(mut tokens: &[u8], format: &Format) -> Vec<u8> {
    let mut text = Vec::new();
    while let Some(&first) = tokens.first() {
        let (word, length) = match keyword(tokens, format) {
            Some((word, length)) => (word.into(), length),
            None => match binary_constant(tokens).filter(|_| format.is_extended) {
                Some(numeral) => (numeral, 1 + constant_size(first)),
                None => (vec![first], 1),
            },
        };
        let end = length + verbatim_after(str::from_utf8(&word).unwrap_or(""), &tokens[length..]);
        text.extend(word);
        text.extend(&tokens[length..end]);
        tokens = &tokens[end..];
    }
    text
}

/// The keyword that `tokens` start with, and how many of them it takes.
fn keyword(tokens: &[u8], format: &Format) -> Option<(&'static str, usize)> {
    let word = |token: u16| format.keywords().find(|row| row.0 == token).map(|(_, word)| word);
    match *tokens {
        [b':', remark, mark, ..]
            if (word(remark.into()), word(mark.into())) == (Some("REM"), Some("'")) =>
        {
            Some(("'", 3))
        }
        [b':', token, ..] if word(token.into()) == Some("ELSE") => Some(("ELSE", 2)),
        [FUNCTION_PREFIX, token, ..] => {
            Some((word(u16::from_be_bytes([FUNCTION_PREFIX, token]))?, 2))
        }
        [token @ 0x80..=0xFF, ..] => Some((word(token.into())?, 1)),
        _ => None,
    }
}

fn binary_constant(tokens: &[u8]) -> Option<Vec<u8>> {
    let (&code, rest) = tokens.split_first()?;
    let word = rest.first_chunk().copied().map(u16::from_le_bytes);
    let numeral = match code {
        constant::OCTAL => format!("&O{:o}", word?),
        constant::HEXADECIMAL => format!("&H{:X}", word?),
        constant::LINE | constant::INTEGER => word?.to_string(),
        constant::BYTE => rest.first()?.to_string(),
        constant::ZERO..constant::INTEGER => (code - constant::ZERO).to_string(),
        constant::SINGLE => single(Single::from_bytes(*rest.first_chunk()?)),
        constant::DOUBLE => {
            let numeral = plain(Double::from_bytes(*rest.first_chunk()?).format().as_bytes());
            if numeral.contains('D') { numeral } else { numeral + "#" }
        }
        _ => return None,
    };
    Some(numeral.into())
}

/// LIST's six digits if they give the same number back, and otherwise enough that do.
fn single(value: Single) -> String {
    let listed = plain(value.format(Version::Extended).as_bytes());
    let listed = if listed.contains(['.', 'E']) { listed } else { listed + "!" };
    let longer = (6..9).map(|decimals| format!("{:.decimals$E}", value.to_f64()));
    let is_exact =
        |numeral: &String| Number::read(numeral.as_bytes()).0 == Ok(Number::Single(value));
    [listed.clone()].into_iter().chain(longer).find(is_exact).unwrap_or(listed)
}

fn plain(numeral: &[u8]) -> String {
    String::from_utf8_lossy(numeral.trim_ascii()).into()
}
