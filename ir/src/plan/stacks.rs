//! Follows the FOR frames that can be on the stack, from statement to statement.

use super::frames::{Frame, Frames, Headers, Variables};
use super::next::Next;
use super::traps::can_raise;
use super::{Flow, Subroutines, Traps, callee, constant, loop_at};
use basicc_program::{Program, StatementKind, VariableId};
use basicc_runtime::stack::Reentry;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// The most loops that keep a limit or a step for each depth of GOSUB.
const MOST_RECURSIVE: usize = 100;

#[derive(Default)]
pub(super) struct Stacks {
    pub(super) numbers: FxHashMap<VariableId, u32>,
    /// The FORs of each variable, by its number.
    headers: Vec<Vec<usize>>,
    /// The stack on reaching each statement.
    pub(super) states: Vec<Option<Rc<Frames>>>,
    /// Variables whose NEXTs must search even where their frame looks certain.
    distrusted: Variables,
    pub(super) tracked: Variables,
    /// The FORs, with a limit or step to keep, that can run again while their loop is in a GOSUB.
    pub(super) recursive: FxHashSet<usize>,
    /// The variables that can have frames at two depths of GOSUB.
    pub(super) reused: Variables,
}

impl Stacks {
    /// `None` if the program's stack is beyond what [`Frames`] can describe.
    pub(super) fn of(
        program: &Program,
        subroutines: &Subroutines,
        traps: &Traps,
        headers: &FxHashMap<VariableId, Vec<usize>>,
    ) -> Option<Self> {
        if headers.len() > Variables::BITS as usize {
            return None;
        }
        let mut headers: Vec<_> = headers.values().cloned().collect();
        headers.sort();
        let variables = headers.iter().map(|list| loop_at(program, list[0]).variable);
        let mut stacks = Self { numbers: variables.zip(0..).collect(), headers, ..Self::default() };
        stacks.find_states(program, traps)?;
        stacks.find_recursion(program, subroutines);
        stacks.choose_tracked(program);
        let is_sound = program.dialect.loops.shared_with_gosub || stacks.is_balanced(program);
        (is_sound && stacks.recursive.len() <= MOST_RECURSIVE).then_some(stacks)
    }

    /// Whether `variable` is among `variables`.
    pub(super) fn has(&self, variables: Variables, variable: VariableId) -> bool {
        self.numbers.get(&variable).is_some_and(|number| variables >> number & 1 != 0)
    }

    pub(super) fn frames(&self, statement: usize) -> &[Frame] {
        self.states[statement].as_ref().map_or(&[], |frames| frames.all())
    }

    pub(super) fn next(&self, program: &Program, statement: usize, written: Option<usize>) -> Next {
        let (Some(before), StatementKind::Next(variable)) =
            (&self.states[statement], &program.statements[statement].kind)
        else {
            return Next::Orphaned;
        };
        let found = self.candidates(before, *variable);
        if let [frame] = found[..]
            && let Some(&[header]) = self.headers_of(frame).list().as_deref()
            && frame.certain
            && (frame.inner == 0 || program.dialect.loops.next_searches)
        {
            return Next::Known { header, unwinds: frame.inner & self.tracked != 0 };
        }
        let headers = found.into_iter().map(|frame| self.headers_of(frame)).reduce(Headers::union);
        headers.map_or(Next::Orphaned, |headers| Next::among(headers, written))
    }

    fn headers_of(&self, frame: Frame) -> Headers {
        if frame.bit() & self.distrusted == 0 { frame.headers } else { Headers::MANY }
    }

