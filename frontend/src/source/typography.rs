//! Undoes what editors, web pages and paper tape do to a listing's characters.

use basicc_runtime::dialects::microsoft::LINE_FEED;

/// The text with a line feed after each line, and with ASCII wherever BASIC needs it.
pub fn plain(text: &str, open_strings_hold_blanks: bool) -> String {
    let text = line_feeds(&text.replace(['\0', '\x7F', '\u{FEFF}'], ""));
    let mut plain = String::with_capacity(text.len() + 1);
    for line in text.split_terminator('\n') {
        if add_line(line, &mut plain) == Within::Code || !open_strings_hold_blanks {
            plain.truncate(plain.trim_end_matches(' ').len());
        }
        plain.push('\n');
    }
    plain
}

fn line_feeds(text: &str) -> String {
    let text = text.replace("\r\r\n", "\r\n");
    let last_ending = text.trim_end_matches(|character| !matches!(character, '\r' | '\n'));
    let text = if last_ending.ends_with("\r\n") {
        join_continued(&text.replace("\r\n", "\u{2028}"))
    } else {
        text.replace("\n\r", "\n").replace("\r\n", "\n")
    };
    text.replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n")
}

/// The disk BASICs break a long line with a line feed, which a return usually follows. One without
/// is taken for a line's end if a number comes next, or if most lines end so.
fn join_continued(text: &str) -> String {
    let mark = char::from(LINE_FEED).to_string();
    let text = text.replace("\n\r", &mark);
    if text.matches('\n').count() > text.matches('\u{2028}').count() {
        return text;
    }
    let mut pieces = text.split('\n');
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |joined, piece| {
        let ends_line = piece.trim_start().starts_with(|first: char| first.is_ascii_digit());
        joined + if ends_line { "\n" } else { &mark } + piece
    })
}

/// Where a character stands.
#[derive(Clone, Copy, PartialEq)]
enum Within {
    Code,
    /// A string whose quotes are as they were typed. Curly quotes in it are meant.
    Straight,
    /// A string whose quotes a word processor has curled, and so its apostrophes too.
    Curled,
}

/// Gives where the line ends.
fn add_line(line: &str, plain: &mut String) -> Within {
    let last_straight = line.rfind('"');
    let mut within = Within::Code;
    let mut characters = line.char_indices();
    while let Some((index, character)) = characters.next() {
        if within == Within::Code && line[index..].starts_with("\x1B[") {
            // A captured terminal's colours and cursor movements, each of which a letter ends.
            characters.find(|(_, character)| character.is_ascii_alphabetic());
            continue;
        }
        let is_curly = matches!(character, '“' | '”' | '„' | '″');
        let is_meant = within == Within::Straight && last_straight > Some(index);
        if character == '"' || (is_curly && !is_meant) {
            plain.push('"');
            within = match within {
                Within::Code if is_curly => Within::Curled,
                Within::Code => Within::Straight,
                _ => Within::Code,
            };
            continue;
        }
        match (within, character) {
            (_, '\u{A0}' | '\u{2007}' | '\u{202F}') => plain.push(' '),
            (Within::Code | Within::Curled, '‘' | '’') => plain.push('\''),
            (Within::Code, _) => add_code(character, plain),
            _ => plain.push(character),
        }
    }
    within
}

fn add_code(character: char, plain: &mut String) {
    plain.push_str(match character {
        // The Teletype printed these two codes as arrows.
        '↑' | 'ˆ' => "^",
        '←' => "_",
        '−' | '–' | '—' | '‐' | '‑' => "-",
        '×' | '∗' => "*",
        '÷' | '⁄' | '∕' => "/",
        '≤' => "<=",
        '≥' => ">=",
        '≠' => "<>",
        // Invisible marks, the tape reader's on and off codes, and a rubout with its parity bit.
        '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}' => "",
        '\x11'..='\x14' | 'ÿ' => "",
        _ if character.is_whitespace() => " ",
        _ => return plain.push(character),
    });
}
