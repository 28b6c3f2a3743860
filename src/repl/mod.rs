//! `basicc repl`: each dialect's prompt, on the reference interpreter.

mod command;
mod document;
mod editing;
mod help;
mod keyboard;
mod lines;
mod running;
mod storage;
mod subcommands;

use crate::command::{Outcome, RunOptions, dialect_parser};
use crate::{Failure, files, report};
use basicc_frontend::editing::prompt::{Command, Style};
use basicc_frontend::program::{Error, Stop};
use basicc_frontend::{DIALECTS, Dialect, source};
use basicc_interpreter::{Entry, Session};
use basicc_runtime::console::{Closed, Console};
use basicc_runtime::{Image, Runtime, os, run::start};
use document::Document;
use keyboard::Keyboard;
use lines::Lines;
use std::collections::HashMap;
use std::path::PathBuf;

/// Type programs in and run them, at the dialect's own prompt
#[derive(clap::Args)]
pub struct Repl {
    /// A program to load first
    file: Option<PathBuf>,
    /// The dialect [default: altair-8k, or the one that the file names or fits]
    #[arg(long, value_parser = dialect_parser(), ignore_case = true)]
    dialect: Option<&'static Dialect>,
    /// Do without line editing and history, and give EDIT the original's one-key subcommands
    #[arg(long)]
    no_line_editor: bool,
    #[command(flatten)]
    options: RunOptions,
}

impl Repl {
    pub fn run(self) -> Outcome {
        let loaded = self.file.as_deref().map(|path| document::read(path, self.dialect));
        let blank = || (Lines::default(), self.dialect.unwrap_or(DIALECTS[0]), Document::default());
        let (lines, dialect, document) = loaded.transpose()?.unwrap_or_else(blank);
        crate::machine::read_all(&self.options.0.loads)?;
        files::image::check(self.options.0.disk_image())?;
        let mut console = Console::process(&self.options.0);
        if console.is_interactive() {
            os::report(&format!("basicc: {}. HELP lists the commands.\n", dialect.title));
        }
        let mut prompt = Prompt {
            dialect,
            style: &dialect.prompt,
            keyboard: Keyboard::new(&mut console, !self.no_line_editor),
            runtime: start::begin(dialect.runtime, Image::default(), self.options.0, console),
            session: Session::default(),
            saved: lines.clone(),
            lines,
            document,
            is_program_speaking: false,
            is_changed: false,
            current_line: 0,
            draft: Vec::new(),
            declared: Vec::new(),
            commands: HashMap::new(),
        };
        prompt.mount_source();
        let stop = match prompt.converse() {
            Closed::EndOfInput => Stop::End,
            closed => closed.into(),
        };
        let stop = start::wind_up(&mut prompt.runtime, stop);
        Ok(start::conclude(&mut prompt.runtime, stop))
    }
}

/// A conversation at the prompt.
struct Prompt {
    dialect: &'static Dialect,
    style: &'static Style,
    keyboard: Keyboard,
    runtime: Runtime,
    session: Session,
    lines: Lines,
    /// The program as it was when it was last saved or loaded.
    saved: Lines,
    /// The file that it was saved in or loaded from.
    document: Document,
    /// Whether the command in hand stands in the program, and was not typed.
    is_program_speaking: bool,
    /// Whether the program has changed since anything was run.
    is_changed: bool,
    /// The line last typed or edited, which `.` stands for.
    current_line: u32,
    /// What the next line starts as.
    draft: Vec<u8>,
    /// The declarations that were typed as direct statements, each with a colon after it.
    declared: Vec<u8>,
    /// The statements of what was last run that are commands, by index, with their arguments.
    commands: HashMap<usize, (Command, Vec<u8>)>,
}

/// How a line that was typed has been dealt with.
enum Reply {
    /// The prompt comes again at once.
    Silent,
    /// The dialect says that it is ready.
    Ready(Stop),
    /// A run has come to a command, with this argument.
    Command(Command, Vec<u8>),
    Leave,
}

/// Why a command was not carried out.
enum Refusal {
    /// The original's own error, or the console's failure.
    Stop(Stop),
    Failure(Failure),
}

impl<T: Into<Stop>> From<T> for Refusal {
    fn from(stop: T) -> Self {
        Self::Stop(stop.into())
    }
}

impl Refusal {
    fn because(reason: impl std::fmt::Display) -> Self {
        Self::Failure(Failure::new(reason))
    }
}

