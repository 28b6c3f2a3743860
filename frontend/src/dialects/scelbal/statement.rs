//! SCELBAL's assignments, DIM, jumps and loops.

use super::expression::{number, sign, truth};
use super::{DIALECT, Parser};
use crate::Span;
use crate::dialects::scanner::{Fault, Parsed, compacted, either};
use crate::program::{Error, Expr, Label, Loop, Place, StatementKind, Stop, Type, VariableId};
use basicc_numbers::float23::Float23;
use basicc_runtime::dialects::scanner::Cursor;
use basicc_runtime::dialects::scelbal::arithmetic::{ADD, COMPARE};
use basicc_runtime::dialects::scelbal::arrays::{DIMENSION, LOCATE, STORE};
use basicc_runtime::dialects::scelbal::{
    MALFORMED_DIM, MALFORMED_FOR, MALFORMED_IF, MALFORMED_LET, MALFORMED_SUBSCRIPT,
};

/// Parses a statement after its keyword. Only IF leaves any of the line unread.
type Rule = fn(&mut Parser) -> Parsed<()>;

pub(super) const STATEMENTS: [(&str, Rule); 12] = [
    ("REM", |parser| parser.remark()),
    ("IF", |parser| parser.condition()),
    ("LET", ASSIGNMENT),
    ("GOTO", |parser| parser.jump(StatementKind::Goto)),
    ("PRINT", |parser| parser.print()),
    ("INPUT", |parser| parser.input()),
    ("FOR", |parser| parser.begin_loop()),
    ("NEXT", |parser| parser.next()),
    ("GOSUB", |parser| parser.jump(StatementKind::Gosub)),
    ("RETURN", |parser| parser.last(StatementKind::Return)),
    ("DIM", |parser| parser.dimensions()),
    ("END", |parser| parser.last(StatementKind::Finish(Stop::End))),
];

const ASSIGNMENT: Rule = |parser| parser.assignment();

/// What a statement assigns to.
pub(super) enum Target {
    Variable(VariableId),
    /// An element, by the expression that gives its address.
    Element(Expr),
}

