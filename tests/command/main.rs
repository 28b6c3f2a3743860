//! Tests of the `basicc` command, as its users run it.

#[path = "../support/mod.rs"]
mod support;

mod building;
mod diagnostics;
mod faults;
mod limits;
mod running;
mod terminal;
mod usage;
