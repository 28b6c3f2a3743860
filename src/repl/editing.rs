//! The commands that change the program's lines, or show them.

use super::lines::{Lines, numbered};
use super::{Prompt, Refusal, Reply, command, keyboard, subcommands};
use basicc_frontend::editing::renumber;
use basicc_frontend::program::{Error, Stop};
use basicc_interpreter::{Entry, Session};
use basicc_runtime::console::Closed;
use basicc_runtime::os;
use std::collections::BTreeMap;

impl Prompt {
    /// Stores a line, or deletes it if it has no body.
    pub(super) fn enter(&mut self, number: u32, body: &[u8]) -> Result<Reply, Refusal> {
        if !(self.style.first_line..=self.dialect.last_line).contains(&number) {
            return Err(self.style.bad_line_number.into());
        }
        let existed = self.lines.0.remove(&number).is_some();
        if !body.is_empty() {
            let body = if self.style.keeps_indent { body } else { body.trim_ascii_start() };
            self.lines.0.insert(number, body.into());
        } else if let (false, Some(error)) = (existed, self.style.missing_line) {
            return Err(error.into());
        }
        self.current_line = number;
        self.note_change();
        let answers = body.is_empty() && (self.style.answers_deletion)(existed);
        Ok(if answers { Reply::Ready(Stop::End) } else { Reply::Silent })
    }

    /// Starts again with another program.
    pub(super) fn replace(&mut self, lines: Lines) -> Result<(), Refusal> {
        (self.saved, self.lines) = (lines.clone(), lines);
        self.document = Default::default();
        if !self.style.new_keeps_variables {
            self.session = Session::default();
        }
        self.note_change();
        Ok(self.runtime.finish_parts()?)
    }

    pub(super) fn note_change(&mut self) {
        self.is_changed = true;
        self.declared.clear();
        self.session.abandon();
    }

    pub(super) fn list(&mut self, argument: &[u8], runs_on: bool) -> Result<Reply, Refusal> {
        let channel = (self.style.list_channel)(argument);
        if let Some(channel) = &channel {
            let stop = self.interpret(&channel.selection, Entry::Direct);
            if stop != Stop::End {
                // The statement was not typed, so where the error would show it there is a gap.
                let reply = self.refuse(stop)?;
                self.runtime.console.new_line()?;
                return Ok(reply);
            }
        }
        let argument = channel.as_ref().map_or(argument, |channel| channel.range);
        let range = if runs_on && !argument.contains(&b'-') {
            let [first] = command::numbers(argument, b"", self.current_line)?;
            first.unwrap_or(0)..=u32::MAX
        } else {
            command::range(argument, self.current_line)?
        };
        for (&number, body) in self.lines.0.iter().filter(|(number, _)| range.contains(number)) {
            let line = numbered(number, body);
            let Some(channel) = &channel else {
                let indent = self.style.number_width.saturating_sub(number.to_string().len());
                self.runtime.console.spaces(indent)?;
                self.runtime.console.write(&line)?;
                self.runtime.console.new_line()?;
                continue;
            };
            if let Err(stop) = (channel.send)(&mut self.runtime, &line) {
                self.explain(stop);
                return Ok(Reply::Ready(stop));
            }
        }
        // With no word for being ready, a dialect still leaves a gap after the program's end.
        let has_ended = self.lines.0.keys().all(|number| number <= range.end());
        let is_silent = self.style.ready.is_empty() && !has_ended;
        Ok(if is_silent { Reply::Silent } else { Reply::Ready(Stop::End) })
    }

    /// MicroWorld's SIZE, which counts the text and the two marks around it.
    pub(super) fn size(&mut self) -> Result<(), Closed> {
        self.runtime.console.print(format!(" {}", self.lines.text().len() + 2).as_bytes())
    }

    /// Offers line numbers until Ctrl-C or an empty line. A line of `first,step` starts again.
    pub(super) fn auto(&mut self, argument: &[u8]) -> Result<(), Refusal> {
        let [first, step] = command::numbers(argument, b",", self.current_line)?;
        let (mut number, mut step) =
            (first.unwrap_or(self.style.auto.0), step.unwrap_or(self.style.auto.1));
        if step == 0 {
            return Err(Error::ILLEGAL_ARGUMENT.into());
        }
        while number <= self.dialect.last_line {
            let mark = if self.lines.0.contains_key(&number) { '*' } else { ' ' };
            let line = match self.read(&format!("{number}{mark}")) {
                Ok(line) if !line.is_empty() && line != b"\x03" => line,
                Ok(_) | Err(Refusal::Stop(Stop::Closed(Closed::Interrupted))) => break,
                Err(refusal) => return Err(refusal),
            };
            if let Ok([Some(first), Some(new_step @ 1..)]) = command::numbers(&line, b",", number) {
                (number, step) = (first, new_step);
                continue;
            }
            let body;
            (number, body) = command::split_number(&line).unwrap_or((number, &line));
            if !body.is_empty() {
                self.enter(number, body)?;
                number = number.saturating_add(step);
            }
        }
        Ok(())
    }

