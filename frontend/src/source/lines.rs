//! Finds the program's numbered lines in a text, and passes over what surrounds them.

use super::{LONGEST_LINE, line_number_at, physical_lines};
use crate::{Diagnostic, Dialect, ListedLine, Listing, Span};
use std::collections::BTreeMap;

/// A listing, and what was wrong with the text that it came from.
pub struct Split {
    /// The lines that could be used.
    pub listing: Listing,
    /// One for each line that could not.
    pub errors: Vec<Diagnostic>,
    /// What is doubtful.
    pub warnings: Vec<Diagnostic>,
}

/// What a captured session holds besides the program: the originals' prompts and commands.
const PROMPTS: [&str; 3] = ["OK", "READY", "READY."];
const COMMANDS: [&str; 5] = ["LIST", "NEW", "RUN", "SCR", "SCRATCH"];

/// Splits decoded text into lines, as `dialect` would have stored them had they been typed.
pub fn split(name: &str, text: &[u8], dialect: &Dialect) -> Split {
    let mut splitter = Splitter {
        text,
        dialect,
        lines: BTreeMap::new(),
        previous: None,
        is_disordered: false,
        errors: Vec::new(),
        warnings: Vec::new(),
    };
    let all: Vec<_> = physical_lines(text).filter_map(|span| trimmed(text, span)).collect();
    let listed = splitter.listed(&all);
    splitter.check_unlisted(all[..listed.start].iter().chain(&all[listed.end..]));
    all[listed].iter().for_each(|&span| splitter.take(span));
    let Splitter { lines, errors, warnings, .. } = splitter;
    let lines = lines.into_values().collect();
    Split { listing: Listing { name: name.into(), text: text.to_vec(), lines }, errors, warnings }
}

struct Splitter<'a> {
    text: &'a [u8],
    dialect: &'a Dialect,
    lines: BTreeMap<u32, ListedLine>,
    /// The number of the line before.
    previous: Option<u32>,
    is_disordered: bool,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

