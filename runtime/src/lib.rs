//! The library that basicc links into every executable.
