//! The library that basicc links into every executable, and that the JIT and the interpreter call.
//!
//! It holds what a running program needs: the terminal, each dialect's routines and messages, files
//! and the emulated machine. It knows nothing of the compiler. To stay lean it uses neither `std`
//! nor any crate outside this workspace.

#![no_std]

extern crate alloc;

pub mod chain;
pub mod console;
pub mod dialects;
pub mod extended;
pub mod limits;
pub mod machine;
pub mod microsoft;
pub mod microworld;
pub mod native;
pub mod observe;
pub mod options;
pub mod os;
pub mod routine;
pub mod scelbal;
pub mod stack;
pub mod start;
pub mod tiny;
pub mod untokenised;

mod dialect;
mod excerpt;
mod image;
mod random;
mod state;
mod stop;
mod text;
mod value;

pub use dialect::Dialect;
pub use image::{Image, Line};
pub use random::Random;
pub use routine::Routine;
pub use state::{Part, Parts, Runtime};
pub use stop::{Error, Stop};
pub use text::Text;
pub use value::{Type, Value};
