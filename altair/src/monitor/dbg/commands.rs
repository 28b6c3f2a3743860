//! The commands that end in a letter, `/` or `;`.

use super::place::{Place, number};
use super::{Dbg, Desk, Next};
use alloc::format;
use alloc::string::String;
use core::mem::take;

impl Dbg {
    /// Obeys `key`, with what has been typed before it.
    pub(super) fn command(&mut self, key: u8, desk: &mut Desk) -> Result<Next, String> {
        desk.echo(key);
        let (line, current) = (take(&mut self.line), self.current);
        let place = |text| Place::parse(text, current);
        if !matches!(key, b'/' | b';') {
            self.close(desk);
        }
        match (key, line.trim()) {
            (b'/', "") => self.open(current, desk),
            (b'/', text) => self.open(place(text)?, desk),
            (b';', "") => {
                let bytes = self.mode.contents(current, desk.machine).1;
                bytes.iter().for_each(|byte| desk.type_out(&format!("{byte:o} ")));
            }
            (b'G', text) => {
                if !text.is_empty() {
                    desk.machine.cpu.pc = place(text)?.address()?;
                }
                return Ok(Next::Run);
            }
            (b'P', count) => return self.proceed(count),
            (b'X', text) => {
                let address = Some(place(text)?.address()?);
                if !self.breakpoints.contains(&address) {
                    let free = self.breakpoints.iter_mut().find(|slot| slot.is_none());
                    *free.ok_or("all eight breakpoints are set; Y removes them")? = address;
                }
            }
            (b'Y', "") => self.breakpoints.fill(None),
            (b'Y', text) => {
                let slot = self.breakpoints.get_mut(usize::from(number(text, 8)?));
                *slot.ok_or("the breakpoints are numbered from 0 to 7")? = None;
            }
            (b'Q', "") => {
                for (number, address) in self.breakpoints.iter().enumerate() {
                    address.inspect(|address| desk.type_out(&format!("{number}@{address:o}\n")));
                }
            }
            (b'T', text) => {
                let (first, last) = text.split_once(',').unwrap_or((text, text));
                self.show_block(place(first)?, place(last)?, desk)?;
            }
            _ => return Err(format!("nothing goes before {}", char::from(key))),
        }
        Ok(Next::Ask)
    }

    pub(super) fn proceed(&mut self, count: &str) -> Result<Next, String> {
        self.passes = if count.is_empty() { 0 } else { number(count, 8)? };
        Ok(Next::Run)
    }

    fn show_block(&mut self, first: Place, last: Place, desk: &mut Desk) -> Result<(), String> {
        let length = match (first, last) {
            (Place::Memory(first), Place::Memory(last)) => last.checked_sub(first).map(usize::from),
            (Place::Register(first), Place::Register(last)) => last.checked_sub(first),
            _ => None,
        };
        let (length, mut offset) = (length.ok_or("the block's end does not follow its start")?, 0);
        while offset <= length {
            self.current = first.moved(offset as i32)?;
            let (text, bytes) = self.mode.contents(self.current, desk.machine);
            desk.type_out(&format!("{}/ {text}\n", self.current));
            offset += bytes.len();
        }
        Ok(())
    }
}
