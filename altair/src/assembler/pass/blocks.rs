//! MACRO, REPT, IRP and IRPC: collecting their bodies, and starting to expand them.

use super::operands::{only_operand, split_operands};
use super::{Parts, Pass, Syntax};
use crate::Diagnostic;
use crate::assembler::arguments::{Argument, split};
use crate::assembler::directives::{Block, Directive};
use crate::assembler::expander::{Rounds, Template};
use crate::assembler::lexer::{Token, fault_in, plain, tokenize};
use crate::assembler::source::Statement;
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::iter;
use core::ops::Range;

/// A block that awaits its ENDM.
pub(super) struct OpenBlock<'a> {
    span: Range<usize>,
    template: Template<'a>,
    purpose: Purpose,
    /// How many blocks are open within it.
    depth: usize,
}

enum Purpose {
    Define(String),
    Expand(Rounds),
}

impl OpenBlock<'_> {
    pub(super) fn unclosed(self) -> Diagnostic {
        Diagnostic::new(self.span, "this has no ENDM")
    }
}

impl<'a> Pass<'a> {
    pub(super) fn open_block(&mut self, block: Block, parts: &Parts) -> Result<(), Diagnostic> {
        let mut template = Template::default();
        // The body of a faulty block is collected all the same, and then dropped.
        let (purpose, outcome) = match self.heading(block, parts, &mut template) {
            Ok(purpose) => (purpose, Ok(())),
            Err(fault) => (Purpose::Expand(Box::new(iter::empty())), Err(fault)),
        };
        self.block =
            Some(OpenBlock { span: self.place_of(parts.statement), template, purpose, depth: 0 });
        outcome
    }

    /// Reads the statement that opens a block, and gives `template` its parameters.
    fn heading(
        &mut self,
        block: Block,
        parts: &Parts,
        template: &mut Template,
    ) -> Result<Purpose, Diagnostic> {
        let items = match block {
            Block::Macro => {
                let name = parts.label.and_then(Token::name);
                let name = name.ok_or_else(|| parts.fault("needs a name before it"))?;
                for (position, (name, token)) in names(parts)?.into_iter().enumerate() {
                    if template.parameters.insert(name.into(), position).is_some() {
                        return Err(token.fault(format!("`{name}` is already a parameter")));
                    }
                }
                return Ok(Purpose::Define(name.into()));
            }
            Block::Repeat => {
                let count = self.word(only_operand(parts)?)?;
                return Ok(Purpose::Expand(Box::new(iter::repeat_n(Vec::new(), count.into()))));
            }
            Block::EachItem | Block::EachCharacter => {
                let usage = |_| parts.fault("takes a name, a comma and a list");
                let arguments = self.arguments(parts).or_else(|fault| {
                    bare_characters(parts).filter(|_| block == Block::EachCharacter).ok_or(fault)
                });
                let [name, list] = <[_; 2]>::try_from(arguments?).map_err(usage)?;
                template.parameters.insert(plain(&name), 0);
                let mut items = match block {
                    Block::EachItem => self
                        .read_arguments(&list, 0)
                        .map_err(|fault| parts.head.fault(fault.message))?,
                    _ => list.into_iter().map(|character| vec![character]).collect(),
                };
                // An empty list is one empty item, which NUL or IFB can tell; but not for MACRO-80's IRPC.
                if items.is_empty() && (block == Block::EachItem || self.syntax == Syntax::Cpm) {
                    items.push(Vec::new());
                }
                items
            }
        };
        Ok(Purpose::Expand(Box::new(items.into_iter().map(|item| vec![item]))))
    }

    /// Adds `statement` to the open block, or closes that if it is its ENDM.
    pub(super) fn collect(&mut self, statement: &Statement<'a>, tokens: &[Token]) {
        let (label, rest) = self.split_label(tokens);
        let Some(mut block) = self.block.take() else { return };
        match (rest.first().and_then(Directive::of), block.depth) {
            (Some(Directive::EndBlock), 0) => {
                if label.is_some() {
                    let text = statement.text[..rest[0].span.start].to_vec().into();
                    block.template.body.push(Statement { text, ..statement.clone() });
                }
                return self.close_block(block);
            }
            (Some(Directive::EndBlock), _) => block.depth -= 1,
            (Some(Directive::Block(_)), _) => block.depth += 1,
            _ => {}
        }
        block.template.body.push(statement.clone());
        self.block = Some(block);
    }

