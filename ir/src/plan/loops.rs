//! Which FOR each NEXT belongs to.
//!
//! Where that is certain, NEXT is a plain branch. The other NEXTs consult a real stack, which
//! holds only the frames of *tracked* variables: those that such a NEXT can find, and those whose
//! removal can take a tracked frame along.

use super::frames::Headers;
use super::next::{Next, written_headers};
use super::stacks::Stacks;
use super::{Subroutines, Traps, loop_at};
use basicc_program::{Program, StatementKind, VariableId};
use basicc_runtime::stack::LoopRules;
use rustc_hash::FxHashMap;

/// The most variables whose frames are bits of one integer, which the range analysis can follow.
const MOST_BITS: u32 = 47;

/// Where the frames of tracked variables are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stack {
    /// There are none.
    Absent,
    /// In variables, with one bit for each frame that is there.
    Bits,
    /// In the runtime.
    Runtime,
    /// In the runtime, with their limits and steps.
    RuntimeWithLimits,
}

pub(crate) struct Loops {
    /// Without an analysis, every variable is tracked and every NEXT searches.
    analysis: Option<Stacks>,
    pub(crate) stack: Stack,
    /// Each variable's FORs.
    headers: FxHashMap<VariableId, Vec<usize>>,
    written: FxHashMap<usize, usize>,
}

impl Loops {
    pub(super) fn of(program: &Program, subroutines: &Subroutines, traps: &Traps) -> Self {
        let mut headers = FxHashMap::<_, Vec<_>>::default();
        for (index, statement) in program.statements.iter().enumerate() {
            if let StatementKind::For(header) = &statement.kind {
                headers.entry(header.variable).or_default().push(index);
            }
        }
        let analysis = Stacks::of(program, subroutines, traps, &headers);
        let stack = match analysis.as_ref().map(|it| it.tracked.count_ones()) {
            None => Stack::RuntimeWithLimits,
            Some(0) => Stack::Absent,
            Some(..=MOST_BITS) if program.dialect.loops == LoopRules::MICROSOFT => Stack::Bits,
            Some(_) => Stack::Runtime,
        };
        Self { analysis, stack, headers, written: written_headers(program) }
    }

    pub(crate) fn next(&self, program: &Program, statement: usize) -> Next {
        let written = self
            .written_header(statement)
            .filter(|&it| self.is_tracked(loop_at(program, it).variable));
        match (&self.analysis, &program.statements[statement].kind) {
            (Some(analysis), _) => analysis.next(program, statement, written),
            (None, StatementKind::Next(Some(variable))) => match self.headers.get(variable) {
                Some(few) if few.len() <= 3 => Next::among(Headers::of(few.clone()), written),
                _ => Next::among(Headers::MANY, written),
            },
            (None, _) => Next::among(Headers::MANY, written),
        }
    }

    /// The FOR that a reader of the listing would take a NEXT to belong to.
    pub(super) fn written_header(&self, next: usize) -> Option<usize> {
        self.written.get(&next).copied()
    }

    /// The variables whose loops a NEXT can find.
    pub(crate) fn findable(&self, next: usize, named: Option<VariableId>) -> Vec<VariableId> {
        let mut found: Vec<_> = match (named, &self.analysis) {
            (Some(variable), _) => vec![variable],
            (None, None) => self.headers.keys().copied().collect(),
            (None, Some(analysis)) => {
                let tops = analysis.states[next].iter().flat_map(|frames| frames.tops());
                let tops = tops.fold(0, |bits, frame| bits | frame.bit());
                self.headers.keys().copied().filter(|&it| analysis.has(tops, it)).collect()
            }
        };
        found.sort();
        found
    }

    /// A variable's FORs.
    pub(crate) fn headers(&self, variable: VariableId) -> &[usize] {
        self.headers.get(&variable).map_or(&[], |headers| headers)
    }

    pub(crate) fn is_tracked(&self, variable: VariableId) -> bool {
        self.analysis.as_ref().is_none_or(|it| it.has(it.tracked, variable))
    }

    /// A tracked variable's bit, in [`Stack::Bits`].
    pub(crate) fn bit(&self, variable: VariableId) -> i64 {
        let below = |it: &Stacks| it.tracked & ((1 << it.numbers[&variable]) - 1);
        1 << self.analysis.as_ref().map_or(0, below).count_ones()
    }

    /// Whether a FOR can be executed again by a subroutine that its loop calls.
    pub(crate) fn is_recursive(&self, header: usize) -> bool {
        self.analysis.as_ref().is_some_and(|it| it.recursive.contains(&header))
    }

    /// Whether a variable can have frames at two depths of GOSUB.
    pub(crate) fn is_reused(&self, variable: VariableId) -> bool {
        self.analysis.as_ref().is_some_and(|it| it.has(it.reused, variable))
    }

    /// Whether the statement can be reached inside a loop, tracked or not.
    pub(crate) fn can_be_in_loop(&self, statement: usize) -> bool {
        self.analysis.as_ref().is_none_or(|analysis| !analysis.frames(statement).is_empty())
    }

    /// Whether the statement can be reached inside a tracked loop.
    pub(crate) fn can_be_in_tracked_loop(&self, statement: usize) -> bool {
        self.analysis.as_ref().is_none_or(|analysis| {
            analysis.frames(statement).iter().any(|frame| frame.bit() & analysis.tracked != 0)
        })
    }

    /// Whether the statement can be reached inside a loop of `variable`.
    pub(crate) fn can_be_in_loop_of(&self, statement: usize, variable: VariableId) -> bool {
        self.analysis.as_ref().is_none_or(|analysis| {
            analysis.frames(statement).iter().any(|frame| analysis.has(frame.bit(), variable))
        })
    }
}
