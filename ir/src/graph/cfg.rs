//! The order, predecessors and dominators of a function's blocks.

use super::dominators::dominators;
use crate::{BlockId, Function};
use smallvec::SmallVec;

/// A function's control-flow graph, without its unreachable blocks.
pub(crate) struct Cfg {
    /// The blocks in reverse postorder.
    pub(crate) order: Vec<BlockId>,
    /// A walk of the dominator tree, with each block's children in reverse postorder.
    pub(crate) tour: Vec<Visit>,
    nodes: Vec<Node>,
}

/// A step of [`Cfg::tour`].
#[derive(Clone, Copy)]
pub(crate) enum Visit {
    Enter(BlockId),
    Leave,
}

#[derive(Clone, Default)]
struct Node {
    /// The position in `order`.
    rank: usize,
    /// Each incoming edge, as its source and its index there.
    incoming: SmallVec<[(BlockId, u32); 2]>,
    dominator: Option<BlockId>,
    /// The steps of `tour` spent inside the block's subtree.
    span: std::ops::Range<usize>,
}

impl Cfg {
    pub(crate) fn of(function: &Function) -> Self {
        let order = function.reverse_postorder();
        let mut nodes = vec![Node::default(); function.blocks.len()];
        for (rank, &block) in order.iter().enumerate() {
            nodes[block.index()].rank = rank;
            for (edge, index) in function[block].terminator.edges().iter().zip(0..) {
                nodes[edge.target.index()].incoming.push((block, index));
            }
        }
        let successors = |block: usize| {
            function.blocks[block].terminator.edges().iter().map(|edge| edge.target.index())
        };
        let found = dominators(nodes.len(), successors);
        nodes.iter_mut().zip(found).for_each(|(node, it)| node.dominator = it.map(BlockId::at));
        let mut cfg = Self { order, tour: Vec::new(), nodes };
        cfg.plan_tour();
        cfg
    }

    /// The edges into `block`, each as its source and its index there.
    pub(crate) fn incoming(&self, block: BlockId) -> &[(BlockId, u32)] {
        &self.nodes[block.index()].incoming
    }

    /// Whether an edge between these blocks goes back in the order. Every cycle has one.
    pub(crate) fn retreats(&self, from: BlockId, to: BlockId) -> bool {
        self.nodes[to.index()].rank <= self.nodes[from.index()].rank
    }

    /// The immediate dominator; the entry is its own.
    pub(crate) fn dominator(&self, block: BlockId) -> BlockId {
        self.nodes[block.index()].dominator.unwrap_or(BlockId::ENTRY)
    }

    pub(crate) fn dominates(&self, above: BlockId, below: BlockId) -> bool {
        self.nodes[above.index()].span.contains(&self.nodes[below.index()].span.start)
    }

    fn plan_tour(&mut self) {
        let mut sizes = vec![2; self.nodes.len()];
        for &block in self.order[1..].iter().rev() {
            sizes[self.dominator(block).index()] += sizes[block.index()];
        }
        self.tour = vec![Visit::Leave; sizes[0]];
        // The step at which each block's next child begins.
        let mut free = vec![0; self.nodes.len()];
        for &block in &self.order {
            let parent = self.dominator(block).index();
            let span = free[parent]..free[parent] + sizes[block.index()];
            free[parent] = span.end;
            free[block.index()] = span.start + 1;
            self.tour[span.start] = Visit::Enter(block);
            self.nodes[block.index()].span = span;
        }
    }
}

impl Function {
    /// The reachable blocks, each after those that dominate it.
    pub fn reverse_postorder(&self) -> Vec<BlockId> {
        let mut seen = vec![false; self.blocks.len()];
        let mut order = Vec::with_capacity(self.blocks.len());
        let mut path = vec![(BlockId::ENTRY, self[BlockId::ENTRY].terminator.edges().iter())];
        while let Some((block, edges)) = path.last_mut() {
            match edges.next_back().map(|edge| edge.target) {
                Some(next) if std::mem::replace(&mut seen[next.index()], true) => {}
                Some(next) => path.push((next, self[next].terminator.edges().iter())),
                None => {
                    order.push(*block);
                    path.pop();
                }
            }
        }
        order.reverse();
        order
    }
}
