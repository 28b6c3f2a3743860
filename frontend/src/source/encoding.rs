//! From bytes to characters: byte-order marks, UTF-16, code pages, parity bits and padding.

/// What a file says, before its lines are tidied.
pub struct Characters {
    pub text: String,
    /// Whether some bytes were not UTF-8, so that their code page is a guess.
    pub is_guessed: bool,
}

/// CP/M and MS-DOS end a text file with it. The rest of the last sector is rubbish.
const CONTROL_Z: u8 = 0x1A;

/// Decodes a text file; `None` for any other kind.
pub fn characters(bytes: &[u8]) -> Option<Characters> {
    let mut characters = match utf16(bytes) {
        Some(text) => Characters { text, is_guessed: false },
        None if has_parity(bytes) => eight_bit(&bytes.iter().map(|b| b & 0x7F).collect::<Vec<_>>()),
        None => eight_bit(bytes),
    };
    let text = &mut characters.text;
    text.truncate(text.find(char::from(CONTROL_Z)).unwrap_or(text.len()));
    // A Ctrl-Z comes early in most binary files, so what precedes it may be too short to judge.
    let has_numbered_line = text
        .split(['\r', '\n'])
        .any(|line| line.trim_start_matches(|c: char| c <= ' ').starts_with(char::is_numeric));
    let sample = if has_numbered_line { text.as_bytes() } else { bytes };
    (!is_binary(sample)).then_some(characters)
}

fn utf16(bytes: &[u8]) -> Option<String> {
    let pairs = bytes.as_chunks::<2>().0;
    // Without a mark, ASCII shows itself by a null in one half of nearly every unit.
    let is_high_half = |half: usize| {
        let ascii = pairs.iter().filter(|pair| pair[half] == 0 && pair[1 - half] != 0);
        ascii.count() * 4 > pairs.len() * 3
    };
    let unit = match bytes {
        [0xFF, 0xFE, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] | [0, 0, 0xFE, 0xFF, ..] => u16::from_be_bytes,
        _ if is_high_half(1) => u16::from_le_bytes,
        _ if is_high_half(0) => u16::from_be_bytes,
        _ => return None,
    };
    let units: Vec<_> = pairs.iter().copied().map(unit).collect();
    Some(String::from_utf16_lossy(&units))
}

/// Whether the top bits are a Teletype's parity: even, odd or always set.
fn has_parity(bytes: &[u8]) -> bool {
    let punched: Vec<u8> = (bytes.iter().copied())
        .take_while(|byte| byte & 0x7F != CONTROL_Z)
        .filter(|&byte| !is_leader(byte))
        .collect();
    let nearly_all = |rule: fn(u8) -> bool| {
        punched.iter().filter(|&&byte| rule(byte)).count() * 10 > punched.len() * 9
    };
    str::from_utf8(&punched).is_err()
        && (nearly_all(|byte| byte >= 0x80)
            || nearly_all(|byte| byte.count_ones() % 2 == 0)
            || nearly_all(|byte| byte.count_ones() % 2 == 1))
}

/// Blank tape and rubouts, with or without a parity bit.
fn is_leader(byte: u8) -> bool {
    matches!(byte & 0x7F, 0 | 0x7F)
}

/// UTF-8, with whatever is not UTF-8 taken as Windows' superset of Latin-1.
fn eight_bit(bytes: &[u8]) -> Characters {
    let end = bytes.iter().position(|&byte| byte == CONTROL_Z).unwrap_or(bytes.len());
    let (mut text, mut is_guessed) = (String::new(), false);
    for chunk in bytes[..end].utf8_chunks() {
        text.push_str(chunk.valid());
        for &byte in chunk.invalid() {
            let starts_line = text.chars().next_back().is_none_or(char::is_control);
            if !(starts_line && is_leader(byte)) {
                text.push(windows_1252(byte));
                is_guessed = true;
            }
        }
    }
    Characters { text, is_guessed }
}

fn windows_1252(byte: u8) -> char {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    FROM_0X80.chars().nth(usize::from(byte - 0x80)).unwrap_or(byte.into())
}

/// Text has few control codes other than those that a terminal acts on, and is not all nulls.
fn is_binary(bytes: &[u8]) -> bool {
    let used = bytes.iter().filter(|&&byte| byte != 0).count();
    let odd = bytes.iter().filter(|byte| matches!(byte, 1..=6 | 14..=16 | 21..=25 | 28..=31));
    (used == 0 && !bytes.is_empty()) || odd.count() > 2 + used / 25
}
