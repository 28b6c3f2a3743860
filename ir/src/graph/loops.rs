//! The loops of a function, and how they nest, by Havlak's algorithm.
//!
//! GOTO and RETURN make loops with several entries. A loop's header is its first block in reverse
//! postorder, and its body whatever later blocks can reach the header through one another.

use super::Cfg;
use crate::{BlockId, Function, Instruction, Op};

pub(crate) struct Loops<'a> {
    cfg: &'a Cfg,
    /// For each block, the header of the innermost loop around it, not counting one that it heads.
    parents: Vec<Option<BlockId>>,
    is_header: Vec<bool>,
    depths: Vec<u32>,
}

impl<'a> Loops<'a> {
    pub(crate) fn of(function: &Function, cfg: &'a Cfg) -> Self {
        Self::among(cfg, &vec![true; function.blocks.len()])
    }

    /// The loops that go round without waiting for input: only these can take noticeable time.
    pub(crate) fn busy(function: &Function, cfg: &'a Cfg) -> Self {
        let waits = |it: &Instruction| matches!(it.op, Op::Call(routine) if routine.can_wait());
        let blocks = function.blocks.iter();
        Self::among(cfg, &Vec::from_iter(blocks.map(|block| !block.instructions.iter().any(waits))))
    }

    /// The header of the innermost loop around `block`.
    pub(crate) fn header(&self, block: BlockId) -> Option<BlockId> {
        if self.is_header[block.index()] { Some(block) } else { self.parents[block.index()] }
    }

    /// How many loops hold `block`.
    pub(crate) fn depth(&self, block: BlockId) -> u32 {
        self.depths[block.index()]
    }

    /// The largest loops whose blocks weigh no more than `most` together, each in reverse postorder.
    pub(crate) fn largest(
        &self,
        most: usize,
        weight: impl Fn(BlockId) -> usize,
    ) -> Vec<Vec<BlockId>> {
        let mut totals = vec![0; self.parents.len()];
        for &block in self.cfg.order.iter().rev() {
            totals[block.index()] += weight(block);
            if let Some(parent) = self.parents[block.index()] {
                totals[parent.index()] += totals[block.index()];
            }
        }
        let mut homes: Vec<Option<usize>> = vec![None; self.parents.len()];
        let mut found: Vec<Vec<BlockId>> = Vec::new();
        for &block in &self.cfg.order {
            let mut home = self.parents[block.index()].and_then(|parent| homes[parent.index()]);
            if home.is_none() && self.is_header[block.index()] && totals[block.index()] <= most {
                home = Some(found.len());
                found.push(Vec::new());
            }
            home.into_iter().for_each(|home| found[home].push(block));
            homes[block.index()] = home;
        }
        found
    }

    /// The loops that hold no other, each in reverse postorder.
    pub(crate) fn innermost(&self) -> Vec<Vec<BlockId>> {
        self.largest(1, |block| self.is_header[block.index()].into())
    }

    fn among(cfg: &'a Cfg, included: &[bool]) -> Self {
        let count = included.len();
        let mut loops = Self {
            cfg,
            parents: vec![None; count],
            is_header: vec![false; count],
            depths: vec![0; count],
        };
        // Inner loops are found first, and then stand as one block: `outermost` leads to it, and
        // `sources` has the earlier blocks from which it is entered.
        let mut outermost: Vec<_> = (0..count).map(BlockId::at).collect();
        let mut sources = vec![Vec::new(); count];
        let mut seen_for = vec![None; count];
        for &header in cfg.order.iter().rev().filter(|block| included[block.index()]) {
            let incoming = cfg.incoming(header).iter().map(|&(source, _)| source);
            let (mut pending, mut entries): (Vec<_>, Vec<_>) = incoming
                .filter(|it| included[it.index()])
                .partition(|&it| cfg.retreats(it, header));
            let (own_entries, mut body) = (entries.len(), Vec::new());
            while let Some(block) = pending.pop() {
                let block = find(&mut outermost, block);
                if seen_for[block.index()].replace(header) == Some(header) {
                    continue;
                }
                if block == header {
                    loops.is_header[header.index()] = true;
                } else if cfg.retreats(block, header) {
                    pending.extend(&sources[block.index()]);
                    body.push(block);
                } else {
                    entries.push(block);
                }
            }
            if !loops.is_header[header.index()] {
                // Every way round passes through a block that is left out.
                entries.truncate(own_entries);
                body.clear();
            }
            for block in body {
                (outermost[block.index()], loops.parents[block.index()]) = (header, Some(header));
                sources[block.index()] = Vec::new();
            }
            sources[header.index()] = entries;
        }
        for &block in &cfg.order {
            let outer = loops.parents[block.index()].map_or(0, |parent| loops.depth(parent));
            loops.depths[block.index()] = outer + u32::from(loops.is_header[block.index()]);
        }
        loops
    }
}

/// Follows `links` to its end, halving the path for next time.
fn find(links: &mut [BlockId], mut block: BlockId) -> BlockId {
    while links[block.index()] != block {
        links[block.index()] = links[links[block.index()].index()];
        block = links[block.index()];
    }
    block
}
