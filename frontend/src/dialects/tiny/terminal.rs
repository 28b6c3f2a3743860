//! Tiny BASIC's PRINT and INPUT.

use super::Parser;
use crate::Span;
use crate::dialects::scanner::{Parsed, compared, when};
use crate::program::{Expr, Operator, Place, Relation, StatementKind, Type};
use basicc_runtime::dialects::tiny::reply::{
    ASK, FIRST_ELEMENT, IS_ACCEPTED, RESUME, SUPPLY, VALUE,
};
use basicc_runtime::dialects::tiny::{NEW_LINE, PRINT_NUMBER, PRINT_TEXT};

/// The width of a number's field until a `#` changes it.
const DEFAULT_WIDTH: i32 = 6;

/// Whether a string has its closing quote.
#[derive(PartialEq)]
enum Ending {
    Closed,
    Open,
}

impl Parser<'_> {
    pub(super) fn print(&mut self, keyword: Span) -> Parsed<()> {
        if self.opt_end() {
            self.call(&NEW_LINE, [], keyword);
            return Ok(());
        }
        let mut width = Expr::integer(DEFAULT_WIDTH, keyword);
        loop {
            if self.cursor.take("#") {
                let (value, mut steps) = (self.formula()?, Vec::new());
                width = self.keep(value, &mut steps);
                steps.into_iter().for_each(|step| self.builder.evaluate(step));
            } else if self.opt_string().is_none() {
                let number = self.formula()?;
                let span = number.span;
                self.call(&PRINT_NUMBER, [number, width.clone()], span);
            }
            if !self.cursor.take(",") {
                self.call(&NEW_LINE, [], keyword);
                return self.end();
            }
            if self.opt_end() {
                return Ok(());
            }
        }
    }

    pub(super) fn input(&mut self) -> Parsed<()> {
        loop {
            // A bad reply starts its item again, from the prompt on.
            let retry = self.builder.here();
            let prompt = self.opt_string();
            self.cursor.skip_blanks();
            let start = self.cursor.position;
            let place = if prompt.is_some() { self.opt_place()? } else { Some(self.place()?) };
            let span = self.since(start);
            if let Some(mut place) = place {
                if let Place::Element(_, subscripts) = &place {
                    let kept = self.builder.hidden_variable("subscript", Type::Integer);
                    place = self.locate(subscripts, kept, span);
                }
                if prompt.is_none() {
                    self.print_source(&PRINT_TEXT, span);
                }
                self.call(&ASK, [Expr::integer(self.state.size, span)], span);
                let steps = [self.name_lookup(span), Expr::call(&IS_ACCEPTED, [], span)];
                self.builder
                    .push(StatementKind::GotoUnless(Expr::sequence(steps, span), retry), span);
                self.builder.evaluate(Expr::assign(place, Expr::call(&VALUE, [], span), span));
            } else if prompt == Some(Ending::Open) {
                self.call(&NEW_LINE, [], span);
            }
            if !self.cursor.take(",") {
                return self.end();
            }
        }
    }

    /// Lets replies name the program's variables and elements.
    pub(super) fn define_reply_lookup(&mut self, span: Span) {
        self.define_name_lookup(Expr::call(&RESUME, [], span), |parser, wanted| {
            let mut steps = parser.supply_variables(wanted, &SUPPLY, |name| name[0].into());
            let first = Expr::integer(FIRST_ELEMENT, span);
            let subscript = Expr::operate(Operator::Subtract, [wanted.clone(), first], span);
            let element =
                parser.builder.load(Place::Element(parser.state.array, vec![subscript]), span);
            let is_element = compared(wanted.clone(), Relation::GreaterOrEqual, FIRST_ELEMENT);
            steps.push(when(is_element, Expr::call(&SUPPLY, [element], span)));
            steps
        });
    }

    /// Prints a string, or returns the carriage for `_`, if either comes next. A string without its
    /// closing quote takes the rest of the line.
    fn opt_string(&mut self) -> Option<Ending> {
        if self.cursor.take("_") {
            let span = self.since(self.cursor.position - 1);
            self.call(&PRINT_TEXT, [Expr::text(b"\r", span)], span);
            return Some(Ending::Closed);
        }
        let quote = self.cursor.take_if(|byte| b"\"'".contains(byte))?;
        let start = self.cursor.position;
        self.cursor.take_while(|&byte| byte != quote);
        self.print_source(&PRINT_TEXT, self.since(start));
        Some(self.cursor.advance().map_or(Ending::Open, |_| Ending::Closed))
    }
}
