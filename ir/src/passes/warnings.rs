//! Finds early which arithmetic cannot overflow, in a dialect that goes on after a warning.
//!
//! Until that is known, [`super::simplify`] must compute a value as often as the program does, and
//! so cannot show [`super::specialise`] the two quotients of `N/D=INT(N/D)` as one.

use super::specialise::remove_guards;
use super::{floors, simplify};
use crate::Module;
use crate::analysis::Ranges;

pub(super) fn run(module: &mut Module) {
    if !module.dialect.version.saturates() {
        return;
    }
    let ranges = Ranges::of(module);
    for (function, ranges) in module.functions.iter_mut().zip(&ranges.functions) {
        remove_guards(function, ranges);
    }
    simplify::run(module);
    floors::run(module);
}
