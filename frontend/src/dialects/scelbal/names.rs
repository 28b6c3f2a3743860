//! SCELBAL's variables and arrays.

use super::expression::number;
use super::{ArrayUse, Parser};
use crate::dialects::scanner::{compacted, either};
use crate::program::{Expr, Place, Type, VariableId};
use crate::{Diagnostic, Span};
use basicc_numbers::float23::Float23;

/// How many characters of a variable's name count.
const SIGNIFICANT: usize = 2;
/// The original keeps each character with this bit set.
const MARK: u8 = 0x80;

impl Parser<'_> {
    /// Reads the variable at `span`.
    ///
    /// When the original meets a variable for the first time, it loads four bytes that start one too
    /// early. So the second character of the name is the low byte of what should be zero.
    pub(super) fn read_variable(&mut self, span: Span) -> Expr {
        let variable = self.variable(span);
        let value = self.get(variable, span);
        let Some((met, second)) = self.meeting(variable) else { return value };
        let meet = Expr::assign(Place::Variable(met), Expr::integer(1, span), span);
        let stray = number(Float23::from_bits((second | MARK).into()), span);
        either(self.get(met, span), value, Expr::sequence([meet, stray], span))
    }

    pub(super) fn write_variable(&mut self, variable: VariableId, value: Expr) {
        let span = value.span;
        self.set(variable, value);
        if let Some((met, _)) = self.meeting(variable) {
            self.set(met, Expr::integer(1, span));
        }
    }

    /// The variable that the text at `span` names. The original takes any characters at all.
    pub(super) fn variable(&mut self, span: Span) -> VariableId {
        let text = self.listing.text[span.range()].trim_ascii();
        if !text.first().is_some_and(u8::is_ascii_alphabetic)
            || !text.iter().all(u8::is_ascii_alphanumeric)
        {
            let message = "this is not a name, but the original takes it for a numeric variable";
            self.doubt(Diagnostic::new("odd-name", message, span));
        }
        let name: String = compacted(text).chars().take(SIGNIFICANT).collect();
        self.builder.variable(&name, Type::Float23)
    }

    /// The name and the number of the array that the text at `span` names.
    pub(super) fn array(&mut self, span: Span) -> (String, Expr) {
        let name = compacted(&self.listing.text[span.range()]);
        // The usual names keep their numbers from one statement typed at the prompt to the next.
        let number = match name.as_bytes() {
            &[letter] => letter.into(),
            _ => {
                let unused = i32::from(MARK) + self.state.arrays.len() as i32;
                *self.state.arrays.entry(name.clone()).or_insert(unused)
            }
        };
        (name, Expr::integer(number, span))
    }

    /// The number of an array, of which the next statement uses an element.
    pub(super) fn used_array(&mut self, span: Span) -> Expr {
        let (name, number) = self.array(span);
        let statement = Some(self.builder.program().statements.len());
        self.state.uses.push(ArrayUse { name, span, statement });
        number
    }

    /// For a name with a second character, the flag that says it has been met, and that character.
    fn meeting(&mut self, variable: VariableId) -> Option<(VariableId, u8)> {
        let name = self.builder.program().variables[variable.index()].name.clone();
        let second = name.chars().nth(1)? as u8;
        let declare = || self.builder.hidden_variable(&name, Type::Integer);
        Some((*self.state.met.entry(variable).or_insert_with(declare), second))
    }
}
