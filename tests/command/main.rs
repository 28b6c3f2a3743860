//! Tests of the `basicc` command, as its users run it.

#[path = "../support/mod.rs"]
mod support;

mod building;
mod diagnostics;
mod faults;
#[cfg(unix)]
mod limits;
mod linking;
#[cfg(unix)]
mod processes;
mod running;
#[cfg(unix)]
mod signals;
#[cfg(unix)]
mod terminal;
mod usage;
