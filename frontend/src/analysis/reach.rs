//! Which faults every run must reach, with no input on the way. Those are errors; the rest warnings.
//!
//! The analysis sweeps forward from the first statement, keeping the set of places that a run may
//! have got to. A statement is certain when it is the only one in the set. FOR loops are taken to
//! end. Wherever a run might take input, stop, or go round another kind of loop, the sweep gives
//! up, so a doubtful fault is always a warning.

use crate::program::{ExprKind, Program, Statement, StatementKind};
use std::collections::{BTreeSet, HashMap, HashSet};

/// For each of the program's faults, whether every run must reach it.
pub fn certain_faults(program: &Program) -> Vec<bool> {
    let faults = program
        .faults
        .iter()
        .filter_map(|fault| Some((fault.statement?, fault.diagnostic.code == "missing-line")));
    let mut sweep =
        Sweep { program, faults: faults.collect(), reached: HashSet::new(), calls: HashMap::new() };
    // A program that handles its own errors may mean to have them.
    if program.recovery.is_none() && !program.faults.is_empty() {
        sweep.run(0, true, 0);
    }
    let is_reached = |statement: usize| sweep.reached.contains(&statement);
    program.faults.iter().map(|fault| fault.statement.is_some_and(is_reached)).collect()
}

/// How many GOSUBs deep the sweep follows.
const DEEPEST_CALL: usize = 100;

struct Sweep<'a> {
    program: &'a Program,
    /// The faulty statements, and whether each is a jump.
    faults: HashMap<usize, bool>,
    reached: HashSet<usize>,
    /// Whether a subroutine always returns, by its start and whether the call is certain.
    calls: HashMap<(usize, bool), bool>,
}

impl Sweep<'_> {
    /// Sweeps from `start`, and says whether every path from there comes to a RETURN.
    fn run(&mut self, start: usize, mut is_certain: bool, depth: usize) -> bool {
        let (mut places, mut seen) = (BTreeSet::from([start]), HashSet::new());
        while let Some(index) = places.pop_first() {
            let statement = &self.program.statements[index];
            if !seen.insert(index) || takes_input(statement) {
                return false;
            }
            let is_alone = is_certain && places.is_empty();
            if let Some(&is_jump) = self.faults.get(&index) {
                if is_alone {
                    self.reached.insert(index);
                }
                if !is_alone || is_jump {
                    return false;
                }
                // Go on as if it were mended, so that one pass reports them all.
                places.insert(self.next_line(index));
                continue;
            }
            match statement.kind {
                StatementKind::Finish(_) => return false,
                StatementKind::Return => is_certain = false,
                StatementKind::Gosub(label) => {
                    if !self.call(self.program.target(label), is_alone, depth) {
                        return false;
                    }
                    places.insert(index + 1);
                }
                ref kind => {
                    places.extend(kind.labels().iter().map(|&label| self.program.target(label)));
                    places.extend(kind.falls_through().then_some(index + 1));
                }
            }
        }
        true
    }

    fn call(&mut self, start: usize, is_certain: bool, depth: usize) -> bool {
        let key = (start, is_certain);
        if let Some(&returns) = self.calls.get(&key) {
            return returns;
        }
        // Until it is known to return, a subroutine that calls itself does not.
        self.calls.insert(key, false);
        let returns = depth < DEEPEST_CALL && self.run(start, is_certain, depth + 1);
        self.calls.insert(key, returns);
        returns
    }

    /// The first statement of the line after the one that holds statement `index`.
    fn next_line(&self, index: usize) -> usize {
        let Program { lines, statements, .. } = self.program;
        let next = lines.partition_point(|&(_, label)| self.program.target(label) <= index);
        lines.get(next).map_or(statements.len() - 1, |&(_, label)| self.program.target(label))
    }
}

fn takes_input(statement: &Statement) -> bool {
    let mut found = false;
    for expr in statement.kind.expressions() {
        expr.walk(&mut |part| {
            found |= matches!(part.kind, ExprKind::Call(routine, _) if routine.takes_input);
        });
    }
    found
}
