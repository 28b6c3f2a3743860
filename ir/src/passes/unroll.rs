//! Repeats the body of a very small loop, tests and all.
//!
//! A processor takes at most one jump in a cycle, and fewer if the loop straddles a cache line,
//! which Cranelift does nothing to prevent. In the copies, going on is not a jump.

use super::tidy;
use crate::graph::{Cfg, Loops};
use crate::{Block, BlockId, Edge, Function, Module, Op, Terminator, Value};
use rustc_hash::FxHashMap;

/// The most instructions, counting the ends of blocks, that an unrolled loop can have.
const LARGEST: usize = 32;
const MOST_COPIES: usize = 4;
/// Only so many of a program's loops are unrolled, the most deeply nested first.
const MOST_LOOPS: usize = 32;

pub(super) fn run(module: &mut Module) {
    let function = &mut module.functions[0];
    let cfg = Cfg::of(function);
    let loops = Loops::busy(function, &cfg);
    let mut bodies = loops.innermost();
    bodies.retain(|body| copies(function, body) > 1 && is_simple(function, &cfg, body));
    bodies.sort_by_key(|body| std::cmp::Reverse(loops.depth(body[0])));
    bodies.truncate(MOST_LOOPS);
    for (body, results) in bodies.iter().zip(results(function, &bodies)) {
        unroll(function, body, results);
    }
    // The rest of `tidy` would give each copy its own way out.
    tidy::reorder(function);
}

/// How many copies of a loop's body to have. A call or a rounding takes longer than any jump.
fn copies(function: &Function, body: &[BlockId]) -> usize {
    let weight = |op: Op| match op {
        Op::Float(..) | Op::Inline(..) | Op::Draw => LARGEST,
        _ if op.calls() => LARGEST,
        Op::Tagged(_) | Op::Tag(_) | Op::Untag(..) => 3,
        _ => 1,
    };
    let code = body.iter().flat_map(|&block| &function[block].instructions);
    MOST_COPIES.min(LARGEST / (body.len() + code.map(|it| weight(it.op)).sum::<usize>()))
}

/// Whether a loop is entered only at its header, holds no other loop, and has one way out.
fn is_simple(function: &Function, cfg: &Cfg, body: &[BlockId]) -> bool {
    let comes_from_earlier = |&block: &BlockId| {
        let mut sources = cfg.incoming(block).iter().map(|&(source, _)| source);
        sources.all(|source| body.contains(&source) && !cfg.retreats(source, block))
    };
    body[1..].iter().all(comes_from_earlier) && exits(function, body).count() == 1
}

fn exits<'a>(function: &'a Function, body: &[BlockId]) -> impl Iterator<Item = &'a Edge> {
    let edges = body.iter().flat_map(|&block| function[block].terminator.edges());
    edges.filter(|edge| !body.contains(&edge.target))
}

/// For each loop, the values that it defines and that are used after it.
fn results(function: &Function, bodies: &[Vec<BlockId>]) -> Vec<Vec<Value>> {
    let mut origins = vec![None; function.types.len()];
    for (index, body) in bodies.iter().enumerate() {
        let defined = body.iter().flat_map(|&block| function[block].defined());
        defined.for_each(|value| origins[value.index()] = Some(index));
    }
    let mut results = vec![Vec::new(); bodies.len()];
    let mut note = |value: &Value, place: BlockId| {
        if let Some(origin) = origins[value.index()].take_if(|it| !bodies[*it].contains(&place)) {
            results[origin].push(*value);
        }
    };
    for id in function.block_ids() {
        let Block { instructions, terminator, .. } = &function[id];
        instructions.iter().flat_map(|it| &it.operands).for_each(|value| note(value, id));
        terminator.uses().for_each(|value| note(&value, id));
    }
    // What a loop's exit passes on is used where it arrives.
    for edge in bodies.iter().flat_map(|body| exits(function, body)) {
        edge.arguments.iter().for_each(|value| note(value, edge.target));
    }
    results
}

/// Every copy gets new values. The old ones that are used later become the parameters of a block
/// on the way out, so that nothing outside the loop has to change.
fn unroll(function: &mut Function, body: &[BlockId], results: Vec<Value>) {
    let originals: Vec<_> = body.iter().map(|&block| function[block].clone()).collect();
    let exit = exits(function, body).next().expect("a simple loop has an exit").clone();
    let way_out = function.new_block(Terminator::Jump(exit));
    function[way_out].parameters = results.clone();

    let (count, mut copies) = (copies(function, body), vec![body.to_vec()]);
    for _ in 1..count {
        copies.push(originals.iter().map(|it| function.new_block(it.terminator.clone())).collect());
    }
    for (copy, next) in copies.iter().zip(copies.iter().cycle().skip(1)) {
        let defined = originals.iter().flat_map(|block| block.defined());
        let fresh: FxHashMap<_, _> =
            defined.map(|old| (old, function.new_value(function.type_of(old)))).collect();
        for (&id, mut block) in copy.iter().zip(originals.clone()) {
            for edge in block.terminator.edges_mut() {
                match body.iter().position(|&it| it == edge.target) {
                    Some(0) => edge.target = next[0],
                    Some(index) => edge.target = copy[index],
                    None => *edge = Edge { target: way_out, arguments: results.clone() },
                }
            }
            block.map_uses(|value| *fresh.get(&value).unwrap_or(&value));
            let defined = block.instructions.iter_mut().map(|it| &mut it.result);
            block.parameters.iter_mut().chain(defined).for_each(|value| *value = fresh[value]);
            function[id] = block;
        }
    }
}
