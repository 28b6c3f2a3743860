//! The library that basicc links into every executable, and that the JIT and the interpreter call.
//!
//! It holds what a running program needs: the terminal, each dialect's routines and messages, files
//! and the emulated machine. It knows nothing of the compiler. To stay lean it uses neither `std`
//! nor any crate outside this workspace.

#![no_std]

extern crate alloc;

pub mod console;
pub mod dialects;
pub mod disk_image;
pub mod guard;
pub mod limits;
pub mod machine;
pub mod native;
pub mod options;
pub mod os;
pub mod routine;
pub mod run;
pub mod stack;

mod released;
mod roles;
mod state;
mod stop;
mod values;

pub use dialects::description::Dialect;
#[doc(hidden)]
pub use released::root::*;
pub use roles::{Access, Role};
pub use routine::Routine;
pub use state::image::{Image, Line};
pub use state::random::Random;
pub use state::{Part, Parts, Runtime};
pub use stop::{Error, Stop};
pub use values::text::Text;
pub use values::{Type, Value};
