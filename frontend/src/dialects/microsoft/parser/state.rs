//! The parser's state, its cursor over a line's tokens, and the walk through lines and statements.

use super::definitions::Definitions;
use super::names::DefaultTypes;
use super::{Fault, Grammar, Parsed, variables};
use crate::program::{
    Builder, Expr, FunctionId, Label, Program, StatementKind, Stop, Type, VariableId,
};
use crate::tokens::{Kind, Token};
use crate::{Dialect, ListedLine, Listing, Span};
use basicc_runtime::Line;
use std::collections::{HashMap, HashSet};

/// A place in the program: the index of a line, and of a token in it.
pub type Cursor = (usize, usize);

/// Turns a listing into a program.
pub struct Parser<'a> {
    /// The dialect.
    pub grammar: &'static Grammar,
    /// The source.
    pub listing: &'a Listing,
    /// The program so far.
    pub builder: Builder,
    /// The types of names without a suffix.
    pub default_types: DefaultTypes,
    /// The tokens of each line of the listing.
    pub lines: &'a [Vec<Token>],
    /// The index of the current line.
    pub line: usize,
    /// The index of the next token in the current line.
    pub at: usize,
    /// The statement in progress.
    pub statement: Progress,
    /// The ELSEs still to come in this line, by token index, each with the label of its arm.
    pub arms: Vec<(usize, Label)>,
    /// Every DEF in the program.
    pub definitions: Definitions,
    /// Where the list of each DATA statement stands.
    pub data: super::data::Lists,
    /// The loops, in a dialect that pairs their ends by the text.
    pub pairs: super::pairs::Pairs,
    /// The routines that trace jumps, if they are traced.
    pub tracers: Option<&'static super::control::Tracers>,
    /// The variables that [`Self::hold`] has made, the latest last.
    pub held: Vec<VariableId>,
    /// Adds what goes before each line. A dialect's first hook may set it.
    pub on_line: fn(&mut Parser),
    /// Adds what goes before each statement. A dialect's first hook may set it.
    pub on_statement: fn(&mut Parser),
    /// The keywords that stand anywhere in the program.
    mentioned: HashSet<&'static str>,
    hidden_variables: HashMap<String, VariableId>,
    hidden_functions: HashMap<&'static str, FunctionId>,
    hidden_labels: HashMap<&'static str, Label>,
    end_of_line: Option<Label>,
}

/// What the parser knows of the statement in progress. An IF and what follows its THEN are one
/// statement of several clauses.
#[derive(Default)]
pub struct Progress {
    /// The index of the clause's first token.
    pub clause: usize,
    /// Whether another clause follows this one without a colon.
    pub continues: bool,
    /// How many operands deep the parser is.
    pub depth: usize,
    /// How many operands the outermost expression has had so far.
    pub operands: usize,
    /// The index of the token at which the original goes on after applying an operator: just past
    /// the latest subscripts or operand, other than an operand that is joined to a string.
    pub resumption: usize,
    /// Whether that has made it go back to tokens that it had already taken.
    pub has_gone_back: bool,
    /// The index in the program of the first statement made from it.
    first: usize,
    end: Option<Label>,
}

impl<'a> Parser<'a> {
    /// Parses a whole listing.
    pub fn parse(
        dialect: &'static Dialect,
        grammar: &'static Grammar,
        listing: &Listing,
    ) -> Program {
        Self::parse_after(dialect, grammar, listing, |_| {})
    }

    /// Parses a whole listing, with what `prologue` adds before its first line.
    pub fn parse_after(
        dialect: &'static Dialect,
        grammar: &'static Grammar,
        listing: &Listing,
        prologue: impl FnOnce(&mut Parser),
    ) -> Program {
        let tokenise = |line: &ListedLine| grammar.lexicon.tokenise(&listing.text, line.body);
        let lines: Vec<_> = listing.lines.iter().map(tokenise).collect();
        let mut parser = Parser {
            grammar,
            listing,
            builder: Builder::new(dialect, listing),
            default_types: DefaultTypes::default(),
            lines: &lines,
            line: 0,
            at: 0,
            statement: Progress::default(),
            arms: Vec::new(),
            definitions: Definitions::default(),
            data: super::data::Lists::default(),
            pairs: super::pairs::Pairs::default(),
            tracers: None,
            held: Vec::new(),
            on_line: |_| {},
            on_statement: |_| {},
            mentioned: lines.iter().flatten().filter_map(Token::keyword).collect(),
            hidden_variables: HashMap::new(),
            hidden_functions: HashMap::new(),
            hidden_labels: HashMap::new(),
            end_of_line: None,
        };
        (grammar.hooks.begin)(&mut parser);
        super::data::collect(&mut parser);
        super::definitions::collect(&mut parser);
        prologue(&mut parser);
        (0..lines.len()).for_each(|line| parser.parse_line(line));
        (grammar.hooks.finish)(&mut parser);
        parser.builder.finish()
    }

