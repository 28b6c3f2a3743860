//! The number formats of basicc's dialects, exact to the bit.
//!
//! Pure functions only: this crate knows nothing of programs, terminals or error messages.

#![no_std]

pub mod decimal;
pub mod float23;
pub mod mbf;