    fn find_states(&mut self, program: &Program, traps: &Traps) -> Option<()> {
        let merge = |a: &Rc<Frames>, b: &Rc<Frames>| Rc::new(a.merge(b));
        let may_overflow = |&header: &usize| can_raise(&loop_at(program, header).again);
        let overflowing: Vec<_> =
            self.headers.iter().map(|it| it.iter().any(may_overflow)).collect();
        let empty = Rc::default();
        let mut flow = Flow::new(program.statements.len());
        flow.reach(0, &empty, merge);
        let mut last = 0;
        while let Some((index, before)) = flow.next_after(last) {
            last = index;
            let mut fail = |state: Rc<Frames>| {
                traps.landings(index).iter().for_each(|&it| flow.reach(it, &state, merge));
            };
            let kind = &program.statements[index].kind;
            if !matches!(kind, StatementKind::Next(_)) {
                fail(Rc::clone(&before));
            }
            let after = match kind {
                StatementKind::For(header) => {
                    let variable = self.numbers[&header.variable];
                    Rc::new(self.reentered(program, &before, variable)?.pushing(variable, index))
                }
                StatementKind::Next(variable) => {
                    let found = self.candidates(&before, *variable);
                    if program.recovery.is_some() {
                        unmatched(&before, *variable, &found).into_iter().for_each(&mut fail);
                        let can_overflow = |frame: &&Frame| match frame.headers.list() {
                            Some(headers) => headers.iter().any(may_overflow),
                            None => overflowing[frame.variable as usize],
                        };
                        let unwound = found.iter().filter(can_overflow);
                        unwound.for_each(|&frame| fail(Rc::new(before.unwound_to(frame))));
                    }
                    let ended =
                        found.iter().map(|&it| before.popping(Frame { certain: true, ..it }));
                    let Some(merged) = ended.reduce(|a, b| a.merge(&b)) else { continue };
                    Rc::new(merged)
                }
                StatementKind::Clear => Rc::clone(&empty),
                _ => before,
            };
            let onward = traps.successors(program, index);
            onward.into_iter().for_each(|next| flow.reach(next, &after, merge));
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

    /// A loop keeps its state in one place, unless a subroutine could overwrite that.
    fn find_recursion(&mut self, program: &Program, subroutines: &Subroutines) {
        let mut seen = FxHashSet::default();
        for call in 0..program.statements.len() {
            let Some(entry) = callee(program, call) else { continue };
            for frame in self.frames(call).to_vec() {
                let all = &self.headers[frame.variable as usize];
                let listed = self.headers_of(frame).list();
                if self.reused & frame.bit() == 0
                    && all.iter().any(|&header| subroutines.family(header).is_some())
                {
                    self.reused |= frame.bit();
                }
                let cycle = subroutines.recursion(call, entry);
                if cycle.is_none() || listed.is_none() && !seen.insert((cycle, frame.variable)) {
                    continue;
                }
                let is_overwritable = |&&index: &&usize| {
                    let header = loop_at(program, index);
                    constant(&header.limit).and(constant(&header.step)).is_none()
                        && subroutines.recursion(index, index) == cycle
                        && subroutines.family(index).is_some()
                };
                self.recursive
                    .extend(listed.as_deref().unwrap_or(all).iter().filter(is_overwritable));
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
            let searches = matches!(self.next(program, index, None), Next::Searched { .. });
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

    /// Whether no subroutine looks for its caller's loops, or leaves it one of its own. It then makes
    /// no difference that GOSUB does not hide them.
    fn is_balanced(&self, program: &Program) -> bool {
        let mut reached = (0..program.statements.len()).filter(|&it| self.states[it].is_some());
        let has_calls = reached.clone().any(|index| callee(program, index).is_some());
        !has_calls
            || reached.all(|index| match program.statements[index].kind {
                StatementKind::Next(_) => {
                    matches!(self.next(program, index, None), Next::Known { .. })
                }
                StatementKind::Return => self.frames(index).is_empty(),
                _ => true,
            })
    }

    /// The frames that a search for `variable`, or for the innermost loop, can find.
    fn candidates(&self, stack: &Frames, variable: Option<VariableId>) -> Vec<Frame> {
        match variable {
            Some(it) => self.numbers.get(&it).and_then(|&it| stack.get(it)).into_iter().collect(),
            None => stack.tops().collect(),
        }
    }
}

/// The stack on which a NEXT finds none of its candidates, if it can.
fn unmatched(stack: &Rc<Frames>, named: Option<VariableId>, found: &[Frame]) -> Option<Rc<Frames>> {
    match (named, found) {
        (None, _) => stack.all().iter().all(|frame| !frame.certain).then(Rc::default),
        (_, [frame]) => {
            (!frame.certain).then(|| Rc::new((**stack).clone().without(frame.variable)))
        }
        _ => Some(Rc::clone(stack)),
    }
}
