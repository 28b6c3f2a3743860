//! Finds the slips that still run, and the typing errors behind faults.
//!
//! A lint is here only if what it says is true of every program that it fires on.

mod lookalikes;
mod names;
mod unreachable;

use super::words::{self, Kind, Line, Word};
use super::{foreign, misread, variables};
use crate::Diagnostic;
use crate::program::Program;
use std::collections::HashSet;

/// What is probably a mistake in `program`, apart from its faults.
pub fn lint(program: &Program) -> Vec<Diagnostic> {
    let lines = words::scan(program);
    let keywords = (program.dialect.keywords)();
    let sound = lines.iter().filter(|line| !line.is_faulty);
    let mut found: Vec<_> = sound.flat_map(|line| lookalikes::find(line, &keywords)).collect();
    let is_explained = |found: &[Diagnostic], other: &Diagnostic| {
        let after = found.partition_point(|known| known.span.start <= other.span.start);
        found[..after].last().is_some_and(|known| other.span.start < known.span.end)
    };
    let mut never_set = names::never_set(program, &lines);
    never_set.retain(|diagnostic| !is_explained(&found, diagnostic));
    // So has the warning of a word from another BASIC, for its whole line.
    let line_of = |it: &Diagnostic| words::line_at(&lines, it.span.start).map(|line| line.number);
    let misread = program.warnings.iter().filter(|warning| warning.code == misread::CODE);
    let misread: HashSet<_> = misread.map(line_of).collect();
    never_set.retain(|diagnostic| !misread.contains(&line_of(diagnostic)));
    // The hint on a jump to `1OO` has said it already.
    let faults: HashSet<_> =
        program.faults.iter().map(|fault| fault.diagnostic.span.start).collect();
    found.retain(|lookalike| !faults.contains(&lookalike.span.start));
    found.extend(never_set);
    found.extend(variables::aliases(program, &lines));
    found.extend(unreachable::find(program, &lines));
    found
}

/// Gives each fault the hint that a misread character, another BASIC or an odd bracket suggests.
pub(crate) fn explain_faults(program: &mut Program) {
    if program.faults.is_empty() {
        return;
    }
    let (lines, keywords) = (words::scan(program), (program.dialect.keywords)());
    let hint_for = |fault: &Diagnostic| {
        let line = words::line_at(&lines, fault.span.start)?;
        let mut misread = lookalikes::find(line, &keywords).into_iter();
        match misread.rfind(|lookalike| lookalike.span.start <= fault.span.end) {
            Some(Diagnostic { message, hint, .. }) => Some(format!("{message}: {}", hint?)),
            None if fault.code == "missing-line" => None,
            None if fault.code != "syntax" => foreign::explain(line, fault.span.start, &keywords),
            None => foreign::explain(line, fault.span.start, &keywords)
                .or_else(|| fault.hint.clone())
                .or_else(|| brackets(line))
                .or_else(|| power(line)),
        }
    };
    let hints: Vec<_> = program.faults.iter().map(|fault| hint_for(&fault.diagnostic)).collect();
    for (fault, hint) in program.faults.iter_mut().zip(hints) {
        fault.diagnostic.hint = hint.or(fault.diagnostic.hint.take());
    }
}

fn power(line: &Line) -> Option<String> {
    let is_power = |pair: &[Word]| pair.iter().all(|word| word.text == b"*");
    line.words.windows(2).any(is_power).then(|| "a power is written with `^`".into())
}

fn brackets(line: &Line) -> Option<String> {
    let marks = line.words.iter().filter(|word| word.kind == Kind::Mark);
    let count = |bracket: &[u8]| marks.clone().filter(|word| word.text == bracket).count();
    let (opening, closing) = (count(b"("), count(b")"));
    (opening != closing)
        .then(|| format!("the brackets do not balance: {opening} `(` and {closing} `)`"))
}
