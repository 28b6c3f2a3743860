//! Statements.

use crate::operators::is_true;
use crate::{Context, Interpreter, RunningLoop, State};
use basicc_program::{Error, Label, Statement, StatementKind, Stop, VariableId};
use basicc_runtime::console::{self, Closed};
use basicc_runtime::limits;

impl Interpreter<'_> {
    pub(crate) fn run(&mut self) -> Stop {
        loop {
            if let Err(stop) = self.step() {
                self.context = Context::default();
                match self.program.recovery {
                    Some(recovery) if self.runtime.traps(stop) => self.jump(recovery),
                    _ => return stop,
                }
            }
        }
    }

    /// Executes the next statement. One that Ctrl-C interrupts stays the next.
    pub(crate) fn step(&mut self) -> Result<(), Stop> {
        let index = self.state.next;
        self.state.next += 1;
        let outcome = self.execute(&self.program.statements[index]);
        if outcome == Err(Closed::Interrupted.into()) {
            self.state.next = index;
        }
        outcome
    }

    fn execute(&mut self, statement: &Statement) -> Result<(), Stop> {
        let depth = self.state.returns.len();
        self.locate(statement.span);
        if console::take_interrupt() {
            return Err(Closed::Interrupted.into());
        }
        match &statement.kind {
            StatementKind::Do(expr) => drop(self.evaluate(expr)?),
            StatementKind::Goto(label) => self.jump(*label),
            StatementKind::GotoUnless(condition, label) => {
                if !is_true(&self.evaluate(condition)?) {
                    self.jump(*label);
                }
            }
            StatementKind::Switch(selector, labels) => {
                let choice = usize::try_from(self.integer(selector)?).ok();
                if let Some(label) = choice.and_then(|choice| labels.get(choice)) {
                    self.jump(*label);
                }
            }
            StatementKind::Gosub(label) => {
                if depth == limits::GOSUB_DEPTH {
                    return Err(Error::OUT_OF_MEMORY.into());
                }
                self.state.returns.push(self.state.next);
                self.jump(*label);
            }
            StatementKind::Return => {
                self.state.next = self.state.returns.pop().ok_or(Error::RETURN_WITHOUT_GOSUB)?;
                self.state.loops.leave_subroutine(depth);
            }
            StatementKind::For(header) => {
                let (limit, step) = (self.evaluate(&header.limit)?, self.evaluate(&header.step)?);
                let running = RunningLoop { header: self.state.next - 1, depth, limit, step };
                self.locate(statement.span);
                self.state.loops.enter(header.variable.0, depth, running)?;
            }
            StatementKind::Next(variable) => self.next(*variable, depth)?,
            StatementKind::Dim(array, bounds) => {
                let bounds = self.integers(bounds)?;
                self.locate(statement.span);
                self.state.arrays.dimension(*array, &bounds)?;
            }
            StatementKind::Erase(array) => self.state.arrays.erase(*array)?,
            StatementKind::Clear => {
                *self.state = State { next: self.state.next, ..State::new(self.program) };
            }
            StatementKind::Finish(stop) => return Err(*stop),
        }
        Ok(())
    }

    fn next(&mut self, variable: Option<VariableId>, depth: usize) -> Result<(), Stop> {
        let running = self.state.loops.find(variable.map(|variable| variable.0), depth)?.clone();
        let body = running.header + 1;
        let StatementKind::For(header) = &self.program.statements[running.header].kind else {
            unreachable!("only FOR begins a loop");
        };
        self.context.advancing = Some(running);
        let again = self.evaluate(&header.again)?;
        self.context.advancing = None;
        if is_true(&again) {
            self.state.next = body;
        } else {
            self.state.loops.leave();
        }
        Ok(())
    }

    fn jump(&mut self, label: Label) {
        self.state.next = self.program.target(label);
    }
}
