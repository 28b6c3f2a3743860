//! Compiles MicroWorld BASIC's formulas and the places that statements assign to.

use super::Parser;
use super::arrays::name;
use crate::Span;
use crate::dialects::scanner::{Fault, Parsed};
use crate::program::{Error, Expr, ExprKind, Place, Type, Value, VariableId};
use basicc_numbers::decimal::Decimal;
use basicc_runtime::dialects::microworld::arithmetic::{NEGATE, TO_INTEGER};
use basicc_runtime::dialects::microworld::buffer::{APPEND, CLEAR, CONTENTS};
use basicc_runtime::dialects::microworld::grammar::{self, Name, Step};
use basicc_runtime::dialects::microworld::items::{BEGIN_VALUE, RESUME, SUPPLY, VALUE};
use basicc_runtime::dialects::microworld::memory::PEEK;

impl Parser<'_> {
    /// Parses a formula. It gives a Decimal, or has no value and leaves a string in the buffer.
    pub(super) fn formula(&mut self) -> Parsed<Expr> {
        self.cursor.skip_blanks();
        let start = self.cursor.position;
        let (formula, _) = grammar::formula(&mut self.cursor);
        let (mut effects, mut stack) = (Vec::new(), Vec::new());
        for (step, end) in formula.steps {
            let result = self.step(step, &mut stack, Span::new(start, end));
            if result.ty == Type::Unit {
                self.add_effect(result, &mut effects, &mut stack);
            } else {
                stack.push(result);
            }
        }
        effects.append(&mut stack);
        match formula.mistake {
            Some(mistake) => Err(self.fault(mistake).after(&effects)),
            None if effects.len() == 1 => Ok(effects.remove(0)),
            None => Ok(Expr::sequence(effects, self.since(start))),
        }
    }

    /// Parses a formula that must be a Decimal or a Text.
    pub(super) fn typed_formula(&mut self, ty: Type) -> Parsed<Expr> {
        let formula = self.formula()?;
        let value = self.value_of(formula);
        if value.ty == ty { Ok(value) } else { Err(self.mismatch(&value)) }
    }

    pub(super) fn numeric_formula(&mut self) -> Parsed<Expr> {
        self.typed_formula(Type::Decimal)
    }

    /// Reads the first letter of a name.
    pub(super) fn letter(&mut self) -> Parsed<u8> {
        let letter = self.cursor.take_if(u8::is_ascii_uppercase);
        letter.ok_or_else(|| self.fault_here(Error::SYNTAX, "expected a variable"))
    }

    /// Reads what is to be assigned. Here, unlike in a formula, a name may have blanks inside it.
    pub(super) fn place(&mut self) -> Parsed<Place> {
        let start = self.cursor.position;
        let letter = self.letter()?;
        let is_text = self.cursor.take("$");
        Ok(match self.cursor.skip_blanks() {
            Some(b'(') => {
                let name = self.since(start);
                let subscript = self.numeric_formula();
                if is_text {
                    self.text_element(letter, subscript?, self.since(start))
                } else {
                    // The original looks for the array before it reads the subscript.
                    let subscript =
                        subscript.map_err(|it| it.after([&self.first_cell(letter, name)]))?;
                    self.checked_element(letter, subscript, self.since(start))
                }
            }
            _ if is_text => self.text_variable(letter),
            Some(b'8' | b'9') => {
                return Err(self.fault_here(Error::SYNTAX, "the digit of a name is from 0 to 7"));
            }
            _ => {
                let digit = self.cursor.take_if(u8::is_ascii_digit).unwrap_or(b' ');
                Place::Variable(self.variable([letter, digit]))
            }
        })
    }

    /// Lets the text of VAL name the program's variables.
    pub(super) fn define_value_lookup(&mut self, span: Span) {
        self.define_name_lookup(Expr::call(&RESUME, [], span), |parser, wanted| {
            parser.supply_variables(wanted, &SUPPLY, |name| {
                u16::from_be_bytes([name[0], name.get(1).copied().unwrap_or(b' ')]).into()
            })
        });
    }

    fn mismatch(&self, value: &Expr) -> Box<Fault> {
        let message = match value.ty {
            Type::Text => "expected a number, not a string",
            _ => "expected a string, not a number",
        };
        let mut fault = self.fault_here(Error::TYPE_MISMATCH, message);
        fault.diagnostic.span = value.span;
        fault.after([value])
    }

    fn variable(&mut self, name: Name) -> VariableId {
        self.builder.variable(String::from_utf8_lossy(&name).trim_end(), Type::Decimal)
    }

    fn text_variable(&mut self, letter: u8) -> Place {
        Place::Variable(self.builder.variable(&name(letter, Type::Text), Type::Text))
    }

    /// Adds a change of the buffer, before which the numbers on the stack are worked out.
    fn add_effect(&mut self, effect: Expr, effects: &mut Vec<Expr>, stack: &mut Vec<Expr>) {
        if effects.is_empty() {
            effects.push(Expr::call(&CLEAR, [], effect.span));
        }
        for value in std::mem::take(stack) {
            let is_settled = matches!(value.kind, ExprKind::Load(Place::Variable(_)));
            stack.push(if is_settled { value } else { self.keep(value, effects) });
        }
        effects.push(effect);
    }

    fn step(&mut self, step: Step, stack: &mut Vec<Expr>, span: Span) -> Expr {
        let mut pop = || stack.pop().expect("the grammar counts the numbers on the stack");
        let text = match step {
            Step::Number(constant) => return number(constant, span),
            Step::Variable(name) => {
                let variable = self.variable(name);
                return self.get(variable, span);
            }
            Step::Element(letter) => return self.element(letter, pop(), span),
            Step::Peek => return Expr::call(&PEEK, [pop()], span),
            Step::Value => {
                let [begin, value] = [&BEGIN_VALUE, &VALUE].map(|step| Expr::call(step, [], span));
                return Expr::sequence([begin, self.name_lookup(span), value], span);
            }
            Step::Call(routine) => {
                let arguments = stack.split_off(stack.len() - routine.parameters.len());
                return match arguments.first().and_then(constant) {
                    Some(size) if *routine == NEGATE => number(-size, span),
                    _ => Expr::call(routine, arguments, span),
                };
            }
            Step::Literal(range) => Expr::text(&self.listing.text[range], span),
            Step::Text(letter) => {
                let variable = self.text_variable(letter);
                self.builder.load(variable, span)
            }
            Step::TextElement(letter) => {
                let element = self.text_element(letter, pop(), span);
                self.builder.load(element, span)
            }
        };
        Expr::call(&APPEND, [text], span)
    }
}

/// A formula as a Decimal, or as the Text that it leaves in the buffer.
pub(super) fn valued(formula: Expr) -> Expr {
    let span = formula.span;
    match formula.ty {
        Type::Unit => Expr::sequence([formula, Expr::call(&CONTENTS, [], span)], span),
        _ => formula,
    }
}

pub(super) fn number(number: Decimal, span: Span) -> Expr {
    Expr::constant(Value::Decimal(number), span)
}

/// The value of a constant.
pub(super) fn constant(expr: &Expr) -> Option<Decimal> {
    match expr.kind {
        ExprKind::Constant(Value::Decimal(number)) => Some(number),
        _ => None,
    }
}

/// The whole part of a number, as an Integer.
pub(super) fn whole(number: Expr) -> Expr {
    let span = number.span;
    match constant(&number).and_then(|known| known.to_integer().ok()) {
        Some(whole) => Expr::integer(whole.into(), span),
        None => Expr::call(&TO_INTEGER, [number], span),
    }
}
