//! The driver that compiles into this process's memory and runs the result.

use crate::unit::Unit;
use crate::{Error, Target};
use basicc_ir::{Function, Level, Op};
use basicc_runtime::native::{Compiled, Entry, arithmetic, helpers};
use basicc_runtime::{Runtime, Stop};
use cranelift_jit::{JITBuilder, JITModule};

/// Compiles `module` for this processor and runs it until it stops. `runtime` must have been made
/// for the same program.
pub fn jit(module: &basicc_ir::Module, level: Level, runtime: &mut Runtime) -> Result<Stop, Error> {
    let isa = Target::native().isa(level, false)?;
    let mut builder = JITBuilder::with_isa(isa, cranelift_module::default_libcall_names());
    let instructions = module.functions.iter().flat_map(Function::instructions);
    let called = instructions
        .filter_map(|it| if let Op::Call(routine) = it.op { Some(routine) } else { None });
    builder.symbols(called.chain(arithmetic::ALL).map(|it| (it.symbol, (it.address)())));
    builder.symbols(helpers::ALL.iter().map(|it| (it.symbol, (it.address)())));

    let mut output = JITModule::new(builder);
    let mut unit = Unit::new(&mut output, module);
    let (entry, memory_size) = (unit.define_program(&mut |_, _, _| {})?, unit.layout.size());
    output.finalize_definitions()?;
    // SAFETY: the entry has the signature of an `Entry` and was laid out for `memory_size` bytes.
    // Nothing refers to the code once the run is over.
    unsafe {
        let entry = std::mem::transmute::<*const u8, Entry>(output.get_finalized_function(entry));
        let stop = Compiled { entry, memory_size }.run(runtime);
        output.free_memory();
        Ok(stop)
    }
}
