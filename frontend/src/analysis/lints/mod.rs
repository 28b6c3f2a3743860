//! Finds the slips that still run, and the typing errors behind faults.
//!
//! A lint is here only if what it says is true of every program that it fires on.

mod fault_causes;
mod lookalikes;
mod names;
mod unreachable;
mod words;

use crate::Diagnostic;
use crate::program::Program;
use std::collections::HashSet;
use words::{Kind, Line, Word};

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
    // The hint on a jump to `1OO` has said it already.
    let faults: HashSet<_> =
        program.faults.iter().map(|fault| fault.diagnostic.span.start).collect();
    found.retain(|lookalike| !faults.contains(&lookalike.span.start));
    found.extend(never_set);
    found.extend(names::aliases(program, &lines));
    found.extend(unreachable::find(program, &lines));
    found
}

/// Gives each fault the hint that a misread character, a habit or an odd bracket suggests.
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
            None if fault.code != "syntax" => None,
            None => fault_causes::later_basic(&program.image.listing, line, fault.span.start)
                .or_else(|| fault.hint.clone())
                .or_else(|| brackets(line))
                .or_else(|| fault_causes::power(line))
                .or_else(|| fault_causes::joined_lines(line)),
        }
    };
    let hints: Vec<_> = program.faults.iter().map(|fault| hint_for(&fault.diagnostic)).collect();
    for (fault, hint) in program.faults.iter_mut().zip(hints) {
        fault.diagnostic.hint = hint.or(fault.diagnostic.hint.take());
    }
}

/// Where the faulty lines start that have the like of `GOT0`, or a keyword joined to a name.
pub(crate) fn likely_typos(program: &Program) -> HashSet<u32> {
    let (lines, keywords) = (words::scan(program), (program.dialect.keywords)());
    let is_misread =
        |word: &Word| word.kind == Kind::Name && lookalikes::keyword(word, &keywords).is_some();
    let is_joined = |pair: &[Word]| {
        let kinds = (pair[0].kind, pair[1].kind);
        matches!(kinds, (Kind::Name, Kind::Keyword(_)) | (Kind::Keyword(_), Kind::Name))
            && pair[0].touches(&pair[1])
    };
    let has_typo =
        |line: &&Line| line.words.iter().any(is_misread) || line.words.windows(2).any(is_joined);
    lines
        .iter()
        .filter(|line| line.is_faulty)
        .filter(has_typo)
        .map(|line| line.span.start)
        .collect()
}

fn brackets(line: &Line) -> Option<String> {
    let marks = line.words.iter().filter(|word| word.kind == Kind::Mark);
    let count = |bracket: &[u8]| marks.clone().filter(|word| word.text == bracket).count();
    let (opening, closing) = (count(b"("), count(b")"));
    (opening != closing)
        .then(|| format!("the brackets do not balance: {opening} `(` and {closing} `)`"))
}
