//! What Disk Extended BASIC and BASIC-80 share at run time.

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

mod store;
