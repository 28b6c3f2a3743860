//! The nests of loops that get a second copy, which is only ever entered at its start.
//!
//! RESUME can enter the program itself at any statement, so nothing is known there about what came
//! before. The second copy is free of that. It can also take for granted what is tested on the way
//! in: that tracing is off.

use super::{Loops, Subroutines, callee, calls};
use basicc_program::{Program, StatementKind};
use basicc_runtime::Routine;
use std::cmp::Reverse;
use std::ops::Range;

/// The most statements in one nest.
const LARGEST: usize = 400;

/// The nests, in order and apart.
#[derive(Default)]
pub(crate) struct Nests(Vec<Range<usize>>);

impl Nests {
    pub(super) fn of(
        program: &Program,
        subroutines: &Subroutines,
        loops: &Loops,
        traces: bool,
    ) -> Self {
        if program.resumption.is_none() && !traces {
            return Self::default();
        }
        let mut waits = vec![0];
        for statement in &program.statements {
            waits.push(
                waits[waits.len() - 1] + usize::from(calls(&statement.kind, Routine::can_wait)),
            );
        }
        let is_suitable =
            |it: &Range<usize>| it.len() <= LARGEST && waits[it.start] == waits[it.end];
        let mut spans: Vec<_> = (0..program.statements.len())
            .filter_map(|last| Some(start_of_loop(program, subroutines, loops, last)?..last + 1))
            .filter(is_suitable)
            .collect();
        spans.sort_by_key(|span| (span.start, Reverse(span.end)));
        let mut nests: Vec<Range<usize>> = Vec::new();
        for span in spans {
            match nests.last_mut().filter(|nest| nest.end > span.start) {
                Some(nest) if span.end - nest.start <= LARGEST => nest.end = nest.end.max(span.end),
                Some(_) => {}
                None => nests.push(span),
            }
        }
        // Those with the most loops in them come first for what room there is.
        let is_for = |&it: &usize| matches!(program.statements[it].kind, StatementKind::For(_));
        nests.sort_by_cached_key(|nest| Reverse(nest.clone().filter(is_for).count()));
        let mut room = 2 * LARGEST + program.statements.len() / 8;
        nests.retain(|nest| room.checked_sub(nest.len()).map(|left| room = left).is_some());
        nests.sort_by_key(|nest| nest.start);
        Self(nests)
    }

    /// The nest that a statement is in.
    pub(crate) fn around(&self, statement: usize) -> Option<&Range<usize>> {
        let nest = self.0.get(self.0.partition_point(|nest| nest.end <= statement))?;
        nest.contains(&statement).then_some(nest)
    }
}

/// Where the loop starts that goes round at `last`, if one does.
fn start_of_loop(
    program: &Program,
    subroutines: &Subroutines,
    loops: &Loops,
    last: usize,
) -> Option<usize> {
    match &program.statements[last].kind {
        StatementKind::Next(_) => loops.written_header(last),
        _ if callee(program, last).is_some() => None,
        StatementKind::Goto(label) | StatementKind::GotoUnless(_, label) => {
            Some(program.target(*label))
                .filter(|&it| it <= last && subroutines.share_cycle(it, last))
        }
        _ => None,
    }
}
