//! The expansions under way, which supply statements until they end or pass their limits.

use super::Syntax;
use super::arguments::substitute;
use super::conditions::Conditions;
use super::source::Statement;
use crate::Diagnostic;
use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

/// How many bytes of text and of filling a pass may make: 64 for each byte of memory.
pub(super) const MOST_EXPANDED: usize = 4 << 20;

/// What a line or a round counts for besides its text, so that empty ones are limited too.
const OVERHEAD: usize = 8;

const MAX_DEPTH: usize = 1000;

/// The parameters and body of a macro or a repetition.
#[derive(Default)]
pub(super) struct Template<'a> {
    /// The position of each.
    pub(super) parameters: BTreeMap<String, usize>,
    pub(super) body: Vec<Statement<'a>>,
}

/// The arguments for each time through a body.
pub(super) type Rounds = Box<dyn Iterator<Item = Vec<Vec<u8>>>>;

struct Expansion<'a> {
    template: Rc<Template<'a>>,
    rounds: Rounds,
    arguments: Vec<Vec<u8>>,
    locals: BTreeMap<String, String>,
    /// The position in the body of the next statement.
    next: usize,
    /// Where the outermost macro was called, unless there are only repetitions.
    call: Option<Range<usize>>,
    /// How many IFs were open when it began.
    conditions: usize,
}

#[derive(Default)]
pub(super) struct Expander<'a> {
    /// Outermost first. One stays here while its last statement is assembled.
    expansions: Vec<Expansion<'a>>,
    /// Where the outermost began.
    start: Range<usize>,
    locals_made: usize,
    spent: usize,
    runaway: Option<Diagnostic>,
}

impl<'a> Expander<'a> {
    /// Starts on `template`, for the statement at `span`, which is a macro's call or opens a block.
    pub(super) fn begin(
        &mut self,
        template: Rc<Template<'a>>,
        rounds: Rounds,
        (span, is_call): (Range<usize>, bool),
        conditions: usize,
    ) {
        if self.expansions.is_empty() {
            self.start = span.clone();
        } else if self.expansions.len() == MAX_DEPTH {
            self.give_up(
                self.start.clone(),
                format!("macros are nested more than {MAX_DEPTH} deep here"),
            );
        }
        let (next, call) = (template.body.len(), self.call().or(is_call.then_some(span)));
        let (arguments, locals) = Default::default();
        self.expansions.push(Expansion {
            template,
            rounds,
            arguments,
            locals,
            next,
            call,
            conditions,
        });
    }

    pub(super) fn next_statement(
        &mut self,
        syntax: Syntax,
        ifs: &mut Conditions,
    ) -> Option<Statement<'a>> {
        while self.runaway.is_none() {
            let Expansion { template, rounds, arguments, locals, next, conditions, .. } =
                self.expansions.last_mut()?;
            let Some(written) = template.body.get(*next) else {
                // MAC closes the IFs that a body leaves open, and its own DISKDEF relies on that.
                if syntax == Syntax::Cpm {
                    ifs.unwind(*conditions);
                }
                match rounds.next() {
                    Some(round) => (*arguments, *locals, *next) = (round, BTreeMap::new(), 0),
                    None => drop(self.expansions.pop()),
                }
                self.spend(OVERHEAD, self.start.clone());
                continue;
            };
            *next += 1;
            let look_up = |name: &str| match template.parameters.get(name) {
                Some(&position) => Some(arguments.get(position).map_or(&[][..], Vec::as_slice)),
                None => locals.get(name).map(String::as_bytes),
            };
            let text = substitute(&written.text, syntax, look_up, MOST_EXPANDED);
            let size =
                text.as_ref().map_or(MOST_EXPANDED, |text| text.len().max(written.text.len()));
            let (span, row) = (written.span.clone(), written.row);
            if self.spend(size + OVERHEAD, self.start.clone()) {
                return text.map(|text| Statement { text: text.into(), span, row });
            }
        }
        self.expansions.clear();
        None
    }

    pub(super) fn is_expanding(&self) -> bool {
        !self.expansions.is_empty()
    }

    /// Where the outermost macro that is being expanded was called.
    pub(super) fn call(&self) -> Option<Range<usize>> {
        self.expansions.last()?.call.clone()
    }

    /// EXITM. Gives how many IFs were open when the innermost expansion began.
    pub(super) fn exit(&mut self) -> Option<usize> {
        let innermost = self.expansions.last_mut()?;
        innermost.next = innermost.template.body.len();
        innermost.rounds = Box::new(core::iter::empty());
        Some(innermost.conditions)
    }

    /// LOCAL: for the rest of this round, `name` stands for a name used nowhere else.
    pub(super) fn make_local(&mut self, name: &str) {
        if let Some(innermost) = self.expansions.last_mut() {
            self.locals_made += 1;
            innermost.locals.insert(name.into(), format!("??{:04}", self.locals_made));
        }
    }

    /// Counts bytes that the statement at `span` makes, and says whether they are within the limit.
    pub(super) fn spend(&mut self, size: usize, span: Range<usize>) -> bool {
        self.spent = (self.spent + size).min(MOST_EXPANDED + 1);
        if self.spent > MOST_EXPANDED {
            self.give_up(span, format!("the source expands past {} MiB here", MOST_EXPANDED >> 20));
        }
        self.runaway.is_none()
    }

    pub(super) fn spent(&self) -> usize {
        self.spent
    }

    /// The limit that was passed, after which nothing more was expanded.
    pub(super) fn runaway(&self) -> Option<&Diagnostic> {
        self.runaway.as_ref()
    }

    fn give_up(&mut self, span: Range<usize>, message: String) {
        let hint = "look for a macro that always calls itself, or a count that is negative";
        self.runaway.get_or_insert_with(|| Diagnostic::new(span, message).with_hint(hint));
    }
}
