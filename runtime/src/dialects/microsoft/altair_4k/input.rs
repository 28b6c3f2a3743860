//! 4K BASIC's INPUT, where each item of a reply is a formula that may use the program's variables.
//!
//! Routines cannot reach variables, so the program and the formula take turns: [`RUN`] computes until
//! it needs a variable and returns its [`name_code`], and the program answers with [`SUPPLY`].

use crate::console::Closed;
use crate::dialects::microsoft::items;
use crate::{Error, Part, Runtime, Stop, routines};
use alloc::vec::Vec;
use basicc_numbers::mbf::{Single, Version};

/// 4K BASIC's keywords, in the order in which it looks for them.
pub const KEYWORDS: &[&str] = &[
    "END", "FOR", "NEXT", "DATA", "INPUT", "DIM", "READ", "LET", "GOTO", "RUN", "IF", "RESTORE",
    "GOSUB", "RETURN", "REM", "STOP", "PRINT", "LIST", "CLEAR", "NEW", "TAB(", "TO", "THEN",
    "STEP", "SGN", "INT", "ABS", "USR", "SQR", "RND", "SIN",
];

const VERSION: Version = Version::Altair4k;
const DEEPEST_NESTING: usize = 100;

routines! {
    /// Asks for a reply.
    pub ASK = formula_ask() -> () { takes_input: true };
    /// Goes on to the reply's next formula, asking for another reply if there is none.
    pub NEXT = formula_next() -> () { takes_input: true };
    /// Computes until a variable or an element is needed, and returns its name. Zero when done.
    pub RUN = formula_run() -> u16;
    /// Takes the subscript of the element that is needed, or the value of the finished formula.
    pub TAKE = formula_take() -> Single;
    /// Gives the formula the value that it needs.
    pub SUPPLY = formula_supply(value: Single) -> ();
}

/// The least [`name_code`] of an array.
pub const FIRST_ARRAY: u16 = 1 << 15;

/// The number by which [`RUN`] asks for a name: a letter, and perhaps a digit.
pub fn name_code(name: &[u8], is_array: bool) -> u16 {
    let byte = |index: usize| name.get(index).map_or(0, |&byte| u16::from(byte & 0x7F));
    byte(0) << 8 | byte(1) | if is_array { FIRST_ARRAY } else { 0 }
}

/// One step of a formula, in postfix order.
#[derive(Clone, Copy)]
enum Step {
    Push(Single),
    Fetch(u16),
    Negate,
    Operate(u8),
    Apply(&'static str),
    Fail(Error),
}

#[derive(Default)]
struct Formula {
    /// The reply without its blanks, which mean nothing anywhere.
    reply: Vec<u8>,
    at: usize,
    /// The steps still to take, the next one last.
    steps: Vec<Step>,
    values: Vec<Single>,
}

impl Part for Formula {}

impl Formula {
    /// Translates the formula at the cursor. A fault in it is raised after the steps before it.
    fn translate(&mut self) {
        self.steps.clear();
        self.values.clear();
        if let Err(error) = self.expression(0) {
            self.steps.push(Step::Fail(error));
        }
        self.steps.reverse();
    }

    fn expression(&mut self, depth: usize) -> Result<(), Error> {
        self.chain(b"+-", |this| this.chain(b"*/", |this| this.operand(depth)))
    }

