//! MicroWorld BASIC's PRINT, INPUT and READ.

use super::Parser;
use super::expression::whole;
use crate::dialects::scanner::Parsed;
use crate::program::{Expr, Type};
use basicc_runtime::Routine;
use basicc_runtime::dialects::microworld::buffer::SPELL;
use basicc_runtime::dialects::microworld::channels::{
    END_INPUT, NEW_LINE, NEXT_ZONE, PRINT, PROMPT, SELECT,
};
use basicc_runtime::dialects::microworld::items::{
    ASK, INPUT_NUMBER, INPUT_TEXT, READ_NUMBER, READ_TEXT,
};

impl Parser<'_> {
    /// Without a separator after an item, the rest of the statement is dropped.
    pub(super) fn print(&mut self) -> Parsed<()> {
        self.channel()?;
        while !self.is_at_end() {
            self.send(&PRINT)?;
            if self.cursor.take(",") {
                self.call(&NEXT_ZONE, [], self.span());
            } else if !self.cursor.take(";") {
                break;
            }
            if self.is_at_end() {
                return self.end();
            }
        }
        self.call(&NEW_LINE, [], self.span());
        self.end()
    }

    pub(super) fn input(&mut self) -> Parsed<()> {
        self.channel()?;
        if self.cursor.skip_blanks() == Some(b'"') {
            self.send(&PROMPT)?;
            self.pass_separator(b",;");
        }
        self.call(&ASK, [], self.span());
        self.items(&INPUT_NUMBER, &INPUT_TEXT)?;
        self.call(&END_INPUT, [], self.span());
        self.end()
    }

    pub(super) fn read(&mut self) -> Parsed<()> {
        self.items(&READ_NUMBER, &READ_TEXT)?;
        self.end()
    }

    fn channel(&mut self) -> Parsed<()> {
        let mut channel = Expr::integer(0, self.span());
        if self.cursor.take("#") {
            channel = whole(self.numeric_formula()?);
            self.cursor.take(",");
        }
        self.call(&SELECT, [channel], self.span());
        Ok(())
    }

    /// Puts a formula's text in the string buffer, for a routine that prints it.
    fn send(&mut self, routine: &'static Routine) -> Parsed<()> {
        let item = self.formula()?;
        match item.ty {
            Type::Unit => self.builder.evaluate(item),
            _ => self.call(&SPELL, [item], self.span()),
        }
        self.call(routine, [], self.span());
        Ok(())
    }

    fn items(&mut self, number: &'static Routine, text: &'static Routine) -> Parsed<()> {
        while !self.is_at_end() {
            let place = self.place()?;
            let routine = if self.builder.type_of(&place) == Type::Text { text } else { number };
            let item = Expr::call(routine, [], self.span());
            self.builder.evaluate(Expr::assign(place, item, self.span()));
            self.cursor.take(",");
        }
        Ok(())
    }
}
