//! SCELBAL's PRINT and INPUT.

use super::Parser;
use crate::dialects::scanner::Parsed;
use crate::program::Expr;
use basicc_runtime::dialects::scelbal::UNPAIRED_QUOTE;
use basicc_runtime::dialects::scelbal::terminal::{
    INPUT_KEY, INPUT_NUMBER, NEW_LINE, NEXT_ZONE, PRINT_NUMBER, PRINT_TEXT,
};

impl Parser<'_> {
    /// An item runs to the next quote or separator. One that touches a string is not evaluated.
    pub(super) fn print(&mut self) -> Parsed<()> {
        let is_in_item = |byte: &u8| !b"\"',;".contains(byte);
        let mut is_after_string = false;
        while self.cursor.peek().is_some() {
            let (start, mut ahead) = (self.cursor.position, self.cursor);
            ahead.take_while(is_in_item);
            let is_before_string = matches!(ahead.peek(), Some(b'"' | b'\''));
            if is_before_string || is_after_string {
                self.ignore_while(is_in_item);
            } else {
                let value = self.formula(start, ahead.position)?;
                self.cursor = ahead;
                self.call(&PRINT_NUMBER, [value], self.since(start));
            }
            is_after_string = is_before_string;
            if is_before_string {
                self.string()?;
            } else if let Some(separator) = self.cursor.advance() {
                if separator == b',' {
                    self.call(&NEXT_ZONE, [], self.span());
                }
                if self.cursor.peek().is_none() {
                    return Ok(());
                }
            }
        }
        self.call(&NEW_LINE, [], self.span());
        Ok(())
    }

    pub(super) fn input(&mut self) -> Parsed<()> {
        loop {
            let target = self.target(b",$")?;
            let routine = if self.cursor.take("$") { &INPUT_KEY } else { &INPUT_NUMBER };
            self.store(target, Expr::call(routine, [], self.span()));
            self.ignore_while(|&byte| byte != b',');
            if !self.cursor.take(",") {
                return Ok(());
            }
        }
    }

    fn string(&mut self) -> Parsed<()> {
        let unclosed = self.fault_here(UNPAIRED_QUOTE, "this string has no closing quote");
        let quote = self.cursor.advance();
        let start = self.cursor.position;
        self.cursor.take_while(|&byte| Some(byte) != quote);
        self.print_source(&PRINT_TEXT, self.since(start));
        self.cursor.advance().map(drop).ok_or(unclosed)
    }
}
