//! Which dialect a listing is in, and which dialect a stray construct belongs to.

use super::lints;
use crate::program::Program;
use crate::source::{self, Split};
use crate::{DIALECTS, Diagnostic, Dialect, Span};
use basicc_runtime::Image;
use std::collections::HashSet;

/// A text as one dialect reads it.
pub struct Reading {
    /// Its lines.
    pub split: Split,
    /// What they parse to.
    pub program: Program,
    /// What was found out about its dialect, for the user.
    pub note: Option<String>,
}

/// Reads a text in `dialect`, or else in the one that it names, or else in the one that it fits.
pub fn read(name: &str, text: &[u8], dialect: Option<&'static Dialect>) -> Reading {
    let named = dialect.map(Ok).or_else(|| named_in(text)).transpose();
    let chosen = named.clone().unwrap_or_default();
    let mut reading = Reading::new(name, text, chosen.unwrap_or(DIALECTS[0]));
    if !reading.program.faults.is_empty() {
        reading = reading.compare(name, text, chosen.is_none());
    }
    lints::explain_faults(&mut reading.program);
    for warning in reading.program.warnings.iter_mut().filter(|it| it.code == "ignored-text") {
        warning.hint = ignored_else(&text[warning.span.range()]);
    }
    reading.split.warnings.extend(named.err());
    reading
}

impl Reading {
    fn new(name: &str, text: &[u8], dialect: &'static Dialect) -> Self {
        let split = source::split(name, text, dialect);
        let program = (dialect.parse)(&split.listing);
        Self { split, program, note: None }
    }

    /// Holds a faulty reading against those of the other dialects.
    fn compare(mut self, name: &str, text: &[u8], may_switch: bool) -> Self {
        let (first, typos) = (&self.program, &lints::likely_typos(&self.program));
        let rivals: Vec<_> =
            DIALECTS.iter().filter_map(|it| Rival::new(it, first, typos)).collect();
        let fewest = rivals.iter().filter_map(|rival| rival.misfits(first)).min();
        let is_best = |rival: &&Rival| fewest.is_some() && rival.misfits(first) == fewest;
        let fitting: Vec<_> = rivals.iter().filter(is_best).collect();
        let (own, others) = (self.program.dialect.name(), names(&fitting));
        if let ([only], true) = (&fitting[..], may_switch) {
            let note = format!("this is not {own} but fits {others}, and is read as that");
            return Self { note: Some(note), ..Self::new(name, text, only.dialect) };
        }
        self.add_hints(&rivals);
        self.note = (!fitting.is_empty())
            .then(|| format!("this is not {own}, but fits {others}: choose with --dialect"));
        self
    }

    /// Tells, at each fault, of the dialects in which its line has none.
    fn add_hints(&mut self, rivals: &[Rival]) {
        let Program { faults, image, .. } = &mut self.program;
        for fault in faults.iter_mut().map(|fault| &mut fault.diagnostic) {
            let Some(line) = image.line_at(fault.span.start) else { continue };
            let mut owners: Vec<_> = rivals.iter().filter(|it| it.explains(fault, image)).collect();
            let words = owners.iter().filter_map(|rival| rival.keyword_in(image.text_of(line)));
            if let Some(word) = words.max_by_key(|word| word.len()) {
                owners.retain(|rival| rival.keywords.contains(&word));
                fault.hint = Some(format!("{word} belongs to {}: try --dialect", names(&owners)));
            } else if fault.hint.is_none() && !owners.is_empty() {
                fault.hint =
                    Some(format!("this line is valid in {}: try --dialect", names(&owners)));
            }
        }
    }
}

/// How another dialect fares with the same text.
struct Rival<'a> {
    dialect: &'static Dialect,
    /// Those of its keywords that the first dialect lacks.
    keywords: Vec<&'static str>,
    /// Where the lines start that it takes without a fault or a doubt.
    accepted: HashSet<u32>,
    /// Where the lines start that look mistyped in the first dialect.
    typos: &'a HashSet<u32>,
}

impl<'a> Rival<'a> {
    /// `None` for a forerunner of `first`, with no keyword of its own. That such a dialect lets a
    /// typo through, having fewer types or keywords to trip on, is no sign that a program is in it.
    fn new(dialect: &'static Dialect, first: &Program, typos: &'a HashSet<u32>) -> Option<Self> {
        let (mut keywords, shared) = ((dialect.keywords)(), (first.dialect.keywords)());
        keywords.retain(|keyword| !shared.contains(keyword));
        if keywords.is_empty() {
            return None;
        }
        let Program { image, faults, warnings, .. } =
            Reading::new(&first.image.name, &first.image.listing, dialect).program;
        let mut accepted: HashSet<_> = image.lines.iter().map(|line| line.start).collect();
        // A missing line is missing in every dialect.
        let faults = faults.iter().map(|fault| &fault.diagnostic);
        for problem in faults.filter(|fault| fault.code != "missing-line").chain(&warnings) {
            accepted.remove(&image.line_at(problem.span.start).map_or(0, |line| line.start));
        }
        Some(Self { dialect, keywords, accepted, typos })
    }

