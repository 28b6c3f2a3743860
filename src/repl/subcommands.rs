//! EDIT's one-key subcommands, which were made for a printing terminal: the line appears as the
//! cursor passes over it, and what is deleted appears between backslashes.

use basicc_frontend::editing::prompt::Subcommand;
use basicc_frontend::source::LONGEST_LINE;
use basicc_runtime::console::{Closed, Console};

const BELL: &[u8] = b"\x07";
const RETURN: u8 = b'\r';
const ESCAPE: u8 = 0x1B;
const RUBOUT: u8 = 0x7F;

/// Obeys keys until the editing of line `number` is over. Gives its new text, unless it is given up.
pub fn edit(
    number: u32,
    original: &[u8],
    keys: &[(u8, Subcommand)],
    console: &mut Console,
) -> Result<Option<Vec<u8>>, Closed> {
    let mut editor = Editor { number, original, text: original.into(), cursor: 0, console };
    editor.start()?;
    let mut next = Next::Ask;
    while next == Next::Ask {
        let (count, key) = editor.counted_key()?;
        match keys.iter().find(|row| row.0 == key.to_ascii_uppercase()) {
            Some(&(_, subcommand)) => next = editor.obey(subcommand, count)?,
            None => editor.console.write(BELL)?,
        }
    }
    editor.console.new_line()?;
    Ok((next == Next::Store).then_some(editor.text))
}

/// What a subcommand leaves the editor to do.
#[derive(PartialEq)]
enum Next {
    Ask,
    Store,
    Quit,
}

struct Editor<'a> {
    number: u32,
    original: &'a [u8],
    text: Vec<u8>,
    /// How much of the text has been passed over.
    cursor: usize,
    console: &'a mut Console,
}

impl Editor<'_> {
    fn obey(&mut self, subcommand: Subcommand, count: usize) -> Result<Next, Closed> {
        match subcommand {
            Subcommand::Advance => self.advance(count)?,
            Subcommand::Retreat => self.retreat(count)?,
            Subcommand::Delete => self.delete(count)?,
            Subcommand::Search => self.search(count).and_then(|length| self.advance(length))?,
            Subcommand::Kill => self.search(count).and_then(|length| self.delete(length))?,
            Subcommand::Change => return self.change(count),
            Subcommand::Overwrite => return self.change(usize::MAX),
            Subcommand::Insert => return self.insert(),
            Subcommand::Extend => return self.advance(usize::MAX).and_then(|()| self.insert()),
            Subcommand::Hack => {
                self.text.truncate(self.cursor);
                return self.insert();
            }
            Subcommand::ShowOrStore if self.cursor == 0 => return self.finish(),
            Subcommand::Show | Subcommand::ShowOrStore => {
                self.advance(usize::MAX)?;
                self.restart()?;
            }
            Subcommand::Again => {
                self.text = self.original.into();
                self.restart()?;
            }
            Subcommand::Finish => return self.finish(),
            Subcommand::Store => return Ok(Next::Store),
            Subcommand::Quit => return Ok(Next::Quit),
        }
        Ok(Next::Ask)
    }

    /// Reads a key, and the count before it, which is at least one.
    fn counted_key(&mut self) -> Result<(usize, u8), Closed> {
        let mut count = 0_u8;
        loop {
            match self.console.read_key()? {
                digit @ b'0'..=b'9' => count = count.wrapping_mul(10).wrapping_add(digit - b'0'),
                key => return Ok((count.max(1).into(), key)),
            }
        }
    }

    fn start(&mut self) -> Result<(), Closed> {
        self.cursor = 0;
        self.console.write(format!("{} ", self.number).as_bytes())
    }

    fn restart(&mut self) -> Result<(), Closed> {
        self.console.new_line()?;
        self.start()
    }

    fn finish(&mut self) -> Result<Next, Closed> {
        self.advance(usize::MAX).map(|()| Next::Store)
    }

    /// Where the next `count` characters end, or the line does.
    fn ahead(&self, count: usize) -> usize {
        self.cursor.saturating_add(count).min(self.text.len())
    }

    fn advance(&mut self, count: usize) -> Result<(), Closed> {
        let passed = self.cursor..self.ahead(count);
        self.cursor = passed.end;
        self.console.write(&self.text[passed])
    }

    fn retreat(&mut self, count: usize) -> Result<(), Closed> {
        let passed = self.cursor.saturating_sub(count)..self.cursor;
        self.cursor = passed.start;
        self.text[passed].iter().rev().try_for_each(|&byte| self.console.write(&[byte]))
    }

    fn delete(&mut self, count: usize) -> Result<(), Closed> {
        let deleted: Vec<u8> = self.text.drain(self.cursor..self.ahead(count)).collect();
        if deleted.is_empty() {
            return Ok(());
        }
        self.console.write(&[b"\\", &deleted[..], b"\\"].concat())
    }

    /// Reads a key, and gives how far off its `count`th occurrence after the cursor is.
    fn search(&mut self, count: usize) -> Result<usize, Closed> {
        let key = self.console.read_key()?;
        let rest = &self.text[self.cursor..];
        Ok((1..rest.len()).filter(|&at| rest[at] == key).nth(count - 1).unwrap_or(rest.len()))
    }

    fn change(&mut self, count: usize) -> Result<Next, Closed> {
        for at in self.cursor..self.ahead(count) {
            match self.console.read_key()? {
                RETURN => return self.finish(),
                ESCAPE => break,
                key => self.text[at] = key,
            }
            self.advance(1)?;
        }
        Ok(Next::Ask)
    }

    fn insert(&mut self) -> Result<Next, Closed> {
        loop {
            match self.console.read_key()? {
                RETURN => return self.finish(),
                ESCAPE => return Ok(Next::Ask),
                RUBOUT | b'_' if self.cursor > 0 => {
                    self.cursor -= 1;
                    self.text.remove(self.cursor);
                    self.console.write(b"_")?;
                }
                RUBOUT | b'_' => self.console.write(BELL)?,
                _ if self.text.len() >= LONGEST_LINE => self.console.write(BELL)?,
                key => {
                    self.text.insert(self.cursor, key);
                    self.advance(1)?;
                }
            }
        }
    }
}
