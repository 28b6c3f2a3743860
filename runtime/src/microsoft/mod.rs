//! The routines of the Altair BASICs: 4K, both releases of 8K, and the modified 8K.
//!
//! Extended BASIC builds on them.

pub mod data;
pub mod errors;
pub mod formula;
pub mod functions;
pub mod input;
pub mod list;
pub mod mods;
pub mod print;

pub(crate) mod items;
