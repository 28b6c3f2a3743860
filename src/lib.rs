//! basicc as a library: [`analyse`] a listing, then run it or build it.
//!
//! ```
//! use basicc::{Mode, Settings, analyse};
//! use basicc_runtime::{console::Console, options::Options, run::start};
//!
//! let program = analyse("sum.bas", b"10 PRINT 1+1", Settings::default()).program.unwrap();
//! let console = Console::scripted(b"", 72);
//! let (dialect, image) = (program.dialect.runtime, program.image.clone());
//! let mut runtime = start::begin(dialect, image, Options::default(), console);
//! basicc::execute(&program, Mode::Interpret, &mut runtime).unwrap();
//! assert_eq!(runtime.console.transcript(), b" 2 \n");
//! ```
//!
//! The stages recurse on nested expressions: give untrusted listings to [`on_large_stack`].

pub mod command;
pub mod report;

mod analysis;
mod build;
mod failure;
mod files;
mod machine;
mod os;
mod repl;
mod run;

pub use analysis::{Analysis, Settings, Strictness, analyse};
pub use build::{Emit, build, build_with};
pub use failure::Failure;
pub use run::{Mode, execute, on_large_stack};
