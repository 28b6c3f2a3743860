//! What the parsers of Tiny BASIC, SCELBAL and MicroWorld BASIC have in common.
//!
//! These originals ran straight from the text, so a statement does its work as far as its first
//! fault, and some text is never looked at.

mod conditions;
mod references;
mod run_time_names;

pub use conditions::{compared, either, integer_constant, relation, when};
pub use references::Jumps;

use crate::program::{
    self, Builder, Error, Expr, ExprKind, FunctionId, Label, Place, Relation, StatementKind, Stop,
    Type, VariableId,
};
use crate::{Diagnostic, Dialect, Listing, Span};
use basicc_runtime::dialects::scanner::{Cursor, Mistake};
use basicc_runtime::{Line, Routine, Text};
use std::collections::HashMap;

/// A parser, with the `State` of its own dialect.
pub struct Parser<'a, State> {
    pub builder: Builder,
    pub listing: &'a Listing,
    /// The place reached in the current line.
    pub cursor: Cursor<'a>,
    /// Where the current statement starts.
    pub start: usize,
    /// Where a false IF goes.
    pub next_line: Label,
    pub state: State,
    /// The function through which a formula read at run time gets the variables that it names.
    name_lookup: Option<FunctionId>,
    /// For each element that controls a loop, by its text, the variable that holds its subscript.
    element_counters: HashMap<String, VariableId>,
}

/// What a rule of the grammar gives.
pub type Parsed<T> = Result<T, Box<Fault>>;

/// The fault that ends the parsing of a line.
pub struct Fault {
    /// What the original had evaluated, and not yet used, when it came to the fault.
    pub done: Vec<Expr>,
    pub error: Error,
    pub diagnostic: Diagnostic,
    /// How far the original had read.
    pub position: usize,
}

impl Fault {
    /// Puts `earlier` before what had been evaluated.
    pub fn after<'e>(
        mut self: Box<Self>,
        earlier: impl IntoIterator<Item = &'e Expr>,
    ) -> Box<Self> {
        self.done.splice(..0, earlier.into_iter().cloned());
        self
    }

    pub fn with_hint(mut self: Box<Self>, hint: &str) -> Box<Self> {
        self.diagnostic.hint = Some(hint.into());
        self
    }
}

impl<'a, State> Parser<'a, State> {
    pub fn new(mut builder: Builder, listing: &'a Listing, state: State) -> Self {
        let next_line = builder.label();
        let (cursor, element_counters) = (Cursor::new(&[], 0), HashMap::new());
        Self {
            builder,
            listing,
            cursor,
            start: 0,
            next_line,
            state,
            name_lookup: None,
            element_counters,
        }
    }

    /// Parses each line by `rule`.
    pub fn each_line(&mut self, rule: fn(&mut Self) -> Parsed<()>) {
        for (index, line) in self.listing.lines.iter().enumerate() {
            let (_, label) = self.builder.program().lines[index];
            if line.number == Line::DIRECT && index > 0 {
                self.builder
                    .push(StatementKind::Finish(Stop::End), self.listing.lines[index - 1].span);
            }
            self.builder.place(label);
            let text = &self.listing.text[..line.body.end as usize];
            self.cursor = Cursor::new(text, line.body.start as usize);
            if let Err(fault) = rule(self) {
                self.raise(*fault);
            }
            self.builder.place(self.next_line);
            self.next_line = self.builder.label();
        }
    }

