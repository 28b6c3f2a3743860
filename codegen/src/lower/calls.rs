//! Calls.

use super::Lowering;
use super::values::Lowered;
use crate::unit::Callee;
use basicc_ir::{self as ir, Op};
use basicc_runtime::native::Frame;
use basicc_runtime::{Role, Type};
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{FuncRef, InstBuilder, MemFlagsData, Value};

impl Lowering<'_, '_> {
    pub(super) fn call_operation(
        &mut self,
        op: Op,
        operands: &[ir::Value],
        ty: ir::Type,
    ) -> Lowered {
        let callee = match op {
            Op::Call(routine)
                if !self.compact
                    && let Role::Windowed(access) = routine.role() =>
            {
                return self.through_window(routine, access, operands);
            }
            Op::Call(routine) | Op::Pure(routine) => Callee::Routine(routine),
            Op::Invoke(function) => Callee::Function(function),
            _ => unreachable!("{op:?} is no call"),
        };
        let arguments: Vec<_> = operands.iter().map(|&operand| self.value(operand)).collect();
        let result = self.call_located(callee, &arguments);
        debug_assert_eq!(result.is_none(), ty == ir::Type::Unit);
        result.map_or(Lowered::Nothing, Lowered::Value)
    }

    /// Calls something that takes the frame first, and that can raise an error here.
    pub(super) fn call_located(&mut self, callee: Callee, arguments: &[Value]) -> Option<Value> {
        let frame = self.frame();
        if let Some(position) = self.position.filter(|_| self.noted != self.position) {
            let position = self.builder.ins().iconst(I32, i64::from(position));
            self.builder.ins().store(MemFlagsData::trusted(), position, frame, Frame::POSITION);
            self.noted = self.position;
        }
        self.call_with_frame(callee, arguments)
    }

    /// The frame's address is passed from memory. Were the register that everything is addressed
    /// from an argument too, the register allocator would shuffle it about in loops.
    pub(super) fn call_with_frame(&mut self, callee: Callee, arguments: &[Value]) -> Option<Value> {
        let frame = self.load(I64, (self.frame(), Frame::ITSELF), 8);
        self.call(callee, &[&[frame], arguments].concat())
    }

    pub(super) fn call(&mut self, callee: Callee, arguments: &[Value]) -> Option<Value> {
        // SCELBAL's numbers cross a call as their bits.
        let (parameters, result) = match callee {
            Callee::Routine(routine) => (routine.parameters, routine.result),
            _ => (&[][..], Type::Unit),
        };
        let passed =
            |(index, &argument): (usize, &Value)| match parameters.get(index.wrapping_sub(1)) {
                Some(Type::Float23) => self.bits_of(argument),
                _ => self.scalar(argument),
            };
        let arguments: Vec<_> = arguments.iter().enumerate().map(passed).collect();
        let function = self.reference(callee);
        let call = self.builder.ins().call(function, &arguments);
        let returned = *self.builder.inst_results(call).first()?;
        Some(if result == Type::Float23 {
            self.single_with_bits(returned)
        } else {
            self.held(returned)
        })
    }

    pub(super) fn reference(&mut self, callee: Callee) -> FuncRef {
        let id = self.unit.declare(callee);
        *self.callees.entry(id).or_insert_with(|| {
            let function = self.unit.output.declare_func_in_func(id, self.builder.func);
            let is_runtime = matches!(callee, Callee::Routine(_) | Callee::Helper(_));
            self.builder.func.dfg.ext_funcs[function].colocated |=
                is_runtime && self.unit.runtime_is_near;
            function
        })
    }
}
