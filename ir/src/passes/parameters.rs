//! Removes the block parameters that can only have one value.
//!
//! A variable that a loop does not change passes through a cycle of parameters. With GOTO and RETURN
//! such a cycle can have several ways in, so the cycles are found as Braun and others find them.

use super::rename::{Renames, retain_parameters};
use crate::graph::cycles;
use crate::{Function, Module, Value};
use rustc_hash::FxHashMap;

/// How many levels of cycles within cycles to look at.
const DEEPEST: u32 = 8;

pub(super) fn run(module: &mut Module) {
    for function in &mut module.functions {
        let mut finder = Finder { sources: sources(function), renames: Renames::default() };
        let blocks = &function.blocks[1..];
        let parameters: Vec<_> = blocks.iter().flat_map(|it| &it.parameters).copied().collect();
        finder.search(&parameters, DEEPEST);
        while parameters.iter().filter(|&&it| finder.collapse(&[it])).count() > 0 {}
        let renames = finder.renames;
        retain_parameters(function, |parameter| renames.resolve(parameter) == parameter);
        renames.apply(function);
    }
}

/// The arguments that each parameter gets.
fn sources(function: &Function) -> FxHashMap<Value, Vec<Value>> {
    let mut sources = FxHashMap::<_, Vec<_>>::default();
    for edge in function.blocks.iter().flat_map(|block| block.terminator.edges()) {
        for (&parameter, &argument) in function[edge.target].parameters.iter().zip(&edge.arguments)
        {
            sources.entry(parameter).or_default().push(argument);
        }
    }
    sources
}

struct Finder {
    sources: FxHashMap<Value, Vec<Value>>,
    renames: Renames,
}

impl Finder {
    fn search(&mut self, parameters: &[Value], depth: u32) {
        parameters.iter().for_each(|&parameter| _ = self.collapse(&[parameter]));
        let is_left = |parameter: &Value| self.renames.resolve(*parameter) == *parameter;
        let parameters: Vec<_> = parameters.iter().copied().filter(is_left).collect();
        let nodes: FxHashMap<_, _> = parameters.iter().copied().zip(0..).collect();
        let found = cycles(parameters.len(), |node| {
            self.sources_of(parameters[node]).filter_map(|it| nodes.get(&it).copied()).collect()
        });
        for cycle in found {
            let mut cycle: Vec<_> = cycle.into_iter().map(|node| parameters[node]).collect();
            cycle.sort_unstable();
            if !self.collapse(&cycle) && depth > 0 {
                let is_inner = |&it: &Value| self.outside(&cycle, it).next().is_none();
                let inner: Vec<_> = cycle.iter().copied().filter(is_inner).collect();
                self.search(&inner, depth - 1);
            }
        }
    }

    /// Replaces the parameters of a sorted group, if one value is all that enters the group.
    fn collapse(&mut self, group: &[Value]) -> bool {
        let only = {
            let mut entering = group.iter().flat_map(|&parameter| self.outside(group, parameter));
            entering.next().filter(|&first| entering.all(|other| other == first))
        };
        let Some(only) = only.filter(|_| self.renames.resolve(group[0]) == group[0]) else {
            return false;
        };
        group.iter().for_each(|&parameter| self.renames.insert(parameter, only));
        true
    }

    /// The values that a parameter gets from outside a sorted group.
    fn outside(&self, group: &[Value], parameter: Value) -> impl Iterator<Item = Value> {
        self.sources_of(parameter).filter(|source| group.binary_search(source).is_err())
    }

    fn sources_of(&self, parameter: Value) -> impl Iterator<Item = Value> {
        let sources = self.sources.get(&parameter).into_iter().flatten();
        sources.map(|&source| self.renames.resolve(source))
    }
}
