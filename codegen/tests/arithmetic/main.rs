//! Holds the arithmetic that is compiled in line to the exact routines, on seeded operands.

mod formats;
mod random;
mod singles;
