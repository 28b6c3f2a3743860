//! Which FOR each NEXT belongs to.
//!
//! Where that is certain, NEXT is a plain branch. The other NEXTs consult a real stack, which
//! holds only the frames of *tracked* variables: those that such a NEXT can find, and those whose
//! removal can take a tracked frame along.

use super::frames::{Frame, Frames, Variables};
use super::{Flow, Subroutines, callee, constant, successors};
use basicc_program::{Program, StatementKind, VariableId};
use basicc_runtime::stack::Reentry;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// How to compile a NEXT.
#[derive(Clone, Copy)]
pub(crate) enum Next {
    /// It always finds the loop of the FOR at `header`. If `unwinds`, tracked frames can be above.
    Known { header: usize, unwinds: bool },
    /// It must look on the real stack.
    Searched,
    /// It never finds a loop.
    Orphaned,
}

/// Without an analysis, every variable is tracked and every NEXT searches.
pub(crate) struct Loops(Option<Analysis>);

struct Analysis {
    numbers: FxHashMap<VariableId, u32>,
    /// The stack on reaching each statement.
    states: Vec<Option<Rc<Frames>>>,
    /// Variables whose NEXTs must search even where their frame looks certain.
    distrusted: Variables,
    tracked: Variables,
}

impl Loops {
    pub(super) fn of(program: &Program, subroutines: &Subroutines) -> Self {
        Self(Analysis::of(program, subroutines))
    }

    pub(crate) fn next(&self, program: &Program, statement: usize) -> Next {
        self.0.as_ref().map_or(Next::Searched, |analysis| analysis.next(program, statement))
    }

    pub(crate) fn is_tracked(&self, variable: VariableId) -> bool {
        self.0.as_ref().is_none_or(|it| it.tracked >> it.numbers[&variable] & 1 != 0)
    }

    pub(crate) fn tracks_any(&self) -> bool {
        self.0.as_ref().is_none_or(|analysis| analysis.tracked != 0)
    }

    /// Whether the statement can be reached inside a loop, tracked or not.
    pub(crate) fn can_be_in_loop(&self, statement: usize) -> bool {
        self.0.as_ref().is_none_or(|analysis| !analysis.frames(statement).is_empty())
    }

    /// Whether the statement can be reached inside a tracked loop.
    pub(crate) fn can_be_in_tracked_loop(&self, statement: usize) -> bool {
        self.0.as_ref().is_none_or(|analysis| {
            analysis.frames(statement).iter().any(|frame| frame.bit() & analysis.tracked != 0)
        })
    }
}

impl Analysis {
    /// `None` if the program's stack is beyond what [`Frames`] can describe.
    fn of(program: &Program, subroutines: &Subroutines) -> Option<Self> {
        let mut numbers = FxHashMap::default();
        for (index, statement) in program.statements.iter().enumerate() {
            if let StatementKind::For(header) = &statement.kind {
                let next = numbers.len() as u32;
                numbers.entry(header.variable).or_insert(next);
            } else if callee(program, index).is_some() && !program.dialect.loops.shared_with_gosub {
                return None;
            }
        }
        if program.recovery.is_some() || numbers.len() > Variables::BITS as usize {
            return None;
        }
        let mut analysis = Self { numbers, states: Vec::new(), distrusted: 0, tracked: 0 };
        analysis.find_states(program)?;
        analysis.distrust_recursive_loops(program, subroutines);
        analysis.choose_tracked(program);
        Some(analysis)
    }

    fn find_states(&mut self, program: &Program) -> Option<()> {
        let merge = |a: &Rc<Frames>, b: &Rc<Frames>| Rc::new(a.merge(b));
        let empty = Rc::default();
        let mut flow = Flow::new(program.statements.len());
        flow.reach(0, &empty, merge);
        let mut last = 0;
        while let Some((index, before)) = flow.next_after(last) {
            last = index;
            let after = match &program.statements[index].kind {
                StatementKind::For(header) => {
                    let variable = self.numbers[&header.variable];
                    Rc::new(self.reentered(program, &before, variable)?.pushing(variable, index))
                }
                StatementKind::Next(variable) => {
                    let found = self.candidates(&before, *variable).into_iter();
                    let ended = found.map(|it| before.popping(Frame { certain: true, ..it }));
                    let Some(merged) = ended.reduce(|a, b| a.merge(&b)) else { continue };
                    Rc::new(merged)
                }
                StatementKind::Clear => Rc::clone(&empty),
                _ => before,
            };
            successors(program, index).into_iter().for_each(|next| flow.reach(next, &after, merge));
            callee(program, index).into_iter().for_each(|entry| flow.reach(entry, &empty, merge));
        }
        self.states = flow.states;
        Some(())
    }

