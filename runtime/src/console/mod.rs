//! The program's terminal: buffered output that knows its column, lines and keys.

mod buffer;
mod editor;
mod encoding;
mod outlet;
mod process;
mod screen;
mod scripted;
mod signals;
mod spool;
mod switches;
#[cfg(test)]
mod tests;

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::sync::Arc;
use alloc::vec::Vec;

use crate::options::Options;
use crate::os;
use buffer::Buffer;
use editor::{Edited, Editor};
use outlet::Outlet;
use process::Process;
pub use screen::Model;
use screen::Screen;
use scripted::Scripted;
pub use signals::{CtrlC, INTERRUPTED_STATUS, is_interrupted, on_ctrl_c, take_interrupt};
pub(crate) use spool::{Spool, Spools};
use switches::Switches;

/// The width at which nothing wraps.
pub const UNLIMITED_WIDTH: usize = usize::MAX;

/// How many bytes of a reply are kept.
pub const LONGEST_REPLY: usize = 1 << 16;

/// Why the console can do no more for this run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closed {
    /// Input ended while the program was waiting for some.
    EndOfInput,
    /// Output failed: [`Console::output_error`] says why.
    Output,
    /// Ctrl-C was pressed during a wait, under [`CtrlC::SetsFlag`]. The flag has been taken.
    Interrupted,
}

/// How input is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// A line at a time, which a real terminal echoes and lets the user edit.
    Lines,
    /// Key by key, without echo.
    Keys,
}

/// The device under a [`Console`].
pub trait Terminal: Send {
    /// Shows all of `bytes`.
    fn write(&mut self, bytes: &[u8]) -> Result<(), os::Error>;

    /// Waits for input, and adds at least one byte of it to `typed`.
    fn read(&mut self, reading: Reading, typed: &mut VecDeque<u8>) -> Result<(), Closed>;

    /// Whether reading keys would return at once.
    fn has_keys(&mut self) -> bool;

    /// Whether a whole line is waiting, which the device has echoed itself.
    fn has_line(&mut self) -> bool {
        false
    }

    /// Whether a person is typing, and sees what they type without our echo.
    fn is_interactive(&self) -> bool {
        false
    }

    /// Puts the device back as it was found.
    fn restore(&mut self) {}

    /// Everything written so far, if the device keeps it.
    fn transcript(&self) -> &[u8] {
        &[]
    }
}

/// The program's terminal. Dropping it flushes the output and restores the device.
pub struct Console {
    /// How many characters are on the current line. A dialect with its own way of counting sets it.
    pub column: usize,
    /// The column at which [`Console::print`] starts a new line.
    pub width: usize,
    /// Whether replies and keys are raised to capitals.
    pub capitals: bool,
    terminal: Box<dyn Terminal>,
    /// What edits replies, if the terminal does not.
    editor: Option<Editor>,
    buffer: Arc<Buffer>,
    outlet: Outlet,
    /// The program's files, which are never behind what the terminal shows.
    pub(crate) spools: Arc<Spools>,
    /// Whether someone is watching, so that output cannot wait in the buffer.
    is_watched: bool,
    /// Nanoseconds that each character takes, under `--baud`.
    character_time: Option<u64>,
    /// How many bytes of a UTF-8 character are still to be printed. They take no column.
    continuation_bytes: u32,
    output_error: Option<os::Error>,
    typed: VecDeque<u8>,
    /// Whether the last byte read was a carriage return, so that a line feed is its other half.
    after_return: bool,
    time_waited: u64,
    switches: Switches,
}

impl Console {
    /// A console on any device, `width` columns wide.
    pub fn new(terminal: Box<dyn Terminal>, width: usize) -> Self {
        Self {
            column: 0,
            width,
            capitals: false,
            terminal,
            editor: None,
            buffer: Arc::new(Buffer::new()),
            outlet: Outlet::default(),
            spools: Arc::default(),
            is_watched: false,
            character_time: None,
            continuation_bytes: 0,
            output_error: None,
            typed: VecDeque::new(),
            after_return: false,
            time_waited: 0,
            switches: Switches::default(),
        }
    }

