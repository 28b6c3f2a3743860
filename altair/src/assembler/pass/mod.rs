//! One pass over the source, which hands each statement to the part that knows it.

mod blocks;
mod choices;
mod data;
mod operands;

use super::conditions::Conditions;
use super::directives::{Block, Directive, split_label};
use super::expander::{Expander, Template};
use super::lexer::{Token, Tokenized, tokenize};
use super::source::Statement;
use super::symbols::{Symbol, Symbols};
use super::{Assembly, Line, Syntax};
use crate::Diagnostic;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use blocks::OpenBlock;
use core::mem::take;
use core::ops::Range;

/// How much of an expanded statement a diagnostic quotes.
const LONGEST_QUOTATION: usize = 60;

#[derive(Default)]
pub(super) struct Pass<'a> {
    pub(super) symbols: Symbols,
    pub(super) expander: Expander<'a>,
    syntax: Syntax,
    /// Whether to warn where CP/M's syntax would give other bytes.
    compares: bool,
    assembly: Assembly,
    faults: Vec<Diagnostic>,
    /// The calls, each with a statement of a body, that already have a fault (true) or a warning.
    reported: BTreeSet<(usize, usize, bool)>,
    conditions: Conditions,
    macros: BTreeMap<String, Rc<Template<'a>>>,
    block: Option<OpenBlock<'a>>,
    has_ended: bool,
    /// Where the next byte goes. It may be past the top of memory.
    address: usize,
    /// After a .PHASE, how far from there the code will be when it runs.
    phase: Option<u16>,
    made: Made,
}

/// What the statement in hand has made so far. The spans are within its text.
#[derive(Default)]
struct Made {
    value: Option<u16>,
    bytes: Vec<u8>,
    faults: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

/// A statement that has an operation.
struct Parts<'s> {
    statement: &'s Statement<'s>,
    label: Option<&'s Token>,
    head: &'s Token,
    /// The operands' tokens, or why they cannot be read. Some operations take their text instead.
    operands: Result<&'s [Token], Diagnostic>,
}

impl Parts<'_> {
    fn fault(&self, predicate: &str) -> Diagnostic {
        self.head.fault(format!("{} {predicate}", self.head.name().unwrap_or_default()))
    }
}

