//! The Microsoft BASICs at run time. A folder is a member of the family; a file is what they share.

pub mod altair_4k;
pub mod altair_8k;
pub mod altair_8k_3_2;
pub mod altair_8k_mods;
pub mod altair_extended;

pub mod data;
pub mod errors;
pub mod functions;
pub mod input;
pub mod list;
pub mod print;

mod items;
