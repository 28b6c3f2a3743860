//! Tests of the `basicc` command, as its users run it.

#[path = "../support/mod.rs"]
mod support;

mod assembling;
mod building;
mod diagnostics;
mod faults;
mod guard;
mod linking;
mod released;
mod released_paths;
mod running;
mod saving;
#[cfg(unix)]
mod unix;
mod usage;
