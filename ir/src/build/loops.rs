//! FOR and NEXT.
//!
//! A NEXT whose loop is known is a branch. One that searches tests for its likely loops in turn.
//! For any other it goes through two shared switches: to the FOR that it found, and, if that loop
//! ends, back to what follows the NEXT.

use super::{Builder, Hidden};
use crate::plan::{Next, Stack, constant, loop_at};
use crate::{BlockId, Op, Type, Value};
use basicc_program::{Loop, Span, StatementKind, VariableId};
use basicc_runtime::Error;
use basicc_runtime::native::loops;
use std::collections::BTreeMap;

#[derive(Default)]
pub(super) struct Searches {
    /// For each statement, how many FORs come before it. A FOR is known by that number.
    numbers: Vec<usize>,
    /// The variables whose loops the shared switch can go on with, each with its FORs' bodies.
    bodies: BTreeMap<VariableId, Vec<BlockId>>,
    /// The block after each NEXT that uses the shared switch.
    exits: Vec<BlockId>,
    /// The block that takes the number of the FOR that was found.
    dispatch: Option<BlockId>,
    /// The block that finds the innermost loop for that one, in [`Stack::Bits`].
    innermost: Option<BlockId>,
}

impl Searches {
    pub(super) fn new(program: &basicc_program::Program) -> Self {
        let mut count = 0;
        let is_for = program.statements.iter().map(|it| matches!(it.kind, StatementKind::For(_)));
        let numbers = is_for.map(|is_for| (count, count += usize::from(is_for)).0).collect();
        Self { numbers, ..Self::default() }
    }
}

impl Builder<'_> {
    pub(super) fn begin_loop(&mut self, index: usize, header: &Loop, span: Span) {
        let parts = [&header.limit, &header.step].map(|part| (self.expression(part), part));
        self.locate(span);
        for (part, (value, expr)) in parts.into_iter().enumerate() {
            if constant(expr).is_none() && self.plan.loops.stack != Stack::RuntimeWithLimits {
                self.store_framed(Hidden::Loop(index, part), value);
            }
        }
        if self.plan.loops.is_tracked(header.variable) {
            self.push_frame(index, header.variable, parts.map(|part| part.0));
        }
    }

    pub(super) fn next(&mut self, index: usize, variable: Option<VariableId>) {
        let (likely, others) = match self.plan.loops.next(self.program, index) {
            Next::Known { header, unwinds } => {
                if unwinds {
                    self.unwind_to(loop_at(self.program, header).variable);
                }
                return self.local_advance(header, index);
            }
            Next::Searched { likely, others } => (likely, others),
            Next::Orphaned => return self.stop(Error::NEXT_WITHOUT_FOR),
        };
        let found = self.find_frame(variable);
        for (position, &header) in likely.iter().enumerate() {
            if !others && position == likely.len() - 1 {
                return self.local_advance(header, index);
            }
            let (this, other) = (self.new_block(), self.new_block());
            let is_this = self.is_innermost(header, found);
            self.branch(is_this, this, other);
            self.block = this;
            self.local_advance(header, index);
            self.block = other;
        }
        self.share_search(index, variable, found);
    }

    /// The number by which the stack knows the FOR at a statement.
    pub(super) fn header_number(&mut self, header: usize) -> Value {
        self.integer(self.searches.numbers[header] as i64)
    }

    /// Fills the blocks that searching NEXTs share, now that all of those are known.
    pub(super) fn finish_searches(&mut self) {
        let Some(dispatch) = self.searches.dispatch else { return };
        let (bodies, loops) = (std::mem::take(&mut self.searches.bodies), &self.plan.loops);
        // The search has told the runtime where the NEXT is.
        self.position = None;
        if let Some(innermost) = self.searches.innermost {
            self.block = innermost;
            self.find_innermost(bodies.keys().copied(), dispatch);
        }
        let (impossible, back) = (self.new_block(), self.new_block());
        let mut advances = vec![impossible; self.searches.numbers.last().map_or(0, |it| it + 1)];
        for (variable, bodies) in bodies {
            let ended = self.new_block();
            for (&header, body) in loops.headers(variable).iter().zip(bodies) {
                self.block = self.new_block();
                advances[self.searches.numbers[header]] = self.block;
                self.advance(header, body, ended);
            }
            self.block = ended;
            self.pop_frame(variable);
            self.jump(back, &[]);
        }
        self.block = dispatch;
        let found = self.parameter(dispatch, Type::Integer);
        self.switch(found, &advances);
        self.block = back;
        let next = self.load_hidden(Hidden::Next, Type::Integer);
        let exits = std::mem::take(&mut self.searches.exits);
        self.switch(next, &exits);
    }

    /// Leaves the rest of the NEXT at `index` to the shared switches.
    fn share_search(&mut self, index: usize, named: Option<VariableId>, found: Option<Value>) {
        if self.plan.loops.stack == Stack::Bits {
            self.call(&loops::LOCATE, &[]);
        }
        self.set_hidden(Hidden::Next, self.searches.exits.len());
        let exit = self.block_of(index + 1);
        self.searches.exits.push(exit);
        self.copy = 0;
        let loops = &self.plan.loops;
        for variable in loops.findable(index, named) {
            if !self.searches.bodies.contains_key(&variable) {
                let bodies =
                    loops.headers(variable).iter().map(|it| self.block_of(it + 1)).collect();
                self.searches.bodies.insert(variable, bodies);
            }
        }
        let dispatch = self.searches.dispatch.unwrap_or_else(|| self.new_block());
        self.searches.dispatch = Some(dispatch);
        if let Some(found) = found {
            return self.jump(dispatch, &[found]);
        }
        let innermost = self.searches.innermost.unwrap_or_else(|| self.new_block());
        self.searches.innermost = Some(innermost);
        self.jump(innermost, &[]);
    }

    /// The rest of the NEXT at `index`, once it has found the loop at `header`.
    fn local_advance(&mut self, header: usize, index: usize) {
        let (body, ended) = (self.block_of(header + 1), self.new_block());
        self.advance(header, body, ended);
        self.block = ended;
        let variable = loop_at(self.program, header).variable;
        if self.plan.loops.is_tracked(variable) {
            self.pop_frame(variable);
        }
        self.go_to(index + 1);
    }

    /// Steps the loop at `header`, which is the innermost.
    fn advance(&mut self, header: usize, body: BlockId, ended: BlockId) {
        let Loop { limit, step, again, .. } = loop_at(self.program, header);
        self.advancing = Some([(0, limit), (1, step)].map(|(part, expr)| match constant(expr) {
            Some(value) => self.constant(&value),
            None if self.plan.loops.stack == Stack::RuntimeWithLimits => {
                let bits = self.call([&loops::LIMIT, &loops::STEP][part], &[]);
                self.emit(Op::Reinterpret, &[bits], expr.ty.into())
            }
            None => self.load_framed(Hidden::Loop(header, part), expr.ty.into()),
        }));
        self.freezing(|builder| builder.branch_on(again, body, ended));
    }
}
