//! An Altair 8800 for basicc: the 8080, its boards, its tapes and disks, an assembler and a monitor.
//!
//! The crate does no I/O of its own. A [`Machine`] reaches the world through a [`Host`], and the
//! [`monitor`] through an [`Operator`](monitor::Operator). Of BASIC it knows only the records that
//! CSAVE made, its disks and how to write a loader; it knows nothing of dialects or the compiler.

#![cfg_attr(not(test), no_std)]
#![forbid(unsafe_code)]

extern crate alloc;

pub mod assembler;
mod boards;
pub mod checksummed;
pub mod cpu;
mod diagnostic;
pub mod disassembler;
pub mod disk;
pub mod hex;
mod host;
mod idle;
pub mod image;
mod instructions;
mod machine;
mod memory;
pub mod monitor;
mod octal;
pub mod tape;

pub use boards::{Boards, Drive, Floppy, Reel, WriteListener};
pub use diagnostic::Diagnostic;
pub use host::{Host, Key, Poll};
pub use instructions::HLT;
pub use machine::{Machine, Stop};
pub use memory::Memory;
