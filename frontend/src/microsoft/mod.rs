//! The Altair BASICs: one parser, driven by each dialect's [`Grammar`].
//!
//! The originals parsed as they ran, so a fault showed only when it was reached, and after whatever
//! came before it. This parser goes through a line in the same order and makes the same checks, but
//! writes down what the original would have done.

pub mod altair_4k;
pub mod altair_8k;
pub mod mods;
pub mod tokens;

pub(crate) mod arithmetic;
pub(crate) mod commands;
pub(crate) mod control;
pub(crate) mod data;
pub(crate) mod definitions;
pub(crate) mod expression;
pub(crate) mod fault;
pub(crate) mod functions;
pub(crate) mod grammar;
pub(crate) mod hardware;
pub(crate) mod input;
pub(crate) mod loops;
pub(crate) mod names;
pub(crate) mod parser;
pub(crate) mod print;
pub(crate) mod variables;

mod formulas;
mod hints;
#[cfg(test)]
mod tests;

pub(crate) use fault::{After, Fault, Parsed};
pub(crate) use grammar::Grammar;
pub(crate) use parser::Parser;

/// The greatest line number.
pub const LAST_LINE: u32 = 65529;
