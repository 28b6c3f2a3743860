//! MicroWorld BASIC's formulas.
//!
//! Numbers go on a stack and strings into [the buffer](super::buffer). A formula is a string if it
//! leaves no number behind; until it ends, nothing checks types.

use super::arithmetic::{
    ABSOLUTE, ADD, COSINE, DIVIDE, LOGARITHM, MULTIPLY, NEGATE, POWER_OF_TEN, SINE, SQUARE_ROOT,
    SUBTRACT, TRUNCATE,
};
use super::buffer::{
    CHARACTER, CODE, KEEP_FIRST, KEEP_FROM, KEEP_LAST, LENGTH, LONGEST_STRING, SPELL, TAB,
};
use super::memory::RANDOM;
use crate::dialects::scanner::{Cursor, Formula, FormulaReader, Mistake};
use crate::{Error, Routine, Type};
use basicc_numbers::decimal::{self, Decimal};
use core::ops::Range;

/// One step of a formula.
#[derive(Clone, Debug)]
pub enum Step {
    /// Pushes a constant.
    Number(Decimal),
    /// Pushes a simple variable.
    Variable(Name),
    /// Replaces a subscript by that element of the array of this letter.
    Element(u8),
    /// Adds this part of the formula's own text to the buffer.
    Literal(Range<usize>),
    /// Adds the string variable of this letter to the buffer.
    Text(u8),
    /// Pops a subscript, and adds that element of the string array of this letter to the buffer.
    TextElement(u8),
    /// Pops a routine's arguments, calls it, and pushes its result if it has one.
    Call(&'static Routine),
    /// VAL: pushes the value of the formula in the buffer.
    Value,
    /// PEEK. As a step of its own, it keeps the machine out of programs that do not use it.
    Peek,
}

/// The name of a simple numeric variable: a letter, then a digit or a blank.
pub type Name = [u8; 2];

/// The functions, each with the step that follows each of its arguments.
pub static FUNCTIONS: [(&str, &[Option<Step>]); 18] = [
    ("INT", &[Some(Step::Call(&TRUNCATE))]),
    ("ABS", &[Some(Step::Call(&ABSOLUTE))]),
    ("CHR$", &[Some(Step::Call(&CHARACTER))]),
    ("RND", &[Some(Step::Call(&RANDOM))]),
    ("TAB", &[Some(Step::Call(&TAB))]),
    ("LEN", &[Some(Step::Call(&LENGTH))]),
    ("SQR", &[Some(Step::Call(&SQUARE_ROOT))]),
    ("LEFT$", &[None, Some(Step::Call(&KEEP_FIRST))]),
    ("MID$", &[None, Some(Step::Call(&KEEP_FROM)), Some(Step::Call(&KEEP_FIRST))]),
    ("RIGHT$", &[None, Some(Step::Call(&KEEP_LAST))]),
    ("SIN", &[Some(Step::Call(&SINE))]),
    ("COS", &[Some(Step::Call(&COSINE))]),
    ("ASC", &[Some(Step::Call(&CODE))]),
    ("STR$", &[Some(Step::Call(&SPELL))]),
    ("VAL", &[Some(Step::Value)]),
    ("PEEK", &[Some(Step::Peek)]),
    ("EXP", &[Some(Step::Call(&POWER_OF_TEN))]),
    ("LOG", &[Some(Step::Call(&LOGARITHM))]),
];

/// Reads a formula. Also says whether it names any variable or function.
pub fn formula(cursor: &mut Cursor) -> (Formula<Step>, bool) {
    let mut has_names = false;
    let formula = FormulaReader::read(cursor, |reader| {
        let mut grammar = Grammar { reader, depth: 0, has_names: &mut has_names };
        grammar.sum()?;
        if grammar.depth > 1 {
            Err(grammar.mismatch("a number stands for a string"))
        } else {
            Ok(())
        }
    });
    (formula, has_names)
}

struct Grammar<'r, 'a> {
    reader: &'r mut FormulaReader<'a, Step>,
    /// How many numbers are on the stack.
    depth: usize,
    has_names: &'r mut bool,
}

impl Grammar<'_, '_> {
    fn sum(&mut self) -> Result<(), Mistake> {
        // A leading minus applies to the whole first product.
        let mut adding = self.reader.cursor.take("-").then_some(&NEGATE);
        let mut multiplying = None;
        loop {
            if self.operand()? == Type::Unit {
                // Operators that were waiting are forgotten if a string comes last.
                if self.reader.cursor.take("+") {
                    continue;
                }
                return Ok(());
            }
            self.apply(multiplying)?;
            multiplying = self.reader.cursor.choose(&[("*", &MULTIPLY), ("/", &DIVIDE)]);
            if multiplying.is_none() {
                self.apply(adding)?;
                adding = self.reader.cursor.choose(&[("+", &ADD), ("-", &SUBTRACT)]);
                if adding.is_none() {
                    return Ok(());
                }
            }
        }
    }

