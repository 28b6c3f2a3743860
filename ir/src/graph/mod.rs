//! Graph algorithms. None recurses, since a long program makes a deep graph.

mod cfg;
mod cycles;
mod dominators;
mod loops;

pub(crate) use cfg::{Cfg, Visit};
pub(crate) use cycles::cycles;
pub(crate) use loops::Loops;
