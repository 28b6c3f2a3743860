//! The library that basicc links into every executable.

#![no_std]

extern crate alloc;

pub mod console;
pub mod options;
pub mod os;
