//! The SSA form of basicc and its optimisation passes.
//!
//! [`compile`] plans a typed program's control flow, builds a [`Module`] from it and runs the
//! passes. The crate knows neither BASIC's syntax nor Cranelift. `docs/ir.md` describes the text
//! form.

pub mod passes;

mod analysis;
mod build;
mod formats;
mod graph;
mod module;
mod op;
mod plan;
mod text;
mod verify;

pub use basicc_program::Relation;
pub use build::build;
pub use formats::{BOX_MARK, Format, Operation, Tagged};
pub use module::{
    Array, ArrayId, Block, BlockId, Edge, Function, FunctionId, Global, GlobalId, Instruction,
    Module, Terminator, Type, Value,
};
pub use op::{Arithmetic, Guards, Machine, Op, Proved, Size, Table, WHOLE_LIMIT, WHOLE_MARK};
pub use verify::{Invalid, verify};

use basicc_program::{Program, Rules};

/// How hard to optimise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Level {
    /// Translate each statement as it stands.
    None,
    /// Inline, and run every pass.
    #[default]
    Full,
}

/// Turns a typed program into SSA form, optimised as far as `level` asks.
pub fn compile(program: &Program<impl Copy + Into<Rules>>, level: Level) -> Module {
    let mut module = build(program, level);
    for pass in passes::pipeline(level) {
        pass.run(&mut module);
    }
    module
}