    fn parse_line(&mut self, line: usize) {
        (self.line, self.at) = (line, 0);
        if self.is_direct() && line > 0 {
            self.builder.push(StatementKind::Finish(Stop::End), self.listing.lines[line - 1].span);
        }
        if let Some(label) = self.builder.line(self.listed().number) {
            self.builder.place(label);
        }
        (self.on_line)(self);
        while self.peek().is_some() {
            if !self.take(":") {
                self.parse_statement();
            }
        }
        for label in self.arms.drain(..).map(|arm| arm.1).chain(self.end_of_line.take()) {
            self.builder.place(label);
        }
    }

    fn parse_statement(&mut self) {
        if let Some(&types) = self.default_types.by_statement.get(&(self.line, self.at)) {
            self.default_types.current = types;
        }
        self.definitions.locals.clear();
        (self.on_statement)(self);
        let first = self.builder.program().statements.len();
        self.statement = Progress { first, continues: true, ..Progress::default() };
        let mut outcome = Ok(());
        while outcome.is_ok() && std::mem::take(&mut self.statement.continues) {
            self.statement.clause = self.at;
            outcome = self.parse_clause();
        }
        if let Err(fault) = outcome.and_then(|()| self.expect_end()) {
            self.raise(*fault);
            self.skip_statement();
        }
        if let Some(label) = self.statement.end {
            self.builder.place(label);
        }
    }

    fn parse_clause(&mut self) -> Parsed<()> {
        match self.grammar.statements.find(|keyword| self.sees(keyword)) {
            Some(statement) => {
                self.advance();
                statement(self)
            }
            None if self.at_end() => Ok(()),
            None if self.peek_letter().is_some() => variables::assignment(self),
            None => Err(self.expected("a statement")),
        }
    }

    /// Adds what was evaluated before a fault, and the statement that raises its error.
    pub fn raise(&mut self, mut fault: Fault) {
        super::hints::explain_going_back(self, &mut fault.diagnostic);
        fault.evaluated.into_iter().rev().for_each(|expr| self.builder.evaluate(expr));
        self.builder.fault(fault.error, fault.diagnostic);
    }

    /// Calls `visit` with the cursor just after each `keyword` in the program.
    pub fn visit_each(&mut self, keyword: &str, mut visit: impl FnMut(&mut Self)) {
        for (line, tokens) in self.lines.iter().enumerate() {
            for (at, _) in tokens.iter().enumerate().filter(|(_, token)| token.is(keyword)) {
                self.move_to((line, at));
                self.advance();
                visit(self);
            }
        }
    }

    /// Puts the cursor at the start of a clause.
    pub fn move_to(&mut self, (line, at): Cursor) {
        (self.line, self.at, self.statement.clause) = (line, at, at);
    }

    /// Whether `keyword` stands anywhere in the program.
    pub fn mentions(&self, keyword: &str) -> bool {
        self.mentioned.contains(keyword)
    }

