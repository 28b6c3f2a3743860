//! How each dialect fares with one text, line by line.

use super::Reading;
use crate::analysis::misread::{self, Cause, Suspect};
use crate::analysis::words::{self, Kind, Line, Naming, Word};
use crate::program::Program;
use crate::{DIALECTS, Diagnostic, Dialect, ListedLine};
use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

/// The problems that may come of a line's being in another dialect. The others, such as an
/// overflow, say nothing: a dialect that lets one through has not understood the line better.
const TELLING: [&str; 9] = [
    "syntax",
    "type",
    "type-mismatch",
    "ignored",
    "ignored-text",
    "line-number",
    "odd-name",
    "undeclared-array",
    "unknown-function",
];

/// A text, which is parsed in each dialect that is asked about.
pub struct Trials<'a> {
    name: &'a str,
    text: &'a [u8],
    /// In the order of [`DIALECTS`].
    trials: Vec<OnceCell<Trial>>,
}

/// The text in one dialect. A line is known by where it starts.
pub struct Trial {
    pub reading: Reading,
    /// The lines in which it finds something wrong, each with the first such thing.
    pub refused: BTreeMap<u32, String>,
    suspects: Vec<Suspect>,
    /// Its keywords, by where they start.
    keywords: BTreeMap<u32, &'static str>,
}

impl<'a> Trials<'a> {
    pub fn new(name: &'a str, text: &'a [u8]) -> Self {
        Self { name, text, trials: DIALECTS.iter().map(|_| OnceCell::new()).collect() }
    }

    pub fn of(&self, dialect: &'static Dialect) -> &Trial {
        self.trials[position(dialect)].get_or_init(|| Trial::new(self.name, self.text, dialect))
    }

    pub fn into_reading(mut self, dialect: &'static Dialect) -> Reading {
        let trial = self.trials.swap_remove(position(dialect)).into_inner();
        trial.map_or_else(|| Reading::new(self.name, self.text, dialect), |trial| trial.reading)
    }

    /// The lines that `dialect` does not explain: those that it refuses or misreads.
    pub fn misfits(&self, dialect: &'static Dialect) -> BTreeSet<u32> {
        let misread = self.misread(dialect).map(|suspect| suspect.line);
        misread.chain(self.of(dialect).refused.keys().copied()).collect()
    }

    /// The places that `dialect` misreads.
    pub fn misread(&self, dialect: &'static Dialect) -> impl Iterator<Item = &Suspect> {
        self.of(dialect).suspects.iter().filter(|suspect| match suspect.cause {
            Cause::Keyword(keyword) => owners(keyword).any(|owner| {
                let trial = self.of(owner);
                !trial.refused.contains_key(&suspect.line)
                    && trial.keywords.get(&suspect.span.start) == Some(&keyword)
            }),
            _ => true,
        })
    }
}

impl Trial {
    fn new(name: &str, text: &[u8], dialect: &'static Dialect) -> Self {
        let reading = Reading::new(name, text, dialect);
        let Program { faults, warnings, image, .. } = &reading.program;
        let problems = faults.iter().map(|fault| &fault.diagnostic).chain(warnings);
        let placed = problems.filter_map(|it| Some((image.line_at(it.span.start)?.start, it)));
        let unstored = reading.split.errors.iter().map(|error| (error.span.start, error));
        let telling = placed.chain(unstored).filter(|(_, problem)| is_telling(problem, text));
        let mut refused: BTreeMap<_, _> =
            telling.rev().map(|(line, problem)| (line, problem.message.clone())).collect();
        // Some dialects read `2 40 END` as line 240, but nobody wrote it so for them.
        for line in reading.split.listing.lines.iter().filter(|line| has_split_number(line, text)) {
            refused.entry(line.span.start).or_insert_with(|| "a blank in its number".into());
        }
        let lines = words::scan(&reading.program);
        if Naming::of(dialect) != Naming::Long {
            for line in lines.iter().filter(|line| has_cpm_file_name(line)) {
                let problem = || "a file's name is longer than 8 characters".into();
                refused.entry(line.span.start).or_insert_with(problem);
            }
        }
        let suspects = misread::find(&reading.program, &lines, &lacking(dialect));
        let keywords =
            lines.iter().flat_map(|line| &line.words).filter_map(|word| match word.kind {
                Kind::Keyword(keyword) => Some((word.span.start, keyword)),
                _ => None,
            });
        let keywords = keywords.collect();
        Self { reading, refused, suspects, keywords }
    }

    /// The first keyword that it finds in the line that starts at `line`, and that `other` lacks.
    pub fn keyword_beyond(&self, other: &Dialect, line: u32) -> Option<&'static str> {
        let end = self.reading.program.image.line_at(line)?.end.max(line);
        let known = (other.keywords)();
        self.keywords.range(line..end).map(|(_, &word)| word).find(|word| !known.contains(word))
    }
}

/// The dialects that have `keyword`.
pub fn owners(keyword: &'static str) -> impl Iterator<Item = &'static Dialect> {
    DIALECTS.iter().copied().filter(move |dialect| (dialect.keywords)().contains(&keyword))
}

/// The keywords of other dialects that `dialect` lacks, longest first.
fn lacking(dialect: &Dialect) -> Vec<&'static str> {
    let own = (dialect.keywords)();
    let all: BTreeSet<_> = DIALECTS.iter().flat_map(|other| (other.keywords)()).collect();
    // So short a word as MicroWorld's PR is in too many names.
    let mut words: Vec<_> =
        all.into_iter().filter(|it| it.len() > 2 && !own.contains(it)).collect();
    words.sort_by_key(|word| std::cmp::Reverse(word.len()));
    words
}

/// A line that is missing is missing in every dialect, but `RUN "TWO"` and `GOTO 100+A` name none.
fn is_telling(problem: &Diagnostic, text: &[u8]) -> bool {
    let is_number = text[problem.span.range()].first().is_some_and(u8::is_ascii_digit);
    let after = text[problem.span.end as usize..].iter().find(|&&byte| byte != b' ');
    let is_formula = !is_number || after.is_some_and(|byte| b"+-*/".contains(byte));
    TELLING.contains(&problem.code) || problem.code == "missing-line" && is_formula
}

fn has_split_number(line: &ListedLine, text: &[u8]) -> bool {
    text[line.span.start as usize..line.body.start as usize].trim_ascii().contains(&b' ')
}

/// Whether it names a file such as `"SCORES.DAT"`, which is too long for any disk but CP/M's.
fn has_cpm_file_name(line: &Line) -> bool {
    let takes_name = |word: &Word| ["OPEN", "RUN", "LOAD", "KILL"].iter().any(|it| word.is(it));
    let ends_operands = |word: &&Word| matches!(word.kind, Kind::Keyword(_)) || word.text == b":";
    line.words.iter().enumerate().filter(|(_, word)| takes_name(word)).any(|(index, word)| {
        let end = line.words[index + 1..].iter().find(ends_operands).map(|end| end.span.start);
        let left_out = end.map_or(line.remark.len(), |end| line.text_from(end).len());
        let rest = line.text_from(word.span.end);
        let mut strings =
            rest[..rest.len() - left_out].split(|&byte| byte == b'"').skip(1).step_by(2);
        strings.any(|name| name.len() > 8 && name.contains(&b'.'))
    })
}

fn position(dialect: &Dialect) -> usize {
    DIALECTS.iter().position(|known| known.name() == dialect.name()).unwrap_or_default()
}
