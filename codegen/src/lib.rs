//! Turns basicc's SSA form into machine code with Cranelift.
//!
//! One lowering serves two thin drivers: [`object`] for executables, which [`link`] finishes, and
//! [`jit`]. The crate knows nothing of BASIC's syntax or dialects.

mod debug;
mod jit;
mod layout;
mod link;
mod lower;
mod object;
mod target;
mod unit;

pub use jit::jit;
pub use link::{Linker, link};
pub use object::{Listing, listing, object};
pub use target::Target;

use std::fmt;
use std::path::Path;

/// How to generate code.
#[derive(Clone, Debug, Default)]
pub struct Settings<'a> {
    /// The machine that the code is for.
    pub target: Target,
    /// How hard Cranelift should try.
    pub level: basicc_ir::Level,
    /// The source file, if debuggers and profilers are to be told about its lines.
    pub debug_source: Option<DebugSource<'a>>,
}

/// What line tables refer to.
#[derive(Clone, Copy, Debug)]
pub struct DebugSource<'a> {
    /// The source file.
    pub path: &'a Path,
    /// For each line of the module's listing, its number in that file, counting from 1.
    pub line_numbers: &'a [u32],
}

/// Why no code came out.
#[derive(Debug)]
pub enum Error {
    /// The target is unknown, or cannot be used in this way.
    Target(String),
    /// There is no C compiler of this name to link with.
    NoLinker(String),
    /// The linker failed, saying this.
    Link(String),
    /// A temporary file could not be written.
    Io(std::io::Error),
    /// Cranelift refused what it was given, which is a bug in basicc.
    Internal(String),
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Target(problem) => out.write_str(problem),
            Self::NoLinker(name) => write!(out, "cannot find `{name}`, which links executables"),
            Self::Link(said) => write!(out, "linking failed:\n{}", said.trim_end()),
            Self::Io(error) => write!(out, "cannot write a temporary file: {error}"),
            Self::Internal(problem) => write!(out, "internal error in basicc: {problem}"),
        }
    }
}

impl std::error::Error for Error {}

impl From<cranelift_module::ModuleError> for Error {
    fn from(error: cranelift_module::ModuleError) -> Self {
        Self::Internal(format!("{error:?}"))
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::Io(error)
    }
}