impl<'a> Pass<'a> {
    pub(super) fn over(
        statements: &[Statement<'a>],
        origin: u16,
        syntax: Option<Syntax>,
        symbols: Symbols,
    ) -> Self {
        let (compares, syntax) = (syntax.is_none(), syntax.unwrap_or_default());
        let mut pass =
            Self { symbols, syntax, compares, address: origin.into(), ..Self::default() };
        let mut written = statements.iter().cloned();
        while !pass.has_ended
            && let Some(statement) = pass
                .expander
                .next_statement(syntax, &mut pass.conditions)
                .or_else(|| written.next())
        {
            pass.assemble(statement);
        }
        pass
    }

    /// The outcome, if this is the last pass.
    pub(super) fn finish(mut self) -> Result<Assembly, Vec<Diagnostic>> {
        // Whatever else seems wrong may be for want of what was not expanded.
        if let Some(fault) =
            self.expander.runaway().cloned().or(self.block.map(OpenBlock::unclosed))
        {
            return Err(vec![fault]);
        }
        self.faults.extend(self.conditions.unclosed());
        self.faults.sort_by_key(|fault| fault.span.start);
        self.assembly.warnings.sort_by_key(|warning| warning.span.start);
        if !self.faults.is_empty() {
            return Err(self.faults);
        }
        Ok(Assembly { symbols: self.symbols.into_values(), ..self.assembly })
    }

    fn assemble(&mut self, statement: Statement<'a>) {
        let place = self.expander.is_expanding().then(|| self.place_of(&statement));
        let tokenized = tokenize(&statement.text);
        if self.block.is_some() {
            self.collect(&statement, &tokenized.tokens);
        } else if let Err(fault) = self.labelled(&statement, tokenized) {
            self.made.faults.push(fault);
        }
        let Made { value, bytes, mut faults, warnings } = take(&mut self.made);
        if !bytes.is_empty() && self.assembly.image.add(self.address, &bytes).is_none() {
            faults
                .push(Diagnostic::new(0..statement.text.len(), "this goes past the top of memory"));
            self.address = 0;
        }
        self.address += bytes.len();
        for (diagnostics, are_faults) in [(faults, true), (warnings, false)] {
            for diagnostic in diagnostics {
                self.report(diagnostic, are_faults, &statement, place.clone());
            }
        }
        if place.is_none() || !bytes.is_empty() {
            let expansion = place.map(|_| statement.text.into_owned());
            self.assembly.lines.push(Line { span: statement.span, expansion, value, bytes });
        }
    }

    /// The part of the source that answers for `statement`.
    fn place_of(&self, statement: &Statement) -> Range<usize> {
        self.expander.call().unwrap_or(statement.span.clone())
    }

    /// Gives `diagnostic` its span in the source, which is `place` if the statement was expanded.
    fn report(
        &mut self,
        mut diagnostic: Diagnostic,
        is_fault: bool,
        Statement { text, span, row }: &Statement,
        place: Option<Range<usize>>,
    ) {
        diagnostic.span = match place {
            None => span.start + diagnostic.span.start..span.start + diagnostic.span.end,
            Some(place) if !self.reported.insert((place.start, span.start, is_fault)) => return,
            Some(place) => {
                let text = String::from_utf8_lossy(&text[..text.len().min(LONGEST_QUOTATION)]);
                let words: Vec<_> =
                    text.split_whitespace().take_while(|word| !word.starts_with(';')).collect();
                diagnostic.message += &format!(", in `{}` from line {row}", words.join(" "));
                place
            }
        };
        if is_fault { &mut self.faults } else { &mut self.assembly.warnings }.push(diagnostic);
    }

    fn split_label<'t>(&self, tokens: &'t [Token]) -> (Option<&'t Token>, &'t [Token]) {
        let is_in_body = self.block.is_some() || self.expander.is_expanding();
        split_label(tokens, |token| match token.name() {
            Some("ENDM" | "EXITM") => is_in_body,
            name => name.is_some_and(|name| self.macros.contains_key(name)),
        })
    }

    /// Defines a statement's label, and then assembles what follows it, if it is wanted.
    fn labelled(&mut self, statement: &Statement, line: Tokenized) -> Result<(), Diagnostic> {
        let (label, tokens) = self.split_label(&line.tokens);
        let template = tokens.first().and_then(|head| self.macros.get(head.name()?)).cloned();
        let directive = tokens.first().and_then(Directive::of).filter(|_| template.is_none());
        let is_wanted = self.conditions.hold();
        let takes_label = matches!(
            directive,
            Some(Directive::Equ | Directive::Set | Directive::Org | Directive::Block(Block::Macro))
        );
        if let Some(label) = label.filter(|_| is_wanted && !takes_label) {
            self.define_here(label);
        }
        if is_wanted && self.compares {
            self.compare_comment(&statement.text);
        }
        let Some((head, rest)) = tokens.split_first() else {
            return line.fault.filter(|_| is_wanted).map_or(Ok(()), Err);
        };
        let parts = Parts { statement, label, head, operands: line.fault.map_or(Ok(rest), Err) };
        match (directive, template) {
            (Some(Directive::If(test, wanted)), _) => self.open_if(&parts, test, wanted),
            (Some(Directive::Else), _) => self.conditions.turn(head),
            (Some(Directive::EndIf), _) => self.conditions.close(head),
            _ if !is_wanted => Ok(()),
            (Some(directive), _) => self.directive(directive, &parts),
            (None, Some(template)) => self.call(template, &parts),
            (None, None) => self.instruction(&parts),
        }
    }

    fn define_here(&mut self, label: &Token) {
        self.made.value = Some(self.here());
        let outcome = self.symbols.define(label, Symbol::constant(self.here()));
        self.made.faults.extend(outcome.err());
    }

    /// The address that the statement will have when it runs.
    fn here(&self) -> u16 {
        (self.address as u16).wrapping_add(self.phase.unwrap_or(0))
    }
}
