//! Facts about a module that passes rely on. Each is computed afresh when it is needed.

pub(crate) mod fractions;
pub(crate) mod tagged;

mod definitions;
mod large;
mod liveness;
mod range;
mod ranges;
mod refine;
mod transfer;

pub(crate) use definitions::Definitions;
pub(crate) use large::large_values;
pub(crate) use liveness::Liveness;
pub(crate) use range::Range;
pub(crate) use ranges::{FunctionRanges, Ranges};
pub(crate) use transfer::guards;
