//! Evaluates operands, with Intel's operators, modulo 65536.

use super::Syntax;
use super::lexer::{Kind, Token};
use super::symbols::Symbols;
use crate::Diagnostic;
use crate::instructions::{self, REGISTERS};

/// How deeply brackets and prefix operators may nest.
const MAX_DEPTH: usize = 64;

/// How tightly the operators bind, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Whole,
    Or,
    And,
    Not,
    Relation,
    Sum,
    Product,
    Prefix,
}

/// An operation, which gives `None` for a division by zero.
type Operation = fn(u16, u16) -> Option<u16>;

/// What gives an expression its meaning.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub(super) symbols: &'a Symbols,
    pub(super) syntax: Syntax,
    /// The value of `$`.
    pub(super) here: u16,
    /// Whether NUL is an operator. Elsewhere it is likelier to be a symbol that was forgotten.
    pub(super) is_in_macro: bool,
}

/// The value of `tokens`, which are not empty.
pub(super) fn evaluate(tokens: &[Token], context: Context) -> Result<u16, Diagnostic> {
    let mut parser = Parser { tokens, next: 0, context };
    let value = parser.expression(Level::Whole, 0)?;
    match tokens.get(parser.next) {
        Some(extra) => Err(extra.fault("expected an operator, a comma or the end of the line")),
        None => Ok(value),
    }
}

/// The number that stands for a register in an instruction.
pub(super) fn register_number(name: &str) -> Option<u16> {
    let name = if matches!(name, "SP" | "PSW") { "M" } else { name };
    REGISTERS.iter().position(|&register| register == name).map(|number| number as u16)
}

struct Parser<'a> {
    tokens: &'a [Token],
    next: usize,
    context: Context<'a>,
}

impl Parser<'_> {
    /// An expression whose operators all bind more tightly than `floor`.
    fn expression(&mut self, floor: Level, depth: usize) -> Result<u16, Diagnostic> {
        let mut value = self.term(floor, depth)?;
        while let Some(token) = self.tokens.get(self.next)
            && let Some((level, operation)) = infix(token, self.context.syntax)
            && level > floor
        {
            self.next += 1;
            let right = self.expression(level, depth)?;
            value = operation(value, right).ok_or_else(|| token.fault("division by zero"))?;
        }
        Ok(value)
    }

    fn term(&mut self, floor: Level, depth: usize) -> Result<u16, Diagnostic> {
        let Some(token) = self.tokens.get(self.next) else {
            return Err(self.tokens[self.next - 1].fault("expected a value after this"));
        };
        if depth > MAX_DEPTH {
            return Err(token.fault("this expression is nested too deeply"));
        }
        self.next += 1;
        let Context { symbols, syntax, here, is_in_macro } = self.context;
        let is_cpm = syntax == Syntax::Cpm;
        // Under CP/M a sign is a subtraction from zero, and HIGH and LOW take all that follows.
        let (sign, half) = if is_cpm {
            (floor.max(Level::Sum), Level::Whole)
        } else {
            (Level::Prefix, Level::Prefix)
        };
        let mut operand = |level| self.expression(level, depth + 1);
        match &token.kind {
            Kind::Number(value) => Ok(*value),
            Kind::Text(text) => match text[..] {
                [only] => Ok(only.into()),
                [low, high] if is_cpm => Ok(u16::from_le_bytes([low, high])),
                [high, low] => Ok(u16::from_be_bytes([high, low])),
                _ => Err(token.fault("only a string of one or two characters has a value")),
            },
            Kind::Mark(b'+') => operand(sign),
            Kind::Mark(b'-') => operand(sign).map(u16::wrapping_neg),
            Kind::Mark(b'(') => {
                let value = operand(Level::Whole)?;
                let close = self.tokens.get(self.next).filter(|t| t.kind == Kind::Mark(b')'));
                self.next += 1;
                close.map(|_| value).ok_or_else(|| token.fault("this bracket is not closed"))
            }
            Kind::Mark(b'$') => Ok(here),
            Kind::Mark(_) => Err(token.fault("expected a value")),
            // A program may use an operator's name for a symbol of its own.
            Kind::Name(name) => match (symbols.get(name), name.as_str()) {
                (Some(value), _) => Ok(value),
                (None, "NOT") => operand(Level::Not).map(|value| !value),
                (None, "HIGH") => operand(half).map(|value| value >> 8),
                (None, "LOW") => operand(half).map(|value| value & 255),
                (None, "NUL") if is_in_macro => {
                    let is_last = self.next == self.tokens.len();
                    self.next = self.tokens.len();
                    Ok(if is_last { u16::MAX } else { 0 })
                }
                (None, _) => instructions::find(name)
                    .map(|&(_, opcode, _)| opcode.into())
                    .or_else(|| register_number(name).filter(|_| is_cpm))
                    .ok_or_else(|| symbols.undefined(name, token)),
            },
        }
    }
}

fn infix(token: &Token, syntax: Syntax) -> Option<(Level, Operation)> {
    let is_cpm = syntax == Syntax::Cpm;
    Some(match (&token.kind, token.name()) {
        (_, Some("OR")) => (Level::Or, |a, b| Some(a | b)),
        (_, Some("XOR")) => (Level::Or, |a, b| Some(a ^ b)),
        (_, Some("AND")) => (Level::And, |a, b| Some(a & b)),
        (_, Some("EQ")) => (Level::Relation, |a, b| truth(a == b)),
        (_, Some("NE")) => (Level::Relation, |a, b| truth(a != b)),
        (_, Some("LT")) => (Level::Relation, |a, b| truth(a < b)),
        (_, Some("LE")) => (Level::Relation, |a, b| truth(a <= b)),
        (_, Some("GT")) => (Level::Relation, |a, b| truth(a > b)),
        (_, Some("GE")) => (Level::Relation, |a, b| truth(a >= b)),
        (Kind::Mark(b'+'), _) => (Level::Sum, |a, b| Some(a.wrapping_add(b))),
        (Kind::Mark(b'-'), _) => (Level::Sum, |a, b| Some(a.wrapping_sub(b))),
        (Kind::Mark(b'*'), _) => (Level::Product, |a, b| Some(a.wrapping_mul(b))),
        (Kind::Mark(b'/'), _) if is_cpm => {
            (Level::Product, |a, b| a.checked_div(b).or(Some(u16::MAX)))
        }
        (_, Some("MOD")) if is_cpm => (Level::Product, |a, b| a.checked_rem(b).or(Some(a))),
        (Kind::Mark(b'/'), _) => (Level::Product, u16::checked_div),
        (_, Some("MOD")) => (Level::Product, u16::checked_rem),
        (_, Some("SHL")) => (Level::Product, |a, b| Some(a.unbounded_shl(b.into()))),
        (_, Some("SHR")) => (Level::Product, |a, b| Some(a.unbounded_shr(b.into()))),
        _ => return None,
    })
}

/// What a relation gives: all ones or all zeros, so that NOT turns one into the other.
fn truth(holds: bool) -> Option<u16> {
    Some(if holds { u16::MAX } else { 0 })
}
