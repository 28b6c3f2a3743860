//! Calls of routines whose [`Role`] lets compiled code do without them.

use super::{Builder, Hidden};
use crate::{Op, Type, Value};
use basicc_runtime::{Role, Routine};

/// The variables that stand for the runtime's own state, which CLEAR leaves alone.
const LASTING: [Hidden; 1] = [Hidden::Tracing];

impl Builder<'_> {
    /// A call in the program. For a text result, a room follows the arguments.
    pub(super) fn routine(&mut self, routine: &'static Routine, arguments: &[Value]) -> Value {
        match routine.role() {
            Role::SetsTracing => self.store_hidden(Hidden::Tracing, arguments[0]),
            Role::Rounds => return self.emit(Op::Nearest, arguments, Type::Single),
            Role::Traces => {
                let (tracing, done) = (self.new_block(), self.new_block());
                let is_on = self.load_hidden(Hidden::Tracing, Type::Integer);
                self.branch(is_on, tracing, done);
                self.block = tracing;
                self.call(routine, arguments);
                self.jump(done, &[]);
                self.block = done;
                return self.function.new_value(Type::Unit);
            }
            _ => {}
        }
        self.emit(Op::Call(routine), arguments, routine.result.into())
    }

    /// CLEAR.
    pub(super) fn clear(&mut self) {
        let kept = LASTING.map(|hidden| (hidden, self.load_hidden(hidden, Type::Integer)));
        self.effect(Op::Clear, &[]);
        kept.into_iter().for_each(|(hidden, value)| self.store_hidden(hidden, value));
        self.reset_frames();
    }
}
