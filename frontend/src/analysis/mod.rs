//! What can be told of a program without running it.

pub mod detect;
pub mod lints;
pub mod reach;

mod foreign;
mod misread;
mod variables;
mod words;