    /// The stack once FOR has dealt with any frame that its variable already has.
    fn reentered(&mut self, program: &Program, before: &Frames, variable: u32) -> Option<Frames> {
        let Some(old) = before.get(variable) else { return Some(before.clone()) };
        match program.dialect.loops.reentry {
            Reentry::DropWithInner => Some(before.popping(old)),
            Reentry::DropAlone => {
                // An inner loop may now go round again without the frame that it began above.
                self.distrusted |= if old.inner == 0 { 0 } else { old.bit() };
                Some(before.clone().without(variable))
            }
            Reentry::Keep => None,
        }
    }

    /// A loop keeps its limit and step in one place, which a recursive call could overwrite.
    fn distrust_recursive_loops(&mut self, program: &Program, subroutines: &Subroutines) {
        let is_overwritable = |header: usize, call: usize| {
            let StatementKind::For(found) = &program.statements[header].kind else { return false };
            let is_constant = constant(&found.limit).and(constant(&found.step)).is_some();
            !is_constant && subroutines.share_cycle(header, call)
        };
        for call in 0..program.statements.len() {
            if callee(program, call).is_some_and(|entry| subroutines.share_cycle(entry, call)) {
                let frames = self.frames(call).iter();
                let at_risk =
                    frames.filter(|it| it.header.is_some_and(|it| is_overwritable(it, call)));
                self.distrusted |= at_risk.fold(0, |bits, frame| bits | frame.bit());
            }
        }
    }

    fn choose_tracked(&mut self, program: &Program) {
        // For each variable, those whose frames can go when its own is looked for.
        let mut takes_along = vec![0; self.numbers.len()];
        for (index, statement) in program.statements.iter().enumerate() {
            let Some(before) = &self.states[index] else { continue };
            let found = match &statement.kind {
                StatementKind::For(header) => self.candidates(before, Some(header.variable)),
                StatementKind::Next(variable) => self.candidates(before, *variable),
                _ => continue,
            };
            let is_next = matches!(statement.kind, StatementKind::Next(_));
            let searches = is_next && matches!(self.next(program, index), Next::Searched);
            for frame in found {
                takes_along[frame.variable as usize] |= frame.inner;
                if searches {
                    let obstacles =
                        if program.dialect.loops.next_searches { 0 } else { frame.inner };
                    self.tracked |= frame.bit() | obstacles;
                }
            }
        }
        while let Some(variable) = (0..takes_along.len())
            .find(|&it| self.tracked >> it & 1 == 0 && takes_along[it] & self.tracked != 0)
        {
            self.tracked |= 1 << variable;
        }
    }

    fn next(&self, program: &Program, statement: usize) -> Next {
        let (Some(before), StatementKind::Next(variable)) =
            (&self.states[statement], &program.statements[statement].kind)
        else {
            return Next::Orphaned;
        };
        match self.candidates(before, *variable)[..] {
            [] => Next::Orphaned,
            [frame @ Frame { header: Some(header), certain: true, inner, .. }]
                if frame.bit() & self.distrusted == 0
                    && (inner == 0 || program.dialect.loops.next_searches) =>
            {
                Next::Known { header, unwinds: inner & self.tracked != 0 }
            }
            _ => Next::Searched,
        }
    }

    /// The frames that a search for `variable`, or for the innermost loop, can find.
    fn candidates(&self, stack: &Frames, variable: Option<VariableId>) -> Vec<Frame> {
        match variable {
            Some(it) => self.numbers.get(&it).and_then(|&it| stack.get(it)).into_iter().collect(),
            None => stack.tops().collect(),
        }
    }

    fn frames(&self, statement: usize) -> &[Frame] {
        self.states[statement].as_ref().map_or(&[], |frames| frames.all())
    }
}
