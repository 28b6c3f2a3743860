//! The Microsoft BASICs: one parser, and a folder for each member, which describes itself to it.
//! `disk_basic` is what the last two share.

pub mod altair_4k;
pub mod altair_8k;
pub mod altair_8k_3_2;
pub mod altair_8k_mods;
pub mod altair_extended;
pub mod mbasic;

mod disk_basic;
mod parser;
mod saved;
#[cfg(test)]
mod tests;
