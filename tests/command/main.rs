//! Tests of the `basicc` command, as its users run it.

#[path = "../support/mod.rs"]
mod support;

mod building;
mod diagnostics;
mod faults;
mod guard;
#[cfg(unix)]
mod limits;
mod linking;
#[cfg(unix)]
mod processes;
mod released;
mod released_paths;
mod running;
mod saving;
#[cfg(unix)]
mod signals;
#[cfg(unix)]
mod terminal;
mod usage;
