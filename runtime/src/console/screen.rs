//! `--terminal`: turns the control codes of a period terminal into today's ANSI sequences.

use alloc::collections::VecDeque;
use alloc::format;
use alloc::vec::Vec;

const ESCAPE: u8 = 0x1B;

/// Stands in the output for a line feed that a program has printed, which keeps its column.
pub const LINE_FEED: u8 = 0xFF;

const CLEAR: &str = "\x1B[H\x1B[2J";

/// A terminal that programs were written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    /// Lear Siegler's ADM-3A, with what TeleVideo, Osborne and Kaypro added to its codes.
    Adm3a,
    /// DEC's VT52.
    Vt52,
    /// Heath's H19, which adds to the VT52's codes and has graphics of its own.
    H19,
}

impl Model {
    /// The model that `--terminal` knows by this name.
    pub fn named(name: &str) -> Option<Self> {
        match &*name.to_ascii_lowercase() {
            "adm-3a" | "adm3a" | "televideo" | "osborne" | "kaypro" => Some(Self::Adm3a),
            "vt52" | "vt-52" => Some(Self::Vt52),
            "h19" | "h-19" => Some(Self::H19),
            _ => None,
        }
    }

    /// What this terminal would have sent first for `key`. If that begins an arrow key's sequence,
    /// the rest of it in `typed` is changed to match.
    pub(super) fn key(self, key: u8, typed: &mut VecDeque<u8>) -> u8 {
        let (ESCAPE, Some(b'[' | b'O'), Some(&arrow @ b'A'..=b'D')) =
            (key, typed.front(), typed.get(1))
        else {
            return key;
        };
        typed.pop_front();
        if self != Self::Adm3a {
            return ESCAPE;
        }
        typed.pop_front();
        b"\x0B\x0A\x0C\x08"[usize::from(arrow - b'A')]
    }
}

/// Translates a stream of output, in which a sequence can come in pieces.
pub struct Screen {
    pub model: Model,
    /// The unfinished sequence, from its Escape on.
    sequence: Vec<u8>,
    draws_graphics: bool,
    /// Whether the program has changed how today's terminal shows things.
    has_set_modes: bool,
}

/// What the characters after an Escape come to.
enum Meaning {
    Unfinished,
    Ansi(&'static str),
    /// A change in how things are shown, which must not outlast the run.
    Mode(&'static str),
    /// The cursor goes to this row and column, each counted from a blank.
    Place(u8, u8),
    Graphics(bool),
    Unknown,
}
use Meaning::{Ansi, Graphics, Mode, Place, Unfinished, Unknown};

impl Screen {
    pub fn new(model: Model) -> Self {
        Self { model, sequence: Vec::new(), draws_graphics: false, has_set_modes: false }
    }

    pub fn translate(&mut self, bytes: &[u8]) -> Vec<u8> {
        let mut shown = Vec::with_capacity(bytes.len());
        for &byte in bytes {
            if byte == ESCAPE || !self.sequence.is_empty() {
                self.continue_sequence(byte, &mut shown);
            } else if let Some(text) = self.character(byte) {
                shown.extend(text.bytes());
            } else {
                shown.push(byte);
            }
        }
        shown
    }

    /// What gives the terminal its plain letters, cursor, wrapping and overwriting back.
    pub fn reset(&mut self) -> &'static [u8] {
        if core::mem::take(&mut self.has_set_modes) { RESET.as_bytes() } else { b"" }
    }

    fn character(&self, byte: u8) -> Option<&'static str> {
        Some(match (self.model, byte) {
            (_, LINE_FEED) => "\x1BD",
            (Model::Adm3a, 0x0B) => "\x1B[A",
            (Model::Adm3a, 0x0C) => "\x1B[C",
            (Model::Adm3a, 0x17) => "\x1B[J",
            (Model::Adm3a, 0x18) => "\x1B[K",
            (Model::Adm3a, 0x1A) => CLEAR,
            (Model::Adm3a, 0x1E) => "\x1B[H",
            (Model::H19, b'^'..=b'~') if self.draws_graphics => {
                let pictures = "●◥│─┼┐┘└┌±→▒÷↓▗▖▘▝▀▐◤┬┤┴├╳╱╲▔▁▏▕¶";
                pictures.split_inclusive(|_| true).nth(usize::from(byte - b'^'))?
            }
            _ => return None,
        })
    }

    fn continue_sequence(&mut self, byte: u8, shown: &mut Vec<u8>) {
        self.sequence.push(byte);
        let meaning = match (self.model, &self.sequence[1..]) {
            (_, []) => Unfinished,
            (Model::Adm3a, codes) => adm_3a(codes),
            (_, codes) => heath(codes),
        };
        self.has_set_modes |= matches!(meaning, Mode(_));
        match meaning {
            Unfinished => return,
            Ansi(text) | Mode(text) => shown.extend(text.bytes()),
            Place(row, column) => {
                let [row, column] = [row, column].map(|code| (code & 0x7F).saturating_sub(31));
                shown.extend(format!("\x1B[{row};{column}H").bytes());
            }
            Graphics(are_on) => self.draws_graphics = are_on,
            Unknown => shown.extend(&self.sequence),
        }
        self.sequence.clear();
    }
}

const RESET: &str = "\x1B[m\x1B[?25h\x1B[?7h\x1B[4l";