    /// The console on standard input and output, which wraps only if `options` give a width.
    /// It takes over Ctrl-C and reads ahead, so a process should make only one.
    pub fn process(options: &Options) -> Self {
        let width = options.width.unwrap_or(UNLIMITED_WIDTH);
        let mut console = Self::new(Box::new(Process::new()), width);
        console.capitals = options.capitals.unwrap_or(false);
        console.typed.extend(&options.keys);
        // A start bit, eight data bits and a stop bit.
        console.character_time = options.baud.map(|baud| 10 * os::NANOSECONDS_PER_SECOND / baud);
        console.is_watched = options.baud.is_some() || os::Descriptor::OUTPUT.is_terminal();
        let is_played = console.is_interactive() && os::Descriptor::OUTPUT.is_terminal();
        console.editor = is_played.then(Editor::default);
        console.outlet.screen = options.terminal.map(Screen::new);
        signals::install(Arc::clone(&console.buffer), Arc::clone(&console.spools));
        console
    }

    /// A console whose input is `typed` and whose output is kept for [`Console::transcript`].
    pub fn scripted(typed: &[u8], width: usize) -> Self {
        Self::new(Box::new(Scripted::new(typed)), width)
    }

    /// Prints `text`, starting a new line before a character that would pass the width.
    /// Codes below 32 take no column and leave it alone, even a carriage return or a line feed.
    #[inline]
    pub fn print(&mut self, text: &[u8]) -> Result<(), Closed> {
        let is_plain = |byte| (b' '..0x80).contains(&byte);
        if self.column + text.len() > self.width || !self.buffer.push(text, is_plain) {
            return self.print_each(text);
        }
        self.column += text.len();
        self.continuation_bytes = 0;
        self.show_if_watched()
    }

    /// Prints `count` blanks.
    pub fn spaces(&mut self, mut count: usize) -> Result<(), Closed> {
        const BLANKS: [u8; 64] = [b' '; 64];
        while count > 0 {
            let some = count.min(BLANKS.len());
            self.print(&BLANKS[..some])?;
            count -= some;
        }
        Ok(())
    }

    /// Ends the line.
    #[inline]
    pub fn new_line(&mut self) -> Result<(), Closed> {
        self.column = 0;
        self.write(b"\n")
    }

    /// Sends `bytes` as they are, without wrapping or counting them.
    #[inline]
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Closed> {
        self.store(bytes)?;
        self.show_if_watched()
    }

    /// Sends on what is buffered, the files' share first.
    pub fn flush(&mut self) -> Result<(), Closed> {
        self.spools.settle();
        let (terminal, character_time) = (&mut self.terminal, self.character_time);
        let mut show = |bytes: &[u8]| match character_time {
            None => terminal.write(bytes),
            Some(time) => bytes.chunks(1).try_for_each(|byte| {
                os::sleep(if is_interrupted() { 0 } else { time });
                terminal.write(byte)
            }),
        };
        let result = self.buffer.drain(|bytes| self.outlet.send(bytes, &mut show));
        self.output_error = self.output_error.or(result.err());
        self.output_error.map_or(Ok(()), |_| Err(Closed::Output))
    }

    /// Drops the blanks at the end of each line from here on, unless someone is watching: they would
    /// miss the one after a prompt, and cannot see the others.
    pub fn trim_lines(&mut self) {
        self.outlet.trims_lines = !self.is_watched && !self.is_interactive();
    }

    /// Copies all further output to `file`, or stops copying it.
    pub fn copy_to(&mut self, file: Option<os::File>) -> Result<(), Closed> {
        self.flush()?;
        self.outlet.copy = file;
        Ok(())
    }

