//! The run-time half of each dialect's description.

pub mod altair_4k;
pub mod altair_8k;
pub mod altair_8k_3_2;
pub mod altair_8k_mods;
pub mod altair_extended;
pub mod microworld;
pub mod scelbal;
pub mod tiny;
