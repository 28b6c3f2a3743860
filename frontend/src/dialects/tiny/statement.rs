//! Tiny BASIC's assignments, jumps and loops.

use super::expression::{GREATEST, LEAST};
use super::{DIALECT, Parser};
use crate::Span;
use crate::dialects::scanner::{Parsed, compared, either, integer_constant};
use crate::program::{
    Error, Expr, ExprKind, Label, Loop, Operator, Place, Relation, StatementKind, Stop, Type,
    VariableId,
};
use basicc_runtime::dialects::tiny::FIND_LINE;
use basicc_runtime::dialects::tiny::grammar::keyword;

/// Parses a statement after its keyword, which is at the given span.
type Rule = fn(&mut Parser, Span) -> Parsed<()>;

/// The statements, in the order that decides what an abbreviation means.
pub(super) const STATEMENTS: [(&str, Rule); 11] = [
    ("NEXT", |parser, keyword| parser.next(keyword)),
    ("LET", |parser, _| parser.assignments()),
    ("IF", |parser, _| parser.condition()),
    ("GOTO", |parser, keyword| parser.goto(keyword)),
    ("GOSUB", |parser, keyword| parser.gosub(keyword)),
    ("RETURN", |parser, keyword| parser.last_on_line(StatementKind::Return, keyword)),
    ("REM", |parser, _| parser.remark()),
    ("FOR", |parser, keyword| parser.begin_loop(keyword)),
    ("INPUT", |parser, _| parser.input()),
    ("PRINT", |parser, keyword| parser.print(keyword)),
    ("STOP", |parser, keyword| parser.last_on_line(StatementKind::Finish(Stop::End), keyword)),
];

