//! The Altair, tested through its public interface.

mod assembler;
mod bench;
mod boards;
mod cpu;
mod formats;
mod macros;
mod monitor;
mod syntaxes;
