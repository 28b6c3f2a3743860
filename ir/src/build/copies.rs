//! The copies of a program's statements. Copy 0 is the program itself; the others are made as far as
//! they can be reached.

use super::{Builder, Hidden};
use crate::{BlockId, Edge, Level, Terminator, Type};
use std::ops::Range;

/// A statement in one copy.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Site {
    pub(super) statement: usize,
    pub(super) copy: usize,
}

#[derive(Clone)]
pub(super) enum Replica {
    Original,
    /// An inlined subroutine, and where its RETURNs go.
    Inlined(Site),
    /// One of the plan's nests. What lies outside it is the original.
    Nest(Range<usize>),
}

impl Builder<'_> {
    /// The block that starts a statement of the current copy.
    pub(super) fn block_of(&mut self, statement: usize) -> BlockId {
        let copy = match &self.copies[self.copy] {
            Replica::Nest(nest) if !nest.contains(&statement) => 0,
            _ => self.copy,
        };
        self.block_at(Site { statement, copy })
    }

    pub(super) fn block_at(&mut self, site: Site) -> BlockId {
        if let Some(&block) = self.blocks.get(&site) {
            return block;
        }
        let block = self.new_block();
        self.blocks.insert(site, block);
        self.pending.push(site);
        block
    }

    pub(super) fn go_to(&mut self, statement: usize) {
        let target = self.block_of(statement);
        self.terminate(Terminator::Jump(Edge::to(target)));
    }

    /// Goes on in a new copy.
    pub(super) fn enter_copy(&mut self, copy: Replica, statement: usize) {
        self.copy = self.copies.len();
        self.copies.push(copy);
        self.go_to(statement);
    }

    /// Fills the block of a site, and any more that its statement needs.
    pub(super) fn fill(&mut self, site: Site, level: Level) {
        (self.block, self.copy, self.scratch) = (self.blocks[&site], site.copy, 0);
        let nest = self.plan.nests.around(site.statement).filter(|it| it.start == site.statement);
        if let Some(nest) = nest.filter(|_| site.copy == 0 && level == Level::Full) {
            let original = self.new_block();
            if self.plan.traces {
                let (is_on, off) =
                    (self.load_hidden(Hidden::Tracing, Type::Integer), self.new_block());
                self.branch(is_on, original, off);
                self.block = off;
                // This is how the passes learn of it.
                self.set_hidden(Hidden::Tracing, 0);
            }
            self.enter_copy(Replica::Nest(nest.clone()), site.statement);
            (self.block, self.copy) = (original, 0);
        }
        self.statement(site.statement);
    }

    /// Whether a statement of the current copy runs only when its nest's own copy cannot.
    pub(super) fn is_understudy(&self, statement: usize) -> bool {
        self.copy == 0 && self.plan.nests.around(statement).is_some()
    }
}
