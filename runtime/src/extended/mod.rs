//! The routines that Disk Extended BASIC 4.1 adds to those of [`crate::microsoft`].

pub mod disk;
pub mod errors;
pub mod files;
pub mod memory;
pub mod numbers;
pub mod output;
pub mod records;
pub mod sequential;
pub mod strings;
pub mod terminal;
pub mod using;
