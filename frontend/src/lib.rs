//! Reads BASIC listings into basicc's typed program.
//!
//! A file is decoded into a [`Listing`], which its [`Dialect`] parses into a [`program::Program`].
//! This crate does no input or output, and knows nothing of SSA or Cranelift.

pub mod analysis;
pub mod editing;
pub mod program;
pub mod source;

mod dialects;
mod released;
mod tokens;

pub use basicc_program::{Diagnostic, ListedLine, Listing, Span};
pub use dialects::DIALECTS;
pub use dialects::description::Dialect;
pub use dialects::microsoft::mbasic::chained;
#[doc(hidden)]
pub use released::*;