    fn close_block(&mut self, OpenBlock { span, template, purpose, .. }: OpenBlock<'a>) {
        match purpose {
            Purpose::Define(name) => drop(self.macros.insert(name, template.into())),
            Purpose::Expand(rounds) => {
                self.expander.begin(
                    template.into(),
                    rounds,
                    (span, false),
                    self.conditions.depth(),
                );
            }
        }
    }

    pub(super) fn call(
        &mut self,
        template: Rc<Template<'a>>,
        parts: &Parts,
    ) -> Result<(), Diagnostic> {
        let arguments = self.arguments(parts)?;
        let count = template.parameters.len();
        if arguments.iter().skip(count).any(|argument| !argument.is_empty()) {
            let warning = parts
                .fault(&format!("is given {} arguments, but uses only {count}", arguments.len()));
            self.made
                .warnings
                .push(warning.with_hint("angle brackets make one argument of a list: <1,2>"));
        }
        self.made.value = Some(self.here());
        let call = (parts.statement.span.clone(), true);
        self.expander.begin(
            template,
            Box::new(iter::once(arguments)),
            call,
            self.conditions.depth(),
        );
        Ok(())
    }

    pub(super) fn make_locals(&mut self, parts: &Parts) -> Result<(), Diagnostic> {
        if !self.expander.is_expanding() {
            return Err(parts.fault("is not in a macro"));
        }
        names(parts)?.into_iter().for_each(|(name, _)| self.expander.make_local(name));
        Ok(())
    }

    /// The operands of `parts`, as text.
    pub(super) fn arguments(&mut self, parts: &Parts) -> Result<Vec<Vec<u8>>, Diagnostic> {
        self.read_arguments(&parts.statement.text, parts.head.span.end)
    }

    fn read_arguments(&mut self, text: &[u8], start: usize) -> Result<Vec<Vec<u8>>, Diagnostic> {
        let arguments =
            split(text, start, self.syntax)?.into_iter().map(|argument| match argument {
                Argument::Text(text) => Ok(text),
                Argument::Value(span) => {
                    let (mut line, at) = (tokenize(&text[span.clone()]), span.start - 1..span.end);
                    line.tokens.iter_mut().for_each(|token| token.span = at.clone());
                    let value = match line.fault {
                        Some(fault) => Err(fault),
                        None if line.tokens.is_empty() => {
                            Err(Diagnostic::new(0..0, "expected a value after the %"))
                        }
                        None => self.word(&line.tokens),
                    };
                    Ok(value
                        .map_err(|fault| Diagnostic { span: at, ..fault })?
                        .to_string()
                        .into_bytes())
                }
            });
        arguments.collect()
    }
}

/// IRPC's name and text where the text has a `<` of its own, as a macro's argument can give it.
fn bare_characters(parts: &Parts) -> Option<Vec<Vec<u8>>> {
    let operands =
        parts.statement.text[parts.head.span.end..].split(|&byte| byte == b';').next()?;
    let (name, rest) = operands.split_at(operands.iter().position(|&byte| byte == b',')?);
    let text = rest[1..].trim_ascii().strip_prefix(b"<")?.strip_suffix(b">")?;
    Some(vec![name.trim_ascii().into(), text.into()])
}

/// The operands of `parts`, each of which must be a name.
fn names<'s>(parts: &Parts<'s>) -> Result<Vec<(&'s str, &'s Token)>, Diagnostic> {
    let name = |operand: &'s [Token]| match operand {
        [token] if let Some(name) = token.name() => Ok((name, token)),
        _ => Err(fault_in(operand, "expected a name")),
    };
    split_operands(parts)?.into_iter().map(name).collect()
}
