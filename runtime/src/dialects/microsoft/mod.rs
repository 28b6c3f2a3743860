//! The Microsoft BASICs at run time. A folder is a member of the family; a file is what they share,
//! and `disk_basic` what the last two do.

pub mod altair_4k;
pub mod altair_8k;
pub mod altair_8k_3_2;
pub mod altair_8k_mods;
pub mod altair_extended;
pub mod disk_basic;
pub mod mbasic;

pub mod data;
pub mod errors;
pub mod functions;
pub mod input;
pub mod list;
pub mod print;

mod excess;
mod items;

/// The routines that look for a file. A program that calls one may need the disk image that it is from.
pub static FILE_FINDERS: &[&crate::Routine] = &[
    &disk_basic::files::OPEN,
    &disk_basic::disk::KILL,
    &disk_basic::disk::RENAME,
    &disk_basic::disk::LIST,
    &disk_basic::disk::CHAIN,
    &mbasic::files::OPEN,
    &mbasic::disk::KILL,
    &mbasic::disk::RENAME,
    &mbasic::disk::LIST,
    &mbasic::chain::BEGIN,
];

/// What stands in a listing for a line feed inside a line, so that the line stays one line of text.
pub const LINE_FEED: u8 = 0x0B;
