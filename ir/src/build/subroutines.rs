//! GOSUB and RETURN.
//!
//! A GOSUB pushes its number among the calls of its family of subroutines, and RETURN switches on
//! that. An inlined GOSUB enters its own copy of the subroutine, and pushes nothing unless an error's
//! handler could see it.

use super::{Builder, Hidden, Replica, Site};
use crate::plan::{Next, Subroutines};
use crate::{BlockId, Type};
use basicc_program::StatementKind;
use basicc_runtime::{Error, limits};
use std::collections::BTreeMap;

/// The most statements in a subroutine that is copied for each of several callers.
const SMALL: usize = 30;
/// The same for a subroutine with one caller, whose copy usually replaces it.
const LARGE: usize = 300;

pub(super) struct Calls {
    families: BTreeMap<usize, Family>,
    /// How many more statements inlining may add.
    budget: usize,
}

#[derive(Default)]
struct Family {
    /// The block after each GOSUB.
    continuations: Vec<BlockId>,
    /// The block that its RETURNs share.
    dispatch: Option<BlockId>,
}

impl Calls {
    pub(super) fn new(budget: usize) -> Self {
        Self { families: BTreeMap::new(), budget }
    }
}

impl Builder<'_> {
    pub(super) fn gosub(&mut self, index: usize, entry: usize) {
        let Some(size) = self.inlinable_size(index, entry) else {
            let continuation =
                self.plan.subroutines.family(entry).map(|_| self.block_of(index + 1));
            self.push_call(entry, continuation);
            self.copy = 0;
            return self.go_to(entry);
        };
        self.calls.budget -= size;
        if let Some(recovery) = self.program.recovery {
            // After an error, the rest of the call is the original's.
            let subroutines = &self.plan.subroutines;
            let can_return = self.program.resumption.is_some()
                || subroutines.family(self.program.target(recovery)).is_some();
            let continuation = (can_return && subroutines.family(entry).is_some())
                .then(|| self.block_at(Site { statement: index + 1, copy: 0 }));
            self.push_call(entry, continuation);
        }
        self.enter_copy(Replica::Inlined(Site { statement: index + 1, copy: self.copy }), entry);
    }

    pub(super) fn return_from_subroutine(&mut self, index: usize) {
        if let Replica::Inlined(back) = self.copies[self.copy] {
            if self.module.resumable {
                self.pop_call();
            }
            self.copy = back.copy;
            return self.go_to(back.statement);
        }
        let depth = self.load_hidden(Hidden::GosubDepth, Type::Integer);
        self.check(depth, 1, limits::GOSUB_DEPTH as i64, Error::RETURN_WITHOUT_GOSUB);
        self.abandon_frames(index, depth);
        let family = self.plan.subroutines.family(index).expect("a RETURN can reach itself");
        let known = self.calls.families.get(&family).and_then(|family| family.dispatch);
        let dispatch = known.unwrap_or_else(|| self.new_block());
        self.calls.families.entry(family).or_default().dispatch = Some(dispatch);
        self.jump(dispatch, &[]);
    }

    /// Fills the blocks that RETURNs share, now that all the GOSUBs are known.
    pub(super) fn finish_returns(&mut self) {
        self.position = None;
        for family in std::mem::take(&mut self.calls.families).into_values() {
            let Some(dispatch) = family.dispatch else { continue };
            self.block = dispatch;
            self.pop_call();
            let number = self.load_framed(Hidden::Caller, Type::Integer);
            self.switch(number, &family.continuations);
        }
    }

    /// Notes a call of `entry`, with the block that a RETURN can go back to if any can.
    fn push_call(&mut self, entry: usize, continuation: Option<BlockId>) {
        let depth = self.load_hidden(Hidden::GosubDepth, Type::Integer);
        self.check(depth, 0, limits::GOSUB_DEPTH as i64 - 1, Error::OUT_OF_MEMORY);
        if let Some((family, continuation)) = self.plan.subroutines.family(entry).zip(continuation)
        {
            let continuations = &mut self.calls.families.entry(family).or_default().continuations;
            let number = continuations.len() as i64;
            continuations.push(continuation);
            let number = self.integer(number);
            self.store_framed(Hidden::Caller, number);
        }
        self.hide_frames();
        let deeper = self.offset(depth, 1);
        self.store_hidden(Hidden::GosubDepth, deeper);
    }

    fn pop_call(&mut self) {
        let depth = self.load_hidden(Hidden::GosubDepth, Type::Integer);
        let depth = self.offset(depth, -1);
        self.store_hidden(Hidden::GosubDepth, depth);
        self.reveal_frames();
    }

    /// The size of the subroutine at `entry`, if the GOSUB at `index` should have its own copy.
    fn inlinable_size(&self, index: usize, entry: usize) -> Option<usize> {
        let (subroutines, loops) = (&self.plan.subroutines, &self.plan.loops);
        let repeats =
            self.copy > 0 || loops.can_be_in_loop(index) || subroutines.is_in_cycle(index);
        if !repeats || self.is_understudy(index) || subroutines.share_cycle(index, entry) {
            return None;
        }
        let most = if subroutines.callers(entry) == 1 { LARGE } else { SMALL };
        let body = Subroutines::body(self.program, entry, most.min(self.calls.budget))?;
        let needs_real_call = |&statement: &usize| match &self.program.statements[statement].kind {
            StatementKind::For(header) => loops.is_tracked(header.variable),
            StatementKind::Next(_) => {
                matches!(loops.next(self.program, statement), Next::Searched { .. })
            }
            StatementKind::Gosub(_) => subroutines.share_cycle(statement, entry),
            StatementKind::Clear => true,
            _ => false,
        };
        (!body.iter().any(needs_real_call)).then_some(body.len())
    }
}
