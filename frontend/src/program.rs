//! The typed program of [`basicc_program`], with the frontend's description of its dialect.

use crate::Dialect;
pub use basicc_program::*;

/// A whole program, ready to interpret or compile.
pub type Program = basicc_program::Program<&'static Dialect>;

/// A program under construction.
pub type Builder = basicc_program::Builder<&'static Dialect>;
