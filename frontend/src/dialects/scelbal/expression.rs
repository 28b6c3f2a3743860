//! SCELBAL's formulas, read with a stack of operators as the original read them.
//!
//! Whatever lies between two operators, less its blanks, is one symbol: a number or a name.

use super::Parser;
use crate::Span;
use crate::dialects::scanner::{Fault, Parsed, compacted, compared, either, relation};
use crate::program::{Error, Expr, ExprKind, Relation, Value};
use basicc_numbers::float23::Float23;
use basicc_runtime::dialects::scanner::{Cursor, Mistake, check_operands, ordering};
use basicc_runtime::dialects::scelbal::arithmetic::{
    ABSOLUTE, ADD, COMPARE, DIVIDE, FLOOR, MULTIPLY, POWER, RANDOM, SIGN, SQUARE_ROOT, SUBTRACT,
};
use basicc_runtime::dialects::scelbal::terminal::{CHARACTER, TAB};
use basicc_runtime::dialects::scelbal::{ILLEGAL_NUMBER, TOO_BIG, UNPAIRED_PARENTHESIS, arrays};
use basicc_runtime::{Routine, machine};

pub(super) static FUNCTIONS: [(&str, &Routine); 8] = [
    ("INT", &FLOOR),
    ("SGN", &SIGN),
    ("ABS", &ABSOLUTE),
    ("SQR", &SQUARE_ROOT),
    ("TAB", &TAB),
    ("RND", &RANDOM),
    ("CHR", &CHARACTER),
    ("UDF", &machine::UDF),
];

/// What waits on the stack of operators.
enum Pending {
    Relation(Relation),
    /// An arithmetic operator, with its precedence.
    Arithmetic(&'static Routine, u8),
    Parenthesis,
    Function(&'static Routine),
    Array(Expr),
}

impl Pending {
    fn precedence(&self) -> u8 {
        match self {
            Self::Arithmetic(_, precedence) => *precedence,
            Self::Relation(_) => 1,
            _ => 0,
        }
    }
}

/// One formula being read.
struct Scan<'p, 'a> {
    parser: &'p mut Parser<'a>,
    cursor: Cursor<'a>,
    start: usize,
    values: Vec<Expr>,
    operators: Vec<Pending>,
    /// The last operator or parenthesis read.
    previous: Option<u8>,
    /// The fault for the first operand that was missing. The original finds it only at the end.
    lack: Option<Box<Fault>>,
}

impl Parser<'_> {
    /// Parses the text from `start` to `end` as a formula.
    pub(super) fn formula(&mut self, start: usize, end: usize) -> Parsed<Expr> {
        let mut cursor = Cursor { text: &self.cursor.text[..end], position: start.min(end) };
        cursor.skip_blanks();
        let (values, operators, start) = (Vec::new(), Vec::new(), cursor.position);
        let mut scan =
            Scan { parser: self, cursor, start, values, operators, previous: None, lack: None };
        scan.run().map_err(|fault| {
            let open_arrays = scan.operators.iter().filter_map(|pending| match pending {
                Pending::Array(array) => Some(presence(array)),
                _ => None,
            });
            fault.after(&open_arrays.collect::<Vec<_>>()).after(&scan.values)
        })
    }
}

impl Scan<'_, '_> {
    fn run(&mut self) -> Parsed<Expr> {
        for count in 1.. {
            let too_big = |mistake| self.parser.fault(Mistake { error: TOO_BIG, ..mistake });
            check_operands(count, &self.cursor).map_err(too_big)?;
            let span = self.symbol();
            let symbol = compacted(&self.cursor.text[span.range()]);
            let next = self.cursor.peek();
            if next == Some(b'(') {
                let opened = self.opened(&symbol, span);
                self.operators.push(opened);
            } else {
                self.operand(&symbol, span, next)?;
                match next {
                    None => break,
                    Some(b')') => self.close()?,
                    Some(symbol) => self.operator(symbol),
                }
            }
            self.previous = self.cursor.advance();
        }
        self.reduce(1);
        if !self.operators.is_empty() {
            return Err(self.fault(UNPAIRED_PARENTHESIS, "expected `)`"));
        }
        if self.values.len() > 1 {
            return Err(self.fault(Error::SYNTAX, "this formula lacks an operator"));
        }
        let value = self.pop();
        match self.lack.take() {
            Some(fault) => Err(fault.after([&value])),
            None => Ok(value),
        }
    }

    /// Reads as far as the next operator that is not the sign of an exponent.
    fn symbol(&mut self) -> Span {
        let is_number = self.cursor.skip_blanks().is_some_and(starts_number);
        let start = self.cursor.position;
        loop {
            let part = self.cursor.take_while(|byte| !b"+-*/^()<=>".contains(byte));
            let awaits_power = is_number && matches!(part.trim_ascii(), [.., b'E' | b'e']);
            if !awaits_power || self.cursor.take_if(|&byte| byte != b'(').is_none() {
                return Span::new(start, self.cursor.position);
            }
        }
    }

    fn opened(&mut self, symbol: &str, span: Span) -> Pending {
        match FUNCTIONS.iter().find(|(name, _)| *name == symbol) {
            Some((_, routine)) => Pending::Function(routine),
            None if symbol.is_empty() => Pending::Parenthesis,
            None => Pending::Array(self.parser.used_array(span)),
        }
    }

