//! Jumps, subroutines, IF and ON, and the statements that end a run.

use super::{After, Fault, LAST_LINE, Parsed, Parser};
use crate::program::line_number_at;
use crate::program::{Error, Expr, Label, StatementKind, Stop};
use crate::tokens::{Kind, Token};
use crate::{Diagnostic, Span};
use basicc_runtime::Routine;

/// The routines of a dialect that traces jumps.
pub struct Tracers {
    /// Is called before a jump, with the number of its line.
    pub jump: &'static Routine,
    /// Is called before RETURN.
    pub leaving: &'static Routine,
    /// Is called where RETURN arrives.
    pub returned: &'static Routine,
}

/// A line number in a statement. Where there are no digits, it is 0.
#[derive(Clone, Copy)]
pub struct LineNumber {
    /// The number.
    pub number: u32,
    /// Its digits.
    pub span: Span,
    is_written: bool,
}

impl Parser<'_> {
    /// Whether a line number comes next.
    pub fn sees_line_number(&self) -> bool {
        let is_number = |token: &Token| token.kind != Kind::Raw;
        self.peek().is_some_and(is_number) && self.source(self.here())[0].is_ascii_digit()
    }

    /// A line number. Of a constant, only the digits before any point or letter count.
    pub fn line_number(&mut self) -> Parsed<LineNumber> {
        let start = self.at;
        while self.sees_line_number() {
            self.advance();
        }
        let span = self.since(start);
        let written = if self.at > start { self.source(span) } else { &[] };
        let number = line_number_at(written, true).map_or(0, |(number, _)| number);
        if number > LAST_LINE {
            return Err(super::fault::syntax(format!("line numbers end at {LAST_LINE}"), span));
        }
        Ok(LineNumber { number, span, is_written: self.at > start })
    }

    /// The label of a line, which must exist.
    pub fn line_label(&self, line: LineNumber) -> Parsed<Label> {
        self.builder.line(line.number).ok_or_else(|| {
            let problem = match line.is_written {
                true => self.listing.missing_line(line.number, line.span),
                false => Diagnostic::new("missing-line", "expected a line number", line.span)
                    .with_hint("without digits this means line 0; ON chooses a line by a value"),
            };
            let missing = self.grammar.missing_line_number;
            Fault::new(if line.is_written { Error::UNDEFINED_LINE } else { missing }, problem)
        })
    }

    /// The label of the line whose number comes next and ends a jump.
    pub fn destination(&mut self) -> Parsed<Label> {
        let line = self.line_number()?;
        if !self.grammar.skips_after_jump {
            self.expect_end()?;
        }
        let label = self.traced_label(line)?;
        let (start, is_remark) = (self.at, self.sees("REM"));
        self.skip_statement();
        if self.at > start && !is_remark {
            let message = "what follows the line number is ignored";
            let warning = Diagnostic::new("ignored-text", message, self.since(start));
            self.builder.program().warnings.push(warning);
        }
        Ok(label)
    }

    /// What traces a jump from the current line, if jumps are traced.
    pub fn trace(&self, to: u32) -> Option<Expr> {
        let span = self.span();
        Some(Expr::call(self.tracers?.jump, [Expr::integer(to as i32, span)], span))
    }

    fn traced_label(&mut self, line: LineNumber) -> Parsed<Label> {
        if let Some(trace) = self.trace(line.number) {
            self.builder.evaluate(trace);
        }
        self.line_label(line)
    }

    fn push_gosub(&mut self, label: Label) {
        self.push(StatementKind::Gosub(label));
        if let Some(tracers) = self.tracers {
            self.call(tracers.returned, []);
        }
    }

    /// The index of the first `closing` from token `start` on that no IF from there pairs with.
    pub fn unpaired(&self, start: usize, closing: &str) -> Option<usize> {
        let mut open = 1;
        let closes = |token: &Token| {
            open += i32::from(token.is("IF")) - i32::from(token.is(closing));
            open == 0
        };
        self.tokens()[start..].iter().position(closes).map(|offset| start + offset)
    }

    /// Goes on with the arm that starts here if `condition` is true, and otherwise with the ELSE
    /// that pairs with it or with the next line.
    pub fn branch(&mut self, condition: Expr) -> Parsed<()> {
        let has_else = self.grammar.lexicon.keywords.contains(&"ELSE");
        let otherwise = match has_else.then(|| self.unpaired(self.at, "ELSE")).flatten() {
            Some(index) => {
                let label = self.builder.label();
                self.arms.push((index, label));
                label
            }
            None => self.end_of_line(),
        };
        self.push(StatementKind::GotoUnless(condition, otherwise));
        self.arm()
    }

    fn arm(&mut self) -> Parsed<()> {
        if self.sees_line_number() {
            return goto(self);
        }
        if self.at_end() && !self.grammar.allows_empty_arm {
            return Err(self.expected("a statement or a line number"));
        }
        self.statement.continues = true;
        Ok(())
    }
}