    /// Reads an operand, and gives the type of what it pushes.
    fn operand(&mut self) -> Result<Type, Mistake> {
        self.reader.begin_operand()?;
        match self.reader.cursor.skip_blanks() {
            Some(b'0'..=b'9' | b'.') => self.number(),
            Some(b'"') => self.literal(),
            Some(b'(') => self.arguments(&[None]),
            Some(letter @ b'A'..=b'Z') => self.named(letter),
            _ => Err(self.syntax("expected a number, a string, a variable or `(`")),
        }
    }

    fn number(&mut self) -> Result<Type, Mistake> {
        let cursor = &mut self.reader.cursor;
        let (number, length) = Decimal::parse(cursor.rest()).map_err(|error| {
            let message = match error {
                decimal::Error::Overflow => "the greatest number is 9.99999E62",
                _ => "an `E` after a number, even beyond blanks, must begin its exponent",
            };
            cursor.mistake(error.into(), message)
        })?;
        cursor.position += length;
        self.push(Step::Number(number))
    }

    fn literal(&mut self) -> Result<Type, Mistake> {
        let cursor = &mut self.reader.cursor;
        let unclosed = cursor.mistake(Error::SYNTAX, "this string has no closing quote");
        cursor.advance();
        let start = cursor.position;
        let length = cursor.take_while(|&byte| byte != b'"').len();
        cursor.advance().ok_or(unclosed)?;
        if length > LONGEST_STRING {
            let message = "a string holds at most 160 characters";
            return Err(Mistake { error: Error::STRING_TOO_LONG, message, ..unclosed });
        }
        self.push(Step::Literal(start..start + length))
    }

    fn named(&mut self, letter: u8) -> Result<Type, Mistake> {
        *self.has_names = true;
        let cursor = &mut self.reader.cursor;
        if let Some(steps) = cursor.choose(&FUNCTIONS) {
            cursor.skip_blanks();
            return self.arguments(steps);
        }
        cursor.advance();
        match cursor.take_if(|next| matches!(next, b'0'..=b'7' | b'$')) {
            Some(b'$') if cursor.skip_blanks() == Some(b'(') => {
                self.arguments(&[Some(Step::TextElement(letter))])
            }
            Some(b'$') => self.push(Step::Text(letter)),
            None if cursor.peek() == Some(b'(') => self.arguments(&[Some(Step::Element(letter))]),
            digit => self.push(Step::Variable([letter, digit.unwrap_or(b' ')])),
        }
    }

    /// Reads a list in parentheses. Any character serves for the `(` and for each comma.
    fn arguments(&mut self, steps: &[Option<Step>]) -> Result<Type, Mistake> {
        let mut ty = Type::Decimal;
        for step in steps {
            let after = self.reader.cursor.advance();
            self.sum().map_err(|mistake| match after {
                Some(b')') => Mistake { message: "the function needs another argument", ..mistake },
                _ => mistake,
            })?;
            if let Some(step) = step {
                ty = self.push(step.clone())?;
            }
        }
        self.reader.cursor.expect(")", "expected `)`")?;
        self.reader.cursor.skip_blanks();
        Ok(ty)
    }

    fn apply(&mut self, operator: Option<&'static Routine>) -> Result<(), Mistake> {
        operator.map_or(Ok(()), |routine| self.push(Step::Call(routine)).map(drop))
    }

    fn push(&mut self, step: Step) -> Result<Type, Mistake> {
        let (popped, pushed) = match step {
            Step::Number(_) | Step::Variable(_) | Step::Value => (0, Type::Decimal),
            Step::Element(_) | Step::Peek => (1, Type::Decimal),
            Step::Literal(_) | Step::Text(_) => (0, Type::Unit),
            Step::TextElement(_) => (1, Type::Unit),
            Step::Call(routine) => (routine.parameters.len(), routine.result),
        };
        let left = self.depth.checked_sub(popped);
        self.depth = left.ok_or(self.mismatch("a string stands for a number"))?;
        self.depth += usize::from(pushed == Type::Decimal);
        self.reader.push(step);
        Ok(pushed)
    }

    fn syntax(&self, message: &'static str) -> Mistake {
        self.reader.cursor.mistake(Error::SYNTAX, message)
    }

    fn mismatch(&self, message: &'static str) -> Mistake {
        self.reader.cursor.mistake(Error::TYPE_MISMATCH, message)
    }
}
