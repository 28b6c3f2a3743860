//! The ways in to a program.

use super::Lowering;
use crate::unit::Callee;
use basicc_ir::FunctionId;
use basicc_runtime::native::{Frame, View};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};
use cranelift_module::DataId;

impl Lowering<'_, '_> {
    /// The program's [`basicc_runtime::native::Entry`]. Rust cannot call `_setjmp`, so this does.
    /// `constants` holds the literals, and then what goes in the pool.
    pub(crate) fn entry(&mut self, constants: DataId) {
        let (frame, literals) = (self.frame(), self.address_of(constants));
        let layout = &self.unit.layout;
        let pool = self.builder.ins().iadd_imm_u(frame, layout.pool_start as i64);
        let contents = self.builder.ins().iadd_imm_u(literals, layout.literal_bytes.len() as i64);
        let size = self.integer(layout.pool_bytes.len() as i64);
        self.builder.call_memcpy(self.unit.output.target_config(), pool, contents, size);
        let view = self.builder.ins().ishl_imm_u(literals, View::LENGTH_BITS);
        self.builder.ins().store(MemFlagsData::trusted(), view, frame, Frame::LITERALS);
        let landing = self.builder.ins().iadd_imm_s(frame, i64::from(Frame::LANDING));
        let has_stopped = self.call(Callee::SetJump, &[landing]).expect("`_setjmp` has a result");
        let (run, done) = (self.builder.create_block(), self.builder.create_block());
        self.builder.ins().brif(has_stopped, done, &[], run, &[]);
        self.builder.switch_to_block(run);
        self.call(Callee::Function(FunctionId::at(0)), &self.parameters.clone());
        self.builder.ins().jump(done, &[]);
        self.builder.switch_to_block(done);
        self.builder.ins().return_(&[]);
    }

    /// An executable's `main`: see [`basicc_runtime::native::MAIN_SYMBOL`].
    pub(crate) fn main(&mut self, dialect: DataId, image: DataId, image_length: usize) {
        let entry = self.reference(Callee::Entry);
        let arguments = [
            self.parameters[0],
            self.parameters[1],
            self.address_of(dialect),
            self.address_of(image),
            self.integer(image_length as i64),
            self.builder.ins().func_addr(I64, entry),
            self.integer(self.unit.layout.size() as i64),
        ];
        let status = self.call(Callee::RuntimeMain, &arguments);
        self.builder.ins().return_(status.as_slice());
    }

    fn address_of(&mut self, data: DataId) -> Value {
        let symbol = self.unit.output.declare_data_in_func(data, self.builder.func);
        self.builder.ins().symbol_value(I64, symbol)
    }
}
