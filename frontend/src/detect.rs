//! Which dialect a listing is in, and which dialect a stray construct belongs to.

use crate::program::Program;
use crate::source::{self, Split};
use crate::{DIALECTS, Diagnostic, Dialect, Span, lints};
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
    if !reading.faulty_lines().is_empty() {
        reading = reading.compare(name, text, chosen.is_none());
    }
    lints::explain_faults(&mut reading.program);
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
        // A dialect with no keyword of its own is a forerunner. That it lets a typo through, having
        // fewer types or keywords to trip on, is no sign that the program is in it.
        let keywords = (self.program.dialect.keywords)();
        let is_rival = |other: &&&Dialect| (other.keywords)().iter().any(|k| !keywords.contains(k));
        let others = DIALECTS.iter().filter(is_rival);
        let rivals: Vec<_> = others.map(|other| Rival::new(name, text, other)).collect();
        let mut fitting: Vec<_> = rivals.iter().filter(|rival| rival.fits(&self)).collect();
        if lints::has_misread_keyword(&self.program) {
            fitting.clear();
        }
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

    /// Where the lines with faults start. A missing line is missing in every dialect.
    fn faulty_lines(&self) -> HashSet<u32> {
        let faults = self.program.faults.iter().map(|fault| &fault.diagnostic);
        let faults = faults.filter(|diagnostic| diagnostic.code != "missing-line");
        faults
            .filter_map(|fault| Some(self.program.image.line_at(fault.span.start)?.start))
            .collect()
    }

    /// Tells, at each fault, of the dialects in which its line has none.
    fn add_hints(&mut self, rivals: &[Rival]) {
        let Program { faults, image, dialect, .. } = &mut self.program;
        let own = (dialect.keywords)();
        for diagnostic in faults.iter_mut().map(|fault| &mut fault.diagnostic) {
            let line = image.line_at(diagnostic.span.start);
            let Some(line) = line.filter(|_| diagnostic.code != "missing-line") else { continue };
            let accepting: Vec<_> =
                rivals.iter().filter(|rival| rival.accepts(line.start)).collect();
            let outside_strings = image.text_of(line).split(|&byte| byte == b'"').step_by(2);
            let code = outside_strings.collect::<Vec<_>>().join(&b' ').to_ascii_uppercase();
            let code = String::from_utf8_lossy(&code);
            let keywords = accepting.iter().flat_map(|rival| &rival.keywords);
            let foreign = keywords.filter(|word| !own.contains(word) && has_word(&code, word));
            if let Some(word) = foreign.max_by_key(|word| word.len()) {
                let mut owners = accepting.clone();
                owners.retain(|rival| rival.keywords.contains(word));
                let owners = names(&owners);
                diagnostic.hint = Some(format!("{word} belongs to {owners}: try --dialect"));
            } else if diagnostic.hint.is_none() && !accepting.is_empty() {
                let owners = names(&accepting);
                diagnostic.hint = Some(format!("this line is valid in {owners}: try --dialect"));
            }
        }
    }
}

/// How another dialect fares with the same text.
struct Rival {
    dialect: &'static Dialect,
    keywords: Vec<&'static str>,
    /// Where the lines start that it takes without a fault.
    accepted: HashSet<u32>,
}

impl Rival {
    fn new(name: &str, text: &[u8], dialect: &'static Dialect) -> Self {
        let reading = Reading::new(name, text, dialect);
        let lines: HashSet<_> = reading.program.image.lines.iter().map(|line| line.start).collect();
        Self { dialect, keywords: (dialect.keywords)(), accepted: &lines - &reading.faulty_lines() }
    }

    fn accepts(&self, line_start: u32) -> bool {
        self.accepted.contains(&line_start)
    }

    fn fits(&self, reading: &Reading) -> bool {
        reading.program.image.lines.iter().all(|line| self.accepts(line.start))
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
