//! Which globals the main program may still read.

use crate::graph::Cfg;
use crate::{BlockId, Function, Module, Op};
use fixedbitset::FixedBitSet;
use std::collections::VecDeque;

/// For each block, the globals that can be loaded before they are next stored.
pub(crate) struct Liveness(Vec<FixedBitSet>);

impl Liveness {
    pub(crate) fn of(function: &Function, cfg: &Cfg, globals: usize) -> Self {
        let mut liveness = Self(vec![FixedBitSet::with_capacity(globals); function.blocks.len()]);
        let mut pending: VecDeque<_> = cfg.order.iter().rev().copied().collect();
        let mut is_pending = vec![true; function.blocks.len()];
        while let Some(block) = pending.pop_front() {
            is_pending[block.index()] = false;
            let mut live = liveness.after(function, block);
            for instruction in function[block].instructions.iter().rev() {
                Self::step_back(&mut live, instruction.op);
            }
            if live != liveness.0[block.index()] {
                liveness.0[block.index()] = live;
                let sources = cfg.incoming(block).iter().map(|&(source, _)| source);
                pending.extend(
                    sources.filter(|it| !std::mem::replace(&mut is_pending[it.index()], true)),
                );
            }
        }
        liveness
    }

    pub(crate) fn before(&self, block: BlockId) -> &FixedBitSet {
        &self.0[block.index()]
    }

    pub(crate) fn after(&self, function: &Function, block: BlockId) -> FixedBitSet {
        let mut live = FixedBitSet::with_capacity(self.before(block).len());
        for edge in function[block].terminator.edges() {
            live.union_with(self.before(edge.target));
        }
        live
    }

    /// Turns what is live after an operation into what is live before it.
    pub(crate) fn step_back(live: &mut FixedBitSet, op: Op) {
        match op {
            Op::Load(global) => live.insert(global.index()),
            Op::Store(global) => live.remove(global.index()),
            Op::Clear => live.clear(),
            _ => {}
        }
    }
}

/// The globals that user functions touch, of which the main program's flow says nothing.
pub(crate) fn shared_globals(module: &Module) -> FixedBitSet {
    let mut shared = FixedBitSet::with_capacity(module.globals.len());
    for instruction in module.functions[1..].iter().flat_map(Function::instructions) {
        if let Op::Load(global) | Op::Store(global) = instruction.op {
            shared.insert(global.index());
        }
    }
    shared
}
