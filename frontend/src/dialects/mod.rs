//! The table of dialects. Each has a folder, of the same name as the runtime's.

pub mod description;
pub mod microsoft;

mod microworld;
mod scanner;
mod scelbal;
mod tiny;

use description::Dialect;

/// Every dialect; the first is the default.
pub static DIALECTS: &[&Dialect] = &[
    &microsoft::altair_8k::DIALECT,
    &microsoft::altair_8k_3_2::DIALECT,
    &microsoft::altair_4k::DIALECT,
    &microsoft::altair_8k_mods::DIALECT,
    &microsoft::altair_extended::DIALECT,
    &microsoft::mbasic::DIALECT,
    &tiny::DIALECT,
    &scelbal::DIALECT,
    &microworld::DIALECT,
];

impl Dialect {
    /// The dialect that `--dialect` knows by this name.
    pub fn named(name: &str) -> Option<&'static Self> {
        DIALECTS.iter().copied().find(|dialect| {
            let mut names = [dialect.name()].into_iter().chain(dialect.other_name());
            names.any(|known| known.eq_ignore_ascii_case(name))
        })
    }

    /// The second name that it goes by, if it has one.
    pub fn other_name(&self) -> Option<&'static str> {
        (self.name() == microsoft::mbasic::DIALECT.name()).then_some("basic-80")
    }
}
