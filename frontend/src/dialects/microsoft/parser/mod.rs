//! The parser of the Microsoft BASICs, driven by each dialect's [`Grammar`].
//!
//! The originals parsed as they ran, so a fault showed only when it was reached, and after whatever
//! came before it. This parser goes through a line in the same order and makes the same checks, but
//! writes down what the original would have done.

pub mod arithmetic;
pub mod commands;
pub mod control;
pub mod data;
pub mod definitions;
pub mod expression;
pub mod fault;
pub mod functions;
pub mod grammar;
pub mod hardware;
pub mod input;
pub mod loops;
pub mod names;
pub mod pairs;
pub mod print;
pub mod state;
pub mod variables;

pub mod cassette;
mod hints;

pub use fault::{After, Fault, Parsed};
pub use grammar::Grammar;
pub use state::Parser;

/// The greatest line number.
pub const LAST_LINE: u32 = 65529;