impl Prompt {
    /// Obeys lines until there are no more, or the console fails.
    fn converse(&mut self) -> Closed {
        let mut reply = Ok(Reply::Ready(Stop::End));
        loop {
            reply = match reply {
                Ok(Reply::Silent) => self.read(self.style.prompt).and_then(|line| self.obey(&line)),
                Ok(Reply::Ready(stop)) => self.ready(stop),
                Ok(Reply::Command(command, argument)) => self.carry_out(command, &argument),
                Err(Refusal::Stop(Stop::Closed(Closed::Interrupted))) if self.is_played() => {
                    Ok(Reply::Silent)
                }
                Ok(Reply::Leave) | Err(Refusal::Stop(Stop::Closed(Closed::EndOfInput))) => {
                    if self.may_leave() {
                        return Closed::EndOfInput;
                    }
                    Ok(Reply::Ready(Stop::End))
                }
                Err(Refusal::Stop(Stop::Closed(closed))) => return closed,
                Err(Refusal::Stop(stop)) => self.refuse(stop),
                Err(Refusal::Failure(failure)) => {
                    let _ = self.runtime.console.flush();
                    if let Failure::Message(message) = failure {
                        report::show_error(&message);
                    }
                    Ok(Reply::Ready(Stop::Failed))
                }
            }
        }
    }

    fn obey(&mut self, line: &[u8]) -> Result<Reply, Refusal> {
        self.is_program_speaking = false;
        let line = match command::split_number(line) {
            Some((0, [])) if self.style.zero_is_direct => return Ok(Reply::Ready(Stop::End)),
            Some((0, body)) if self.style.zero_is_direct => body.trim_ascii_start(),
            Some((number, body)) => return self.enter(number, body),
            None => line,
        };
        if let Some((command, argument)) = command::find(line, self.style.commands) {
            return self.carry_out(command, argument);
        }
        match command::find(line, command::EDITING) {
            None if line.is_empty() => Ok(Reply::Silent),
            None => self.execute_direct(line),
            Some((command, argument)) => match self.carry_out(command, argument) {
                Err(Refusal::Stop(Stop::Error(error))) => {
                    Err(Refusal::because(help::reason(command, error, self.dialect)))
                }
                reply => reply,
            },
        }
    }

    fn carry_out(&mut self, command: Command, argument: &[u8]) -> Result<Reply, Refusal> {
        if !help::takes_argument(command) && !argument.is_empty() {
            return Err(Error::SYNTAX.into());
        }
        match command {
            Command::Run => return self.execute(b"", Entry::FirstLine),
            Command::RunAfresh => return self.run_afresh(),
            Command::Continue => return self.execute(b"", Entry::Continuation),
            Command::Load => return self.load(argument),
            Command::Edit => return self.edit(argument),
            Command::Leave => return Ok(Reply::Leave),
            Command::List | Command::ListFrom => {
                return self.list(argument, command == Command::ListFrom);
            }
            Command::New => self.replace(Lines::default())?,
            Command::Clear => self.session = Session::default(),
            Command::Size => self.size()?,
            Command::Auto => self.auto(argument)?,
            Command::Delete => self.delete(argument)?,
            Command::Renumber => self.renumber(argument)?,
            Command::Save => self.save(argument)?,
            Command::Merge => self.merge(argument)?,
            Command::Build => self.build(argument)?,
            Command::Help => self.runtime.console.write(help::page(self.dialect).as_bytes())?,
        }
        // With no word for being ready, a dialect still ends what it has printed with a new line.
        let is_silent = self.style.ready.is_empty() && command != Command::Size;
        Ok(if is_silent { Reply::Silent } else { Reply::Ready(Stop::End) })
    }

    /// Reads a line, and cleans it as a line of a file would be.
    fn read(&mut self, prompt: &str) -> Result<Vec<u8>, Refusal> {
        let draft = std::mem::take(&mut self.draft);
        let typed = self.keyboard.read(prompt, &draft, &mut self.runtime.console)?;
        if typed.len() > source::LONGEST_LINE {
            return Err(Refusal::because(format_args!(
                "a line holds at most {} bytes",
                source::LONGEST_LINE
            )));
        }
        let text = source::decode(&typed).map_err(|_| Error::SYNTAX)?.text;
        Ok(text.trim_ascii().split(|&byte| byte == b'\n').collect::<Vec<_>>().join(&b' '))
    }

    fn ready(&mut self, stop: Stop) -> Result<Reply, Refusal> {
        let console = &mut self.runtime.console;
        if console.column > 0 || (self.style.leaves_gap)(stop) {
            console.new_line()?;
        }
        console.write(self.style.ready.as_bytes())?;
        Ok(Reply::Silent)
    }

    fn is_played(&self) -> bool {
        self.runtime.console.is_interactive()
    }

    /// At a terminal, asks before work is lost. A second Ctrl-D is a yes.
    fn may_leave(&mut self) -> bool {
        if !self.is_played() || self.lines == self.saved || self.lines.0.is_empty() {
            return true;
        }
        match self.read("The program has not been saved. Leave anyway (Y/N)? ") {
            Ok(answer) => matches!(answer.first(), Some(b'Y' | b'y')),
            Err(refusal) => {
                matches!(refusal, Refusal::Stop(Stop::Closed(Closed::EndOfInput | Closed::Output)))
            }
        }
    }
}
