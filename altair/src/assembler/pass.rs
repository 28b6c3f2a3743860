//! One pass over the source: labels, directives and instructions.

use super::conditions::Conditions;
use super::expression::evaluate;
use super::lexer::{Kind, Token, Tokenized};
use super::symbols::{Symbols, suggest};
use super::{Assembly, Line};
use crate::Diagnostic;
use crate::instructions::{HLT, INSTRUCTIONS, Instruction, Operand, find, length};
use alloc::vec::Vec;
use alloc::{format, vec};

const DIRECTIVES: [&str; 11] =
    ["ORG", "EQU", "SET", "DB", "DC", "DW", "DS", "END", "IF", "ELSE", "ENDIF"];

/// The directives of other assemblers that change no byte, and are passed over.
const IGNORED: [&str; 8] = ["TITLE", "SUBTTL", "PAGE", "EJECT", "ASEG", ".8080", ".LIST", ".XLIST"];

#[derive(Default)]
pub(super) struct Pass {
    pub(super) assembly: Assembly,
    pub(super) symbols: Symbols,
    pub(super) faults: Vec<Diagnostic>,
    conditions: Conditions,
    has_ended: bool,
    /// Where the next byte goes. It may be past the top of memory.
    address: usize,
}

impl Pass {
    pub(super) fn over(lines: &[Tokenized], origin: u16, symbols: Symbols) -> Self {
        let mut pass = Self { symbols, address: origin.into(), ..Self::default() };
        for line in lines {
            pass.line(line);
            if pass.has_ended {
                break;
            }
        }
        pass.faults.extend(pass.conditions.unclosed());
        pass.faults.sort_by_key(|fault| fault.span.start);
        pass
    }

    fn line(&mut self, source: &Tokenized) {
        let mut line = Line { span: source.span.clone(), value: None, bytes: Vec::new() };
        if let Err(fault) = self.labelled(source, &mut line) {
            self.faults.push(fault);
        }
        if !line.bytes.is_empty() && self.assembly.image.add(self.address, &line.bytes).is_none() {
            self.faults
                .push(Diagnostic::new(line.span.clone(), "this goes past the top of memory"));
            self.address = 0;
        }
        self.address += line.bytes.len();
        self.assembly.lines.push(line);
    }

    /// Defines a line's label, and then assembles what follows it, if the line is wanted.
    fn labelled(&mut self, source: &Tokenized, line: &mut Line) -> Result<(), Diagnostic> {
        let (label, tokens) = split_label(&source.tokens, line.span.start);
        let (name, is_wanted) = (tokens.first().and_then(Token::name), self.conditions.hold());
        if let Some(label) = label
            && is_wanted
            && !matches!(name, Some("EQU" | "SET" | "ORG"))
        {
            line.value = Some(self.here());
            self.faults.extend(self.symbols.define(label, self.here(), false).err());
        }
        match (name, &source.fault) {
            (Some("IF"), fault) => self.condition(tokens, fault.clone()),
            (Some("ELSE"), _) => self.conditions.turn(&tokens[0]),
            (Some("ENDIF"), _) => self.conditions.close(&tokens[0]),
            _ if !is_wanted || name.is_some_and(|name| IGNORED.contains(&name)) => Ok(()),
            (_, Some(fault)) => Err(fault.clone()),
            (_, None) => self.statement(label, tokens, line),
        }
    }

    /// IF, whose `tokens` start with that word.
    fn condition(&mut self, tokens: &[Token], fault: Option<Diagnostic>) -> Result<(), Diagnostic> {
        let truth = match (fault, &tokens[1..]) {
            _ if !self.conditions.hold() => Ok(None),
            (Some(fault), _) => Err(fault),
            (None, []) => Err(wrong_count(&tokens[0], "IF", 1)),
            (None, operand) => self.word(operand).map(|value| Some(value != 0)),
        };
        self.conditions.open(&tokens[0], truth.clone().unwrap_or(None));
        truth.map(drop)
    }

    fn statement(
        &mut self,
        label: Option<&Token>,
        tokens: &[Token],
        line: &mut Line,
    ) -> Result<(), Diagnostic> {
        let Some((head, rest)) = tokens.split_first() else { return Ok(()) };
        let name = head.name().ok_or_else(|| head.fault("expected an instruction"))?;
        let operands = split_operands(rest)?;
        line.value = Some(self.here());
        match (name, &operands[..]) {
            ("END", []) => self.has_ended = true,
            ("END", [start]) => {
                self.has_ended = true;
                self.assembly.image.start = Some(self.word(start)?);
            }
            ("EQU" | "SET" | "ORG", [operand]) => {
                let value = self.word(operand)?;
                line.value = Some(value);
                match (name, label) {
                    (_, Some(label)) => self.symbols.define(label, value, name == "SET")?,
                    ("ORG", None) => {}
                    (_, None) => return Err(head.fault(format!("{name} needs a name before it"))),
                }
                if name == "ORG" {
                    self.address = value.into();
                }
            }
            ("DS", [size]) => self.address += usize::from(self.word(size)?),
            ("DB" | "DW", [_, ..]) => self.data(name == "DW", &operands, &mut line.bytes),
            ("DC", [_, ..]) => {
                self.data(false, &operands, &mut line.bytes);
                if let Some(last) = line.bytes.last_mut() {
                    *last |= 0x80;
                }
            }
            ("DB" | "DC" | "DW", []) => return Err(head.fault(format!("{name} needs a value"))),
            _ if DIRECTIVES.contains(&name) => return Err(wrong_count(head, name, 1)),
            _ => {
                let instruction = find(name).ok_or_else(|| unknown(head, name))?;
                // A faulty instruction keeps its room, so that the labels after it do not move.
                line.bytes = vec![0; length(instruction.2).into()];
                line.bytes = self.encode(instruction, head, &operands)?;
            }
        }
        Ok(())
    }

