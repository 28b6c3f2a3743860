//! Runs the program and direct statements, and tells how they stopped.

use super::lines::Lines;
use super::{Prompt, Refusal, Reply, command};
use crate::report::{self, Format, Report, Severity};
use basicc_frontend::chained;
use basicc_frontend::editing::prompt::Command;
use basicc_frontend::program::{Program, Statement, StatementKind, Stop};
use basicc_frontend::source::{self, tape};
use basicc_interpreter::{Entry, Session};
use basicc_runtime::console::{self, Closed};
use basicc_runtime::dialects::microsoft::mbasic::handover::Handover;
use basicc_runtime::machine::Loaded;
use basicc_runtime::os;
use basicc_runtime::run::{chain::Parcel, start};

impl Prompt {
    /// Runs the program with `direct` as its last line.
    pub(super) fn execute(&mut self, direct: &[u8], entry: Entry) -> Result<Reply, Refusal> {
        let mut stop = self.interpret(direct, entry);
        while stop == Stop::Chain {
            let handover = std::mem::take(&mut self.runtime.parts.get::<Parcel>().0);
            self.chain()?;
            stop = if handover.is_empty() {
                self.interpret(b"", Entry::FirstLine)
            } else {
                self.take_over(&handover)
            };
        }
        let last = self.session.last_statement().filter(|_| stop == Stop::End);
        if let Some((command, argument)) = last.and_then(|last| self.commands.remove(&last)) {
            self.is_program_speaking = self.session.stopped_in_program();
            return Ok(Reply::Command(command, argument));
        }
        match stop {
            Stop::Closed(Closed::Interrupted) => {
                // The terminal has echoed ^C.
                self.runtime.console.column += 2;
                stop = Stop::Break;
            }
            Stop::End if self.session.stopped_in_program() => {
                stop = self.runtime.finish_parts().err().unwrap_or(stop);
            }
            _ => {}
        }
        self.announce(stop)?;
        self.explain(stop);
        if !self.style.keeps_stack {
            self.session.abandon();
        }
        self.follow_cassette()?;
        Ok(Reply::Ready(stop))
    }

    /// Obeys a direct line, after the declarations that earlier ones began with.
    pub(super) fn execute_direct(&mut self, line: &[u8]) -> Result<Reply, Refusal> {
        let is_one_of = |statement: &[u8], words: &[&str]| {
            let statement = statement.trim_ascii().to_ascii_uppercase();
            words.iter().any(|word| statement.starts_with(word.as_bytes()))
        };
        if is_one_of(line, &["RUN", "CLEAR"]) {
            self.declared.clear();
        }
        let reply = self.execute(&[&self.declared, line].concat(), Entry::Direct)?;
        if matches!(reply, Reply::Ready(Stop::End)) {
            let statements = line.split_inclusive(|&byte| byte == b':');
            for declaration in
                statements.take_while(|text| is_one_of(text, self.style.declarations))
            {
                self.declared.extend([command::before(b":'", declaration), b":"].concat());
            }
        }
        Ok(reply)
    }

    pub(super) fn run_afresh(&mut self) -> Result<Reply, Refusal> {
        self.session = Session::default();
        self.execute(b"", Entry::FirstLine)
    }

    /// Gives the original's error for a command.
    pub(super) fn refuse(&mut self, stop: Stop) -> Result<Reply, Refusal> {
        self.runtime.image = Lines::default().listing(b"").image();
        self.runtime.position = 0;
        self.announce(stop)?;
        Ok(Reply::Ready(stop))
    }

    pub(super) fn interpret(&mut self, direct: &[u8], entry: Entry) -> Stop {
        if std::mem::take(&mut self.is_changed) && !self.style.after_change.is_empty() {
            self.interpret(self.style.after_change.as_bytes(), Entry::Direct);
        }
        self.run((self.dialect.parse)(&self.lines.listing(direct)), entry)
    }

    /// Starts the program that has just been loaded, with what CHAIN has handed to it.
    fn take_over(&mut self, handover: &[u8]) -> Stop {
        for (number, body) in Handover(handover).kept_lines() {
            self.lines.0.entry(number.into()).or_insert_with(|| body.into());
        }
        self.is_changed = false;
        let jump = Handover(handover).start().map(|line| format!("GOTO {line}"));
        let entry = if jump.is_some() { Entry::Direct } else { Entry::FirstLine };
        let listing = self.lines.listing(jump.unwrap_or_default().as_bytes());
        self.run(chained::parse(&listing, handover), entry)
    }

    fn run(&mut self, mut program: Program, entry: Entry) -> Stop {
        self.stop_at_commands(&mut program);
        self.runtime.image = program.image.clone();
        self.runtime.position = self.runtime.image.listing.len() as u32;
        self.runtime.remark.clear();
        start::choose_capitals(&mut self.runtime);
        // A Ctrl-C from before the run is not meant for it.
        console::take_interrupt();
        self.session.run(program, entry, &mut self.runtime)
    }

    /// Makes each command among the statements end the run without an error, to be obeyed here.
    /// Only in a direct line is there anything for CONT to continue.
    fn stop_at_commands(&mut self, program: &mut Program) {
        let direct = program.lines.last().map_or(0, |&(_, label)| program.target(label));
        self.commands.clear();
        for (index, Statement { kind, span }) in program.statements.iter_mut().enumerate() {
            let text = &program.image.listing;
            if let StatementKind::Finish(stop) = kind
                && let Some((command, argument)) =
                    command::find_among_statements(text, *span, self.style.commands)
                && (command != Command::Continue || index >= direct)
            {
                *stop = Stop::End;
                self.commands.insert(index, (command, argument.into()));
            }
        }
    }

    fn announce(&mut self, stop: Stop) -> Result<(), Refusal> {
        if matches!(stop, Stop::Error(_))
            && (self.style.any_error_abandons || self.session.stopped_in_program())
        {
            self.session.abandon();
        }
        if matches!(stop, Stop::Error(_) | Stop::Break) {
            (self.dialect.runtime.announce)(&mut self.runtime, stop)?;
        }
        if self.runtime.console.column > 0 && matches!(stop, Stop::Failed | Stop::Closed(_)) {
            self.runtime.console.new_line()?;
        }
        Ok(self.runtime.console.restore()?)
    }

    /// Says on standard error, in plain words, what went wrong.
    pub(super) fn explain(&self, stop: Stop) {
        let Some(explanation) = start::explanation(&self.runtime, stop) else { return };
        let fault = self.session.fault().filter(|_| matches!(stop, Stop::Error(_)));
        // A direct statement is on the screen already, so it is not quoted.
        match (fault, self.session.stopped_in_program()) {
            (Some(fault), true) => {
                let (image, report) =
                    (&self.runtime.image, Report::new(Severity::Error, fault.clone()));
                report::show(&image.name, &image.listing, &[report], Format::Human);
            }
            (Some(fault), false) => report::show_error(&fault.message),
            (None, true) => os::report(&explanation),
            (None, false) => os::report(explanation.split_inclusive('\n').next().unwrap_or("")),
        }
    }

    /// Takes in what CLOAD has read, and notes what CSAVE has written.
    fn follow_cassette(&mut self) -> Result<(), Refusal> {
        let Loaded { program, is_saved } = std::mem::take(self.runtime.parts.get());
        if is_saved {
            self.saved = self.lines.clone();
        }
        if let Some(found) = program {
            let text = tape::text(&found).map_err(Refusal::because)?;
            self.replace(Lines::of(&source::split("", &text, self.dialect).listing))?;
        }
        Ok(())
    }
}
