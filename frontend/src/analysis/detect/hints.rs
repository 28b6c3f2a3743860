//! Tells of the other dialects, at the places that they would read better.

use super::names;
use super::trial::{Trials, owners};
use super::verdict::{candidates, is_rare};
use crate::{Diagnostic, Dialect};

/// For each fault of the reading in `dialect`, and then each warning, a hint to put in place of its own.
pub fn for_problems(trials: &Trials, dialect: &'static Dialect) -> Vec<Option<String>> {
    let trial = trials.of(dialect);
    let program = &trial.reading.program;
    if trial.refused.is_empty() {
        return Vec::new();
    }
    let rivals: Vec<_> = candidates().map(|rival| (rival, trials.misfits(rival))).collect();
    let hint = |fault: &Diagnostic| {
        let line = program.image.line_at(fault.span.start)?.start;
        trial.refused.get(&line)?;
        // A rare dialect takes many a typo, so it is worth a mention only if it takes all.
        let takers = rivals.iter().filter(|(_, misfits)| !misfits.contains(&line));
        let serious = takers.clone().filter(|(it, misfits)| !is_rare(it) || misfits.is_empty());
        let serious: Vec<_> = serious.map(|&(rival, _)| rival).collect();
        let keyword = |rival| trials.of(rival).keyword_beyond(dialect, line);
        let takers = takers.map(|&(rival, _)| rival);
        match takers.clone().filter_map(keyword).find(|word| word.len() > 2) {
            Some(word) => {
                let having: Vec<_> = takers.filter(|&rival| keyword(rival) == Some(word)).collect();
                Some(format!("{word} belongs to {}: try --dialect", names(&having)))
            }
            None if fault.hint.is_some() || serious.is_empty() => None,
            None => Some(format!("this line is valid in {}: try --dialect", names(&serious))),
        }
    };
    program
        .faults
        .iter()
        .map(|fault| &fault.diagnostic)
        .chain(&program.warnings)
        .map(hint)
        .collect()
}

/// A warning for each line that `dialect` misreads without a word of complaint.
pub fn for_misreadings(trials: &Trials, dialect: &'static Dialect) -> Vec<Diagnostic> {
    let refused = &trials.of(dialect).refused;
    let mut silent: Vec<_> =
        trials.misread(dialect).filter(|suspect| !refused.contains_key(&suspect.line)).collect();
    silent.dedup_by_key(|suspect| suspect.line);
    let owners = |keyword| names(&owners(keyword).collect::<Vec<_>>());
    silent.into_iter().filter_map(|suspect| suspect.warning(owners)).collect()
}
