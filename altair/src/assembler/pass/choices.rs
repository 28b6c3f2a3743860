//! What IF and its kin test.

use super::operands::{CPM_HINT, only_operand};
use super::{Parts, Pass, Syntax};
use crate::Diagnostic;
use crate::assembler::directives::Test;
use crate::assembler::lexer::fault_in;
use alloc::format;

impl Pass<'_> {
    /// Opens an IF whose first part is assembled if `test` comes out as `wanted`.
    pub(super) fn open_if(
        &mut self,
        parts: &Parts,
        test: Test,
        wanted: bool,
    ) -> Result<(), Diagnostic> {
        let outcome = self.conditions.hold().then(|| self.test(parts, test)).transpose();
        let (start, keyword) = (parts.statement.span.start, &parts.head.span);
        let span = match self.expander.is_expanding() {
            true => self.place_of(parts.statement),
            false => start + keyword.start..start + keyword.end,
        };
        self.conditions.open(span, outcome.clone().unwrap_or(None).map(|truth| truth == wanted));
        outcome.map(drop)
    }

    fn test(&mut self, parts: &Parts, test: Test) -> Result<bool, Diagnostic> {
        match test {
            Test::Value => self.is_true(parts),
            Test::Defined => match only_operand(parts)? {
                [token] if let Some(name) = token.name() => {
                    Ok(self.symbols.is_defined_above(name) || self.macros.contains_key(name))
                }
                operand => Err(fault_in(operand, "expected a name")),
            },
            Test::Pass => Ok(true),
            Test::Blank => {
                Ok(self.arguments(parts)?.iter().all(|text| text.trim_ascii().is_empty()))
            }
            Test::Identical => match &self.arguments(parts)?[..] {
                [first, second] => Ok(first == second),
                _ => Err(parts.fault("takes two operands")),
            },
        }
    }

    fn is_true(&mut self, parts: &Parts) -> Result<bool, Diagnostic> {
        // What follows NUL may have commas.
        let operand = parts.operands.clone()?;
        if operand.is_empty() {
            return Err(parts.fault("takes one operand"));
        }
        let value = self.word(operand)?;
        let is_odd = value & 1 == 1;
        if self.compares && value != 0 && !is_odd && parts.head.name() == Some("IF") {
            let message =
                format!("{value:04X}H is true here, but false for CP/M's ASM, which tests bit 0");
            self.made.warnings.push(fault_in(operand, message).with_hint(CPM_HINT));
        }
        Ok(if self.syntax == Syntax::Cpm { is_odd } else { value != 0 })
    }
}