fn adm_3a(codes: &[u8]) -> Meaning {
    match *codes {
        [b'=', row, column] => Place(row, column),
        [b'=' | b'B' | b'C' | b'G' | b'.'] | [b'=', _] => Unfinished,
        [b'*' | b'+' | b':' | b';'] => Ansi(CLEAR),
        [b'T' | b't'] => Ansi("\x1B[K"),
        [b'Y' | b'y'] => Ansi("\x1B[J"),
        [b'E'] => Ansi("\x1B[L"),
        [b'R'] => Ansi("\x1B[M"),
        [b'Q'] => Ansi("\x1B[@"),
        [b'W'] => Ansi("\x1B[P"),
        [b')'] | [b'B', b'1'] => Mode("\x1B[2m"),
        [b'('] | [b'C', b'1'] => Mode("\x1B[22m"),
        [b'j'] | [b'B', b'0'] | [b'G', b'4'] => Mode("\x1B[7m"),
        [b'k'] | [b'C', b'0'] => Mode("\x1B[27m"),
        [b'l'] | [b'B', b'3'] | [b'G', b'8'] => Mode("\x1B[4m"),
        [b'm'] | [b'C', b'3'] => Mode("\x1B[24m"),
        [b'B', b'2'] | [b'G', b'2'] => Mode("\x1B[5m"),
        [b'C', b'2'] => Mode("\x1B[25m"),
        [b'G', b'0'] => Mode("\x1B[m"),
        [b'.', b'0'] | [b'C', b'4'] => Mode("\x1B[?25l"),
        [b'.', _] | [b'B', b'4'] => Mode("\x1B[?25h"),
        [_, _] => Ansi(""),
        _ => Unknown,
    }
}

fn heath(codes: &[u8]) -> Meaning {
    match *codes {
        [b'Y', row, column] => Place(row, column),
        [b'Y' | b'x' | b'y'] | [b'Y', _] => Unfinished,
        [b'A'] => Ansi("\x1B[A"),
        [b'B'] => Ansi("\x1B[B"),
        [b'C'] => Ansi("\x1B[C"),
        [b'D'] => Ansi("\x1B[D"),
        [b'E'] => Ansi(CLEAR),
        [code @ (b'F' | b'G')] => Graphics(code == b'F'),
        [b'H'] => Ansi("\x1B[H"),
        [b'I'] => Ansi("\x1BM"),
        [b'J'] => Ansi("\x1B[J"),
        [b'K'] => Ansi("\x1B[K"),
        [b'L'] => Ansi("\r\x1B[L"),
        [b'M'] => Ansi("\r\x1B[M"),
        [b'N'] => Ansi("\x1B[P"),
        [b'b'] => Ansi("\x1B[1J"),
        [b'j'] => Ansi("\x1B7"),
        [b'k'] => Ansi("\x1B8"),
        [b'l'] => Ansi("\x1B[2K"),
        [b'o'] => Ansi("\x1B[1K"),
        [b'z'] => Ansi("\x1B[m\x1B[?25h\x1B[H\x1B[2J"),
        [b'@'] => Mode("\x1B[4h"),
        [b'O'] => Mode("\x1B[4l"),
        [b'p'] => Mode("\x1B[7m"),
        [b'q'] => Mode("\x1B[27m"),
        [b'v'] => Mode("\x1B[?7h"),
        [b'w'] => Mode("\x1B[?7l"),
        [b'x', b'5'] => Mode("\x1B[?25l"),
        [b'y', b'5'] => Mode("\x1B[?25h"),
        // The keypad's modes, the key click and the 25th line need nothing today.
        [b'=' | b'>' | b't' | b'u'] | [_, _] => Ansi(""),
        _ => Unknown,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::string::String;

    /// What is shown when `codes`, with `~` for Escape, are sent a byte at a time.
    fn shown(model: Model, codes: &str) -> String {
        let (mut screen, codes) = (Screen::new(model), codes.replace('~', "\x1B"));
        let mut bytes: Vec<_> = codes.bytes().flat_map(|byte| screen.translate(&[byte])).collect();
        bytes.extend(screen.reset());
        String::from_utf8(bytes).unwrap().replace('\x1B', "~")
    }

    #[test]
    fn the_cursor_is_addressed_and_the_screen_cleared() {
        assert_eq!(shown(Model::Adm3a, "\x1A~= !A~=7oB\x1E"), "~[H~[2J~[1;2HA~[24;80HB~[H");
        assert_eq!(shown(Model::Vt52, "~H~J~Y%*A~K~D"), "~[H~[J~[6;11HA~[K~[D");
    }

    #[test]
    fn graphics_are_drawn_and_modes_undone() {
        assert_eq!(shown(Model::H19, "~Ffac`}~Gfac"), "┌─┐│▕fac");
        assert_eq!(shown(Model::H19, "~x1~x5~pA"), "~[?25l~[7mA~[m~[?25h~[?7h~[4l");
    }

    #[test]
    fn ansi_sequences_pass_through() {
        assert_eq!(shown(Model::Adm3a, "~[1mÉ"), "~[1mÉ");
    }

    #[test]
    fn arrow_keys_become_the_models() {
        let mut typed = VecDeque::from(*b"[Cx");
        assert_eq!((Model::Adm3a.key(ESCAPE, &mut typed.clone())), 0x0C);
        assert_eq!((Model::H19.key(ESCAPE, &mut typed), typed), (ESCAPE, (*b"Cx").into()));
    }
}
