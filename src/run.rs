//! Runs a program inside this process.

use crate::Failure;
use basicc_frontend::program::Program;
use basicc_ir::Level;
use basicc_runtime::{Runtime, Stop, os};

/// How to run a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// As machine code, made in memory.
    Jit(Level),
    /// With the reference interpreter.
    Interpret,
}

/// Runs `program` until it stops. [`basicc_runtime::run::start`] makes the runtime and winds it up.
pub fn execute(program: &Program, mode: Mode, runtime: &mut Runtime) -> Result<Stop, Failure> {
    match mode {
        Mode::Jit(level) => {
            let outcome = basicc_codegen::jit(&basicc_ir::compile(program, level), level, runtime);
            outcome.map_err(|error| match error {
                basicc_codegen::Error::Target(problem) => {
                    Failure::new(format_args!("{problem}; `basicc run --interpret` does without"))
                }
                _ => error.into(),
            })
        }
        Mode::Interpret => Ok(basicc_interpreter::run(program, runtime)),
    }
}

/// Calls `work` with enough stack for the most deeply nested program that is within the limits.
/// Where the system will not give so much, deep nesting runs out of memory sooner.
pub fn on_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    std::thread::scope(|scope| {
        // Most of a small address space must be left for the heap.
        let size = basicc_interpreter::STACK_SIZE.min(os::address_space() / 4);
        match std::thread::Builder::new().stack_size(size).spawn_scoped(scope, &work) {
            Ok(thread) => os::signals::wait_undisturbed(|| thread.join())
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => work(),
        }
    })
}
