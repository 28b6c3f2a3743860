//! The commands of MITS's DBG-8800, each of which acts as soon as its last key is typed.

mod commands;
mod mode;
mod place;

use super::{Next, Operator};
use crate::Machine;
use alloc::format;
use alloc::string::String;
use core::mem::take;
use mode::Mode;
use place::Place;

const HELP: &str = "\
PLACE/       open: an octal address, . or a register, with + or - offsets
Enter        store what has been typed, and close
Ctrl-J, ^    the same, and open the next or the previous; so do the arrows
Tab          the same, and open the address that was last shown
;            show it in octal
Rubout       abandon the line
Esc O A S W D  octal, ASCII, symbolic, words or decimal; $ serves for Esc
FIRST,LASTT  show a block
ADDRESSG     go
[COUNT]P     proceed, past so many breakpoints
ADDRESSX     set a breakpoint; Q lists them, and [NUMBER]Y removes them
Ctrl-D       quit
";

const CTRL_C: u8 = 3;
const CTRL_D: u8 = 4;
const BACKSPACE: u8 = 8;
const ESCAPE: u8 = 0x1B;
const RUBOUT: u8 = 0x7F;

const LONGEST_LINE: usize = 255;

/// Why the machine has stopped.
#[derive(Clone, Copy)]
pub(super) enum Reason {
    /// It is before an instruction: the first, or one at a breakpoint, or any after Ctrl-C.
    Break,
    /// It executed the HLT at this address.
    Halt(u16),
}

#[derive(Default)]
pub(super) struct Dbg {
    mode: Mode,
    breakpoints: [Option<u16>; 8],
    /// How many breakpoints are still to be passed over.
    passes: u16,
    has_begun: bool,
    /// The address pointer, which `.` stands for.
    current: Place,
    /// Whether what is typed may change the current location.
    is_open: bool,
    /// The address in the last instruction or word that was shown with one.
    linked: Option<u16>,
    /// What has been typed of a command, or of new contents.
    line: String,
}

/// The machine, and the person at it.
struct Desk<'a> {
    machine: &'a mut Machine,
    operator: &'a mut dyn Operator,
    is_at_margin: bool,
}

impl Desk<'_> {
    fn type_out(&mut self, text: &str) {
        self.is_at_margin = text.ends_with('\n');
        self.operator.type_out(text);
    }

    fn end_line(&mut self) {
        if !self.is_at_margin {
            self.type_out("\n");
        }
    }

    fn echo(&mut self, key: u8) {
        self.type_out(char::from(key).encode_utf8(&mut [0; 4]));
    }
}

impl Dbg {
    pub(super) fn breakpoints(&self) -> impl Iterator<Item = u16> {
        self.breakpoints.into_iter().flatten()
    }

    /// Counts a breakpoint that has been reached, and says whether the machine goes on past it.
    pub(super) fn passes_over(&mut self) -> bool {
        self.passes.checked_sub(1).inspect(|&left| self.passes = left).is_some()
    }

    /// Takes keys until one sets the machine going or quits. Gives [`Next::Ask`] if they run out.
    pub(super) fn converse(
        &mut self,
        reason: Reason,
        machine: &mut Machine,
        operator: &mut dyn Operator,
    ) -> Next {
        let pc = machine.cpu.pc;
        let (title, address) =
            match (reason, self.breakpoints.iter().position(|&it| it == Some(pc))) {
                (Reason::Halt(address), _) => ("HALT".into(), address),
                (_, Some(number)) => (format!("{number} BREAK"), pc),
                _ => (if self.has_begun { "BREAK" } else { "DEBUG" }.into(), pc),
            };
        let desk = &mut Desk { machine, operator, is_at_margin: true };
        desk.type_out(&format!("{title} @{address:o}\n"));
        (self.current, self.passes, self.has_begun) = (Place::Memory(address), 0, true);
        let mut next = Next::Ask;
        while matches!(next, Next::Ask)
            && let Some(key) = desk.operator.key()
        {
            next = self.press(key, desk).unwrap_or_else(|mistake| {
                self.close(desk);
                desk.type_out(&format!("? {mistake}\n"));
                Next::Ask
            });
        }
        self.close(desk);
        next
    }

