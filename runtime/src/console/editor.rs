//! Editing a reply at a terminal. It moves the cursor only by backspaces and by printing again, so
//! it needs to know nothing of the terminal.

use alloc::vec::Vec;
use core::ops::Range;

use super::LONGEST_REPLY;

/// How many earlier replies the Up key reaches.
const MOST_REMEMBERED: usize = 50;

const ESCAPE: u8 = 0x1B;
const RUBOUT: u8 = 0x7F;

const fn control(letter: u8) -> u8 {
    letter & 0x1F
}

/// How the editing of a line has ended.
#[derive(Debug, PartialEq, Eq)]
pub enum Edited {
    Line(Vec<u8>),
    EndOfInput,
}

/// The line being typed, and those before it.
#[derive(Default)]
pub struct Editor {
    line: Vec<u8>,
    cursor: usize,
    earlier: Vec<Vec<u8>>,
    /// How far back among those the line has come from.
    recalled: usize,
    /// The part of an escape sequence that has come so far.
    sequence: Vec<u8>,
}

impl Editor {
    /// Obeys a key, and adds to `echo` what shows its effect.
    pub fn press(&mut self, byte: u8, echo: &mut Vec<u8>) -> Option<Edited> {
        let (cursor, end) = (self.cursor, self.line.len());
        let key = self.key(byte)?;
        match key {
            b'\r' => return Some(Edited::Line(self.finish(echo))),
            // Linux gives a zero for a Ctrl-D that was typed just before keys were being read.
            0 | 4 if end == 0 => return Some(Edited::EndOfInput),
            b'\t' => self.replace(cursor..cursor, b" ", echo),
            8 | RUBOUT => self.replace(self.before()..cursor, b"", echo),
            b' '.. if end < LONGEST_REPLY => self.replace(cursor..cursor, &[key], echo),
            b' '.. => {}
            _ => match key + b'@' {
                b'A' => self.move_to(0, echo),
                b'B' => self.move_to(self.before(), echo),
                b'D' => self.replace(cursor..self.after(), b"", echo),
                b'E' => self.move_to(end, echo),
                b'F' => self.move_to(self.after(), echo),
                b'K' => self.replace(cursor..end, b"", echo),
                b'N' if self.recalled > 0 => self.recall(self.recalled - 1, echo),
                b'P' if self.recalled < self.earlier.len() => self.recall(self.recalled + 1, echo),
                b'U' => self.replace(0..cursor, b"", echo),
                b'W' => self.replace(self.word_before()..cursor, b"", echo),
                _ => {}
            },
        }
        None
    }

    /// Forgets the line, as after Ctrl-C.
    pub fn abandon(&mut self) {
        *self = Self { earlier: core::mem::take(&mut self.earlier), ..Self::default() };
    }

    /// The key that `byte` completes. One that sends a sequence becomes its control character.
    fn key(&mut self, byte: u8) -> Option<u8> {
        match (&self.sequence[..], byte) {
            (_, ESCAPE) => self.sequence = [ESCAPE].into(),
            ([_], b'[' | b'O') | ([_, _, ..], b'0'..=b'?') => self.sequence.push(byte),
            ([_, _, number @ ..], b' '..) => {
                let letter = match (number, byte) {
                    (_, b'A') => Some(b'P'),
                    (_, b'B') => Some(b'N'),
                    (_, b'C') => Some(b'F'),
                    (_, b'D') => Some(b'B'),
                    (_, b'H') | (b"1" | b"7", b'~') => Some(b'A'),
                    (_, b'F') | (b"4" | b"8", b'~') => Some(b'E'),
                    (b"3", b'~') if !self.line.is_empty() => Some(b'D'),
                    _ => None,
                };
                self.sequence.clear();
                return letter.map(control);
            }
            _ => {
                self.sequence.clear();
                return Some(byte);
            }
        }
        None
    }

    fn finish(&mut self, echo: &mut Vec<u8>) -> Vec<u8> {
        self.move_to(self.line.len(), echo);
        echo.push(b'\n');
        let line = core::mem::take(&mut self.line);
        self.abandon();
        if !line.is_empty() && self.earlier.last() != Some(&line) {
            self.earlier.drain(..(self.earlier.len() + 1).saturating_sub(MOST_REMEMBERED));
            self.earlier.push(line.clone());
        }
        line
    }

    fn recall(&mut self, back: usize, echo: &mut Vec<u8>) {
        self.recalled = back;
        let line = self.earlier.get(self.earlier.len() - back).cloned().unwrap_or_default();
        self.replace(0..self.line.len(), &line, echo);
    }

    /// Where the character before the cursor starts.
    fn before(&self) -> usize {
        self.line[..self.cursor].iter().rposition(starts_character).unwrap_or(0)
    }

