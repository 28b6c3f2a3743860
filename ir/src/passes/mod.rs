//! The passes, and the order in which they run.

mod area;
mod checks;
mod dead_code;
mod dead_stores;
mod draw;
mod evaluate;
mod floors;
mod fold;
mod foresee;
mod forward;
mod fuse;
mod heat;
mod hoist;
mod isolate;
mod narrow;
mod parameters;
mod promote;
mod recognise;
mod remember;
mod rename;
mod simplify;
mod specialise;
mod tabulate;
mod tag;
mod tidy;
mod unroll;
mod warnings;

use crate::{Level, Module};

/// A transformation that leaves a valid module with the same behaviour.
pub struct Pass {
    /// The name of its source file.
    pub name: &'static str,
    transform: fn(&mut Module),
}

macro_rules! passes {
    ($($name:ident),*) => {
        &[$(Pass { name: stringify!($name), transform: $name::run }),*]
    };
}

/// The passes of an optimisation level, in order.
#[rustfmt::skip]
pub fn pipeline(level: Level) -> &'static [Pass] {
    match level {
        Level::None => passes![tidy, heat],
        Level::Full => passes![
            tidy, area, recognise,
            // From variables in memory to values.
            promote, parameters, simplify, floors, tidy,
            forward, dead_stores, simplify, tidy, parameters,
            // From general arithmetic to what the ranges allow.
            warnings, tag, specialise, simplify, dead_stores, dead_code, fuse, simplify, tidy, parameters,
            // Towards good machine code.
            draw, hoist, dead_code, tidy, unroll, parameters, isolate, heat, foresee, remember
        ],
    }
}

impl Pass {
    /// Runs the pass. A debug build verifies its work.
    pub fn run(&self, module: &mut Module) {
        (self.transform)(module);
        if cfg!(debug_assertions)
            && let Err(problem) = crate::verify(module)
        {
            panic!("after {}, {problem}", self.name);
        }
    }
}