    fn chain(
        &mut self,
        operators: &[u8],
        operand: impl Fn(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        operand(self)?;
        while let Some(operator) = self.take(|byte| operators.contains(&byte)) {
            operand(self)?;
            self.steps.push(Step::Operate(operator));
        }
        Ok(())
    }

    fn operand(&mut self, depth: usize) -> Result<(), Error> {
        if depth == DEEPEST_NESTING {
            return Err(Error::OUT_OF_MEMORY);
        }
        let start = self.at;
        let step = if let Some(keyword) = self.keyword_at(start) {
            if !KEYWORDS.iter().skip_while(|&&word| word != "SGN").any(|&word| word == keyword) {
                return Err(Error::SYNTAX);
            }
            self.at += keyword.len();
            self.parenthesised(depth)?;
            Step::Apply(keyword)
        } else {
            match self.take(|byte| byte != b'(') {
                None => return self.parenthesised(depth),
                Some(b'+') => return self.operand(depth + 1),
                Some(b'-') => self.operand(depth + 1).map(|()| Step::Negate)?,
                Some(b'0'..=b'9' | b'.') => self.number(start)?,
                Some(b'A'..=b'Z') => self.variable(start, depth)?,
                Some(_) => return Err(Error::SYNTAX),
            }
        };
        self.steps.push(step);
        Ok(())
    }

    fn number(&mut self, start: usize) -> Result<Step, Error> {
        let (value, length) = items::number(&self.reply[start..], VERSION);
        self.at = start + length;
        value.map(Step::Push)
    }

    fn variable(&mut self, start: usize, depth: usize) -> Result<Step, Error> {
        self.take(|byte| byte.is_ascii_digit());
        let is_array = self.reply.get(self.at) == Some(&b'(');
        let code = name_code(&self.reply[start..self.at], is_array);
        if is_array {
            self.parenthesised(depth)?;
        }
        Ok(Step::Fetch(code))
    }

    fn parenthesised(&mut self, depth: usize) -> Result<(), Error> {
        self.expect(b'(')?;
        self.expression(depth + 1)?;
        self.expect(b')')
    }

    fn keyword_at(&self, at: usize) -> Option<&'static str> {
        KEYWORDS.iter().copied().find(|word| self.reply[at..].starts_with(word.as_bytes()))
    }

    fn expect(&mut self, wanted: u8) -> Result<(), Error> {
        self.take(|byte| byte == wanted).map(drop).ok_or(Error::SYNTAX)
    }

    fn take(&mut self, is_wanted: impl Fn(u8) -> bool) -> Option<u8> {
        let byte = self.reply.get(self.at).copied().filter(|&byte| is_wanted(byte))?;
        self.at += 1;
        Some(byte)
    }

    fn pop(&mut self) -> Single {
        self.values.pop().unwrap_or_default()
    }
}

fn formula_ask(runtime: &mut Runtime) -> Result<(), Closed> {
    runtime.console.print(b"? ")?;
    let mut reply = runtime.console.read_line()?;
    reply.retain(|&byte| byte != b' ');
    let formula = runtime.parts.get::<Formula>();
    (formula.reply, formula.at) = (reply, 0);
    formula.translate();
    Ok(())
}

fn formula_next(runtime: &mut Runtime) -> Result<(), Stop> {
    let formula = runtime.parts.get::<Formula>();
    if formula.at == formula.reply.len() {
        runtime.console.print(b"?")?;
        return Ok(formula_ask(runtime)?);
    }
    formula.expect(b',')?;
    formula.translate();
    Ok(())
}

fn formula_run(runtime: &mut Runtime) -> Result<u16, Error> {
    let formula = runtime.parts.get::<Formula>();
    while let Some(step) = formula.steps.pop() {
        let value = match step {
            Step::Push(value) => value,
            Step::Fetch(name) => return Ok(name),
            Step::Fail(error) => return Err(error),
            Step::Negate => formula.pop().negate(),
            Step::Operate(operator) => {
                let (right, left) = (formula.pop(), formula.pop());
                match operator {
                    b'+' => left.plus_in(right, VERSION)?,
                    b'-' => left.minus_in(right, VERSION)?,
                    b'*' => left.times(right)?,
                    _ => left.divided_by(right)?,
                }
            }
            Step::Apply("SGN") => formula.pop().sign(),
            Step::Apply("INT") => formula.pop().floor(),
            Step::Apply("ABS") => formula.pop().abs(),
            Step::Apply("SQR") => formula.pop().sqr(VERSION)?,
            Step::Apply("RND") => runtime.random.rnd(formula.pop()),
            Step::Apply("SIN") => formula.pop().sin(VERSION)?,
            Step::Apply(_) => return Err(Error::ILLEGAL_ARGUMENT),
        };
        formula.values.push(value);
    }
    Ok(0)
}

fn formula_take(runtime: &mut Runtime) -> Single {
    runtime.parts.get::<Formula>().pop()
}

fn formula_supply(runtime: &mut Runtime, value: Single) {
    runtime.parts.get::<Formula>().values.push(value);
}
