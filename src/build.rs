//! Compiles a program to an executable, or to one of the stages on the way.

use crate::Failure;
use basicc_codegen::{Error, Linker, Listing, Settings};
use basicc_frontend::program::Program;

/// What to make of a program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Emit {
    /// An executable
    #[default]
    Exe,
    /// An object file, to link with the runtime library
    Obj,
    /// The machine code, as assembly language
    Asm,
    /// Cranelift's intermediate form
    Clif,
    /// basicc's own SSA form
    Ir,
}

/// The contents of the file that `emit` asks for.
pub fn build(program: &Program, emit: Emit, settings: &Settings) -> Result<Vec<u8>, Failure> {
    build_with(program, emit, settings, &Linker::default())
}

/// Like [`build`], with a choice of how an executable is linked.
pub fn build_with(
    program: &Program,
    emit: Emit,
    settings: &Settings,
    linker: &Linker,
) -> Result<Vec<u8>, Failure> {
    let module = basicc_ir::compile(program, settings.level);
    let object = || basicc_codegen::object(&module, settings);
    Ok(match emit {
        Emit::Exe => linker.link(&object()?, settings)?,
        Emit::Obj => object()?,
        Emit::Asm => basicc_codegen::listing(&module, settings, Listing::Assembly)?.into(),
        Emit::Clif => basicc_codegen::listing(&module, settings, Listing::Clif)?.into(),
        Emit::Ir => module.to_string().into(),
    })
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::NoLinker(ref name) => Self::new(format_args!(
                "{error}: install {}, name another with --linker, or use `basicc run`, which needs none",
                Linker::supplier(name)
            )),
            _ => Self::new(error),
        }
    }
}
