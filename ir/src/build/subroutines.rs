//! GOSUB and RETURN.
//!
//! A GOSUB pushes its number among the calls of its family of subroutines, and RETURN switches on
//! that. An inlined GOSUB pushes nothing: it enters its own copy of the subroutine.

use super::{Builder, Hidden, Site};
use crate::plan::{Next, Subroutines};
use crate::{Array, ArrayId, BlockId, Op, Type};
use basicc_program::StatementKind;
use basicc_runtime::native::loops;
use basicc_runtime::{Error, limits};
use std::collections::BTreeMap;

/// The most statements in a subroutine that is copied for each of several callers.
const SMALL: usize = 30;
/// The same for a subroutine with one caller, whose copy usually replaces it.
const LARGE: usize = 300;

pub(super) struct Calls {
    /// For each copy after the first, where its RETURNs go.
    inlined: Vec<Site>,
    families: BTreeMap<usize, Family>,
    stack: Option<ArrayId>,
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
        Self { inlined: Vec::new(), families: BTreeMap::new(), stack: None, budget }
    }
}

impl Builder<'_> {
    pub(super) fn gosub(&mut self, index: usize, entry: usize) {
        if let Some(size) = self.inlinable_size(index, entry) {
            self.calls.budget -= size;
            self.calls.inlined.push(Site { statement: index + 1, copy: self.copy });
            self.copy = self.calls.inlined.len();
            return self.go_to(entry);
        }
        let depth = self.load_hidden(Hidden::GosubDepth, Type::Integer);
        self.check(depth, 0, limits::GOSUB_DEPTH as i64 - 1, Error::OUT_OF_MEMORY);
        if let Some(family) = self.plan.subroutines.family(entry) {
            let continuation = self.block_of(index + 1);
            let continuations = &mut self.calls.families.entry(family).or_default().continuations;
            let number = continuations.len() as i64;
            continuations.push(continuation);
            let (number, (stack, address)) = (self.integer(number), self.gosub_stack());
            self.effect(Op::StoreElement(stack), &[address, depth, number]);
        }
        let deeper = self.offset(depth, 1);
        self.store_hidden(Hidden::GosubDepth, deeper);
        self.copy = 0;
        self.go_to(entry);
    }

    pub(super) fn return_from_subroutine(&mut self, index: usize) {
        if self.copy > 0 {
            let back = self.calls.inlined[self.copy - 1];
            self.copy = back.copy;
            return self.go_to(back.statement);
        }
        let depth = self.load_hidden(Hidden::GosubDepth, Type::Integer);
        self.check(depth, 1, limits::GOSUB_DEPTH as i64, Error::RETURN_WITHOUT_GOSUB);
        if self.plan.loops.can_be_in_tracked_loop(index) {
            self.call(&loops::LEAVE_SUBROUTINE, &[depth]);
        }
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
            let depth = self.load_hidden(Hidden::GosubDepth, Type::Integer);
            let depth = self.offset(depth, -1);
            self.store_hidden(Hidden::GosubDepth, depth);
            let (stack, address) = self.gosub_stack();
            let number = self.emit(Op::LoadElement(stack), &[address, depth], Type::Integer);
            self.switch(number, &family.continuations);
        }
    }

    /// The size of the subroutine at `entry`, if the GOSUB at `index` should have its own copy.
    fn inlinable_size(&self, index: usize, entry: usize) -> Option<usize> {
        let (subroutines, loops) = (&self.plan.subroutines, &self.plan.loops);
        let repeats =
            self.copy > 0 || loops.can_be_in_loop(index) || subroutines.is_in_cycle(index);
        if !repeats || self.module.resumable || subroutines.share_cycle(index, entry) {
            return None;
        }
        let most = if subroutines.callers(entry) == 1 { LARGE } else { SMALL };
        let body = Subroutines::body(self.program, entry, most.min(self.calls.budget))?;
        let needs_real_call = |&statement: &usize| match &self.program.statements[statement].kind {
            StatementKind::For(header) => loops.is_tracked(header.variable),
            StatementKind::Next(_) => matches!(loops.next(self.program, statement), Next::Searched),
            StatementKind::Gosub(_) => subroutines.share_cycle(statement, entry),
            StatementKind::Clear => true,
            _ => false,
        };
        (!body.iter().any(needs_real_call)).then_some(body.len())
    }

    fn gosub_stack(&mut self) -> (ArrayId, crate::Value) {
        let stack = *self.calls.stack.get_or_insert_with(|| {
            self.module.arrays.push(Array {
                name: "gosub.stack".into(),
                ty: Type::Integer,
                width: Type::Integer.size(),
                length: Some(limits::GOSUB_DEPTH as u32),
                cleared: false,
            });
            ArrayId::at(self.module.arrays.len() - 1)
        });
        (stack, self.emit(Op::FixedArray(stack), &[], Type::Address))
    }
}
