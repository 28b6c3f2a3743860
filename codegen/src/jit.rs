//! The driver that compiles into this process's memory and runs the result.

use crate::target::set_jump_symbol;
use crate::unit::Unit;
use crate::{Error, Target};
use basicc_ir::{Function, Level};
use basicc_runtime::native::{self, Compiled, Entry, arithmetic, batches, helpers};
use basicc_runtime::{Runtime, Stop, os};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::ModuleError;
use std::ffi::{c_int, c_void};
use target_lexicon::Triple;

// Cranelift would look these up by name, which fails on Windows and in a static executable.
unsafe extern "C" {
    fn memcpy(to: *mut c_void, from: *const c_void, size: usize) -> *mut c_void;
    fn memmove(to: *mut c_void, from: *const c_void, size: usize) -> *mut c_void;
    fn memset(to: *mut c_void, byte: c_int, size: usize) -> *mut c_void;
}

/// Compiles `module` for this processor and runs it until it stops. `runtime` must have been made
/// for the same program.
pub fn jit(module: &basicc_ir::Module, level: Level, runtime: &mut Runtime) -> Result<Stop, Error> {
    if let Some(shortcoming) = os::processor::shortcoming() {
        return Err(Error::Target(shortcoming.into()));
    }
    let isa = Target::native().isa(level, false)?;
    let mut builder = JITBuilder::with_isa(isa, cranelift_module::default_libcall_names());
    let instructions = module.functions.iter().flat_map(Function::instructions);
    let called = instructions.flat_map(|it| it.op.routines());
    builder.symbols(called.chain(arithmetic::ALL).map(|it| (it.symbol, (it.address)())));
    let helpers = helpers::ALL.iter().copied().chain(batches::ALL.iter().map(|row| &row.1));
    builder.symbols(helpers.map(|it| (it.symbol, (it.address)())));
    builder.symbols([
        (set_jump_symbol(&Triple::host()), native::set_jump_address()),
        ("memcpy", memcpy as *const u8),
        ("memmove", memmove as *const u8),
        ("memset", memset as *const u8),
    ]);

    let mut output = JITModule::new(builder);
    let mut unit = Unit::new(&mut output, module);
    let (entry, memory_size) = (unit.define_program(&mut |_, _, _| {})?, unit.layout.size());
    output.finalize_definitions().map_err(|error| match error {
        ModuleError::Backend(_) => Error::Target("this system denies executable memory".into()),
        _ => error.into(),
    })?;
    // SAFETY: the entry has the signature of an `Entry` and was laid out for `memory_size` bytes.
    // Nothing refers to the code once the run is over.
    unsafe {
        let entry = std::mem::transmute::<*const u8, Entry>(output.get_finalized_function(entry));
        let stop = Compiled { entry, memory_size }.run(runtime);
        output.free_memory();
        Ok(stop)
    }
}