    /// Where the character after the cursor ends.
    fn after(&self) -> usize {
        let mut later = self.cursor + 1..self.line.len();
        later.find(|&at| starts_character(&self.line[at])).unwrap_or(self.line.len())
    }

    fn word_before(&self) -> usize {
        let text = self.line[..self.cursor].trim_ascii_end();
        text.iter().rposition(|&byte| byte == b' ').map_or(0, |blank| blank + 1)
    }

    fn move_to(&mut self, place: usize, echo: &mut Vec<u8>) {
        match self.line.get(self.cursor..place) {
            Some(passed) => echo.extend(passed),
            None => repeat(8, columns(&self.line[place..self.cursor]), echo),
        }
        self.cursor = place;
    }

    fn replace(&mut self, part: Range<usize>, text: &[u8], echo: &mut Vec<u8>) {
        self.move_to(part.start, echo);
        let freed = columns(&self.line[part.clone()]).saturating_sub(columns(text));
        let rest = self.line.split_off(part.end);
        self.line.truncate(part.start);
        self.line.extend(text);
        self.cursor = self.line.len();
        self.line.extend(&rest);
        echo.extend(text);
        // The rest of the line cannot be printed in the middle of a character.
        if !is_unfinished(&self.line[..self.cursor]) {
            echo.extend(&rest);
            repeat(b' ', freed, echo);
            repeat(8, columns(&rest) + freed, echo);
        }
    }
}

fn starts_character(byte: &u8) -> bool {
    byte.leading_ones() != 1
}

/// Whether `text` ends in only a part of a UTF-8 character.
fn is_unfinished(text: &[u8]) -> bool {
    let last = text.iter().rposition(starts_character);
    last.is_some_and(|start| text.len() - start < text[start].leading_ones() as usize)
}

fn columns(text: &[u8]) -> usize {
    text.iter().filter(|byte| starts_character(byte)).count()
}

fn repeat(byte: u8, count: usize, echo: &mut Vec<u8>) {
    echo.resize(echo.len() + count, byte);
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::string::String;

    /// The last line that `keys` enter, which must also be what the screen then shows.
    fn typed(keys: &str) -> String {
        let (mut editor, mut echo, mut line) = (Editor::default(), Vec::new(), None);
        for byte in keys.bytes().chain([b'\r']) {
            line = editor.press(byte, &mut echo);
        }
        let Some(Edited::Line(line)) = line else { panic!("{keys:?} entered no line") };
        let (mut screen, mut column) = ([' '; 80], 0);
        for shown in str::from_utf8(&echo).unwrap().lines().last().unwrap().chars() {
            if shown == '\x08' {
                column -= 1;
            } else {
                screen[column] = shown;
                column += 1;
            }
        }
        let line = String::from_utf8(line).unwrap();
        assert_eq!(String::from_iter(screen).trim_end(), line.trim_end(), "{keys:?}");
        line
    }

    #[test]
    fn keys_edit_the_line_and_the_screen_alike() {
        for (keys, line) in [
            ("13\x1B[D2", "123"),
            ("23\x1B[H1\x1B[F4", "1234"),
            ("23\x1BOH1\x1B[4~4", "1234"),
            ("1X23\x01\x1BOC\x1B[3~", "123"),
            ("\x1B[3~\x7F\x1B[D\x1B[C12X\x7F3Y\x08", "123"),
            ("WRONG\x15RIGHT", "RIGHT"),
            ("ONE TWO \x17SIX", "ONE SIX"),
            ("1234\x02\x02\x0B", "12"),
            ("AÉ€Z\x02\x7F\x02ß", "AßÉZ"),
            ("1\x1B[15~\x1B[1;5Z\x072\x1B3", "123"),
            ("FIRST\rTWO\r\r\x1B[A\x1B[A\x1B[A", "FIRST"),
            ("FIRST\rTWO\r\x1B[A\x1B[A\x1B[B!", "TWO!"),
            ("FIRST\r\x1B[A\x1B[B\x1B[B1", "1"),
        ] {
            assert_eq!(typed(keys), line);
        }
    }

    #[test]
    fn ctrl_d_ends_input_only_on_an_empty_line() {
        assert_eq!(Editor::default().press(4, &mut Vec::new()), Some(Edited::EndOfInput));
        assert_eq!(typed("12\x04\x02\x04"), "1");
    }

    #[test]
    fn fuzz_keys() {
        for mut random in basicc_fuzzing::rounds(200) {
            let mut editor = Editor::default();
            for _ in 0..200 {
                let bytes = [random.u8(..), random.u8(..32), ESCAPE, b'[', random.u8(b'A'..b'I')];
                editor.press(bytes[random.usize(..bytes.len())], &mut Vec::new());
                assert!(editor.cursor <= editor.line.len());
            }
        }
    }
}
