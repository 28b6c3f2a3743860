//! A run that lasts from one command at the prompt to the next.
//!
//! Each command is parsed afresh as the last line of the program. The variables go over to the new
//! program by name, and places in it by line.

use crate::{Interpreter, RunningLoop, State};
use basicc_program::{Error, Program, Rules, StatementKind, Stop, Symbol};
use basicc_runtime::console::Closed;
use basicc_runtime::{Line, Runtime};
use std::collections::HashMap;

/// Variables, loops and subroutines in progress, and the place at which a program stopped.
#[derive(Default)]
pub struct Session {
    last: Option<(Program, State)>,
    /// The statement at which CONT goes on.
    continuation: Option<usize>,
    /// Whether the last command stopped in a numbered line.
    stopped_in_program: bool,
}

/// Where a command starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// At the direct line.
    Direct,
    /// At the first line, with no loop or subroutine in progress.
    FirstLine,
    /// Where the program last stopped.
    Continuation,
}

impl Session {
    /// Runs `program`, whose last line is [`Line::DIRECT`], until it stops. Its other lines must be
    /// those of the last command, unless [`Self::abandon`] has been called since.
    pub fn run(
        &mut self,
        program: Program<impl Into<Rules>>,
        entry: Entry,
        runtime: &mut Runtime,
    ) -> Stop {
        let mut program = program.with_rules();
        if entry == Entry::FirstLine {
            self.abandon();
        }
        let mut state = self.hand_over(&mut program, runtime);
        let direct = direct_line(&program);
        let start = match entry {
            Entry::Direct => Some(direct),
            Entry::FirstLine => Some(first_line(&program)),
            Entry::Continuation => self.continuation,
        };
        let stop = if let Some(start) = start {
            state.next = start;
            Interpreter::new(&program, runtime, &mut state).run()
        } else {
            runtime.position = runtime.image.listing.len() as u32;
            Error::CANNOT_CONTINUE.into()
        };
        self.stopped_in_program = runtime.line().is_some_and(|line| line.number != Line::DIRECT);
        if self.stopped_in_program {
            let can_go_on =
                matches!(stop, Stop::End | Stop::Break | Stop::Closed(Closed::Interrupted));
            self.continuation = can_go_on.then_some(state.next);
        }
        self.last = Some((program, state));
        stop
    }

    /// Forgets the loops and subroutines in progress, and where the program stopped.
    pub fn abandon(&mut self) {
        self.continuation = None;
        if let Some((_, state)) = &mut self.last {
            state.returns.clear();
            state.loops.clear();
        }
    }

    /// Whether the last command stopped in a numbered line.
    pub fn stopped_in_program(&self) -> bool {
        self.stopped_in_program
    }

    /// The index of the statement that stopped the last command.
    pub fn last_statement(&self) -> Option<usize> {
        self.last.as_ref()?.1.next.checked_sub(1)
    }

    /// The fault in the source, if that is what stopped the last command.
    pub fn fault(&self) -> Option<&basicc_program::Diagnostic> {
        let ((program, _), last) = (self.last.as_ref()?, self.last_statement()?);
        let fault = program.faults.iter().find(|fault| fault.statement == Some(last));
        fault.map(|fault| &fault.diagnostic)
    }

    /// The state that the last command left, in the terms of `program`.
    fn hand_over(&mut self, program: &mut Program, runtime: &mut Runtime) -> State {
        let Some((old_program, mut old)) = self.last.take() else {
            return prepared(program, runtime);
        };
        let variables = adopt(&old_program.variables, &mut program.variables);
        let arrays = adopt(&old_program.arrays, &mut program.arrays);
        let mut state = prepared(program, runtime);
        for (index, value) in variables.into_iter().zip(old.variables) {
            state.variables[index] = value;
        }
        state.arrays.take_over(old.arrays, &arrays);

        let moved = |statement| relocate(statement, &old_program, program);
        let end = program.statements.len() - 1;
        self.continuation = self.continuation.map(|statement| moved(statement).unwrap_or(end));
        state.returns = old.returns.iter().map(|&back| moved(back).unwrap_or(end)).collect();
        let mut loops = Vec::new();
        while let Some(running) = old.loops.innermost().cloned() {
            loops.extend(moved(running.header).map(|header| RunningLoop { header, ..running }));
            old.loops.leave();
        }
        for running in loops.into_iter().rev() {
            if let StatementKind::For(header) = &program.statements[running.header].kind {
                let entered = state.loops.enter(header.variable.0, running.depth, running);
                entered.expect("the stack held these loops before");
            }
        }
        state
    }
}

/// A new state, after whatever the parser put before the first line.
fn prepared(program: &Program, runtime: &mut Runtime) -> State {
    let mut state = State::new(program);
    let mut interpreter = Interpreter::new(program, runtime, &mut state);
    while interpreter.state.next < first_line(program) && interpreter.step().is_ok() {}
    state
}

/// For each old symbol, its index among the new, to which it is added if it is not there.
/// Hidden symbols can share a name, and are then paired in order.
fn adopt(old: &[Symbol], new: &mut Vec<Symbol>) -> Vec<usize> {
    let key = |symbol: &Symbol| (symbol.name.clone(), symbol.ty, symbol.hidden);
    let mut unpaired: HashMap<_, Vec<usize>> = HashMap::new();
    for (index, symbol) in new.iter().enumerate().rev() {
        unpaired.entry(key(symbol)).or_default().push(index);
    }
    let pair = |symbol: &Symbol| {
        unpaired.get_mut(&key(symbol)).and_then(Vec::pop).unwrap_or_else(|| {
            new.push(symbol.clone());
            new.len() - 1
        })
    };
    old.iter().map(pair).collect()
}

/// The statement of `new` that is this one of `old`; `None` if it was past the numbered lines.
fn relocate(statement: usize, old: &Program, new: &Program) -> Option<usize> {
    let line = old.lines.partition_point(|&(_, label)| old.target(label) <= statement);
    let line = line.checked_sub(1).filter(|_| statement < direct_line(old))?;
    let moved = new.target(new.lines[line].1) + statement - old.target(old.lines[line].1);
    (moved < direct_line(new)).then_some(moved)
}

fn first_line(program: &Program) -> usize {
    program.lines.first().map_or(0, |&(_, label)| program.target(label))
}

fn direct_line(program: &Program) -> usize {
    program.lines.last().map_or(0, |&(_, label)| program.target(label))
}
