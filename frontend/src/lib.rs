//! Reads BASIC listings into basicc's typed program.
//!
//! A file is decoded into a [`Listing`], which its [`Dialect`] parses into a [`program::Program`].
//! This crate does no input or output, and knows nothing of SSA or Cranelift.

pub mod detect;
pub mod instrument;
pub mod lints;
pub mod program;
pub mod prompt;
pub mod reach;
pub mod renumber;
pub mod source;
pub mod tape;

mod diagnostic;
mod dialect;
mod extended;
mod listing;
mod microsoft;
mod microworld;
mod scelbal;
mod tiny;
mod untokenised;

pub use diagnostic::{Diagnostic, Span};
pub use dialect::{DIALECTS, Dialect};
pub use listing::{ListedLine, Listing};
