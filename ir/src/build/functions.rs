//! User functions: inlined if they are small, and otherwise functions of the module.

use super::{Builder, Hidden};
use crate::{Function, FunctionId, GlobalId, Op, Terminator, Type, Value};
use basicc_program as program;
use basicc_program::{Expr, VariableId};
use basicc_runtime::{Error, limits};

/// The most expression nodes in a function that is inlined.
const SMALL: usize = 250;

impl Builder<'_> {
    pub(super) fn invoke(&mut self, id: program::FunctionId) -> Value {
        let body = &self.program.functions[id.index()].body;
        let size = self.plan.function_sizes[id.index()];
        if size <= SMALL.min(self.function_budget) {
            self.function_budget -= size;
            return self.freezing(|builder| builder.expression(body));
        }
        let known = self.outlined.iter().position(|&outlined| outlined == id);
        let index = known.unwrap_or_else(|| {
            self.outlined.push(id);
            self.outlined.len() - 1
        });
        let ty = Type::from(body.ty);
        let room = (ty == Type::Text).then(|| self.new_scratch());
        self.emit(Op::Invoke(FunctionId::at(index + 1)), room.as_slice(), ty)
    }

    /// Builds the functions that `main` calls, and those that they call.
    pub(super) fn outlined_functions(&mut self) {
        (self.position, self.frozen) = (None, true);
        while let Some(&id) = self.outlined.get(self.module.functions.len() - 1) {
            let program::Function { name, body } = &self.program.functions[id.index()];
            let ty = Type::from(body.ty);
            self.function = Function::new(name, ty);
            (self.block, self.scratch) = (self.new_block(), 0);
            let room = (ty == Type::Text).then(|| self.parameter(self.block, Type::Address));
            let depth = self.load_hidden(Hidden::FunctionDepth, Type::Integer);
            self.check(depth, 0, limits::FUNCTION_DEPTH as i64 - 1, Error::OUT_OF_MEMORY);
            let deeper = self.offset(depth, 1);
            self.store_hidden(Hidden::FunctionDepth, deeper);
            let value = self.expression(body);
            let value = room.map_or(value, |room| self.write_text(room, value));
            self.store_hidden(Hidden::FunctionDepth, depth);
            self.terminate(Terminator::Return((ty != Type::Unit).then_some(value)));
            self.finish_function();
        }
    }

    pub(super) fn preserve(&mut self, variables: &[VariableId], inner: &Expr) -> Value {
        // The result may be a view of a variable that is about to get its old value back.
        let room = (inner.ty == program::Type::Text).then(|| self.new_scratch());
        let in_use = self.scratch;
        let globals = variables.iter().map(|variable| GlobalId::at(variable.index()));
        let saved: Vec<_> = globals
            .map(|global| {
                let old = self.read(global.into());
                (global, self.detach(old))
            })
            .collect();
        let value = self.expression(inner);
        let value = room.map_or(value, |room| self.write_text(room, value));
        saved.into_iter().for_each(|(global, old)| self.write(global.into(), old));
        self.scratch = in_use;
        value
    }
}
