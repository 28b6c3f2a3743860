//! The basicc command.

fn main() {}
