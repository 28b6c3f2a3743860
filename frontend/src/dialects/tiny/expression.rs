//! Compiles Tiny BASIC's formulas and the places that statements assign to.

use super::Parser;
use crate::Span;
use crate::dialects::scanner::{Parsed, integer_constant, relation};
use crate::program::{Error, Expr, ExprKind, Operator, Place, Type, VariableId};
use basicc_runtime::dialects::scanner::{Cursor, Formula};
use basicc_runtime::dialects::tiny::RANDOM;
use basicc_runtime::dialects::tiny::grammar::{self, Step};

pub(super) const LEAST: i32 = i16::MIN as i32;
pub(super) const GREATEST: i32 = i16::MAX as i32;

impl Parser<'_> {
    pub(super) fn formula(&mut self) -> Parsed<Expr> {
        self.compile(grammar::formula)
    }

    /// Reads a variable or an element, if one comes next.
    pub(super) fn opt_place(&mut self) -> Parsed<Option<Place>> {
        if self.cursor.take("@") {
            return self.compile(grammar::subscript).map(|subscript| Some(self.element(subscript)));
        }
        let letter = self.cursor.take_if(u8::is_ascii_uppercase);
        Ok(letter.map(|letter| Place::Variable(self.variable(letter))))
    }

    pub(super) fn place(&mut self) -> Parsed<Place> {
        self.opt_place()?.ok_or_else(|| self.fault_here(Error::SYNTAX, "expected a variable"))
    }

    /// Adds a statement that checks an element's subscript and keeps it in `kept`; gives the
    /// element by that variable.
    pub(super) fn locate(&mut self, subscripts: &[Expr], kept: VariableId, span: Span) -> Place {
        let ordinal = ExprKind::Ordinal(self.state.array, subscripts.to_vec());
        self.set(kept, Expr::new(ordinal, Type::Integer, span));
        Place::Element(self.state.array, vec![self.get(kept, span)])
    }

    fn variable(&mut self, letter: u8) -> VariableId {
        self.builder.variable(&char::from(letter).to_string(), Type::Integer)
    }

    fn element(&self, mut subscript: Expr) -> Place {
        if integer_constant(&subscript).is_none_or(i32::is_negative) {
            subscript = subscript.bounded(0..=GREATEST, Error::ILLEGAL_ARGUMENT);
        }
        Place::Element(self.state.array, vec![subscript])
    }

    fn compile(&mut self, read: fn(&mut Cursor) -> Formula<Step>) -> Parsed<Expr> {
        self.cursor.skip_blanks();
        let start = self.cursor.position;
        let Formula { steps, mistake } = read(&mut self.cursor);
        let mut stack = Vec::new();
        for (step, end) in steps {
            let value = self.step(step, &mut stack, Span::new(start, end));
            stack.push(value);
        }
        match mistake {
            Some(mistake) => Err(self.fault(mistake).after(&stack)),
            None => Ok(ending(&mut stack, self.since(start))),
        }
    }

    fn step(&mut self, step: Step, stack: &mut Vec<Expr>, span: Span) -> Expr {
        let operator = match step {
            Step::Number(number) => return Expr::integer(number.into(), span),
            Step::Size => return Expr::integer(self.state.size, span),
            Step::Variable(letter) => {
                let variable = self.variable(letter);
                return self.get(variable, span);
            }
            Step::Element => return self.builder.load(self.element(ending(stack, span)), span),
            Step::Random => return Expr::call(&RANDOM, [ending(stack, span)], span),
            Step::Absolute => {
                let before_parenthesis = Span { end: span.end - 1, ..span };
                let operand = negatable(ending(stack, before_parenthesis));
                return Expr::operate(Operator::Absolute, [operand], span);
            }
            Step::Add => Operator::Add,
            Step::Subtract => Operator::Subtract,
            Step::Multiply => Operator::Multiply,
            Step::Divide => Operator::Divide,
            Step::Compare(orderings) => Operator::Compare(relation(orderings)),
        };
        let right = ending(stack, span);
        binary(operator, ending(stack, span), right, span)
    }
}

/// Pops an operand, in a form whose further checks are reported at the end of `span`.
fn ending(stack: &mut Vec<Expr>, span: Span) -> Expr {
    let operand = stack.pop().expect("the grammar pushes each operand");
    match operand.kind {
        _ if operand.span.end == span.end => operand,
        ExprKind::Constant(_) | ExprKind::Load(Place::Variable(_)) => Expr { span, ..operand },
        _ => Expr::sequence([operand], span),
    }
}

fn binary(operator: Operator, left: Expr, right: Expr, span: Span) -> Expr {
    let operate = |left, right| Expr::operate(operator, [left, right], span);
    let fitted = |result: Expr| result.bounded(LEAST..=GREATEST, Error::OVERFLOW);
    let constants = [&left, &right].map(integer_constant);
    match (operator, constants) {
        (Operator::Add, _) => fitted(operate(left, right)),
        (Operator::Subtract, [Some(0), Some(size)]) => Expr::integer(-size, span),
        (Operator::Subtract, _) => fitted(operate(left, negatable(right))),
        // With a factor that is not zero, the check of the product also refuses -32768.
        (Operator::Multiply, _) if constants.iter().flatten().any(|&factor| factor != 0) => {
            negatable(operate(left, right))
        }
        (Operator::Multiply, _) => negatable(operate(negatable(left), negatable(right))),
        (Operator::Divide, _) => operate(negatable(left), negatable(right)),
        _ => Expr::operate(Operator::Negate, [operate(left, right)], span),
    }
}

/// Refuses -32768, which only a sum can reach, where the original takes a number's sign off.
fn negatable(number: Expr) -> Expr {
    match number.kind {
        ExprKind::Constant(_) => number,
        _ => number.bounded(-GREATEST..=GREATEST, Error::OVERFLOW),
    }
}
