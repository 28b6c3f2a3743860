//! One module on its way through Cranelift: its symbols, and the order in which they are defined.

use crate::Error;
use crate::layout::Layout;
use crate::lower::{Lowering, SlowPath};
use crate::target::set_jump_symbol;
use basicc_ir as ir;
use basicc_runtime::Routine;
use basicc_runtime::native::helpers::Helper;
use cranelift_codegen::Context;
use cranelift_codegen::ir::types::{F64, I32, I64};
use cranelift_codegen::ir::{AbiParam, Signature, Type, UserFuncName};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::FunctionBuilderContext;
use cranelift_module::{DataDescription, DataId, FuncId, Linkage, Module};

/// Something that generated code calls.
#[derive(Clone, Copy)]
pub(crate) enum Callee {
    Routine(&'static Routine),
    Helper(&'static Helper),
    Function(ir::FunctionId),
    SlowPath(SlowPath),
    /// The program's [`basicc_runtime::native::Entry`].
    Entry,
    SetJump,
    /// An executable's `main`, and the runtime's, which that calls.
    Main,
    RuntimeMain,
}

/// Called with each function's id and its Cranelift context: as lowered, and again once compiled.
pub(crate) type Observer<'a> = &'a mut dyn FnMut(&dyn Module, FuncId, &Context);

pub(crate) struct Unit<'a> {
    pub(crate) output: &'a mut dyn Module,
    pub(crate) source: &'a ir::Module,
    pub(crate) layout: Layout,
    /// Whether the runtime will be linked near enough for direct calls.
    pub(crate) runtime_is_near: bool,
    /// Whether observers want assembly text.
    pub(crate) disassemble: bool,
    /// The slow paths that have been called, in that order.
    slow_paths: Vec<SlowPath>,
}

impl<'a> Unit<'a> {
    pub(crate) fn new(output: &'a mut dyn Module, source: &'a ir::Module) -> Self {
        let layout = Layout::of(source);
        Self {
            output,
            source,
            layout,
            runtime_is_near: false,
            disassemble: false,
            slow_paths: Vec::new(),
        }
    }

    /// Defines all of the program's code, and gives the id of its entry.
    pub(crate) fn define_program(&mut self, observer: Observer) -> Result<FuncId, Error> {
        for (index, function) in self.source.functions.iter().enumerate() {
            let callee = Callee::Function(ir::FunctionId::at(index));
            self.define(callee, observer, |lowering| lowering.function(function, index > 0))?;
        }
        let mut defined = 0;
        while let Some(&path) = self.slow_paths.get(defined) {
            self.define(Callee::SlowPath(path), observer, |lowering| lowering.slow_path(path))?;
            defined += 1;
        }
        let bytes = [&self.layout.literal_bytes[..], &self.layout.pool_bytes].concat();
        let constants = self.define_data("basic.constants", bytes)?;
        self.define(Callee::Entry, observer, |lowering| lowering.entry(constants))
    }

    pub(crate) fn define(
        &mut self,
        callee: Callee,
        observer: Observer,
        lower: impl FnOnce(&mut Lowering),
    ) -> Result<FuncId, Error> {
        let id = self.declare(callee);
        let mut context = self.output.make_context();
        context.func.signature = self.signature(callee);
        context.func.name = UserFuncName::user(0, id.as_u32());
        context.set_disasm(self.disassemble);
        Lowering::run(self, &mut context.func, &mut FunctionBuilderContext::new(), lower);
        observer(self.output, id, &context);
        self.output.define_function(id, &mut context)?;
        observer(self.output, id, &context);
        Ok(id)
    }

    pub(crate) fn define_data(&mut self, name: &str, bytes: Vec<u8>) -> Result<DataId, Error> {
        let id = self.output.declare_data(name, Linkage::Local, false, false)?;
        let mut description = DataDescription::new();
        description.define(bytes.into());
        self.output.define_data(id, &description)?;
        Ok(id)
    }

    pub(crate) fn declare(&mut self, callee: Callee) -> FuncId {
        let (name, linkage) = match callee {
            Callee::Routine(routine) => (routine.symbol.into(), Linkage::Import),
            Callee::Helper(helper) => (helper.symbol.into(), Linkage::Import),
            Callee::Function(id) if id.index() == 0 => ("basic.program".into(), Linkage::Local),
            Callee::Function(id) => (
                format!("basic.{}.{}", self.source.functions[id.index()].name, id.index()),
                Linkage::Local,
            ),
            Callee::SlowPath(path) => {
                if !self.slow_paths.contains(&path) {
                    self.slow_paths.push(path);
                }
                (path.symbol(), Linkage::Local)
            }
            Callee::Entry => ("basic.entry".into(), Linkage::Local),
            Callee::SetJump => {
                (set_jump_symbol(self.output.isa().triple()).into(), Linkage::Import)
            }
            Callee::Main => ("main".into(), Linkage::Export),
            Callee::RuntimeMain => (basicc_runtime::native::MAIN_SYMBOL.into(), Linkage::Import),
        };
        let declared = self.output.declare_function(&name, linkage, &self.signature(callee));
        declared.expect("a name always has the same signature")
    }

    fn signature(&self, callee: Callee) -> Signature {
        // After the frame come the arguments, and then room for a text result.
        let with_frame = |parameters: &mut dyn Iterator<Item = ir::Type>, result: ir::Type| {
            let room = (result == ir::Type::Text).then_some(I64);
            let parameters = [I64].into_iter().chain(parameters.map(passed_as)).chain(room);
            (parameters.collect(), (result != ir::Type::Unit).then(|| passed_as(result)))
        };
        let (parameters, result): (Vec<Type>, Option<Type>) = match callee {
            Callee::Routine(routine) => with_frame(
                &mut routine.parameters.iter().map(|&ty| ty.into()),
                routine.result.into(),
            ),
            Callee::Helper(helper) => (vec![I64; helper.parameters], helper.returns.then_some(I64)),
            Callee::Function(id) if id.index() > 0 => {
                with_frame(&mut [].into_iter(), self.source.functions[id.index()].result)
            }
            Callee::Function(_) | Callee::Entry => (vec![I64, I64], None),
            Callee::SlowPath(_) => (vec![I64], None),
            Callee::SetJump => (vec![I64], Some(I32)),
            Callee::Main => (vec![I32, I64], Some(I32)),
            Callee::RuntimeMain => (vec![I32, I64, I64, I64, I64, I64, I64], Some(I32)),
        };
        let mut signature = self.output.make_signature();
        signature.params.extend(parameters.into_iter().map(AbiParam::new));
        signature.returns.extend(result.map(AbiParam::new));
        if let Callee::SlowPath(_) = callee {
            signature.call_conv = CallConv::PreserveAll;
        }
        signature
    }
}

/// The type in which a value crosses a call.
fn passed_as(ty: ir::Type) -> Type {
    if ty == ir::Type::Single { F64 } else { I64 }
}