    /// From `start` to the cursor.
    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.cursor.position)
    }

    /// The statement so far.
    pub fn span(&self) -> Span {
        self.since(self.start)
    }

    /// Takes the rest of the line.
    pub fn remark(&mut self) -> Parsed<()> {
        self.cursor.take_while(|_| true);
        Ok(())
    }

    /// The fault for a mistake, which points at the word or the character there.
    pub fn fault(&self, mistake: Mistake) -> Box<Fault> {
        let Mistake { error, message, position } = mistake;
        let mut cursor = Cursor { position, ..self.cursor };
        if cursor.take_while(u8::is_ascii_alphanumeric).is_empty() {
            cursor.advance();
        }
        let code = if error == Error::TYPE_MISMATCH { "type" } else { "syntax" };
        let diagnostic = Diagnostic::new(code, message, Span::new(position, cursor.position));
        Box::new(Fault { done: Vec::new(), error, diagnostic, position })
    }

    /// A fault at the cursor.
    pub fn fault_here(&self, error: Error, message: &'static str) -> Box<Fault> {
        self.fault(self.cursor.mistake(error, message))
    }

    /// The syntax error for a statement that no keyword of `dialect` begins.
    pub fn unknown_statement(&self, dialect: &Dialect) -> Box<Fault> {
        let message = "this is not a statement";
        let mut fault = self.fault(Mistake { error: Error::SYNTAX, message, position: self.start });
        fault.position = self.cursor.position;
        let word = compacted(&self.listing.text[fault.diagnostic.span.range()]);
        let is_meant = |keyword: &&str| word.len() > 2 && strsim::osa_distance(&word, keyword) == 1;
        match (dialect.keywords)().into_iter().find(is_meant) {
            Some(keyword) => fault.with_hint(&format!("did you mean {keyword}?")),
            None => fault,
        }
    }

    /// Reads `word`, which must come next.
    pub fn expect(&mut self, word: &str, message: &'static str) -> Parsed<()> {
        self.cursor.expect(word, message).map_err(|mistake| self.fault(mistake))
    }

    /// The label of the line that a jump at `span` names.
    pub fn line(&self, number: u32, span: Span) -> Parsed<Label> {
        self.builder.line(number).filter(|_| number != Line::DIRECT).ok_or_else(|| {
            let diagnostic = self.listing.missing_line(number, span);
            let position = span.end as usize;
            Box::new(Fault { done: Vec::new(), error: Error::UNDEFINED_LINE, diagnostic, position })
        })
    }

    /// Records a fault that the original passed over without an error.
    pub fn doubt(&mut self, diagnostic: Diagnostic) {
        self.builder.program().faults.push(program::Fault { statement: None, diagnostic });
    }

    /// Passes over text that the original did not look at.
    pub fn ignore_while(&mut self, is_ignored: impl Fn(&u8) -> bool) {
        self.cursor.skip_blanks();
        let start = self.cursor.position;
        self.cursor.take_while(is_ignored);
        self.ignored_since(start);
    }

    /// Passes the very next character, which the original took for one of `separators` unseen.
    pub fn pass_separator(&mut self, separators: &[u8]) {
        let start = self.cursor.position;
        if self.cursor.advance().is_some_and(|byte| !separators.contains(&byte)) {
            self.ignored_since(start);
        }
    }

    /// Adds a statement that calls a routine.
    pub fn call(&mut self, routine: &'static Routine, arguments: impl Into<Vec<Expr>>, span: Span) {
        self.builder.evaluate(Expr::call(routine, arguments, span));
    }

    /// Adds statements that give the source at `span`, however long, to a routine that prints.
    pub fn print_source(&mut self, routine: &'static Routine, span: Span) {
        for part in self.listing.text[span.range()].chunks(Text::CAPACITY) {
            self.call(routine, [Expr::text(part, span)], span);
        }
    }

    /// Adds a statement that assigns to a simple variable.
    pub fn set(&mut self, variable: VariableId, value: Expr) {
        let span = value.span;
        self.builder.evaluate(Expr::assign(Place::Variable(variable), value, span));
    }

    /// The expression that reads a simple variable.
    pub fn get(&self, variable: VariableId, span: Span) -> Expr {
        self.builder.load(Place::Variable(variable), span)
    }

    /// Adds the evaluation of `value` to `steps`, and gives an expression that recalls it.
    pub fn keep(&mut self, value: Expr, steps: &mut Vec<Expr>) -> Expr {
        if matches!(value.kind, ExprKind::Constant(_)) {
            return value;
        }
        let (kept, span) = (self.builder.hidden_variable("kept", value.ty), value.span);
        steps.push(Expr::assign(Place::Variable(kept), value, span));
        self.get(kept, span)
    }

    /// The end of a NEXT that leaves its variable at the last value that passed the test.
    /// `direction` is an Integer with the sign of the step.
    pub fn advance_within(
        &mut self,
        counter: Place,
        [add, compare]: [&'static Routine; 2],
        [limit, step]: [Expr; 2],
        direction: Expr,
    ) -> Expr {
        let (span, mut steps) = (limit.span, Vec::new());
        let sum = Expr::call(add, [self.builder.load(counter.clone(), span), step], span);
        let sum = self.keep(sum, &mut steps);
        let order = self.keep(Expr::call(compare, [sum.clone(), limit], span), &mut steps);
        let [above, below] = [Relation::GreaterOrEqual, Relation::LessOrEqual]
            .map(|relation| compared(order.clone(), relation, 0));
        let repeat =
            Expr::sequence([Expr::assign(counter, sum, span), Expr::integer(1, span)], span);
        let is_within = either(compared(direction, Relation::Less, 0), above, below);
        steps.push(either(is_within, repeat, Expr::integer(0, span)));
        Expr::sequence(steps, span)
    }

    /// The variable that stands on the stack for the element from `start` to the cursor.
    pub fn element_counter(&mut self, start: usize) -> VariableId {
        let text = compacted(&self.listing.text[self.since(start).range()]);
        let declare = |text: &String| self.builder.hidden_variable(text, Type::Integer);
        *self.element_counters.entry(text).or_insert_with_key(declare)
    }

    fn ignored_since(&mut self, start: usize) {
        if start < self.cursor.position {
            self.doubt(Diagnostic::new(
                "ignored",
                "the original ignores this text",
                self.since(start),
            ));
        }
    }

    fn raise(&mut self, fault: Fault) {
        fault.done.into_iter().for_each(|expr| self.builder.evaluate(expr));
        let program = self.builder.program();
        let statement = Some(program.statements.len());
        program.faults.push(program::Fault { statement, diagnostic: fault.diagnostic });
        let span = Span::new(fault.position, fault.position);
        self.builder.push(StatementKind::Finish(Stop::Error(fault.error)), span);
    }
}

/// `text` in capitals and without blanks.
pub fn compacted(text: &[u8]) -> String {
    text.iter()
        .filter(|&&byte| byte != b' ')
        .map(|byte| char::from(byte.to_ascii_uppercase()))
        .collect()
}

/// The words of a table of keywords.
pub fn words<T>(table: &[(&'static str, T)]) -> Vec<&'static str> {
    table.iter().map(|row| row.0).collect()
}