impl Parser<'_> {
    /// Parses a line: one statement, after any number of IFs.
    pub(super) fn statements(&mut self) -> Parsed<()> {
        while self.cursor.skip_blanks().is_some() {
            self.start = self.cursor.position;
            let rule = self.opt_keyword().or_else(|| self.opt_loose_keyword());
            rule.ok_or_else(|| self.not_a_statement())?(self)?;
        }
        Ok(())
    }

    /// Reads a name up to one of `ends`, or an element up to the first `)`.
    pub(super) fn target(&mut self, ends: &[u8]) -> Parsed<Target> {
        self.cursor.skip_blanks();
        let start = self.cursor.position;
        self.cursor.take_while(|byte| *byte != b'(' && !ends.contains(byte));
        let name = self.since(start);
        if !self.cursor.take("(") {
            return Ok(Target::Variable(self.variable(name)));
        }
        let Some(end) = self.find(self.cursor.position, ")") else {
            return Err(self.fault_here(MALFORMED_SUBSCRIPT, "this subscript has no `)`"));
        };
        let array = self.used_array(name);
        let subscript = self.formula(self.cursor.position, end).map_err(|fault| {
            fault.with_hint("where an element is assigned, its subscript ends at the first `)`")
        })?;
        self.cursor.position = end + 1;
        Ok(Target::Element(Expr::call(&LOCATE, [array, subscript], self.since(start))))
    }

    pub(super) fn store(&mut self, target: Target, value: Expr) {
        match target {
            Target::Variable(variable) => self.write_variable(variable, value),
            Target::Element(address) => self.call(&STORE, [address, value], self.span()),
        }
    }

    /// Reads a keyword that ends at a blank. A word that ends at `=` or `(` begins an assignment.
    fn opt_keyword(&mut self) -> Option<Rule> {
        let mut ahead = self.cursor;
        let word = ahead.take_while(|byte| !b" =(".contains(byte));
        if matches!(ahead.advance(), Some(b'=' | b'(')) {
            return Some(ASSIGNMENT);
        }
        let row = STATEMENTS.iter().find(|row| word.eq_ignore_ascii_case(row.0.as_bytes()))?;
        self.cursor = ahead;
        Some(row.1)
    }

    /// Reads the start of a statement that the original refused, but its manual allows.
    fn opt_loose_keyword(&mut self) -> Option<Rule> {
        let mut ahead = self.cursor;
        ahead.take_while(u8::is_ascii_alphanumeric);
        let is_assignment = matches!(ahead.skip_blanks(), Some(b'=' | b'('));
        self.cursor.choose(&STATEMENTS).or(is_assignment.then_some(ASSIGNMENT))
    }

    fn not_a_statement(&mut self) -> Box<Fault> {
        self.cursor.position = self.start;
        self.unknown_statement(&DIALECT)
    }

    /// Where `word` first stands in the line, from `start` on.
    fn find(&self, start: usize, word: &str) -> Option<usize> {
        let mut candidates = self.cursor.text[start..].windows(word.len());
        Some(start + candidates.position(|text| text.eq_ignore_ascii_case(word.as_bytes()))?)
    }

    fn last(&mut self, statement: StatementKind) -> Parsed<()> {
        self.builder.push(statement, self.span());
        self.ignore_while(|_| true);
        Ok(())
    }

    fn assignment(&mut self) -> Parsed<()> {
        let target = self.target(b"=")?;
        let located = match &target {
            Target::Element(address) => Some(address),
            Target::Variable(_) => None,
        };
        self.ignore_while(|&byte| byte != b'=');
        if !self.cursor.take("=") {
            return Err(self.fault_here(MALFORMED_LET, "expected `=`").after(located));
        }
        let (start, end) = (self.cursor.position, self.cursor.text.len());
        let value = self.formula(start, end).map_err(|fault| fault.after(located))?;
        self.cursor.position = end;
        self.store(target, value);
        Ok(())
    }

    fn condition(&mut self) -> Parsed<()> {
        let start = self.cursor.position;
        let Some(then) = self.find(start, "THEN").or_else(|| self.find(start, "GOTO")) else {
            return Err(self.fault_here(MALFORMED_IF, "this IF has no THEN or GOTO"));
        };
        let condition = truth(self.formula(start, then)?);
        self.cursor.position = then + "THEN".len();
        self.builder.push(StatementKind::GotoUnless(condition, self.next_line), self.span());
        self.pass_separator(b" ");
        match self.cursor.skip_blanks() {
            None => Err(self.fault_here(MALFORMED_IF, "expected a line number or a statement")),
            Some(b'0'..=b'9') => self.jump(StatementKind::Goto),
            Some(_) => Ok(()),
        }
    }

    fn jump(&mut self, statement: fn(Label) -> StatementKind) -> Parsed<()> {
        let start = self.cursor.position;
        let Some(number) = digits(&mut self.cursor) else {
            return Err(self.fault_here(Error::UNDEFINED_LINE, "expected a line number"));
        };
        self.last(statement(self.line(number, self.since(start))?))
    }

    fn dimensions(&mut self) -> Parsed<()> {
        loop {
            let start = self.cursor.position;
            self.cursor.take_while(|&byte| byte != b'(');
            let (name, array) = self.array(self.since(start));
            self.state.declared.insert(name);
            let elements = self.cursor.take("(").then(|| digits(&mut self.cursor).unwrap_or(0));
            let Some(elements) = elements.filter(|_| self.cursor.take(")")) else {
                let message = "expected the array's size, in digits between parentheses";
                return Err(self.fault_here(MALFORMED_DIM, message));
            };
            let elements =
                Expr::integer(elements.try_into().unwrap_or(i32::MAX), self.since(start));
            self.call(&DIMENSION, [array, elements], self.span());
            self.ignore_while(|&byte| byte != b',');
            if !self.cursor.take(",") {
                return Ok(());
            }
        }
    }

    fn begin_loop(&mut self) -> Parsed<()> {
        let start = self.cursor.position;
        let (Some(equals), Some(to)) = (self.find(start, "="), self.find(start, "TO")) else {
            return Err(self.fault_here(MALFORMED_FOR, "FOR needs both `=` and TO"));
        };
        let variable = self.variable(Span::new(start, equals));
        let first = self.formula(equals + 1, to)?;
        self.write_variable(variable, first);
        self.cursor.take_while(|_| true);
        let (span, uses) = (self.span(), self.state.uses.len());
        let again = self.again(variable, to).unwrap_or_else(|fault| {
            self.doubt(fault.diagnostic);
            let raise = Expr::raise(fault.error, Type::Integer, span);
            Expr::sequence([fault.done, vec![raise]].concat(), span)
        });
        self.state.uses[uses..].iter_mut().for_each(|used| used.statement = None);
        let unused = Expr::integer(0, span);
        let header = Loop { variable, limit: unused.clone(), step: unused, again };
        self.last(StatementKind::For(Box::new(header)))
    }

    /// What NEXT does: it reads the limit and the step afresh from the FOR, whose TO is at `to`.
    fn again(&mut self, variable: VariableId, to: usize) -> Parsed<Expr> {
        let (span, end, mut steps) = (self.span(), self.cursor.text.len(), Vec::new());
        let step_word = self.find(self.start, "STEP");
        let limit = self.formula(to + "TO".len(), step_word.unwrap_or(end))?;
        let limit = self.keep(limit, &mut steps);
        let step = match step_word {
            Some(at) => {
                self.formula(at + "STEP".len(), end).map_err(|fault| fault.after(&steps))?
            }
            None => number(Float23::ONE, span),
        };
        let step = self.keep(step, &mut steps);
        let direction = self.keep(sign(step.clone()), &mut steps);
        let counter = Place::Variable(variable);
        let advance =
            self.advance_within(counter, [&ADD, &COMPARE], [limit, step], direction.clone());
        let stuck = Expr::raise(Error::NEXT_WITHOUT_FOR, Type::Integer, span);
        steps.push(either(direction, advance, stuck));
        Ok(Expr::sequence(steps, span))
    }

    fn next(&mut self) -> Parsed<()> {
        let start = self.cursor.position;
        if self.cursor.take_while(|_| true).is_empty() {
            return Err(self.fault_here(Error::NEXT_WITHOUT_FOR, "NEXT must name its variable"));
        }
        let variable = self.variable(self.since(start));
        self.last(StatementKind::Next(Some(variable)))
    }
}

/// Reads a whole number, with any blanks among its digits.
fn digits(cursor: &mut Cursor) -> Option<u32> {
    let digits = compacted(cursor.take_while(|byte| byte.is_ascii_digit() || *byte == b' '));
    (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX))
}
