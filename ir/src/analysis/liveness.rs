//! Which globals the main program may still read.

use crate::graph::Cfg;
use crate::{BlockId, Function, Module, Op, Terminator};
use basicc_runtime::Stop;
use fixedbitset::FixedBitSet;
use std::collections::VecDeque;

pub(crate) struct Liveness {
    /// For each block, the globals that can be loaded before they are next stored.
    before: Vec<FixedBitSet>,
    /// The globals that user functions load, and those that they store.
    pub(crate) read_by_calls: FixedBitSet,
    pub(crate) written_by_calls: FixedBitSet,
    /// The block that the program is entered at again after an error, if that is counted.
    recovery: Option<BlockId>,
}

impl Liveness {
    /// `cfg` is that of the main program. What an error's handler reads is not counted.
    pub(crate) fn of(module: &Module, cfg: &Cfg) -> Self {
        Self::with(module, cfg, None)
    }

    /// The same, with whatever can fail leading to the recovery.
    pub(crate) fn with_errors(module: &Module, cfg: &Cfg) -> Self {
        let first = module.functions[0][BlockId::ENTRY].terminator.edges().first();
        let recovery = first.map_or(BlockId::ENTRY, |edge| edge.target);
        Self::with(module, cfg, module.resumable.then_some(recovery))
    }

    fn with(module: &Module, cfg: &Cfg, recovery: Option<BlockId>) -> Self {
        let (function, none) =
            (&module.functions[0], FixedBitSet::with_capacity(module.globals.len()));
        let before = vec![none.clone(); function.blocks.len()];
        let mut liveness =
            Self { before, read_by_calls: none.clone(), written_by_calls: none, recovery };
        for instruction in module.functions[1..].iter().flat_map(Function::instructions) {
            match instruction.op {
                // A function may or may not get as far as its store.
                Op::Store(global) => {
                    liveness.read_by_calls.insert(global.index());
                    liveness.written_by_calls.insert(global.index());
                }
                Op::Load(global) => liveness.read_by_calls.insert(global.index()),
                _ => {}
            }
        }
        let mut pending: VecDeque<_> = cfg.order.iter().rev().copied().collect();
        let mut is_pending = vec![true; function.blocks.len()];
        while let Some(block) = pending.pop_front() {
            is_pending[block.index()] = false;
            let mut live = liveness.after(function, block);
            for instruction in function[block].instructions.iter().rev() {
                liveness.step_back(&mut live, instruction.op);
            }
            if live != liveness.before[block.index()] {
                liveness.before[block.index()] = live;
                let sources = cfg.incoming(block).iter().map(|&(source, _)| source);
                let failing = if Some(block) == recovery { &cfg.order[..] } else { &[] };
                let sources = sources.chain(failing.iter().rev().copied());
                pending.extend(
                    sources.filter(|it| !std::mem::replace(&mut is_pending[it.index()], true)),
                );
            }
        }
        liveness
    }

    pub(crate) fn before(&self, block: BlockId) -> &FixedBitSet {
        &self.before[block.index()]
    }

    pub(crate) fn after(&self, function: &Function, block: BlockId) -> FixedBitSet {
        let mut live = FixedBitSet::with_capacity(self.before(block).len());
        for edge in function[block].terminator.edges() {
            live.union_with(self.before(edge.target));
        }
        if let Terminator::Stop(Stop::Error(_), _) = function[block].terminator {
            self.fail(&mut live);
        }
        live
    }

    /// Turns what is live after an operation into what is live before it.
    pub(crate) fn step_back(&self, live: &mut FixedBitSet, op: Op) {
        match op {
            Op::Load(global) => live.insert(global.index()),
            Op::Store(global) => live.remove(global.index()),
            Op::Clear => live.clear(),
            Op::Invoke(_) => live.union_with(&self.read_by_calls),
            _ => {}
        }
        if op.can_fail() {
            self.fail(live);
        }
    }

    fn fail(&self, live: &mut FixedBitSet) {
        self.recovery.into_iter().for_each(|recovery| live.union_with(self.before(recovery)));
    }
}
