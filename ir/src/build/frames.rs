//! The frames of tracked loops.
//!
//! Under Microsoft's rules a variable has at most one frame above the latest GOSUB, so the stack is
//! a set: one bit for each variable. A frame notes the set that was under it, and going back to
//! that drops it and all those above. Under other rules, the runtime keeps the stack.

use super::{Builder, Hidden};
use crate::plan::{Stack, loop_at};
use crate::{Array, ArrayId, BlockId, Machine, Op, Relation, Type, Value};
use basicc_program::VariableId;
use basicc_runtime::native::loops;
use basicc_runtime::{Error, limits};

impl Builder<'_> {
    /// Empties the stack. Variables have just been cleared.
    pub(super) fn reset_frames(&mut self) {
        if matches!(self.plan.loops.stack, Stack::Runtime | Stack::RuntimeWithLimits) {
            let rules = self.integer(loops::encode(self.program.dialect.loops).into());
            self.call(&loops::RESET, &[rules]);
        }
    }

    /// FOR, with its limit and step.
    pub(super) fn push_frame(&mut self, header: usize, variable: VariableId, parts: [Value; 2]) {
        let number = self.header_number(header);
        if self.plan.loops.stack != Stack::Bits {
            let [variable, depth] = self.loop_key(Some(variable));
            let [limit, step] = parts.map(|it| self.emit(Op::Reinterpret, &[it], Type::Double));
            self.call(&loops::ENTER, &[variable, depth, number, limit, step]);
            return;
        }
        let (mut open, bit) = (self.open_loops(), self.bit(variable));
        if self.plan.loops.can_be_in_loop_of(header, variable) {
            let (own, zero) = (self.machine(Machine::And, open, bit), self.integer(0));
            let is_new = self.compare(Relation::Equal, own, zero);
            let under = self.load_framed(Hidden::Under(variable), Type::Integer);
            let kept = self.machine(Machine::Or, under, is_new);
            open = self.machine(Machine::And, open, kept);
        }
        self.store_framed(Hidden::Under(variable), open);
        self.store_framed(Hidden::Header(variable), number);
        let open = self.machine(Machine::Or, open, bit);
        self.store_hidden(Hidden::OpenLoops, open);
    }

    /// The start of NEXT: makes the loop of the variable, if one is named, the innermost. Gives the
    /// number of the innermost loop's FOR, unless that would take more searching.
    pub(super) fn find_frame(&mut self, variable: Option<VariableId>) -> Option<Value> {
        if self.plan.loops.stack != Stack::Bits {
            let key = self.loop_key(variable);
            return Some(self.call(&loops::FIND, &key));
        }
        let open = self.open_loops();
        let wanted = variable.map_or(-1, |variable| self.plan.loops.bit(variable));
        let wanted = self.integer(wanted);
        let found = self.machine(Machine::And, open, wanted);
        let is_found = self.is_nonzero(found);
        self.check(is_found, -1, -1, Error::NEXT_WITHOUT_FOR);
        self.unwind_to(variable?);
        Some(self.load_framed(Hidden::Header(variable?), Type::Integer))
    }

    /// Drops the frames above that of a variable, which has one.
    pub(super) fn unwind_to(&mut self, variable: VariableId) {
        if self.plan.loops.stack == Stack::Bits {
            let open = self.open_up_to(variable);
            self.store_hidden(Hidden::OpenLoops, open);
        } else {
            self.find_frame(Some(variable));
        }
    }

    /// Whether the innermost loop is that at `header`. `found` is what [`Self::find_frame`] gave.
    pub(super) fn is_innermost(&mut self, header: usize, found: Option<Value>) -> Value {
        let number = self.header_number(header);
        if let Some(found) = found {
            return self.compare(Relation::Equal, found, number);
        }
        let (is_on_top, found) = self.is_on_top(loop_at(self.program, header).variable);
        let is_same = self.compare(Relation::Equal, found, number);
        self.machine(Machine::And, is_on_top, is_same)
    }

    /// Goes to `dispatch` with the number of the innermost loop, whose variable is one of these.
    pub(super) fn find_innermost(
        &mut self,
        variables: impl Iterator<Item = VariableId>,
        dispatch: BlockId,
    ) {
        for variable in variables {
            let (this, other) = (self.new_block(), self.new_block());
            let (is_on_top, found) = self.is_on_top(variable);
            self.branch(is_on_top, this, other);
            self.block = this;
            self.jump(dispatch, &[found]);
            self.block = other;
        }
    }

    /// Ends the innermost loop, which is the variable's.
    pub(super) fn pop_frame(&mut self, variable: VariableId) {
        if self.plan.loops.stack == Stack::Bits {
            let under = self.load_framed(Hidden::Under(variable), Type::Integer);
            self.store_hidden(Hidden::OpenLoops, under);
        } else {
            self.call(&loops::LEAVE, &[]);
        }
    }

    /// GOSUB, before the depth grows.
    pub(super) fn hide_frames(&mut self) {
        if self.plan.loops.stack == Stack::Bits {
            let open = self.open_loops();
            self.store_framed(Hidden::CallersLoops, open);
            self.set_hidden(Hidden::OpenLoops, 0);
        }
    }

    /// The RETURN at a statement, before the depth falls.
    pub(super) fn abandon_frames(&mut self, statement: usize, depth: Value) {
        if self.plan.loops.stack != Stack::Bits && self.plan.loops.can_be_in_tracked_loop(statement)
        {
            self.call(&loops::LEAVE_SUBROUTINE, &[depth]);
        }
    }

    /// RETURN, once the depth has fallen.
    pub(super) fn reveal_frames(&mut self) {
        if self.plan.loops.stack == Stack::Bits {
            let open = self.load_framed(Hidden::CallersLoops, Type::Integer);
            self.store_hidden(Hidden::OpenLoops, open);
        }
    }

    /// Reads part of a frame.
    pub(super) fn load_framed(&mut self, hidden: Hidden, ty: Type) -> Value {
        match self.by_depth(hidden, ty) {
            Some((array, element)) => self.emit(Op::LoadElement(array), &element, ty),
            None => self.load_hidden(hidden, ty),
        }
    }

    pub(super) fn store_framed(&mut self, hidden: Hidden, value: Value) {
        match self.by_depth(hidden, self.function.type_of(value)) {
            Some((array, [start, depth])) => {
                self.effect(Op::StoreElement(array), &[start, depth, value]);
            }
            None => self.store_hidden(hidden, value),
        }
    }

    /// The element for the current depth of GOSUB, if `hidden` needs one for each.
    fn by_depth(&mut self, hidden: Hidden, ty: Type) -> Option<(ArrayId, [Value; 2])> {
        let is_needed = match hidden {
            Hidden::Loop(header, _) => self.plan.loops.is_recursive(header),
            Hidden::Under(variable) | Hidden::Header(variable) => {
                self.plan.loops.is_reused(variable)
            }
            _ => true,
        };
        if !is_needed {
            return None;
        }
        let array = self.hidden_arrays.get(&hidden).copied().unwrap_or_else(|| {
            let name = self.unique(&self.hidden_name(hidden), self.module.arrays.len());
            let length = Some(limits::GOSUB_DEPTH as u32 + 1);
            self.module.arrays.push(Array { name, ty, width: ty.size(), length, cleared: false });
            ArrayId::at(self.module.arrays.len() - 1)
        });
        self.hidden_arrays.insert(hidden, array);
        let start = self.emit(Op::FixedArray(array), &[], Type::Address);
        Some((array, [start, self.load_hidden(Hidden::GosubDepth, Type::Integer)]))
    }

    /// Whether a variable's frame is the innermost, and if so the number of its FOR.
    fn is_on_top(&mut self, variable: VariableId) -> (Value, Value) {
        let (open, up_to_it) = (self.open_loops(), self.open_up_to(variable));
        let is_on_top = self.compare(Relation::Equal, open, up_to_it);
        (is_on_top, self.load_framed(Hidden::Header(variable), Type::Integer))
    }

    fn open_up_to(&mut self, variable: VariableId) -> Value {
        let under = self.load_framed(Hidden::Under(variable), Type::Integer);
        let bit = self.bit(variable);
        self.machine(Machine::Or, under, bit)
    }

    fn open_loops(&mut self) -> Value {
        self.load_hidden(Hidden::OpenLoops, Type::Integer)
    }

    fn bit(&mut self, variable: VariableId) -> Value {
        self.integer(self.plan.loops.bit(variable))
    }

    pub(super) fn compare(&mut self, relation: Relation, a: Value, b: Value) -> Value {
        self.emit(Op::Compare(relation), &[a, b], Type::Integer)
    }

    fn loop_key(&mut self, variable: Option<VariableId>) -> [Value; 2] {
        let variable = self.integer(variable.map_or(-1, |variable| variable.0.into()));
        [variable, self.load_hidden(Hidden::GosubDepth, Type::Integer)]
    }
}
