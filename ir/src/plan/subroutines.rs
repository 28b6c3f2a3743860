//! Which RETURNs belong to which GOSUBs.

use super::{callee, successors};
use crate::graph::cycles;
use basicc_program::{Program, StatementKind};
use rustc_hash::FxHashSet;

pub(crate) struct Subroutines {
    /// For each statement that can reach a RETURN, its family. A RETURN can only go back to a
    /// GOSUB whose target is of its family.
    families: Vec<Option<usize>>,
    /// For each statement that can lead to itself, through calls too, the number of its cycle.
    cycles: Vec<Option<usize>>,
    /// For each statement, the number of GOSUBs that go to it.
    callers: Vec<u32>,
}

impl Subroutines {
    pub(super) fn of(program: &Program) -> Self {
        let count = program.statements.len();
        let mut callers = vec![0; count];
        (0..count).filter_map(|index| callee(program, index)).for_each(|it| callers[it] += 1);
        let found = cycles(count, |index| {
            successors(program, index).into_iter().chain(callee(program, index)).collect()
        });
        let mut cycles = vec![None; count];
        for (number, members) in found.iter().enumerate() {
            members.iter().for_each(|&member| cycles[member] = Some(number));
        }
        Self { families: families(program), cycles, callers }
    }

    pub(crate) fn family(&self, statement: usize) -> Option<usize> {
        self.families[statement]
    }

    pub(crate) fn is_in_cycle(&self, statement: usize) -> bool {
        self.cycles[statement].is_some()
    }

    /// Whether each of the statements can lead to the other.
    pub(crate) fn share_cycle(&self, a: usize, b: usize) -> bool {
        self.is_in_cycle(a) && self.cycles[a] == self.cycles[b]
    }

    pub(crate) fn callers(&self, entry: usize) -> u32 {
        self.callers[entry]
    }

    /// The statements that a call of `entry` can execute itself, if there are at most `most`.
    pub(crate) fn body(program: &Program, entry: usize, most: usize) -> Option<Vec<usize>> {
        let (mut body, mut seen, mut done) = (vec![entry], FxHashSet::from_iter([entry]), 0);
        while let Some(&statement) = body.get(done) {
            body.extend(successors(program, statement).into_iter().filter(|&it| seen.insert(it)));
            done += 1;
            if body.len() > most {
                return None;
            }
        }
        Some(body)
    }
}

/// Groups the statements that can reach a RETURN into sets that no edge connects.
fn families(program: &Program) -> Vec<Option<usize>> {
    let count = program.statements.len();
    if program.recovery.is_some() || !program.dialect.loops.shared_with_gosub {
        // An error handler, or a NEXT, can then carry on in any subroutine.
        return vec![Some(0); count];
    }
    let mut predecessors = vec![Vec::new(); count];
    for index in 0..count {
        successors(program, index).into_iter().for_each(|next| predecessors[next].push(index));
    }
    let is_return =
        |&index: &usize| matches!(program.statements[index].kind, StatementKind::Return);
    let mut can_return = vec![false; count];
    let mut pending: Vec<_> = (0..count).filter(is_return).collect();
    while let Some(index) = pending.pop() {
        if !std::mem::replace(&mut can_return[index], true) {
            pending.extend(&predecessors[index]);
        }
    }
    let mut families = vec![None; count];
    for first in (0..count).filter(is_return) {
        pending.push(first);
        while let Some(index) = pending.pop() {
            if can_return[index] && families[index].is_none() {
                families[index] = Some(first);
                pending.extend(&predecessors[index]);
                pending.extend(successors(program, index));
            }
        }
    }
    families
}
