//! Expressions.
//!
//! A text is a view, not a copy. One that an operation makes lives in a scratch buffer, and the
//! buffers are handed out like a stack.

use super::arrays::Element;
use super::{Builder, Hidden};
use crate::{Arithmetic, BlockId, GlobalId, Guards, Machine, Op, Size, Type, Value};
use basicc_program as program;
use basicc_program::{Expr, ExprKind, Operator, Place, Span};
use basicc_runtime::{Error, Text};

/// A located place.
#[derive(Clone, Copy)]
pub(super) enum Location {
    Global(GlobalId),
    Element(Element),
}

impl From<GlobalId> for Location {
    fn from(global: GlobalId) -> Self {
        Self::Global(global)
    }
}

impl Builder<'_> {
    /// The expression's value. One of type `Unit` must not be used.
    pub(super) fn expression(&mut self, expr: &Expr) -> Value {
        let in_use = self.scratch;
        let value = self.compute(expr, in_use);
        if expr.ty != program::Type::Text {
            self.scratch = in_use;
        }
        value
    }

    /// Goes to `then` unless the expression is zero.
    pub(super) fn branch_on(&mut self, expr: &Expr, then: BlockId, otherwise: BlockId) {
        match &expr.kind {
            ExprKind::Sequence(steps) if let Some((last, earlier)) = steps.split_last() => {
                earlier.iter().for_each(|step| _ = self.expression(step));
                self.branch_on(last, then, otherwise);
            }
            ExprKind::Choose(parts) => {
                self.choose(parts, |builder, arm| builder.branch_on(arm, then, otherwise));
            }
            _ => {
                let value = self.expression(expr);
                let condition = self.is_nonzero(value);
                self.branch(condition, then, otherwise);
            }
        }
    }

    /// Evaluates the operands of something whose own errors belong to `span`.
    pub(super) fn operands(&mut self, list: &[Expr], span: Span) -> Vec<Value> {
        let mut values = Vec::with_capacity(list.len());
        for (index, expr) in list.iter().enumerate() {
            let value = self.expression(expr);
            let is_text = expr.ty == program::Type::Text;
            let can_change = is_text && list[index + 1..].iter().any(can_assign_text);
            values.push(if can_change { self.detach(value) } else { value });
        }
        self.locate(span);
        values
    }

    pub(super) fn read(&mut self, location: Location) -> Value {
        match (self.type_at(location), location) {
            (Type::Text, _) => {
                let room = self.room(location);
                self.emit(Op::ReadText, &[room], Type::Text)
            }
            (ty, Location::Global(global)) => self.emit(Op::Load(global), &[], ty),
            (ty, Location::Element(Element { array, address, ordinal })) => {
                self.emit(Op::LoadElement(array), &[address, ordinal], ty)
            }
        }
    }

    pub(super) fn write(&mut self, location: Location, value: Value) {
        match (self.type_at(location), location) {
            (Type::Text, _) => {
                let room = self.room(location);
                self.write_text(room, value);
            }
            (_, Location::Global(global)) => self.effect(Op::Store(global), &[value]),
            (_, Location::Element(Element { array, address, ordinal })) => {
                self.effect(Op::StoreElement(array), &[address, ordinal, value]);
            }
        }
    }

    pub(super) fn write_text(&mut self, room: Value, text: Value) -> Value {
        self.emit(Op::WriteText, &[room, text], Type::Text)
    }

    /// The same value, in a form that no assignment can change.
    pub(super) fn detach(&mut self, value: Value) -> Value {
        if self.function.type_of(value) != Type::Text {
            return value;
        }
        let room = self.new_scratch();
        self.write_text(room, value)
    }

    pub(super) fn new_scratch(&mut self) -> Value {
        self.scratch += 1;
        self.emit(Op::Scratch(self.scratch - 1), &[], Type::Address)
    }

    /// `in_use` scratch buffers were taken before the expression began.
    fn compute(&mut self, expr: &Expr, in_use: u32) -> Value {
        let (ty, span) = (Type::from(expr.ty), expr.span);
        match &expr.kind {
            ExprKind::Constant(value) => self.constant(value),
            ExprKind::Load(place) => {
                let location = self.place(place, span);
                self.read(location)
            }
            ExprKind::Assign(place, value) => {
                self.assign(place, value, span);
                self.constant(&program::Value::Unit)
            }
            ExprKind::Ordinal(array, subscripts) => self.element(*array, subscripts, span).ordinal,
            ExprKind::Count(array) => self.load_hidden(Hidden::Count(*array), ty),
            ExprKind::Operate(Operator::Join, operands) => {
                let operands = self.operands(operands, span);
                self.scratch = in_use;
                let room = self.new_scratch();
                self.emit(Op::Join, &[room, operands[0], operands[1]], ty)
            }
            ExprKind::Operate(operator, operands) => {
                let operands = self.operands(operands, span);
                self.operate(*operator, &operands, ty)
            }
            ExprKind::Bounded(inner, range, error) => {
                let mut value = self.expression(inner);
                self.locate(span);
                if inner.ty == program::Type::Single {
                    value = self.emit(Op::ToWhole(Size::Any), &[value], ty);
                }
                self.check(value, (*range.start()).into(), (*range.end()).into(), *error);
                value
            }
            ExprKind::Call(routine, arguments) => {
                let mut arguments = self.operands(arguments, span);
                self.scratch = in_use;
                arguments.extend((ty == Type::Text).then(|| self.new_scratch()));
                self.routine(routine, &arguments)
            }
            ExprKind::Invoke(function) => {
                self.locate(span);
                self.invoke(*function)
            }
            ExprKind::Preserve(variables, inner) => self.preserve(variables, inner),
            ExprKind::Sequence(steps) => {
                let nothing = self.constant(&program::Value::Unit);
                steps.iter().fold(nothing, |_, step| self.expression(step))
            }
            ExprKind::Choose(parts) => self.chosen_value(parts, ty),
            ExprKind::Raise(error) => {
                self.locate(span);
                self.stop(*error);
                self.block = self.new_block();
                self.constant(&program::Value::zero(expr.ty))
            }
            ExprKind::LoopLimit => self.advancing.expect("only NEXT evaluates the limit")[0],
            ExprKind::LoopStep => self.advancing.expect("only NEXT evaluates the step")[1],
        }
    }

    fn assign(&mut self, place: &Place, value: &Expr, span: Span) {
        let location = self.place(place, span);
        if let ExprKind::Operate(Operator::Join, operands) = &value.kind {
            // Joining in place makes `A$=A$+X$` copy only X$.
            let operands = self.operands(operands, value.span);
            let room = self.room(location);
            self.emit(Op::Join, &[room, operands[0], operands[1]], Type::Text);
        } else {
            let value = self.expression(value);
            self.write(location, value);
        }
    }

    fn choose(&mut self, parts: &[Expr; 3], mut finish_arm: impl FnMut(&mut Self, &Expr)) {
        let blocks = [self.new_block(), self.new_block()];
        self.branch_on(&parts[0], blocks[0], blocks[1]);
        for (block, arm) in blocks.into_iter().zip(&parts[1..]) {
            self.block = block;
            finish_arm(self, arm);
        }
    }

    fn chosen_value(&mut self, parts: &[Expr; 3], ty: Type) -> Value {
        let joined = self.new_block();
        let has_value = ty != Type::Unit;
        self.choose(parts, |builder, arm| {
            let value = builder.expression(arm);
            builder.jump(joined, has_value.then_some(value).as_slice());
        });
        self.block = joined;
        if has_value { self.parameter(joined, ty) } else { self.function.new_value(ty) }
    }

    fn operate(&mut self, operator: Operator, operands: &[Value], ty: Type) -> Value {
        let float = |arithmetic| Op::Float(arithmetic, Guards::all(arithmetic));
        let op = match (operator, ty) {
            (Operator::Add, Type::Single) => float(Arithmetic::Add),
            (Operator::Subtract, Type::Single) => float(Arithmetic::Subtract),
            (Operator::Multiply, Type::Single) => float(Arithmetic::Multiply),
            (Operator::Divide, Type::Single) => float(Arithmetic::Divide),
            (Operator::Add, _) => Op::Machine(Machine::Add),
            (Operator::Subtract, _) => Op::Machine(Machine::Subtract),
            (Operator::Multiply, _) => Op::Machine(Machine::Multiply),
            (Operator::Divide | Operator::Remainder, _) => {
                let divisible = self.is_nonzero(operands[1]);
                self.check(divisible, -1, -1, Error::DIVISION_BY_ZERO);
                let is_quotient = operator == Operator::Divide;
                Op::Machine(if is_quotient { Machine::Divide } else { Machine::Remainder })
            }
            (Operator::And, _) => Op::Machine(Machine::And),
            (Operator::Or, _) => Op::Machine(Machine::Or),
            (Operator::Xor, _) => Op::Machine(Machine::Xor),
            (Operator::Negate, _) => Op::Negate,
            (Operator::Absolute, _) => Op::Absolute,
            (Operator::Sign, _) => Op::Sign,
            (Operator::Floor, _) => Op::Floor,
            (Operator::ToSingle, _) => Op::ToSingle(Size::Small),
            (Operator::Compare(relation), _) => Op::Compare(relation),
            (Operator::Length, _) => Op::Length,
            (Operator::Character, _) => Op::Character,
            (Operator::Code, _) => {
                let length = self.emit(Op::Length, operands, Type::Integer);
                self.check(length, 1, Text::CAPACITY as i64, Error::ILLEGAL_ARGUMENT);
                Op::FirstCode
            }
            (Operator::Middle | Operator::Right, _) => return self.slice(operands),
            (Operator::Join, _) => unreachable!("a join needs room"),
        };
        self.emit(op, operands, ty)
    }

    /// `Middle` of a text, a skip and a count, or `Right` of a text and a count.
    fn slice(&mut self, operands: &[Value]) -> Value {
        let (text, count) = (operands[0], operands[operands.len() - 1]);
        // Parsers have checked these already, but memory safety should not rest on that.
        for &operand in &operands[1..] {
            self.check(operand, 0, Text::CAPACITY as i64, Error::ILLEGAL_ARGUMENT);
        }
        let length = self.emit(Op::Length, &[text], Type::Integer);
        let first = self.machine(Machine::Minimum, operands[1], length);
        let rest = self.machine(Machine::Subtract, length, first);
        let (skip, count) = match operands.len() {
            3 => (first, self.machine(Machine::Minimum, count, rest)),
            _ => (rest, first),
        };
        self.emit(Op::Slice, &[text, skip, count], Type::Text)
    }

    fn place(&mut self, place: &Place, span: Span) -> Location {
        match place {
            Place::Variable(variable) => GlobalId::at(variable.index()).into(),
            Place::Element(array, list) => Location::Element(self.element(*array, list, span)),
            Place::Flat(array, index) => Location::Element(self.flat_element(*array, index, span)),
        }
    }

    fn room(&mut self, location: Location) -> Value {
        match location {
            Location::Global(global) => self.emit(Op::TextGlobal(global), &[], Type::Address),
            Location::Element(Element { array, address, ordinal }) => {
                self.emit(Op::TextElement(array), &[address, ordinal], Type::Address)
            }
        }
    }

    fn type_at(&self, location: Location) -> Type {
        match location {
            Location::Global(global) => self.module.globals[global.index()].ty,
            Location::Element(element) => self.module.arrays[element.array.index()].ty,
        }
    }
}

/// Whether evaluating `expr` can change a string variable.
fn can_assign_text(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Assign(_, value) if value.ty == program::Type::Text => true,
        ExprKind::Invoke(_) => true,
        _ => expr.children().any(can_assign_text),
    }
}
