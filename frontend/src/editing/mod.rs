//! Changing a program: the prompt's commands, renumbering, and adding calls that watch it run.

pub mod instrument;
pub mod prompt;
pub mod renumber;
