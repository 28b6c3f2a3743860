//! Evaluates operands, with Intel's operators, modulo 65536.

use super::lexer::{Kind, Token};
use super::symbols::Symbols;
use crate::{Diagnostic, instructions};

/// How deeply brackets and prefix operators may nest.
const MAX_DEPTH: usize = 64;

/// How tightly the operators bind, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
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

/// The value of `tokens`, which are not empty. `here` is the value of `$`.
pub(super) fn evaluate(tokens: &[Token], symbols: &Symbols, here: u16) -> Result<u16, Diagnostic> {
    let mut parser = Parser { tokens, next: 0, symbols, here };
    let value = parser.expression(Level::Whole, 0)?;
    match tokens.get(parser.next) {
        Some(extra) => Err(extra.fault("expected an operator, a comma or the end of the line")),
        None => Ok(value),
    }
}

struct Parser<'a> {
    tokens: &'a [Token],
    next: usize,
    symbols: &'a Symbols,
    here: u16,
}

impl Parser<'_> {
    /// An expression whose operators all bind more tightly than `floor`.
    fn expression(&mut self, floor: Level, depth: usize) -> Result<u16, Diagnostic> {
        let mut value = self.term(depth)?;
        while let Some(token) = self.tokens.get(self.next)
            && let Some((level, operation)) = infix(token)
            && level > floor
        {
            self.next += 1;
            let right = self.expression(level, depth)?;
            value = operation(value, right).ok_or_else(|| token.fault("division by zero"))?;
        }
        Ok(value)
    }

    fn term(&mut self, depth: usize) -> Result<u16, Diagnostic> {
        let Some(token) = self.tokens.get(self.next) else {
            return Err(self.tokens[self.next - 1].fault("expected a value after this"));
        };
        if depth > MAX_DEPTH {
            return Err(token.fault("this expression is nested too deeply"));
        }
        self.next += 1;
        let mut operand = |level| self.expression(level, depth + 1);
        match &token.kind {
            Kind::Number(value) => Ok(*value),
            Kind::Text(text) => match text[..] {
                [only] => Ok(only.into()),
                [high, low] => Ok(u16::from_be_bytes([high, low])),
                _ => Err(token.fault("only a string of one or two characters has a value")),
            },
            Kind::Mark(b'+') => operand(Level::Prefix),
            Kind::Mark(b'-') => operand(Level::Prefix).map(u16::wrapping_neg),
            Kind::Mark(b'(') => {
                let value = operand(Level::Whole)?;
                let close = self.tokens.get(self.next).filter(|t| t.kind == Kind::Mark(b')'));
                self.next += 1;
                close.map(|_| value).ok_or_else(|| token.fault("this bracket is not closed"))
            }
            Kind::Mark(b'$') => Ok(self.here),
            Kind::Mark(_) => Err(token.fault("expected a value")),
            // A program may use an operator's name for a symbol of its own.
            Kind::Name(name) => match (self.symbols.get(name), name.as_str()) {
                (Some(value), _) => Ok(value),
                (None, "NOT") => self.expression(Level::Not, depth + 1).map(|value| !value),
                (None, "HIGH") => self.expression(Level::Prefix, depth + 1).map(|value| value >> 8),
                (None, "LOW") => self.expression(Level::Prefix, depth + 1).map(|value| value & 255),
                (None, _) => match instructions::find(name) {
                    Some(&(_, opcode, _)) => Ok(opcode.into()),
                    None => Err(self.symbols.undefined(name, token)),
                },
            },
        }
    }
}

fn infix(token: &Token) -> Option<(Level, Operation)> {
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