    /// How many lines it does not take, if it fits: if it accounts for some fault in the first
    /// reading, and for ten of them for each such line.
    fn misfits(&self, first: &Program) -> Option<usize> {
        let Program { image, faults, .. } = first;
        let misfits =
            image.lines.iter().filter(|line| !self.accepted.contains(&line.start)).count();
        let explained = faults.iter().filter(|fault| self.explains(&fault.diagnostic, image));
        (explained.count() >= (10 * misfits).max(1)).then_some(misfits)
    }

    /// Whether a fault may come of its line being in this dialect. A typo, or a string in place of
    /// a number, is a mistake even where it parses, unless one of this dialect's keywords made it.
    fn explains(&self, fault: &Diagnostic, image: &Image) -> bool {
        let line = image.line_at(fault.span.start);
        line.filter(|line| self.accepted.contains(&line.start)).is_some_and(|line| {
            match fault.code {
                "syntax" if !self.typos.contains(&line.start) => true,
                "syntax" | "type-mismatch" => self.keyword_in(image.text_of(line)).is_some(),
                _ => false,
            }
        })
    }

    /// The longest of its own keywords in a line, outside strings.
    fn keyword_in(&self, line: &[u8]) -> Option<&'static str> {
        let outside_strings: Vec<_> = line.split(|&byte| byte == b'"').step_by(2).collect();
        let code = String::from_utf8_lossy(&outside_strings.join(&b' ')).to_uppercase();
        self.keywords
            .iter()
            .copied()
            .filter(|word| has_word(&code, word))
            .max_by_key(|word| word.len())
    }
}

/// Whether `word` stands in `code`, other than inside a longer word.
fn has_word(code: &str, word: &str) -> bool {
    let is_letter = |character: char| character.is_ascii_alphabetic();
    word.starts_with(is_letter)
        && code.match_indices(word).any(|(start, _)| {
            !code[..start].ends_with(is_letter)
                && !code[start + word.len()..].starts_with(is_letter)
        })
}

fn names(rivals: &[&Rival]) -> String {
    let names: Vec<_> = rivals.iter().map(|rival| rival.dialect.name()).collect();
    match names.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => names.concat(),
    }
}

/// The dialect named by a shebang or by a remark on the first line: `REM DIALECT: TINY`,
/// `REM --dialect tiny` or just `REM TINY`.
fn named_in(text: &[u8]) -> Option<Result<&'static Dialect, Diagnostic>> {
    let line = |span: Span| String::from_utf8_lossy(&text[span.range()]).to_lowercase();
    for span in source::physical_lines(text) {
        let line = line(span);
        let line = line.trim_start_matches(|c: char| c.is_ascii_digit() || c.is_whitespace());
        let remark = line.strip_prefix("rem").or_else(|| line.strip_prefix(['#', '\'']));
        let named = remark.and_then(|remark| named_by(remark, span));
        if named.is_some() || !(line.is_empty() || line.starts_with('#')) {
            return named;
        }
    }
    None
}

fn named_by(remark: &str, span: Span) -> Option<Result<&'static Dialect, Diagnostic>> {
    let Some((_, rest)) = remark.split_once("dialect") else {
        return Dialect::named(remark.trim()).map(Ok);
    };
    let name = rest.split([' ', ':', '=', ',', ';']).find(|word| !word.is_empty())?;
    let unknown = || {
        let known: Vec<_> = DIALECTS.iter().map(|dialect| dialect.name()).collect();
        Diagnostic::new("unknown-dialect", "no dialect has this name", span)
            .with_hint(format!("the dialects are {}", known.join(", ")))
    };
    let found = Dialect::named(name.trim_end_matches('.')).ok_or_else(unknown);
    // Without a colon, the word may be part of a sentence.
    (found.is_ok() || rest.starts_with([':', '='])).then_some(found)
}

/// A hint for ignored text that opens with ELSE, which must then be no keyword in this dialect.
fn ignored_else(ignored: &[u8]) -> Option<String> {
    ignored.to_ascii_uppercase().starts_with(b"ELSE").then(|| {
        let having = DIALECTS.iter().filter(|dialect| (dialect.keywords)().contains(&"ELSE"));
        let names: Vec<_> = having.map(|dialect| dialect.name()).collect();
        format!("ELSE belongs to {}: choose one with --dialect", names.join(" and "))
    })
}
