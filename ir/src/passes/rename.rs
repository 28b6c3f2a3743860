//! Replacing values with others, for the passes to share.

use crate::{Function, Value};

/// Which values stand for which.
#[derive(Default)]
pub(super) struct Renames(Vec<Option<Value>>);

impl Renames {
    /// From now on `old` means `new`.
    pub(super) fn insert(&mut self, old: Value, new: Value) {
        self.0.resize(self.0.len().max(old.index() + 1), None);
        self.0[old.index()] = Some(self.resolve(new));
    }

    pub(super) fn resolve(&self, mut value: Value) -> Value {
        while let Some(&Some(next)) = self.0.get(value.index()) {
            value = next;
        }
        value
    }

    /// Rewrites every use in the function.
    pub(super) fn apply(&self, function: &mut Function) {
        function.blocks.iter_mut().for_each(|block| block.map_uses(|value| self.resolve(value)));
    }
}

/// Removes the parameters that `keep` rejects from every block but the entry, with their arguments.
pub(super) fn retain_parameters(function: &mut Function, keep: impl Fn(Value) -> bool) {
    let old: Vec<_> = function.blocks.iter().map(|block| block.parameters.clone()).collect();
    for (index, block) in function.blocks.iter_mut().enumerate() {
        block.parameters.retain(|&parameter| index == 0 || keep(parameter));
        for edge in block.terminator.edges_mut() {
            let mut parameters = old[edge.target.index()].iter();
            edge.arguments.retain(|_| parameters.next().is_some_and(|&parameter| keep(parameter)));
        }
    }
}
