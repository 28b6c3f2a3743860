//! Uses `INT(Q)` for `Q` wherever a branch has found them equal.
//!
//! After `IF N/D=INT(N/D) THEN N=N/D`, the ranges can then tell that `N` has no fraction.

use crate::analysis::Definitions;
use crate::graph::{Cfg, Visit};
use crate::{BlockId, Function, Module, Relation, Terminator, Value};

pub(super) fn run(module: &mut Module) {
    for function in &mut module.functions {
        let (cfg, definitions) = (Cfg::of(function), Definitions::of(function));
        // The equalities in force, and for each block being visited how many there were before.
        let (mut floors, mut scopes) = (Vec::new(), Vec::new());
        for visit in &cfg.tour {
            let Visit::Enter(block) = *visit else {
                floors.truncate(scopes.pop().unwrap_or(0));
                continue;
            };
            scopes.push(floors.len());
            floors.extend(equality(function, &cfg, &definitions, block));
            let latest = &floors[floors.len().saturating_sub(REMEMBERED)..];
            let floor = |value| latest.iter().find(|it| it.0 == value).map_or(value, |it| it.1);
            function[block].map_uses(floor);
        }
    }
}

/// How many equalities to apply at once, so that a long run of them stays linear.
const REMEMBERED: usize = 8;

/// A value and its floor, if the only way into `block` is where they are equal.
fn equality(
    function: &Function,
    cfg: &Cfg,
    definitions: &Definitions,
    block: BlockId,
) -> Option<(Value, Value)> {
    let [(source, edge)] = *cfg.incoming(block) else { return None };
    let Terminator::Branch(condition, _) = function[source].terminator else { return None };
    let (relation, value, floor) = definitions.fraction_test(condition)?;
    ((relation == Relation::Equal) == (edge == 0)).then_some((value, floor))
}
