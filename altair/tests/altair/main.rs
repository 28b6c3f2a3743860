//! The Altair, tested through its public interface.

mod assembler;
mod bench;
mod boards;
mod booting;
mod cpu;
mod dbg;
mod disks;
mod formats;
mod macros;
mod media;
mod monitor;
mod syntaxes;