    fn data(&mut self, are_words: bool, operands: &[&[Token]], bytes: &mut Vec<u8>) {
        for operand in operands {
            if let (false, [Token { kind: Kind::Text(text), .. }]) = (are_words, operand) {
                bytes.extend(text);
                continue;
            }
            let value =
                if are_words { self.word(operand) } else { self.byte(operand).map(u16::from) };
            let value = value.map_err(|fault| self.faults.push(fault)).unwrap_or(0);
            bytes.extend(&value.to_le_bytes()[..1 + usize::from(are_words)]);
        }
    }

    fn encode(
        &self,
        &(mnemonic, opcode, expected): &Instruction,
        head: &Token,
        operands: &[&[Token]],
    ) -> Result<Vec<u8>, Diagnostic> {
        if operands.len() != expected.len() {
            return Err(wrong_count(head, mnemonic, expected.len()));
        }
        let mut bytes = vec![opcode];
        for (&kind, &operand) in expected.iter().zip(operands) {
            match kind {
                Operand::Field { names, shift } => bytes[0] |= register(names, operand)? << shift,
                Operand::Restart => match self.word(operand)? {
                    number @ 0..8 => bytes[0] |= (number as u8) << 3,
                    _ => return Err(fault(operand, "RST takes a number from 0 to 7")),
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

    fn here(&self) -> u16 {
        self.address as u16
    }

    fn word(&self, operand: &[Token]) -> Result<u16, Diagnostic> {
        evaluate(operand, &self.symbols, self.here())
    }

    /// A value from -256 to 255.
    fn byte(&self, operand: &[Token]) -> Result<u8, Diagnostic> {
        let value = self.word(operand)?;
        match value.to_be_bytes() {
            [0 | 0xFF, low] => Ok(low),
            _ => Err(fault(operand, &format!("{value} does not fit in a byte"))
                .with_hint("LOW and HIGH give the halves of a word")),
        }
    }
}

/// A label ends in a colon, or comes before an instruction, or stands alone in the first column.
fn split_label(tokens: &[Token], line_start: usize) -> (Option<&Token>, &[Token]) {
    let is_operation = |token: &Token| {
        token.name().is_some_and(|name| DIRECTIVES.contains(&name) || find(name).is_some())
    };
    match tokens {
        [label, Token { kind: Kind::Mark(b':'), .. }, rest @ ..] => (Some(label), rest),
        [label, next, ..] if matches!(next.name(), Some("EQU" | "SET")) && tokens.len() > 2 => {
            (Some(label), &tokens[1..])
        }
        [first, ..] if is_operation(first) => (None, tokens),
        [label] if label.span.start == line_start => (Some(label), &[]),
        [label, next, ..] if is_operation(next) => (Some(label), &tokens[1..]),
        // With three words in a row, the second is likelier to be the misspelt instruction.
        [label, next, third, ..]
            if label.span.start == line_start
                && !label.name().is_some_and(|name| IGNORED.contains(&name))
                && next.name().is_some()
                && !matches!(third.kind, Kind::Mark(_)) =>
        {
            (Some(label), &tokens[1..])
        }
        _ => (None, tokens),
    }
}

fn split_operands(tokens: &[Token]) -> Result<Vec<&[Token]>, Diagnostic> {
    let Some(last) = tokens.last() else { return Ok(Vec::new()) };
    let operands: Vec<_> = tokens.split(|token| token.kind == Kind::Mark(b',')).collect();
    if operands.iter().any(|operand| operand.is_empty()) {
        return Err(Diagnostic::new(tokens[0].span.start..last.span.end, "an operand is missing"));
    }
    Ok(operands)
}

fn register(names: &[&str], operand: &[Token]) -> Result<u8, Diagnostic> {
    let number = match operand {
        // CP/M's assembler takes PUSH A for PUSH PSW.
        [token] => names.iter().position(|&name| {
            token.name() == Some(name) || (token.name(), name) == (Some("A"), "PSW")
        }),
        _ => None,
    };
    number.map(|number| number as u8).ok_or_else(|| {
        fault(operand, "expected a register").with_hint(format!("one of {}", names.join(", ")))
    })
}

fn unknown(head: &Token, name: &str) -> Diagnostic {
    let fault = head.fault(format!("`{name}` is not an 8080 instruction or a directive"));
    suggest(fault, name, INSTRUCTIONS.iter().map(|instruction| instruction.0).chain(DIRECTIVES))
}

fn wrong_count(head: &Token, name: &str, count: usize) -> Diagnostic {
    head.fault(format!("{name} takes {}", ["no operand", "one operand", "two operands"][count]))
}

fn fault(operand: &[Token], message: &str) -> Diagnostic {
    Diagnostic::new(operand[0].span.start..operand[operand.len() - 1].span.end, message)
}