    /// The current line.
    pub fn listed(&self) -> &'a ListedLine {
        &self.listing.lines[self.line]
    }

    /// Whether the current line was typed at the prompt to be obeyed at once.
    pub fn is_direct(&self) -> bool {
        self.listed().number == Line::DIRECT
    }

    /// Whether the listing is the prompt's, where earlier direct lines may have left their traces.
    pub fn is_at_prompt(&self) -> bool {
        self.listing.lines.last().is_some_and(|line| line.number == Line::DIRECT)
    }

    /// The tokens of the current line.
    pub fn tokens(&self) -> &'a [Token] {
        &self.lines[self.line]
    }

    /// The next token.
    pub fn peek(&self) -> Option<&'a Token> {
        self.tokens().get(self.at)
    }

    /// The next token, if it is a character that `is_wanted`.
    pub fn peek_character(&self, is_wanted: impl Fn(&u8) -> bool) -> Option<u8> {
        match self.peek()?.kind {
            Kind::Character(byte) => Some(byte).filter(is_wanted),
            _ => None,
        }
    }

    /// The next token, if it is a letter.
    pub fn peek_letter(&self) -> Option<u8> {
        self.peek_character(u8::is_ascii_uppercase)
    }

    /// Takes the next token if it is a character that `is_wanted`.
    pub fn take_character(&mut self, is_wanted: impl Fn(&u8) -> bool) -> Option<u8> {
        self.peek_character(is_wanted).inspect(|_| self.advance())
    }

    /// Passes the next token.
    pub fn advance(&mut self) {
        self.at += 1;
    }

    /// Whether the next token is the keyword or character `symbol`.
    pub fn sees(&self, symbol: &str) -> bool {
        self.peek().is_some_and(|token| token.is(symbol))
    }

    /// Takes the next token if it is `symbol`.
    pub fn take(&mut self, symbol: &str) -> bool {
        let is_there = self.sees(symbol);
        self.at += usize::from(is_there);
        is_there
    }

    /// Takes `symbol`, which must come next.
    pub fn expect(&mut self, symbol: &str) -> Parsed<()> {
        if self.take(symbol) { Ok(()) } else { Err(self.expected(&format!("`{symbol}`"))) }
    }

    /// Whether the statement is over.
    pub fn at_end(&self) -> bool {
        let ends =
            |kind: &Kind| matches!(kind, Kind::Character(b':') | Kind::Keyword("ELSE" | "'"));
        self.peek().is_none_or(|token| ends(&token.kind))
    }

    /// Checks that the statement is over.
    pub fn expect_end(&self) -> Parsed<()> {
        if self.at_end() { Ok(()) } else { Err(self.expected("the end of the statement")) }
    }

    /// Passes the rest of the statement.
    pub fn skip_statement(&mut self) {
        while !self.at_end() {
            self.advance();
        }
    }

    /// Where the next token stands, or the end of the line.
    pub fn here(&self) -> Span {
        let last = self.tokens().last().map_or(self.listed().body, |token| token.span);
        self.peek().map_or(Span { start: last.end, end: last.end }, |token| token.span)
    }

    /// From the token at index `start` to the last one taken.
    pub fn since(&self, start: usize) -> Span {
        match self.tokens().get(start..self.at) {
            Some([first, .., last]) => first.span.to(last.span),
            Some([only]) => only.span,
            _ => self.here(),
        }
    }

    /// The last token taken.
    pub fn last(&self) -> Span {
        self.since(self.at.saturating_sub(1))
    }

    /// The clause so far.
    pub fn span(&self) -> Span {
        self.since(self.statement.clause)
    }

    /// The source that `span` covers.
    pub fn source(&self, span: Span) -> &'a [u8] {
        &self.listing.text[span.range()]
    }

    /// Adds a statement for the clause so far.
    pub fn push(&mut self, kind: StatementKind) {
        let span = self.span();
        self.builder.push(kind, span);
    }

    /// Adds a statement that calls a routine.
    pub fn call(
        &mut self,
        routine: &'static basicc_runtime::Routine,
        arguments: impl Into<Vec<Expr>>,
    ) {
        let call = Expr::call(routine, arguments, self.span());
        self.builder.evaluate(call);
    }

    /// A label for the start of the statement in progress.
    pub fn start_of_statement(&mut self) -> Label {
        let label = self.builder.label();
        self.builder.program().labels[label.index()] = self.statement.first;
        label
    }

    /// A label for what follows the statement in progress, even if that has a fault.
    pub fn end_of_statement(&mut self) -> Label {
        *self.statement.end.get_or_insert_with(|| self.builder.label())
    }

    /// A label for what follows the current line.
    pub fn end_of_line(&mut self) -> Label {
        *self.end_of_line.get_or_insert_with(|| self.builder.label())
    }

    /// The one hidden variable of this name.
    pub fn hidden_variable(&mut self, name: &str, ty: Type) -> VariableId {
        let entry = self.hidden_variables.entry(name.into());
        *entry.or_insert_with(|| self.builder.hidden_variable(name, ty))
    }

    /// The one label of this name, for a hook to place.
    pub fn hidden_label(&mut self, name: &'static str) -> Label {
        *self.hidden_labels.entry(name).or_insert_with(|| self.builder.label())
    }

    /// That label, if anything has asked for it.
    pub fn used_label(&self, name: &str) -> Option<Label> {
        self.hidden_labels.get(name).copied()
    }

    /// The one hidden function of this name. It yields a Single, once a hook has given it a body.
    pub fn hidden_function(&mut self, name: &'static str) -> FunctionId {
        let body = Expr::single(Default::default(), Span::default());
        *self.hidden_functions.entry(name).or_insert_with(|| self.builder.function(name, body))
    }
}