impl Parser<'_> {
    /// Parses a line.
    pub(super) fn statements(&mut self) -> Parsed<()> {
        while self.cursor.skip_blanks().is_some() {
            self.start = self.cursor.position;
            if let Some(rule) = keyword(&mut self.cursor, &STATEMENTS) {
                rule(self, self.span())?;
            } else if self.begins_assignment() {
                self.assignments()?;
            } else {
                self.cursor.take_if(u8::is_ascii_uppercase);
                self.cursor.skip_blanks();
                return Err(self.unknown_statement(&DIALECT));
            }
        }
        Ok(())
    }

    /// Reads a `;`, or finds the end of the line.
    pub(super) fn opt_end(&mut self) -> bool {
        self.cursor.take(";") || self.cursor.peek().is_none()
    }

    pub(super) fn end(&mut self) -> Parsed<()> {
        if self.opt_end() {
            return Ok(());
        }
        let fault = self.fault_here(Error::SYNTAX, "expected `;` or the end of the line");
        Err(match self.cursor.peek() {
            Some(b':') => fault.with_hint("in Tiny BASIC `;` separates statements"),
            _ => fault,
        })
    }

    fn begins_assignment(&self) -> bool {
        let mut ahead = self.cursor;
        ahead.take("@") || (ahead.take_if(u8::is_ascii_uppercase).is_some() && ahead.take("="))
    }

    fn assignments(&mut self) -> Parsed<()> {
        loop {
            self.cursor.skip_blanks();
            let start = self.cursor.position;
            let place = self.place()?;
            self.assign(place, self.since(start))?;
            if !self.cursor.take(",") {
                return self.end();
            }
        }
    }

    /// Parses `=` and a formula, for the place at `span`.
    fn assign(&mut self, place: Place, span: Span) -> Parsed<()> {
        let value = self.expect("=", "expected `=`").and_then(|()| self.formula());
        let value =
            value.map_err(|fault| fault.after([&self.builder.load(place.clone(), span)]))?;
        self.builder.evaluate(Expr::assign(place, value, span));
        Ok(())
    }

    fn condition(&mut self) -> Parsed<()> {
        let mut condition = self.formula()?;
        let span = condition.span;
        if let ExprKind::Operate(Operator::Negate, comparison) = &mut condition.kind {
            condition = comparison.remove(0);
        }
        self.builder.push(StatementKind::GotoUnless(condition, self.next_line), span);
        Ok(())
    }

    fn end_of_line(&mut self) -> Parsed<()> {
        match self.cursor.skip_blanks() {
            None => Ok(()),
            Some(_) => Err(self.fault_here(Error::SYNTAX, "GOTO, RETURN and STOP must end a line")),
        }
    }

    fn last_on_line(&mut self, statement: StatementKind, keyword: Span) -> Parsed<()> {
        self.end_of_line()?;
        self.builder.push(statement, keyword);
        Ok(())
    }

    fn goto(&mut self, keyword: Span) -> Parsed<()> {
        let number = self.formula()?;
        self.end_of_line().map_err(|fault| fault.after([&number]))?;
        let target = self.target(number)?;
        self.builder.push(StatementKind::Goto(target), keyword);
        Ok(())
    }

    fn gosub(&mut self, keyword: Span) -> Parsed<()> {
        let number = self.formula()?;
        let target = self.target(number)?;
        self.builder.push(StatementKind::Gosub(target), keyword);
        self.end()
    }

    /// Where to jump to reach the line of this number.
    fn target(&mut self, number: Expr) -> Parsed<Label> {
        let span = number.span;
        if let Some(number) = integer_constant(&number).and_then(|number| number.try_into().ok()) {
            return self.line(number, span);
        }
        let (label, index) = *self.state.jump_table.get_or_insert_with(|| {
            (self.builder.label(), self.builder.hidden_variable("line", Type::Integer))
        });
        self.set(index, Expr::call(&FIND_LINE, [number], span));
        Ok(label)
    }

    /// Reads the place that controls a loop, with the variable by which the stack knows the loop.
    fn counter(&mut self) -> Parsed<(Place, VariableId, Span)> {
        self.cursor.skip_blanks();
        let start = self.cursor.position;
        let place = self.place()?;
        let variable = match place {
            Place::Variable(variable) => variable,
            _ => self.element_counter(start),
        };
        Ok((place, variable, self.since(start)))
    }

    fn begin_loop(&mut self, keyword_span: Span) -> Parsed<()> {
        let (mut place, variable, span) = self.counter()?;
        if let Place::Element(_, subscripts) = &place {
            place = self.locate(subscripts, variable, span);
        }
        self.assign(place.clone(), span)?;
        if keyword(&mut self.cursor, &[("TO", ())]).is_none() {
            return Err(self.fault_here(Error::SYNTAX, "expected TO"));
        }
        let limit = self.formula()?;
        let step = match keyword(&mut self.cursor, &[("STEP", ())]) {
            Some(()) => self.formula().map_err(|fault| fault.after([&limit]))?,
            None => Expr::integer(1, span),
        };
        let again = self.again(&place, &step, span);
        let header = Loop { variable, limit, step, again };
        self.builder.push(StatementKind::For(Box::new(header)), keyword_span);
        self.end()
    }

    /// What NEXT does. A sum that would overflow ends the loop, and is not stored.
    fn again(&self, counter: &Place, step: &Expr, span: Span) -> Expr {
        let limit = Expr::new(ExprKind::LoopLimit, Type::Integer, span);
        let step = match integer_constant(step) {
            Some(_) => step.clone(),
            None => Expr::new(ExprKind::LoopStep, Type::Integer, span),
        };
        let value = self.builder.load(counter.clone(), span);
        let sum = Expr::operate(Operator::Add, [value.clone(), step.clone()], span);
        let advance = |relation, bound| {
            let store = Expr::assign(counter.clone(), sum.clone(), span);
            let test =
                Expr::operate(Operator::Compare(relation), [value.clone(), limit.clone()], span);
            let fits = compared(sum.clone(), relation, bound);
            either(fits, Expr::sequence([store, test], span), Expr::integer(0, span))
        };
        let down = advance(Relation::GreaterOrEqual, LEAST);
        either(compared(step, Relation::Less, 0), down, advance(Relation::LessOrEqual, GREATEST))
    }

    fn next(&mut self, keyword: Span) -> Parsed<()> {
        let (place, variable, span) = self.counter()?;
        if let Place::Element(..) = place {
            self.builder.evaluate(self.builder.load(place, span));
        }
        self.builder.push(StatementKind::Next(Some(variable)), keyword.to(span));
        self.end()
    }
}