    /// Leaves the editing of replies to the terminal itself.
    pub fn forgo_editor(&mut self) {
        self.editor = None;
    }

    /// Waits for a line, and returns it without its ending. Either the terminal or this echoes it,
    /// ending included, so the column is then 0.
    pub fn read_line(&mut self) -> Result<Vec<u8>, Closed> {
        // A line that was typed ahead has been edited and echoed already.
        if let Some(mut editor) = self.editor.take_if(|_| !self.terminal.has_line()) {
            let capitals = core::mem::take(&mut self.capitals);
            let line = self.edit_line(&mut editor);
            editor.abandon();
            (self.editor, self.capitals) = (Some(editor), capitals);
            self.terminal.restore();
            let line = line.inspect(|_| self.column = 0)?;
            return Ok(if capitals { line.to_ascii_uppercase() } else { line });
        }
        let line = self.take_line()?;
        if !self.is_interactive() {
            self.print(&line)?;
            self.write(b"\n")?;
        }
        self.column = 0;
        Ok(line)
    }

    /// Like [`Console::read_line`], but what is printed next follows the reply on its line.
    pub(crate) fn read_line_and_stay(&mut self) -> Result<Vec<u8>, Closed> {
        if !self.is_interactive() {
            let line = self.take_line()?;
            return self.print(&line).map(|()| line);
        }
        let start = self.column;
        let line = self.read_line()?;
        if self.editor.is_some() {
            // The line's ending has been echoed, so the cursor goes back up.
            self.column = start + line.len();
            let _ =
                self.terminal.write(alloc::format!("\x1B[A\x1B[{}G", self.column + 1).as_bytes());
        }
        Ok(line)
    }

    /// Waits for one key, which is not echoed. Any line ending is one carriage return.
    pub fn read_key(&mut self) -> Result<u8, Closed> {
        let key = self.next_byte(Reading::Keys)?;
        Ok(self.outlet.screen.as_ref().map_or(key, |screen| screen.model.key(key, &mut self.typed)))
    }

    /// Waits for one key, as it is: a carriage return and a line feed are different keys.
    pub(crate) fn read_exact_key(&mut self) -> Result<u8, Closed> {
        os::terminal::keep_returns();
        self.after_return = false;
        while self.typed.is_empty() {
            self.fill(Reading::Keys)?;
        }
        let key = self.typed.pop_front().ok_or(Closed::EndOfInput)?;
        self.after_return = key == b'\r';
        Ok(key)
    }

    /// Whether there is a key to read, which stays there; with `wait`, it waits for one. Through a
    /// pipe the answer depends on timing unless it waits.
    pub fn has_key(&mut self, wait: bool) -> Result<bool, Closed> {
        self.flush()?;
        while !self.has_typed() {
            if !wait && !self.terminal.has_keys() {
                return Ok(false);
            }
            self.fill(Reading::Keys)?;
        }
        Ok(true)
    }

    /// Gives up the input that has been read ahead, for another process to have.
    pub fn take_unread(&mut self) -> Vec<u8> {
        if self.has_typed() { self.typed.drain(..).collect() } else { Vec::new() }
    }

    /// How many nanoseconds have been spent waiting for input.
    pub fn time_waited(&self) -> u64 {
        self.time_waited
    }

    /// Whether input is a real terminal.
    pub fn is_interactive(&self) -> bool {
        self.terminal.is_interactive()
    }

    /// Flushes, and gives the terminal its echo and line editing back if reading keys took them.
    pub fn restore(&mut self) -> Result<(), Closed> {
        self.terminal.restore();
        self.flush()?;
        if let Some(screen) = &mut self.outlet.screen {
            let _ = self.terminal.write(screen.reset());
        }
        Ok(())
    }

    /// Why output failed, after [`Closed::Output`].
    pub fn output_error(&self) -> Option<os::Error> {
        self.output_error
    }

