//! Which RETURNs belong to which GOSUBs.

use super::{Traps, callee, successors};
use crate::graph::cycles;
use basicc_program::{Program, StatementKind};
use rustc_hash::FxHashSet;

pub(crate) struct Subroutines {
    /// For each statement that can reach a RETURN, its family. A RETURN can only go back to a
    /// GOSUB whose target is of its family.
    families: Vec<Option<usize>>,
    /// For each statement that can lead to itself, through calls too, the number of its cycle.
    cycles: Vec<Option<usize>>,
    /// The same, through errors too.
    cycles_with_errors: Vec<Option<usize>>,
    /// For each statement, the number of GOSUBs that go to it.
    callers: Vec<u32>,
}

impl Subroutines {
    pub(super) fn of(program: &Program, traps: &Traps) -> Self {
        let count = program.statements.len();
        let mut callers = vec![0; count];
        (0..count).filter_map(|index| callee(program, index)).for_each(|it| callers[it] += 1);
        let numbered = |with_errors: bool| {
            let found = cycles(count, |index| {
                let landings = traps.landings(index).iter().copied().filter(|_| with_errors);
                let onward = traps.successors(program, index).into_iter().chain(landings);
                onward.chain(callee(program, index)).collect()
            });
            let mut numbers = vec![None; count];
            for (number, members) in found.iter().enumerate() {
                members.iter().for_each(|&member| numbers[member] = Some(number));
            }
            numbers
        };
        let cycles = numbered(false);
        let cycles_with_errors =
            if program.recovery.is_some() { numbered(true) } else { cycles.clone() };
        Self { families: families(program, traps), cycles, cycles_with_errors, callers }
    }

    /// The number of the cycle, through calls and errors, that both statements are on.
    pub(super) fn recursion(&self, a: usize, b: usize) -> Option<usize> {
        self.cycles_with_errors[a].filter(|&cycle| Some(cycle) == self.cycles_with_errors[b])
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
fn families(program: &Program, traps: &Traps) -> Vec<Option<usize>> {
    let count = program.statements.len();
    if !program.dialect.loops.shared_with_gosub {
        // A NEXT can then carry on in any subroutine.
        return vec![Some(0); count];
    }
    let mut predecessors = vec![Vec::new(); count];
    for index in 0..count {
        traps.onward(program, index).for_each(|next| predecessors[next].push(index));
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
                pending.extend(traps.onward(program, index));
            }
        }
    }
    families
}
