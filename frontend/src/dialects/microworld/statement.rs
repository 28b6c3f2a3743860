//! MicroWorld BASIC's assignments, jumps and loops.

use super::arrays::sum;
use super::expression::{constant, number, whole};
use super::{DIALECT, Parser};
use crate::dialects::scanner::{Parsed, compared, relation, when};
use crate::program::{
    Error, Expr, ExprKind, Label, Loop, Operator, Place, Relation, StatementKind, Stop, Type,
    VariableId,
};
use basicc_numbers::decimal::Decimal;
use basicc_runtime::dialects::microworld::arithmetic::{ADD, COMPARE};
use basicc_runtime::dialects::microworld::items::RESTORE;
use basicc_runtime::dialects::microworld::{EMPTY_STACK, call, memory};
use basicc_runtime::dialects::scanner::ordering;

/// Parses a statement after its keyword, and leaves the cursor at the next statement.
type Rule = fn(&mut Parser) -> Parsed<()>;

pub(super) const STATEMENTS: [(&str, Rule); 20] = [
    ("NEXT", |parser| parser.next()),
    ("GOTO", |parser| parser.goto()),
    ("THEN", |parser| parser.then()),
    ("PRINT", |parser| parser.print()),
    ("FOR", |parser| parser.begin_loop()),
    ("LET", |parser| parser.assignment()),
    ("IF", |parser| parser.condition()),
    ("GOSUB", |parser| parser.gosub()),
    ("RETURN", |parser| parser.last(StatementKind::Return)),
    ("POKE", |parser| parser.poke()),
    ("CALL", |parser| parser.call_machine_code()),
    ("READ", |parser| parser.read()),
    ("RESTORE", |parser| parser.last(StatementKind::Do(Expr::call(&RESTORE, [], parser.span())))),
    // READ finds only the DATA that begins a line.
    ("DATA", |parser| {
        parser.cursor.position = parser.start;
        parser.ignore_while(|_| true);
        parser.end()
    }),
    ("DIM", |parser| parser.dimensions()),
    ("REM", |parser| parser.remark().and_then(|()| parser.end())),
    ("STOP", |parser| parser.last(StatementKind::Finish(Stop::Break))),
    ("END", |parser| parser.last(StatementKind::Finish(Stop::End))),
    ("PR", |parser| parser.print()),
    ("INPUT", |parser| parser.input()),
];

/// Only the last four digits of a line number count.
const LINE_NUMBERS: u32 = 10_000;

