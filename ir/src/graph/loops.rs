//! The loops of a function, and how they nest.
//!
//! GOTO and RETURN make loops with several entries, so a loop is any strongly connected set of
//! blocks. Those inside it are what stays connected without the edges to its first block.

use super::{Cfg, cycles};
use crate::{BlockId, Function};

/// Loops nested deeper than this are not told apart, which keeps the search linear.
const DEEPEST: u32 = 16;

pub(crate) struct Loops {
    /// Every loop, each before those inside it.
    pub(crate) all: Vec<Loop>,
    innermost: Vec<Option<usize>>,
}

pub(crate) struct Loop {
    /// Its blocks, inner loops' too, in reverse postorder.
    pub(crate) blocks: Vec<BlockId>,
    /// 1 for an outermost loop.
    depth: u32,
}

impl Loops {
    /// The loops that pass only through blocks that `include` accepts.
    pub(crate) fn among(function: &Function, cfg: &Cfg, include: impl Fn(BlockId) -> bool) -> Self {
        let mut loops = Self { all: Vec::new(), innermost: vec![None; function.blocks.len()] };
        let mut nodes = vec![None; function.blocks.len()];
        let mut blocks: Vec<_> =
            cfg.order.iter().copied().filter(|&block| include(block)).collect();
        let (mut depth, mut searched) = (1, 0);
        loop {
            blocks.iter().enumerate().for_each(|(node, block)| nodes[block.index()] = Some(node));
            let found = cycles(blocks.len(), |node| {
                let edges = function[blocks[node]].terminator.edges();
                edges.iter().filter_map(|edge| nodes[edge.target.index()]).collect()
            });
            blocks.iter().for_each(|block| nodes[block.index()] = None);
            for mut members in found {
                members.sort_unstable();
                loops.add(members.into_iter().map(|node| blocks[node]).collect(), depth);
            }
            match loops.all.get(searched) {
                Some(outer) if outer.depth < DEEPEST => {
                    (blocks, depth) = (outer.blocks[1..].to_vec(), outer.depth + 1);
                    searched += 1;
                }
                _ => return loops,
            }
        }
    }

    pub(crate) fn of(function: &Function, cfg: &Cfg) -> Self {
        Self::among(function, cfg, |_| true)
    }

    /// The loops that go round without waiting for input: only these can take noticeable time.
    pub(crate) fn busy(function: &Function, cfg: &Cfg) -> Self {
        let takes_input = |it: &crate::Instruction| matches!(it.op, crate::Op::Call(routine) if routine.takes_input);
        Self::among(function, cfg, |block| !function[block].instructions.iter().any(takes_input))
    }

    pub(crate) fn innermost(&self, block: BlockId) -> Option<&Loop> {
        self.innermost[block.index()].map(|index| &self.all[index])
    }

    /// How many loops hold `block`.
    pub(crate) fn depth(&self, block: BlockId) -> u32 {
        self.innermost(block).map_or(0, |found| found.depth)
    }

    fn add(&mut self, blocks: Vec<BlockId>, depth: u32) {
        blocks.iter().for_each(|block| self.innermost[block.index()] = Some(self.all.len()));
        self.all.push(Loop { blocks, depth });
    }
}