    fn operand(&mut self, symbol: &str, span: Span, next: Option<u8>) -> Parsed<()> {
        let value = match symbol.as_bytes() {
            [] if next != Some(b'-') || self.previous == Some(b')') => return Ok(()),
            [] if matches!(self.previous, Some(b'*' | b'^')) => {
                let fault = self.fault(Error::SYNTAX, "a minus sign cannot follow `*` or `^`");
                return Err(fault.with_hint("put the negative number in parentheses"));
            }
            // So `4/-2` is `4/0-2`.
            [] => number(Float23::ZERO, span),
            [first, .., b'E'] if starts_number(*first) => {
                return Err(self.fault(Error::SYNTAX, "expected the exponent"));
            }
            text @ [first, ..] if starts_number(*first) => {
                let (message, position) = ("this is not a number", span.start as usize);
                let mistake = Mistake { error: ILLEGAL_NUMBER, message, position };
                number(Float23::parse(text).map_err(|_| self.parser.fault(mistake))?, span)
            }
            _ => self.parser.read_variable(span),
        };
        self.values.push(value);
        Ok(())
    }

    fn operator(&mut self, symbol: u8) {
        let operator = match (ordering(symbol), symbol) {
            (Some(first), _) => {
                let second = self.cursor.rest().get(1).and_then(|&byte| ordering(byte));
                let second = second.filter(|&second| second != first);
                self.cursor.position += usize::from(second.is_some());
                Pending::Relation(relation([first, second.unwrap_or(first)]))
            }
            (_, b'+') => Pending::Arithmetic(&ADD, 2),
            (_, b'-') => Pending::Arithmetic(&SUBTRACT, 2),
            (_, b'*') => Pending::Arithmetic(&MULTIPLY, 3),
            (_, b'/') => Pending::Arithmetic(&DIVIDE, 3),
            _ => Pending::Arithmetic(&POWER, 4),
        };
        self.reduce(operator.precedence());
        self.operators.push(operator);
    }

    fn close(&mut self) -> Parsed<()> {
        self.reduce(1);
        let span = Span::new(self.start, self.cursor.position + 1);
        let value = match self.operators.pop() {
            None => return Err(self.fault(UNPAIRED_PARENTHESIS, "this `)` has no `(`")),
            Some(Pending::Function(routine)) => Expr::call(routine, [self.pop()], span),
            Some(Pending::Array(array)) => {
                let subscript = self.pop();
                let check = can_be_noticed(&subscript).then(|| presence(&array));
                let element = Expr::call(&arrays::LOAD, [array, subscript], span);
                match check {
                    Some(check) => Expr::sequence([check, element], span),
                    None => element,
                }
            }
            Some(_) => return Ok(()),
        };
        self.values.push(value);
        Ok(())
    }

    /// Applies the waiting operators that have at least this precedence.
    fn reduce(&mut self, precedence: u8) {
        while let Some(operator) = self.operators.pop_if(|top| top.precedence() >= precedence) {
            let span = Span::new(self.start, self.cursor.position);
            let right = self.pop();
            let left = self.pop();
            self.values.push(match operator {
                Pending::Relation(relation) => {
                    let holds = compared(Expr::call(&COMPARE, [left, right], span), relation, 0);
                    either(holds, number(Float23::ONE, span), number(Float23::ZERO, span))
                }
                Pending::Arithmetic(routine, _) => arithmetic(routine, left, right, span),
                _ => unreachable!("a parenthesis has no precedence"),
            });
        }
    }

    fn pop(&mut self) -> Expr {
        self.values.pop().unwrap_or_else(|| {
            let fault = self.fault(Error::SYNTAX, "this formula lacks an operand");
            number(Float23::ONE, self.lack.get_or_insert(fault).diagnostic.span)
        })
    }

    fn fault(&self, error: Error, message: &'static str) -> Box<Fault> {
        self.parser.fault(self.cursor.mistake(error, message))
    }
}

/// Fails unless the array has had its DIM. The original looks for it at its `(`.
fn presence(array: &Expr) -> Expr {
    Expr::call(&arrays::LOCATE, [array.clone(), number(Float23::ONE, array.span)], array.span)
}

/// Whether evaluating a subscript may print, or fail in its own way.
fn can_be_noticed(subscript: &Expr) -> bool {
    let mut is_noticed = false;
    subscript.walk(&mut |part| {
        is_noticed |= matches!(part.kind, ExprKind::Call(routine, _)
            if [&DIVIDE, &SQUARE_ROOT, &TAB, &CHARACTER].contains(&routine));
    });
    is_noticed
}

pub(super) fn number(number: Float23, span: Span) -> Expr {
    Expr::constant(Value::Float23(number), span)
}

/// An Integer that is -1, 0 or 1 by the sign of `value`.
pub(super) fn sign(value: Expr) -> Expr {
    let span = value.span;
    match constant(&value) {
        Some(known) => Expr::integer(known.compare(Float23::ZERO) as i32, span),
        None => Expr::call(&COMPARE, [value, number(Float23::ZERO, span)], span),
    }
}

/// An Integer that is not zero if `value` is not.
pub(super) fn truth(value: Expr) -> Expr {
    match value.kind {
        ExprKind::Choose(parts) if constant(&parts[1]) == Some(Float23::ONE) => {
            let [relation_holds, ..] = *parts;
            relation_holds
        }
        _ => sign(value),
    }
}

fn constant(expr: &Expr) -> Option<Float23> {
    match expr.kind {
        ExprKind::Constant(Value::Float23(number)) => Some(number),
        _ => None,
    }
}

/// A negative constant is a subtraction from zero, which is done here.
fn arithmetic(routine: &'static Routine, left: Expr, right: Expr, span: Span) -> Expr {
    match (constant(&left), constant(&right)) {
        (Some(left), Some(right)) if *routine == SUBTRACT => number(left - right, span),
        _ => Expr::call(routine, [left, right], span),
    }
}

fn starts_number(byte: u8) -> bool {
    byte == b'.' || byte.is_ascii_digit()
}
