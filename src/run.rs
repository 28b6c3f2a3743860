//! Runs a program inside this process.

use crate::Failure;
use basicc_frontend::program::Program;
use basicc_ir::Level;
use basicc_runtime::{Runtime, Stop};

/// How to run a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// As machine code, made in memory.
    Jit(Level),
    /// With the reference interpreter.
    Interpret,
}

/// Runs `program` until it stops. [`basicc_runtime::start`] makes the runtime and winds it up.
pub fn execute(program: &Program, mode: Mode, runtime: &mut Runtime) -> Result<Stop, Failure> {
    match mode {
        Mode::Jit(level) => {
            Ok(basicc_codegen::jit(&basicc_ir::compile(program, level), level, runtime)?)
        }
        Mode::Interpret => Ok(basicc_interpreter::run(program, runtime)),
    }
}

/// Calls `work` with enough stack for the most deeply nested program that is within the limits.
/// Where the system will not give so much, ordinary programs still get the caller's.
pub fn on_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(basicc_interpreter::STACK_SIZE);
        match builder.spawn_scoped(scope, &work) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => work(),
        }
    })
}
