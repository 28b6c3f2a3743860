//! Expressions, by precedence climbing with the original's ranks.

use super::arithmetic::{self, logical, numeric, operate, single};
use super::{After, Fault, Parsed, Parser};
use crate::program::{Error, Expr, Operator, Relation, Type};
use crate::tokens::Kind;
use crate::{Diagnostic, Span};
use basicc_numbers::mbf::Single;
use basicc_runtime::Text;
use basicc_runtime::dialects::microsoft::LINE_FEED;
use basicc_runtime::dialects::microsoft::functions::POWER;
use std::ops::RangeInclusive;

/// The most operands in one expression, which bounds the depth of its tree.
const MOST_OPERANDS: usize = 500;

/// How deeply operands can nest.
const DEEPEST_NESTING: usize = 100;

/// How tightly operators bind: the originals' own figures.
pub mod rank {
    /// `^`.
    pub const POWER: u8 = 0x7F;
    /// Unary minus.
    pub const NEGATION: u8 = 0x7D;
    /// `*`, `/`, and the modified BASIC's MOD.
    pub const PRODUCT: u8 = 0x7C;
    /// `\`.
    pub const QUOTIENT: u8 = 0x7B;
    /// Extended BASIC's MOD.
    pub const REMAINDER: u8 = 0x7A;
    /// `+` and `-`.
    pub const SUM: u8 = 0x79;
    /// MIN and MAX.
    pub const EXTREME: u8 = 0x76;
    /// The relations. Whatever binds more tightly takes only numbers.
    pub const RELATION: u8 = 0x64;
    /// NOT.
    pub const NOT: u8 = 0x5A;
    /// AND.
    pub const AND: u8 = 0x50;
    /// OR.
    pub const OR: u8 = 0x46;
    /// XOR.
    pub const XOR: u8 = 0x3C;
    /// EQV.
    pub const EQV: u8 = 0x32;
    /// IMP.
    pub const IMP: u8 = 0x28;
}

/// An infix operator's rank, and what combines its two numbers.
pub type Infix = (u8, fn(&mut Parser, Expr, Expr) -> Expr);

/// The operators of all the dialects.
pub const BASIC_OPERATORS: &[(&str, Infix)] = &[
    ("+", (rank::SUM, |_, left, right| operate(Operator::Add, left, right))),
    ("-", (rank::SUM, |_, left, right| operate(Operator::Subtract, left, right))),
    ("*", (rank::PRODUCT, |_, left, right| operate(Operator::Multiply, left, right))),
    ("/", (rank::PRODUCT, |_, left, right| operate(Operator::Divide, left, right))),
];

/// The operators that 8K BASIC adds.
pub const OPERATORS_8K: &[(&str, Infix)] = &[
    ("^", (rank::POWER, power)),
    ("AND", (rank::AND, |parser, left, right| logical(parser, Operator::And, left, right))),
    ("OR", (rank::OR, |parser, left, right| logical(parser, Operator::Or, left, right))),
];

/// A run of `<`, `=` and `>`: the outcomes of a comparison that it accepts.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Outcomes {
    less: bool,
    equal: bool,
    greater: bool,
}

impl Outcomes {
    /// The relation; none if all three outcomes are accepted, or none is.
    fn relation(self) -> Option<Relation> {
        Some(match (self.less, self.equal, self.greater) {
            (true, false, false) => Relation::Less,
            (true, true, false) => Relation::LessOrEqual,
            (false, true, false) => Relation::Equal,
            (false, true, true) => Relation::GreaterOrEqual,
            (false, false, true) => Relation::Greater,
            (true, false, true) => Relation::NotEqual,
            _ => return None,
        })
    }
}

