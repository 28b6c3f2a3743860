//! Which dialect a listing is in, and which dialect a stray construct belongs to.

mod hints;
mod marks;
mod named;
mod trial;
mod verdict;

use super::lints;
use crate::program::Program;
use crate::source::{self, Split};
use crate::{DIALECTS, Dialect};
use trial::Trials;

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
    read_with_default(name, text, dialect, DIALECTS[0])
}

/// The same, where `default` is the dialect to keep to unless another explains more.
pub fn read_with_default(
    name: &str,
    text: &[u8],
    dialect: Option<&'static Dialect>,
    default: &'static Dialect,
) -> Reading {
    let named = dialect.map(Ok).or_else(|| named::named_in(text)).transpose();
    let trials = Trials::new(name, text);
    let (dialect, note) = match named {
        Ok(Some(dialect)) => (dialect, verdict::doubt(&trials, dialect)),
        _ => {
            let verdict = verdict::choose(&trials, default);
            (verdict.dialect, verdict.note())
        }
    };
    let hints = hints::for_problems(&trials, dialect);
    let misreadings = hints::for_misreadings(&trials, dialect);
    let mut reading = Reading { note, ..trials.into_reading(dialect) };
    let Program { faults, warnings, .. } = &mut reading.program;
    let problems = faults.iter_mut().map(|fault| &mut fault.diagnostic).chain(&mut *warnings);
    for (problem, hint) in problems.zip(hints) {
        problem.hint = hint.or(problem.hint.take());
    }
    warnings.extend(misreadings);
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
}

/// The dialects' names, as a phrase.
fn names(dialects: &[&Dialect]) -> String {
    let names: Vec<_> = dialects.iter().map(|dialect| dialect.name()).collect();
    match names.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => names.concat(),
    }
}