    fn press(&mut self, key: u8, desk: &mut Desk) -> Result<Next, String> {
        let is_quoted = self.line.bytes().fold(None, follow_quotes).is_some();
        match if is_quoted { key } else { key.to_ascii_uppercase() } {
            CTRL_C | CTRL_D => return Ok(Next::Quit),
            RUBOUT | BACKSPACE => return Err("abandoned".into()),
            // Where an instruction may be typed, P is a command only if nothing follows it.
            b'\r' | b'\n' if self.line == "P" => return self.proceed(""),
            b'\r' | b'\n' | b'\t' => self.leave(key, desk)?,
            ESCAPE => return self.escape(desk),
            ..b' ' | 0x80.. => return Err("that key has no meaning here".into()),
            key if is_quoted => self.add(key, desk)?,
            b'$' => return self.escape(desk),
            b'^' => {
                desk.echo(key);
                self.leave(key, desk)?;
            }
            b'?' => {
                self.close(desk);
                desk.type_out(HELP);
            }
            key @ (b'/' | b';') => return self.command(key, desk),
            key @ (b'G' | b'P' | b'Q' | b'T' | b'X' | b'Y') if !self.continues_word(key) => {
                return self.command(key, desk);
            }
            key => self.add(key, desk)?,
        }
        Ok(Next::Ask)
    }

    /// Whether a command's letter belongs to an instruction, or to the name SP.
    fn continues_word(&self, letter: u8) -> bool {
        let takes_instruction = self.is_open && self.mode.at(self.current) == Mode::Symbolic;
        match self.line.as_bytes() {
            [.., b'S'] if letter == b'P' => true,
            [] => takes_instruction && matches!(letter, b'P' | b'X'),
            [first, ..] => takes_instruction && first.is_ascii_alphabetic(),
        }
    }

    fn add(&mut self, key: u8, desk: &mut Desk) -> Result<(), String> {
        if self.line.len() == LONGEST_LINE {
            return Err("the line is too long".into());
        }
        desk.echo(key);
        if key != b' ' || !self.line.is_empty() {
            self.line.push(key.into());
        }
        Ok(())
    }

    /// An escape is followed by a mode's letter, or by the rest of an arrow key.
    fn escape(&mut self, desk: &mut Desk) -> Result<Next, String> {
        match desk.operator.key().map(|key| key.to_ascii_uppercase()) {
            Some(b'[') => {
                // The digits and marks of a longer sequence come before its last letter.
                let last = core::iter::from_fn(|| desk.operator.key())
                    .find(|key| !(b'0'..b'@').contains(key));
                match last {
                    Some(b'A') => return self.press(b'^', desk),
                    Some(b'B') => return self.press(b'\n', desk),
                    _ => {}
                }
            }
            Some(letter) => {
                self.mode = Mode::of(letter).ok_or("the modes are O, A, S, W and D")?;
                desk.type_out(&format!("${} ", char::from(letter)));
            }
            None => {}
        }
        Ok(Next::Ask)
    }

    /// Stores what has been typed, closes the location, and opens the one that `key` asks for.
    fn leave(&mut self, key: u8, desk: &mut Desk) -> Result<(), String> {
        let (line, place) = (take(&mut self.line), self.current);
        let mut size = self.mode.contents(place, desk.machine).1.len();
        if !line.is_empty() {
            if !self.is_open {
                return Err("nothing is open; ? lists the commands".into());
            }
            let bytes = self.mode.parse(&line, place)?;
            place.moved(bytes.len().saturating_sub(1) as i32)?;
            for (&byte, offset) in bytes.iter().zip(0..) {
                place.moved(offset)?.write(desk.machine, byte);
            }
            size = bytes.len();
        }
        let was_open = self.is_open;
        self.close(desk);
        let next = match key {
            b'\n' if was_open => place.moved(size as i32)?,
            b'^' => self.mode.before(place, &desk.machine.memory)?,
            b'\t' => Place::Memory(self.linked.ok_or("no address has been shown")?),
            _ => return Ok(()),
        };
        desk.type_out(&format!("{next}/"));
        self.open(next, desk);
        Ok(())
    }

    fn open(&mut self, place: Place, desk: &mut Desk) {
        let (text, bytes) = self.mode.contents(place, desk.machine);
        if let (Mode::Symbolic, &[_, low, high]) | (Mode::Word, &[low, high]) =
            (self.mode, &bytes[..])
        {
            self.linked = Some(u16::from_le_bytes([low, high]));
        }
        (self.current, self.is_open) = (place, true);
        desk.type_out(&format!(" {text} "));
    }

    fn close(&mut self, desk: &mut Desk) {
        (self.is_open, self.line) = (false, String::new());
        desk.end_line();
    }
}

/// The quote that is open after `byte`.
fn follow_quotes(open: Option<u8>, byte: u8) -> Option<u8> {
    match open {
        None => matches!(byte, b'\'' | b'"').then_some(byte),
        Some(quote) => (byte != quote).then_some(quote),
    }
}
