//! Instructions and their operands, and the warnings where CP/M would read them otherwise.

use super::{Parts, Pass, Syntax};
use crate::Diagnostic;
use crate::assembler::directives::Directive;
use crate::assembler::expression::{Context, evaluate, register_number};
use crate::assembler::lexer::{Kind, Token, fault_in, tokenize};
use crate::assembler::source::cpm_statement_length;
use crate::assembler::symbols::suggest;
use crate::instructions::{HLT, INSTRUCTIONS, Instruction, Operand, REGISTERS, find, length};
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

pub(super) const CPM_HINT: &str = "say which is meant, with `--syntax cpm` or `--syntax standard`";

impl Pass<'_> {
    pub(super) fn instruction(&mut self, parts: &Parts) -> Result<(), Diagnostic> {
        let (head, tokens) = (parts.head, parts.operands.clone()?);
        let name = head.name().ok_or_else(|| head.fault("expected an instruction"))?;
        let Some(instruction) = find(name) else {
            if self.syntax == Syntax::Cpm && parts.label.is_none() && tokens.is_empty() {
                self.define_here(head);
                let warning =
                    head.fault(format!("`{name}` is no instruction, so it is taken for a label"));
                self.made.warnings.push(warning.with_hint("a label is plainer with a colon"));
                return Ok(());
            }
            let fault = head.fault(format!("`{name}` is not an 8080 instruction or a directive"));
            let known =
                INSTRUCTIONS.iter().map(|instruction| instruction.0).chain(Directive::names());
            return Err(suggest(fault, name, known));
        };
        self.made.value = Some(self.here());
        let bytes =
            split_operands(parts).and_then(|operands| self.encode(instruction, head, &operands));
        // A faulty instruction keeps its room, so that the labels after it do not move.
        self.made.bytes = bytes.clone().unwrap_or_else(|_| vec![0; length(instruction.2).into()]);
        bytes.map(drop)
    }

    fn encode(
        &mut self,
        &(mnemonic, opcode, expected): &Instruction,
        head: &Token,
        operands: &[&[Token]],
    ) -> Result<Vec<u8>, Diagnostic> {
        if operands.len() != expected.len() {
            let count = ["no operand", "one operand", "two operands"][expected.len()];
            return Err(head.fault(format!("{mnemonic} takes {count}")));
        }
        let mut bytes = vec![opcode];
        for (&kind, &operand) in expected.iter().zip(operands) {
            match kind {
                Operand::Field { names, shift } => bytes[0] |= self.field(names, operand)? << shift,
                Operand::Restart => match self.word(operand)? {
                    number @ 0..8 => bytes[0] |= (number as u8) << 3,
                    _ => return Err(fault_in(operand, "RST takes a number from 0 to 7")),
                },
                Operand::Byte => bytes.push(self.byte(operand)?),
                Operand::Word => bytes.extend(self.word(operand)?.to_le_bytes()),
            }
        }
        if bytes[0] == HLT && opcode != HLT {
            return Err(head.fault("the 8080 cannot move from memory to memory"));
        }
        Ok(bytes)
    }

    /// The position among `names` of the register or pair that `operand` stands for.
    fn field(&self, names: &[&str], operand: &[Token]) -> Result<u8, Diagnostic> {
        let is_pair = names != REGISTERS;
        let name = match operand {
            [token] => match token.name() {
                Some(pair @ ("BC" | "DE" | "HL")) if is_pair => Some(&pair[..1]),
                // CP/M's assembler takes PUSH A for PUSH PSW.
                Some("A") if is_pair => Some("PSW"),
                name => name,
            },
            _ => None,
        };
        let by_number = || {
            let number = match self.syntax {
                Syntax::Cpm => evaluate(operand, self.context(Syntax::Cpm)).ok(),
                Syntax::Standard => self.symbols.register(name?),
            };
            names.iter().position(|name| register_number(name) == number)
        };
        let position = names.iter().position(|&other| Some(other) == name).or_else(by_number);
        position.map(|position| position as u8).ok_or_else(|| {
            fault_in(operand, "expected a register")
                .with_hint(format!("one of {}", names.join(", ")))
        })
    }

    /// The number of the register that `operand` names, by its own name or by a symbol.
    pub(super) fn named_register(&self, operand: &[Token]) -> Option<u16> {
        let [token] = operand else { return None };
        self.symbols.register(token.name()?).or_else(|| register_number(token.name()?))
    }

    pub(super) fn word(&mut self, operand: &[Token]) -> Result<u16, Diagnostic> {
        self.value(operand, u16::MAX)
    }

    /// A value from -256 to 255.
    pub(super) fn byte(&mut self, operand: &[Token]) -> Result<u8, Diagnostic> {
        let value = self.value(operand, 0xFF)?;
        match value.to_be_bytes() {
            [0 | 0xFF, low] => Ok(low),
            _ => Err(fault_in(operand, format!("{value} does not fit in a byte"))
                .with_hint("LOW and HIGH give the halves of a word")),
        }
    }

    /// The value of `operand`, of which the bits in `used` will matter.
    fn value(&mut self, operand: &[Token], used: u16) -> Result<u16, Diagnostic> {
        let value = evaluate(operand, self.context(self.syntax))?;
        if self.compares
            && let Ok(other) = evaluate(operand, self.context(Syntax::Cpm))
            && (value ^ other) & used != 0
        {
            let message =
                format!("this is {value:04X}H here, but {other:04X}H for CP/M's assemblers");
            self.made.warnings.push(fault_in(operand, message).with_hint(CPM_HINT));
        }
        Ok(value)
    }

    fn context(&self, syntax: Syntax) -> Context<'_> {
        // Under CP/M, `$` moves on with each item of a DB or DW.
        let items = if syntax == Syntax::Cpm { self.made.bytes.len() as u16 } else { 0 };
        let (here, is_in_macro) = (self.here().wrapping_add(items), self.expander.is_expanding());
        Context { symbols: &self.symbols, syntax, here, is_in_macro }
    }

    /// Warns if CP/M would find an instruction after a `!` in the comment of `text`.
    pub(super) fn compare_comment(&mut self, text: &[u8]) {
        let start = cpm_statement_length(text) + 1;
        let Some(rest) = text.get(start..).filter(|_| text[..start].contains(&b';')) else {
            return;
        };
        let rest = &rest[..cpm_statement_length(rest)];
        let line = tokenize(rest);
        if let (Some((head, tokens)), None) = (line.tokens.split_first(), line.fault)
            && let Some(instruction) = head.name().and_then(find)
            && let Ok(operands) = split_at_commas(tokens)
        {
            let is_instruction = self.encode(instruction, head, &operands).is_ok();
            // Any warning about its operands has its span in `rest`.
            self.made.warnings.clear();
            if is_instruction {
                let code = String::from_utf8_lossy(rest.trim_ascii());
                let message = format!("CP/M's ASM ends the comment here, and assembles `{code}`");
                self.made
                    .warnings
                    .push(Diagnostic::new(start - 1..start, message).with_hint(CPM_HINT));
            }
        }
    }
}

pub(super) fn split_operands<'s>(parts: &Parts<'s>) -> Result<Vec<&'s [Token]>, Diagnostic> {
    split_at_commas(parts.operands.clone()?)
}

pub(super) fn only_operand<'s>(parts: &Parts<'s>) -> Result<&'s [Token], Diagnostic> {
    match split_operands(parts)?[..] {
        [operand] => Ok(operand),
        _ => Err(parts.fault("takes one operand")),
    }
}

fn split_at_commas(tokens: &[Token]) -> Result<Vec<&[Token]>, Diagnostic> {
    if tokens.is_empty() {
        return Ok(Vec::new());
    }
    let operands: Vec<_> = tokens.split(|token| token.kind == Kind::Mark(b',')).collect();
    if operands.iter().any(|operand| operand.is_empty()) {
        return Err(fault_in(tokens, "an operand is missing"));
    }
    Ok(operands)
}