/// GOTO.
pub fn goto(parser: &mut Parser) -> Parsed<()> {
    let label = parser.destination()?;
    parser.push(StatementKind::Goto(label));
    Ok(())
}

/// GOSUB.
pub fn gosub(parser: &mut Parser) -> Parsed<()> {
    let label = parser.destination()?;
    parser.push_gosub(label);
    Ok(())
}

/// RETURN.
pub fn return_from_gosub(parser: &mut Parser) -> Parsed<()> {
    parser.expect_end()?;
    if let Some(tracers) = parser.tracers {
        parser.call(tracers.leaving, []);
    }
    parser.push(StatementKind::Return);
    Ok(())
}

/// END or STOP.
pub fn finish(parser: &mut Parser, stop: Stop) -> Parsed<()> {
    parser.expect_end()?;
    parser.push(StatementKind::Finish(stop));
    Ok(())
}

/// REM.
pub fn remark(parser: &mut Parser) -> Parsed<()> {
    parser.at = parser.tokens().len();
    Ok(())
}

/// IF.
pub fn conditional(parser: &mut Parser) -> Parsed<()> {
    test(parser, |parser| parser.sees("GOTO"))
}

/// IF in release 3.2, where GOTO is just another way of writing THEN.
pub fn conditional_3_2(parser: &mut Parser) -> Parsed<()> {
    test(parser, |parser| parser.take("GOTO"))
}

/// IF, where `has_goto` looks at what follows the condition before THEN is looked for.
pub fn test(parser: &mut Parser, has_goto: fn(&mut Parser) -> bool) -> Parsed<()> {
    let value = parser.expression()?;
    if !has_goto(parser) && !parser.take("THEN") {
        return Err(parser.expected("`THEN` or `GOTO`")).after(&value);
    }
    let condition = (parser.grammar.arithmetic.truth)(super::arithmetic::numeric(value)?);
    parser.branch(condition)
}

/// ELSE. Reached from the arm before it, it skips the rest of the line.
pub fn alternative(parser: &mut Parser) -> Parsed<()> {
    let end_of_line = parser.end_of_line();
    parser.push(StatementKind::Goto(end_of_line));
    let index = parser.at - 1;
    for (_, label) in parser.arms.extract_if(.., |arm| arm.0 == index) {
        parser.builder.place(label);
    }
    parser.arm()
}

/// ON. A fault in the list matters only to a value that gets as far as it.
pub fn on(parser: &mut Parser) -> Parsed<()> {
    let choice = parser.byte()?;
    let is_call = parser.take("GOSUB");
    if !is_call && !parser.take("GOTO") {
        return Err(parser.expected("`GOTO` or `GOSUB`")).after(&choice);
    }
    let mut lines = Vec::new();
    let ending = loop {
        match parser.line_number() {
            Ok(line) => lines.push(line),
            Err(fault) => break Err(fault),
        }
        if !parser.take(",") {
            break parser.expect_end();
        }
    };
    parser.skip_statement();
    let is_plain = !is_call && parser.tracers.is_none();
    let (mut labels, mut detours) = (Vec::new(), Vec::new());
    for line in lines {
        labels.push(parser.builder.line(line.number).filter(|_| is_plain).unwrap_or_else(|| {
            let label = parser.builder.label();
            detours.push((label, line));
            label
        }));
    }
    parser.push(StatementKind::Switch(super::arithmetic::offset(choice, -1), labels));
    if let Err(fault) = ending {
        parser.raise(*fault);
    }
    for (detour, line) in detours {
        let end = parser.end_of_statement();
        parser.push(StatementKind::Goto(end));
        parser.builder.place(detour);
        match parser.traced_label(line) {
            Ok(label) if is_call => parser.push_gosub(label),
            Ok(label) => parser.push(StatementKind::Goto(label)),
            Err(fault) => parser.raise(*fault),
        }
    }
    Ok(())
}