impl Splitter<'_> {
    /// Which lines a captured LIST printed; without one, all but the output of a last RUN.
    fn listed(&self, all: &[Span]) -> std::ops::Range<usize> {
        let is_list =
            |pair: &[Span]| self.is_one_of(pair[0], &["LIST"]) && self.digits(pair[1]) > 0;
        let Some(start) = all.windows(2).rposition(is_list).map(|list| list + 1) else {
            return 0..self.before_output(all);
        };
        let is_end =
            |&span: &Span| self.is_one_of(span, &PROMPTS) || self.is_one_of(span, &["RUN"]);
        start..all[start..].iter().position(is_end).map_or(all.len(), |count| start + count)
    }

    /// How many lines come before a RUN that nothing like a line of a program follows.
    fn before_output(&self, all: &[Span]) -> usize {
        let is_statement =
            |&span: &Span| self.digits(span) > 0 && self.opens_statement(self.body(span));
        let last = all.iter().rposition(is_statement).unwrap_or(all.len());
        let run = all[last..].iter().position(|&span| self.is_one_of(span, &["RUN"]));
        run.map_or(all.len(), |count| last + count)
    }

    /// Banners and output often start with a number too, but not with a keyword after it.
    fn check_unlisted<'s>(&mut self, mut unlisted: impl Iterator<Item = &'s Span>) {
        let keywords = (self.dialect.keywords)();
        let statement = unlisted.find(|&&span| {
            let body = self.text[self.body(span).range()].trim_ascii();
            let word = body.split(|byte| !byte.is_ascii_alphabetic()).next().unwrap_or_default();
            self.digits(span) > 0
                && keywords.iter().any(|k| k.as_bytes().eq_ignore_ascii_case(word))
        });
        self.warnings.extend(statement.map(|&span| {
            Diagnostic::new("outside-listing", "lines outside the captured LIST are ignored", span)
                .with_hint("to use them, remove the LIST command from the file")
        }));
    }

    fn take(&mut self, span: Span) {
        let (start, length) = (span.start as usize, span.range().len());
        if length > LONGEST_LINE {
            let message = format!("this line is {length} bytes long; the limit is {LONGEST_LINE}");
            self.errors.push(Diagnostic::new(
                "line-too-long",
                message,
                Span::new(start, start + 1),
            ));
        } else if let Some((number, length)) = self.number(span) {
            self.take_numbered(span, number, Span::new(start, start + length));
        } else if !self.is_surrounding(span) {
            self.errors.push(self.unnumbered(span));
        }
    }

    fn take_numbered(&mut self, span: Span, number: u32, digits: Span) {
        let last = self.dialect.last_line;
        if number > last {
            let message = format!("the greatest line number in {} is {last}", self.dialect.name());
            return self.errors.push(Diagnostic::new("line-number", message, digits));
        }
        let body = Span { start: digits.end, end: span.end };
        let warning = if body.range().is_empty() {
            let message = match self.lines.remove(&number) {
                Some(_) => format!("a number alone deletes line {number}"),
                None => format!("line {number} is empty, and is left out"),
            };
            let hint = "if it is the end of a wrapped line, join the two";
            Some(Diagnostic::new("empty-line", message, digits).with_hint(hint))
        } else if self.lines.insert(number, ListedLine { number, span, body }).is_some() {
            let message = format!("line {number} is given twice; this one replaces the earlier");
            Some(Diagnostic::new("duplicate-line", message, digits))
        } else {
            self.disorder(number, digits, body)
        };
        self.warnings.extend(warning);
        self.previous = Some(number);
    }

    /// The warning for the first line that is out of order.
    fn disorder(&mut self, number: u32, digits: Span, body: Span) -> Option<Diagnostic> {
        let previous =
            self.previous.filter(|&previous| previous > number && !self.is_disordered)?;
        self.is_disordered = true;
        let message = format!("line {number} comes after line {previous}");
        let hint = match self.opens_statement(body) {
            true => "lines run in the order of their numbers: check that both are right".into(),
            false => wrapped_hint(previous),
        };
        Some(Diagnostic::new("line-order", message, digits).with_hint(hint))
    }

    fn unnumbered(&self, span: Span) -> Diagnostic {
        let first = self.text[span.range()].split(|&byte| byte == b' ').next().unwrap_or_default();
        let is_misread = first.iter().any(u8::is_ascii_digit)
            && first.iter().all(|byte| byte.is_ascii_digit() || b"lIOo".contains(byte));
        let hint = match self.previous {
            _ if is_misread => {
                "a letter stands for a digit here: `l` or `I` for 1, `O` for 0".into()
            }
            Some(previous) => wrapped_hint(previous),
            None => "give it one, or make it a remark with REM".to_owned(),
        };
        Diagnostic::new("no-line-number", "this line has no number", span).with_hint(hint)
    }

    /// Whether an unnumbered line is a shebang, a Markdown fence, a remark, a prompt or a command.
    fn is_surrounding(&self, span: Span) -> bool {
        let line = self.text[span.range()].to_ascii_uppercase();
        ["#", "```", "REM "].iter().any(|start| line.starts_with(start.as_bytes()))
            || line == b"REM"
            || self.is_one_of(span, &PROMPTS)
            || self.is_one_of(span, &COMMANDS)
    }

    fn is_one_of(&self, span: Span, words: &[&str]) -> bool {
        words.iter().any(|word| word.as_bytes().eq_ignore_ascii_case(&self.text[span.range()]))
    }

    fn number(&self, span: Span) -> Option<(u32, usize)> {
        line_number_at(&self.text[span.range()], self.dialect.line_numbers_hold_blanks)
    }

    /// What follows a line's number.
    fn body(&self, span: Span) -> Span {
        Span::new(span.start as usize + self.digits(span), span.end as usize)
    }

    /// Whether a statement of some dialect could start as `body` does.
    fn opens_statement(&self, body: Span) -> bool {
        let first = self.text[body.range()].trim_ascii_start().first();
        first.is_some_and(|byte| byte.is_ascii_alphabetic() || b"?@':".contains(byte))
    }

    /// How many bytes a line's number takes up.
    fn digits(&self, span: Span) -> usize {
        self.number(span).map_or(0, |(_, length)| length)
    }
}

fn wrapped_hint(previous: u32) -> String {
    format!("if it is the wrapped end of line {previous}, join the two")
}

/// A line without its indentation or a `>` prompt, unless nothing is left.
fn trimmed(text: &[u8], span: Span) -> Option<Span> {
    let line = text[span.range()].trim_ascii_start();
    let line = line.strip_prefix(b">").unwrap_or(line).trim_ascii_start();
    let end = span.end as usize;
    (!line.is_empty()).then(|| Span::new(end - line.len(), end))
}