    /// The last line of the range must exist, which guards against a slip that would delete much.
    pub(super) fn delete(&mut self, argument: &[u8]) -> Result<(), Refusal> {
        let range = command::range(argument, self.current_line)?;
        let runs_to_end = argument.ends_with(b",") && *range.start() > 0;
        if range.is_empty() || !(runs_to_end || self.lines.0.contains_key(range.end())) {
            return Err(Error::ILLEGAL_ARGUMENT.into());
        }
        self.lines.0.retain(|number, _| !range.contains(number));
        self.note_change();
        Ok(())
    }

    /// Edits a line, or a copy of another under its number.
    pub(super) fn edit(&mut self, argument: &[u8]) -> Result<Reply, Refusal> {
        let [number, original] = command::numbers(argument, b",", self.current_line)?;
        let number = number.ok_or(Error::SYNTAX)?;
        let body = self.lines.0.get(&original.unwrap_or(number)).ok_or(Error::UNDEFINED_LINE)?;
        self.current_line = number;
        if self.keyboard.has_editor() {
            self.draft = numbered(number, body);
            return Ok(Reply::Silent);
        }
        let (keys, text) = (self.style.subcommands, body.strip_prefix(b" ").unwrap_or(body));
        let edit = |console: &mut _| subcommands::edit(number, text, keys, console);
        match keyboard::verbatim(&mut self.runtime.console, edit)? {
            Some(text) => self.enter(number, [b" ", &text[..]].concat().trim_ascii_end()),
            None => Ok(Reply::Ready(Stop::End)),
        }
    }

    pub(super) fn renumber(&mut self, argument: &[u8]) -> Result<(), Refusal> {
        let [new, old, step] = command::numbers(argument, b",", self.current_line)?;
        let (new, old, step) = (new.unwrap_or(10), old.unwrap_or(0), step.unwrap_or(10));
        if step == 0
            || new < self.style.first_line
            || self.lines.0.range(..old).any(|(&kept, _)| kept >= new)
        {
            return Err(Error::ILLEGAL_ARGUMENT.into());
        }
        let mut fresh = (new..=self.dialect.last_line).step_by(step as usize);
        let pair =
            |&number: &u32| Some((number, if number < old { number } else { fresh.next()? }));
        let numbers: Option<BTreeMap<_, _>> = self.lines.0.keys().map(pair).collect();
        let numbers = numbers.ok_or(Error::ILLEGAL_ARGUMENT)?;
        let mut undefined = String::new();
        let renumbered = self.lines.0.iter().map(|(line, body)| {
            let body = renumber::rewrite(self.dialect, body, |target| {
                numbers.get(&target).copied().unwrap_or_else(|| {
                    // A dialect that says `Ok` has small letters in its other messages too.
                    let message = format!("Undefined line {target} in {line}\n");
                    let has_small_letters = self.style.ready.contains(char::is_lowercase);
                    undefined += &if has_small_letters { message } else { message.to_uppercase() };
                    target
                })
            });
            (numbers[line], body)
        });
        let renumbered = Lines(renumbered.collect());
        self.warn_of_computed_jumps(&numbers)?;
        self.lines = renumbered;
        self.document.renumber(&numbers);
        self.note_change();
        Ok(self.runtime.console.write(undefined.as_bytes())?)
    }

    /// `numbers` has each line's new number, by its old one.
    fn warn_of_computed_jumps(&mut self, numbers: &BTreeMap<u32, u32>) -> Result<(), Closed> {
        self.runtime.console.flush()?;
        let moves_lines = numbers.iter().any(|(old, new)| old != new);
        for (old, body) in self.lines.0.iter().filter(|_| moves_lines) {
            if renumber::computes_a_line(self.dialect, body) {
                os::report(&format!(
                    "warning: line {} (it was {old}) works out where to jump, and still gives the old \
                     numbers: put it right\n",
                    numbers[old]
                ));
            }
        }
        Ok(())
    }
}
