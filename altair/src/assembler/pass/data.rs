//! The directives that define symbols, lay down data and move the address.

use super::operands::{only_operand, split_operands};
use super::{Parts, Pass};
use crate::Diagnostic;
use crate::assembler::directives::Directive;
use crate::assembler::lexer::{Kind, Token};
use crate::assembler::symbols::Symbol;
use alloc::string::String;
use alloc::vec;

impl Pass<'_> {
    pub(super) fn directive(
        &mut self,
        directive: Directive,
        parts: &Parts,
    ) -> Result<(), Diagnostic> {
        match directive {
            Directive::Org => self.originate(parts)?,
            Directive::Equ | Directive::Set => self.equate(parts, directive == Directive::Set)?,
            Directive::Bytes | Directive::Words => {
                self.data(parts, directive == Directive::Words)?
            }
            Directive::Characters => {
                self.data(parts, false)?;
                if let Some(last) = self.made.bytes.last_mut() {
                    *last |= 0x80;
                }
            }
            Directive::Space => self.leave_room(parts)?,
            Directive::End => {
                (self.has_ended, self.made.value) = (true, Some(self.here()));
                if !parts.operands.clone()?.is_empty() {
                    self.assembly.image.start = Some(self.word(only_operand(parts)?)?);
                }
            }
            Directive::Phase => {
                let address = self.word(only_operand(parts)?);
                self.phase = Some(address.clone().unwrap_or(0).wrapping_sub(self.address as u16));
                self.made.value = Some(address?);
            }
            Directive::Dephase => {
                self.phase.take().ok_or_else(|| parts.fault("has no .PHASE"))?;
            }
            Directive::Block(block) => self.open_block(block, parts)?,
            Directive::EndBlock => return Err(parts.fault("has no MACRO, REPT, IRP or IRPC")),
            Directive::Exit => {
                let depth = self.expander.exit().ok_or_else(|| parts.fault("is not in a macro"))?;
                self.conditions.unwind(depth);
            }
            Directive::Local => self.make_locals(parts)?,
            Directive::Error => {
                return Err(match only_operand(parts) {
                    Ok([Token { kind: Kind::Text(text), .. }]) => {
                        parts.head.fault(String::from_utf8_lossy(text))
                    }
                    _ => parts.fault("was reached"),
                });
            }
            Directive::Refused(reason) => return Err(parts.fault(reason)),
            Directive::Ignored | Directive::If(..) | Directive::Else | Directive::EndIf => {}
        }
        Ok(())
    }

    fn originate(&mut self, parts: &Parts) -> Result<(), Diagnostic> {
        let address = self.word(only_operand(parts)?)?;
        if self.phase.is_some() {
            return Err(parts.fault("cannot come between .PHASE and .DEPHASE"));
        }
        (self.address, self.made.value) = (address.into(), Some(address));
        parts.label.map_or(Ok(()), |label| self.symbols.define(label, Symbol::constant(address)))
    }

    fn equate(&mut self, parts: &Parts, is_variable: bool) -> Result<(), Diagnostic> {
        let operand = only_operand(parts)?;
        let (value, is_register) = match (self.word(operand), self.named_register(operand)) {
            (Err(_), Some(number)) => (number, true),
            (value, number) => (value.clone()?, value.ok() == number),
        };
        self.made.value = Some(value);
        let label = parts.label.ok_or_else(|| parts.fault("needs a name before it"))?;
        self.symbols.define(label, Symbol { value, is_variable, is_register })
    }

    fn data(&mut self, parts: &Parts, are_words: bool) -> Result<(), Diagnostic> {
        let operands = split_operands(parts)?;
        if operands.is_empty() {
            return Err(parts.fault("needs a value"));
        }
        self.made.value = Some(self.here());
        for operand in operands {
            if let (false, [Token { kind: Kind::Text(text), .. }]) = (are_words, operand) {
                self.made.bytes.extend(text);
                continue;
            }
            let value =
                if are_words { self.word(operand) } else { self.byte(operand).map(u16::from) };
            let value = value.map_err(|fault| self.made.faults.push(fault)).unwrap_or(0);
            self.made.bytes.extend(&value.to_le_bytes()[..1 + usize::from(are_words)]);
        }
        Ok(())
    }

    /// DS, which fills the room if it is given a byte.
    fn leave_room(&mut self, parts: &Parts) -> Result<(), Diagnostic> {
        self.made.value = Some(self.here());
        match split_operands(parts)?[..] {
            [size] => self.address += usize::from(self.word(size)?),
            [size, filling] => {
                let (size, filling) = (self.word(size)?.into(), self.byte(filling));
                if self.expander.spend(size, self.place_of(parts.statement)) {
                    self.made.bytes = vec![filling.clone().unwrap_or(0); size];
                }
                filling?;
            }
            _ => return Err(parts.fault("takes one operand, or two to fill the room")),
        }
        Ok(())
    }
}
