//! A run as a whole: how it starts and ends, is watched, and hands over to another program.

pub mod chain;
pub mod observe;
pub mod start;

mod excerpt;