impl Parser<'_> {
    /// Parses a line.
    pub(super) fn statements(&mut self) -> Parsed<()> {
        self.skip_digits();
        if self.cursor.take("DATA") {
            self.state.data.extend([self.cursor.rest(), b"\n"].concat());
            return Ok(());
        }
        self.state.is_line_over = self.cursor.peek().is_none();
        while !self.state.is_line_over {
            self.cursor.skip_blanks();
            self.start = self.cursor.position;
            let is_word = self.cursor.rest().get(1).is_some_and(|&second| second >= b'A');
            if !is_word {
                self.assignment()?;
            } else if let Some(rule) = self.cursor.choose(&STATEMENTS) {
                self.cursor.skip_blanks();
                rule(self)?;
            } else {
                return Err(self.unknown_statement(&DIALECT));
            }
        }
        Ok(())
    }

    /// Whether only blanks come before the next `:` or the end of the line.
    pub(super) fn is_at_end(&mut self) -> bool {
        matches!(self.cursor.skip_blanks(), None | Some(b':'))
    }

    /// Moves to the next statement. The original does not look at what is left of this one.
    pub(super) fn end(&mut self) -> Parsed<()> {
        self.ignore_while(|&byte| byte != b':');
        self.state.is_line_over = self.cursor.advance().is_none();
        self.skip_digits();
        Ok(())
    }

    /// Digits before a statement are taken for its line number, even after a `:`.
    fn skip_digits(&mut self) {
        self.ignore_while(|byte| byte.is_ascii_digit() || *byte == b' ');
    }

    /// Ends the statement with `statement`.
    fn last(&mut self, statement: StatementKind) -> Parsed<()> {
        self.builder.push(statement, self.span());
        self.end()
    }

    fn assignment(&mut self) -> Parsed<()> {
        let place = self.place()?;
        self.assign(place)?;
        self.end()
    }

    /// Parses `=` and a formula.
    fn assign(&mut self, place: Place) -> Parsed<()> {
        let ty = self.builder.type_of(&place);
        let value = self.expect("=", "expected `=`").and_then(|()| self.typed_formula(ty));
        let value = value.map_err(|fault| fault.after(place.subscripts()))?;
        self.builder.evaluate(Expr::assign(place, value, self.span()));
        Ok(())
    }

    fn condition(&mut self) -> Parsed<()> {
        let left = self.formula()?;
        let left = self.value_of(left);
        let [first, second] = [(); 2].map(|()| {
            self.cursor.skip_blanks();
            self.cursor.take_if(|&symbol| ordering(symbol).is_some()).and_then(ordering)
        });
        let Some(first) = first else {
            return Err(self.fault_here(Error::SYNTAX, "expected `=`, `<` or `>`").after([&left]));
        };
        let relation = relation([first, second.unwrap_or(first)]);
        let right = self.typed_formula(left.ty).map_err(|fault| fault.after([&left]))?;
        let holds = match left.ty {
            Type::Text => Expr::operate(Operator::Compare(relation), [left, right], self.span()),
            _ => compared(Expr::call(&COMPARE, [left, right], self.span()), relation, 0),
        };
        self.builder.push(StatementKind::GotoUnless(holds, self.next_line), self.span());
        Ok(())
    }

    fn then(&mut self) -> Parsed<()> {
        if self.cursor.peek().is_some_and(|next| next.is_ascii_digit()) {
            self.goto()
        } else {
            Ok(())
        }
    }

    fn target(&mut self) -> Parsed<Label> {
        let start = self.cursor.position;
        let digits = self.cursor.take_while(u8::is_ascii_digit);
        if digits.is_empty() {
            return Err(self.fault_here(Error::UNDEFINED_LINE, "expected a line number"));
        }
        let append = |number, digit: &u8| (number * 10 + u32::from(digit - b'0')) % LINE_NUMBERS;
        self.line(digits.iter().fold(0, append), self.since(start))
    }

    fn goto(&mut self) -> Parsed<()> {
        let target = self.target()?;
        self.last(StatementKind::Goto(target))
    }

    fn gosub(&mut self) -> Parsed<()> {
        let target = self.target()?;
        self.builder.evaluate(self.change(self.state.calls, 1));
        self.builder.push(StatementKind::Gosub(target), self.span());
        self.last(StatementKind::Do(self.change(self.state.calls, -1)))
    }

    /// Reads an argument of POKE or CALL, with the `(` or the comma before it.
    fn argument(&mut self) -> Parsed<Expr> {
        self.pass_separator(b"(,");
        self.numeric_formula()
    }

    fn poke(&mut self) -> Parsed<()> {
        let address = self.argument()?;
        let byte = self.argument().map_err(|fault| fault.after([&address]))?;
        self.cursor.take(")");
        self.last(StatementKind::Do(Expr::call(&memory::POKE, [address, byte], self.span())))
    }

    fn call_machine_code(&mut self) -> Parsed<()> {
        let address = whole(self.argument()?);
        self.cursor.take(")");
        self.last(StatementKind::Do(Expr::call(&call::CALL, [address], self.span())))
    }

    /// Reads the place that controls a loop, with the variable by which the stack knows the loop.
    fn counter(&mut self) -> Parsed<(Place, VariableId)> {
        let start = self.cursor.position;
        let not_a_number = self.fault_here(Error::TYPE_MISMATCH, "a string cannot control a loop");
        match self.place()? {
            place if self.builder.type_of(&place) == Type::Text => Err(not_a_number),
            Place::Variable(variable) => Ok((Place::Variable(variable), variable)),
            element => Ok((element, self.element_counter(start))),
        }
    }

    fn begin_loop(&mut self) -> Parsed<()> {
        let (mut place, variable) = self.counter()?;
        if let [cell] = place.subscripts() {
            self.set(variable, cell.clone());
            place = self.cell(self.get(variable, self.span()));
        }
        self.assign(place.clone())?;
        self.expect("TO", "expected TO")?;
        let limit = self.numeric_formula()?;
        let step = if self.cursor.take("STEP") {
            self.numeric_formula().map_err(|fault| fault.after([&limit]))?
        } else {
            number(Decimal::ONE, self.span())
        };
        let again = self.again(place, &step);
        let header = Loop { variable, limit, step, again };
        self.builder.evaluate(self.count_outer_loop(1));
        self.last(StatementKind::For(Box::new(header)))
    }

    fn again(&mut self, counter: Place, step: &Expr) -> Expr {
        let span = self.span();
        let limit = Expr::new(ExprKind::LoopLimit, Type::Decimal, span);
        let (step, direction) = match constant(step) {
            Some(size) => (step.clone(), Expr::integer(size.compare(Decimal::ZERO) as i32, span)),
            None => {
                let step = Expr::new(ExprKind::LoopStep, Type::Decimal, span);
                (step.clone(), Expr::call(&COMPARE, [step, number(Decimal::ZERO, span)], span))
            }
        };
        self.advance_within(counter, [&ADD, &COMPARE], [limit, step], direction)
    }

    fn next(&mut self) -> Parsed<()> {
        let counter = if self.is_at_end() {
            Err(self.fault_here(Error::NEXT_WITHOUT_FOR, "NEXT must name its variable"))
        } else {
            Ok(self.counter()?)
        };
        let span = self.span();
        for cell in counter.iter().flat_map(|(place, _)| place.subscripts()) {
            self.builder.evaluate(cell.clone());
        }
        let frames = sum(self.get(self.state.calls, span), self.get(self.state.outer_loops, span));
        let empty = Expr::raise(EMPTY_STACK, Type::Unit, span);
        self.builder.evaluate(when(compared(frames, Relation::Equal, 0), empty));
        self.builder.push(StatementKind::Next(Some(counter?.1)), span);
        self.last(StatementKind::Do(self.count_outer_loop(-1)))
    }

    fn count_outer_loop(&self, change: i32) -> Expr {
        let is_outer = compared(self.get(self.state.calls, self.span()), Relation::Equal, 0);
        when(is_outer, self.change(self.state.outer_loops, change))
    }

    fn change(&self, count: VariableId, by: i32) -> Expr {
        let span = self.span();
        let changed = sum(self.get(count, span), Expr::integer(by, span));
        Expr::assign(Place::Variable(count), changed, span)
    }
}
