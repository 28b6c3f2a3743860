//! Cleans up control flow: skips empty blocks, drops unreachable ones, and joins those that always
//! follow one another. Leaves the blocks in reverse postorder, all reachable, as the other passes
//! expect.

use crate::{Block, BlockId, Edge, Function, Module, Terminator};
use basicc_runtime::Stop;

pub(super) fn run(module: &mut Module) {
    for function in &mut module.functions {
        reorder(function);
        skip_empty_blocks(function);
        reorder(function);
        join_blocks(function);
        reorder(function);
    }
}

pub(super) fn reorder(function: &mut Function) {
    let order = function.reverse_postorder();
    let mut new_ids = vec![BlockId::ENTRY; function.blocks.len()];
    order.iter().enumerate().for_each(|(new, old)| new_ids[old.index()] = BlockId::at(new));
    function.blocks = order.into_iter().map(|old| take(function, old)).collect();
    for edge in function.blocks.iter_mut().flat_map(|block| block.terminator.edges_mut()) {
        edge.target = new_ids[edge.target.index()];
    }
}

/// Works backwards, so that a chain of forward jumps is skipped in one go.
fn skip_empty_blocks(function: &mut Function) {
    let onward = |function: &Function, edge: &Edge| match &function[edge.target] {
        Block { parameters, instructions, terminator: Terminator::Jump(onward), .. }
            if parameters.is_empty() && instructions.is_empty() =>
        {
            Some(onward.clone())
        }
        _ => None,
    };
    for block in function.block_ids().rev() {
        for index in 0..function[block].terminator.edges().len() {
            if let Some(edge) = onward(function, &function[block].terminator.edges()[index]) {
                function[block].terminator.edges_mut()[index] = edge;
            }
        }
        if let [first, rest @ ..] = function[block].terminator.edges()
            && rest.iter().all(|edge| edge == first)
        {
            function[block].terminator = Terminator::Jump(first.clone());
        }
    }
}

fn join_blocks(function: &mut Function) {
    let mut entries = vec![0; function.blocks.len()];
    for edge in function.blocks.iter().flat_map(|block| block.terminator.edges()) {
        entries[edge.target.index()] += 1;
    }
    for block in function.block_ids() {
        while let Terminator::Jump(Edge { target, arguments }) = &function[block].terminator
            && entries[target.index()] == 1
            && arguments.is_empty()
        {
            let next = take(function, *target);
            function[block].instructions.extend(next.instructions);
            function[block].terminator = next.terminator;
        }
    }
}

/// Takes a block out, leaving an empty one.
fn take(function: &mut Function, block: BlockId) -> Block {
    std::mem::replace(&mut function[block], Block::new(Terminator::Stop(Stop::End, None)))
}