impl Parser<'_> {
    /// An expression of any type.
    pub fn expression(&mut self) -> Parsed<Expr> {
        self.expression_above(0)
    }

    /// An expression, converted to `ty`.
    pub fn typed(&mut self, ty: Type) -> Parsed<Expr> {
        let value = self.expression()?;
        self.convert(value, ty)
    }

    /// An expression that must be a number in `range`, as an Integer.
    pub fn integer(&mut self, range: RangeInclusive<i32>) -> Parsed<Expr> {
        let value = self.expression()?;
        self.whole(value, range)
    }

    /// An expression that must be a number from 0 to 255, as an Integer.
    pub fn byte(&mut self) -> Parsed<Expr> {
        self.integer(0..=255)
    }

    /// A comma, and then a [`Self::byte`].
    pub fn next_byte(&mut self) -> Parsed<Expr> {
        self.expect(",")?;
        self.byte()
    }

    /// A number that is true unless it is zero, as an Integer or Single.
    pub fn condition(&mut self) -> Parsed<Expr> {
        Ok((self.grammar.arithmetic.truth)(numeric(self.expression()?)?))
    }

    /// An expression in parentheses.
    pub fn parenthesised(&mut self) -> Parsed<Expr> {
        self.expect("(")?;
        let inner = self.expression()?;
        self.expect(")").after(&inner)?;
        Ok(inner)
    }

    /// An expression whose operators all bind more tightly than `floor`.
    pub fn expression_above(&mut self, floor: u8) -> Parsed<Expr> {
        if self.statement.depth == 0 && floor == 0 {
            self.statement.operands = 0;
        }
        let mut left = self.operand()?;
        self.statement.resumption = self.at;
        loop {
            if floor > rank::RELATION {
                left = numeric(left)?;
            }
            let start = self.at;
            if self.grammar.has_relations
                && let Some(outcomes) = self.outcomes(false).after(&left)?
            {
                if floor >= rank::RELATION {
                    self.at = start;
                    return Ok(left);
                }
                let right = self.expression_above(rank::RELATION).after(&left)?;
                left = self.relate(outcomes, left, right)?;
                self.statement.has_gone_back |= self.at != self.statement.resumption;
                self.at = self.statement.resumption;
            } else if left.ty == Type::Text && self.take("+") {
                left = self.join(left)?;
                if !self.grammar.loses_place {
                    self.statement.resumption = self.at;
                }
            } else {
                let infix = self.grammar.operators.find(|symbol| self.sees(symbol));
                let Some((rank, combine)) = infix.filter(|infix| infix.0 > floor) else {
                    return Ok(left);
                };
                left = numeric(left)?;
                self.advance();
                let right = self.expression_above(rank).and_then(numeric).after(&left)?;
                left = combine(self, left, right);
            }
        }
    }

    /// Takes the characters of a relation, which may stand in any order.
    pub fn outcomes(&mut self, allows_repeats: bool) -> Parsed<Option<Outcomes>> {
        let mut outcomes = Outcomes::default();
        loop {
            let outcome = match self.peek_character(|_| true) {
                Some(b'<') => &mut outcomes.less,
                Some(b'=') => &mut outcomes.equal,
                Some(b'>') => &mut outcomes.greater,
                _ => return Ok((outcomes != Outcomes::default()).then_some(outcomes)),
            };
            if std::mem::replace(outcome, true) && !allows_repeats {
                return Err(self
                    .expected("a value")
                    .with_hint("the relations are =, <>, <, <=, > and >="));
            }
            self.advance();
        }
    }

    /// Compares two numbers or two strings.
    pub fn relate(&self, outcomes: Outcomes, left: Expr, right: Expr) -> Parsed<Expr> {
        if (left.ty == Type::Text) != (right.ty == Type::Text) {
            return Err(Fault::mismatch(right)).after(&left);
        }
        let span = left.span.to(right.span);
        Ok(match outcomes.relation() {
            None => Expr::sequence([left, right, Expr::integer(-1, span)], span),
            Some(relation) if left.ty == Type::Text => arithmetic::compare(relation, left, right),
            Some(relation) => (self.grammar.arithmetic.compare)(relation, left, right),
        })
    }

    /// Joining binds more tightly than anything else: it takes just the next operand.
    fn join(&mut self, left: Expr) -> Parsed<Expr> {
        let right =
            self.operand().and_then(|right| self.convert(right, Type::Text)).after(&left)?;
        let span = left.span.to(right.span);
        Ok(Expr::operate(Operator::Join, [left, right], span))
    }

    /// An operand, with any prefix operator.
    pub fn operand(&mut self) -> Parsed<Expr> {
        if self.statement.depth == DEEPEST_NESTING || self.statement.operands == MOST_OPERANDS {
            let hint =
                format!("the limits are {MOST_OPERANDS} operands and {DEEPEST_NESTING} levels");
            let problem =
                Diagnostic::new("too-complex", "the expression is too large", self.here());
            return Err(Fault::new(Error::OUT_OF_MEMORY, problem.with_hint(hint)));
        }
        self.statement.operands += 1;
        self.statement.depth += 1;
        let start = self.at;
        let operand = self.bare_operand();
        self.statement.depth -= 1;
        operand.map(|operand| Expr { span: self.since(start), ..operand })
    }

    fn bare_operand(&mut self) -> Parsed<Expr> {
        if let Some(operand) = self.grammar.operands.find(|symbol| self.sees(symbol)) {
            self.advance();
            return operand(self);
        }
        match self.peek().map(|token| &token.kind) {
            Some(Kind::Character(b'0'..=b'9' | b'.')) => self.literal(),
            Some(Kind::Character(b'A'..=b'Z')) => self.variable_value(),
            Some(Kind::Character(b'(')) => self.parenthesised(),
            Some(Kind::Quoted) if self.grammar.names.have_strings() => self.quoted(),
            Some(Kind::Constant(value)) => {
                self.advance();
                Ok(Expr::constant(value.clone(), self.last()))
            }
            Some(Kind::TooLarge) => Err(self.too_large(self.here())),
            _ => {
                let mut fault = self.expected("a value");
                if self.at_end() {
                    fault.error = self.grammar.missing_operand;
                }
                Err(fault)
            }
        }
    }

    /// Whether a string in quotes comes next.
    pub fn sees_quoted(&self) -> bool {
        self.peek().is_some_and(|token| token.kind == Kind::Quoted)
    }

    /// The string in quotes that comes next.
    pub fn quoted(&mut self) -> Parsed<Expr> {
        let span = self.here();
        let inside = &self.source(span)[1..];
        let inside = inside.strip_suffix(b"\"").unwrap_or(inside);
        self.advance();
        if inside.len() > Text::CAPACITY {
            let message = format!("a string holds at most {} characters", Text::CAPACITY);
            let problem = Diagnostic::new("string-too-long", message, span);
            return Err(Fault::new(Error::STRING_TOO_LONG, problem));
        }
        let continues = self.grammar.lexicon.continues_lines;
        let restored = |&byte| if continues && byte == LINE_FEED { b'\n' } else { byte };
        Ok(Expr::text(&inside.iter().map(restored).collect::<Vec<_>>(), span))
    }

    fn literal(&mut self) -> Parsed<Expr> {
        let (start, mut text) = (self.at, Vec::new());
        while let Some(byte) = self.take_character(|byte| match byte {
            b'+' | b'-' => text.last() == Some(&b'E'),
            _ => b"0123456789.E".contains(byte),
        }) {
            text.push(byte);
        }
        let (value, length) = Single::read(&text, self.grammar.runtime.version);
        self.at = start + length;
        let span = self.since(start);
        value.map(|value| Expr::single(value, span)).map_err(|_| self.too_large(span))
    }

    fn too_large(&self, span: Span) -> Box<Fault> {
        let largest = if self.source(span).starts_with(b"&") { "&HFFFF" } else { "1.70141E+38" };
        let problem = Diagnostic::new("overflow", "the number is too large", span);
        Fault::new(Error::OVERFLOW, problem.with_hint(format!("the largest is {largest}")))
    }
}

/// Unary minus.
pub fn negation(parser: &mut Parser) -> Parsed<Expr> {
    let operand = parser.expression_above(rank::NEGATION)?;
    Ok(arithmetic::negate(operand, parser.last()))
}

/// NOT.
pub fn complement(parser: &mut Parser) -> Parsed<Expr> {
    let operand = parser.expression_above(rank::NOT)?;
    let span = operand.span;
    let operands = [parser.convert(operand, Type::Integer)?, Expr::integer(-1, span)];
    Ok(Expr::operate(Operator::Xor, operands, span))
}

fn power(_: &mut Parser, base: Expr, exponent: Expr) -> Expr {
    let span = base.span.to(exponent.span);
    Expr::call(&POWER, [single(base), single(exponent)], span)
}