    /// All that a scripted console has shown.
    pub fn transcript(&mut self) -> &[u8] {
        let _ = self.flush();
        self.terminal.transcript()
    }

    #[inline]
    fn store(&mut self, bytes: &[u8]) -> Result<(), Closed> {
        if self.buffer.push(bytes, |_| true) { Ok(()) } else { self.flush_and_store(bytes) }
    }

    #[inline]
    fn show_if_watched(&mut self) -> Result<(), Closed> {
        if self.is_watched { self.flush() } else { Ok(()) }
    }

    #[cold]
    fn flush_and_store(&mut self, bytes: &[u8]) -> Result<(), Closed> {
        bytes.chunks(buffer::CAPACITY).try_for_each(|part| {
            self.flush()?;
            self.store(part)
        })
    }

    fn print_each(&mut self, text: &[u8]) -> Result<(), Closed> {
        for &byte in text {
            let leading_ones = byte.leading_ones();
            if leading_ones == 1 && self.continuation_bytes > 0 {
                self.continuation_bytes -= 1;
            } else if byte >= b' ' {
                self.continuation_bytes =
                    if leading_ones > 4 { 0 } else { leading_ones.max(1) - 1 };
                if self.column >= self.width {
                    self.column = 0;
                    self.store(b"\n")?;
                }
                self.column += 1;
            }
            let keeps_column = byte == b'\n' && self.outlet.screen.is_some();
            self.store(&[if keeps_column { screen::LINE_FEED } else { byte }])?;
        }
        self.show_if_watched()
    }

    fn take_line(&mut self) -> Result<Vec<u8>, Closed> {
        let mut line = Vec::new();
        loop {
            match self.next_byte(Reading::Lines) {
                Ok(b'\r') => break,
                Ok(byte) if line.len() < LONGEST_REPLY => line.push(byte),
                Ok(_) => {}
                Err(Closed::EndOfInput) if !line.is_empty() => break,
                Err(closed) => return Err(closed),
            }
        }
        Ok(line)
    }

    fn edit_line(&mut self, editor: &mut Editor) -> Result<Vec<u8>, Closed> {
        self.flush()?;
        loop {
            let mut echo = Vec::new();
            let edited = match self.next_byte(Reading::Keys) {
                Ok(key) => editor.press(key, &mut echo).map(|edited| match edited {
                    Edited::Line(line) => Ok(line),
                    Edited::EndOfInput => Err(Closed::EndOfInput),
                }),
                Err(closed) => {
                    echo.extend(if closed == Closed::Interrupted { &b"^C"[..] } else { b"" });
                    Some(Err(closed))
                }
            };
            // If the screen has gone, the program's next output finds that out.
            let _ = self.terminal.write(&echo);
            if let Some(line) = edited {
                return line;
            }
        }
    }

    fn next_byte(&mut self, reading: Reading) -> Result<u8, Closed> {
        while !self.has_typed() {
            self.fill(reading)?;
        }
        let byte = self.typed.pop_front().ok_or(Closed::EndOfInput)?;
        self.after_return = byte == b'\r';
        Ok(match byte {
            b'\n' => b'\r',
            _ if self.capitals => byte.to_ascii_uppercase(),
            _ => byte,
        })
    }

    /// Whether a byte has been read ahead, other than the second half of a line's ending.
    fn has_typed(&mut self) -> bool {
        self.switches.stand_back();
        if self.after_return && self.typed.front() == Some(&b'\n') {
            self.typed.pop_front();
            self.after_return = false;
        }
        !self.typed.is_empty()
    }

    fn fill(&mut self, reading: Reading) -> Result<(), Closed> {
        self.flush()?;
        let start = os::steady_time();
        let result = self.terminal.read(reading, &mut self.typed);
        self.time_waited += os::steady_time().saturating_sub(start);
        self.switches.sift(&mut self.typed);
        result
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        let _ = self.restore();
    }
}
