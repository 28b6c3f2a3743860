//! The driver that writes an object file, or shows the code that would go in one.

use crate::debug::LineTables;
use crate::unit::{Callee, Observer, Unit};
use crate::{Error, Settings};
use cranelift_codegen::Context;
use cranelift_codegen::ir::Function;
use cranelift_module::{FuncId, Linkage, Module};
use cranelift_object::{ObjectBuilder, ObjectModule, ObjectProduct};
use std::fmt::Write;

/// A stage of code generation that can be shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listing {
    /// Cranelift's IR, as the lowering makes it.
    Clif,
    /// The machine instructions.
    Assembly,
}

/// An object file that defines `main` and imports the runtime.
pub fn object(module: &basicc_ir::Module, settings: &Settings) -> Result<Vec<u8>, Error> {
    let mut tables = settings.debug_source.map(|source| LineTables::new(source, &module.image));
    let mut observer = |_: &dyn Module, id, context: &Context| {
        if let Some((tables, code)) = tables.as_mut().zip(context.compiled_code()) {
            tables.add(id, code);
        }
    };
    let mut product = generate(module, settings, false, &mut observer)?;
    tables.map_or(Ok(()), |tables| tables.write(&mut product))?;
    product.emit().map_err(|error| Error::Internal(error.to_string()))
}

/// The code of [`object`] as text.
pub fn listing(
    module: &basicc_ir::Module,
    settings: &Settings,
    stage: Listing,
) -> Result<String, Error> {
    let mut text = String::new();
    let mut observer = |output: &dyn Module, id: FuncId, context: &Context| {
        let code = match (stage, context.compiled_code()) {
            (Listing::Clif, None) => context.func.display().to_string(),
            (Listing::Assembly, Some(code)) => code.vcode.clone().unwrap_or_default(),
            _ => return,
        };
        _ = writeln!(
            text,
            "; {}\n{}",
            name_of(output, id),
            with_names(code, output, &context.func)
        );
    };
    generate(module, settings, stage == Listing::Assembly, &mut observer)?;
    Ok(text)
}

fn generate(
    module: &basicc_ir::Module,
    settings: &Settings,
    disassemble: bool,
    observer: Observer,
) -> Result<ObjectProduct, Error> {
    let isa = settings.target.isa(settings.level, true)?;
    let builder = ObjectBuilder::new(isa, "basic", cranelift_module::default_libcall_names())?;
    let mut output = ObjectModule::new(builder);
    let dialect = output.declare_data(&module.dialect.symbol(), Linkage::Import, false, false)?;
    let mut unit = Unit::new(&mut output, module);
    (unit.runtime_is_near, unit.disassemble) = (true, disassemble);
    unit.define_program(observer)?;
    let image = module.image.encode();
    let (length, image) = (image.len(), unit.define_data("basic.image", image)?);
    unit.define(Callee::Main, observer, |lowering| lowering.main(dialect, image, length))?;
    Ok(output.finish())
}

fn name_of(output: &dyn Module, id: FuncId) -> String {
    output.declarations().get_function_decl(id).linkage_name(id).into_owned()
}

/// Cranelift's text knows other functions only by number.
fn with_names(mut code: String, output: &dyn Module, function: &Function) -> String {
    for (reference, name) in function.params.user_named_funcs() {
        if name.namespace == 0 {
            let symbol = name_of(output, FuncId::from_u32(name.index));
            code = code.replace(&format!("User({reference})"), &symbol);
            code = code.replace(&format!(" {name} sig"), &format!(" %\"{symbol}\" sig"));
        }
    }
    code
}
