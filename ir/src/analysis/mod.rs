//! Facts about a module that passes rely on. Each is computed afresh when it is needed.

mod definitions;
mod liveness;
mod range;
mod ranges;
mod refine;
mod transfer;

pub(crate) use definitions::Definitions;
pub(crate) use liveness::Liveness;
pub(crate) use range::Range;
pub(crate) use ranges::{FunctionRanges, Ranges};
pub(crate) use transfer::guards;
