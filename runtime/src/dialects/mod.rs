//! The run-time half of each dialect: its description and its routines, in a folder of the same name
//! as the frontend's.

pub mod microsoft;
pub mod microworld;
pub mod scanner;
pub mod scelbal;
pub mod tiny;

pub(crate) mod description;

#[doc(hidden)]
pub use crate::released::dialects::*;
