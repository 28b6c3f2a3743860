//! The rule that chooses a dialect. `docs/sources.md` states it for users.

use super::marks::{Mark, OWN, RARE};
use super::names;
use super::trial::Trials;
use crate::analysis::variables::{self, Uses};
use crate::analysis::words::{self, Naming};
use crate::{DIALECTS, Dialect};
use std::collections::BTreeSet;

/// Microsoft's dialects, earliest first. The releases before 8K 4.0 are never guessed.
const MICROSOFT: [&str; 3] = ["altair-8k", "altair-extended", "mbasic"];

/// A dialect, and why it was chosen.
pub struct Verdict {
    pub dialect: &'static Dialect,
    /// The line that decided against the default, in words.
    pub reason: Option<String>,
    /// The other dialects that explain as much.
    pub equals: Vec<&'static Dialect>,
}

impl Verdict {
    /// What to tell someone who named no dialect.
    pub fn note(&self) -> Option<String> {
        let note = format!("read as {}: {}", self.dialect.name(), self.reason.as_ref()?);
        Some(match self.equals.is_empty() {
            true => note,
            false => format!("{note}; it fits {} too: choose with --dialect", names(&self.equals)),
        })
    }
}

/// The dialects that can be chosen.
pub fn candidates() -> impl Iterator<Item = &'static Dialect> {
    microsoft().chain(RARE.iter().filter_map(|&(name, _)| Dialect::named(name)))
}

pub fn is_rare(dialect: &Dialect) -> bool {
    RARE.iter().any(|&(name, _)| name == dialect.name())
}

/// The dialect that explains most of the text. `default` wins every tie.
pub fn choose(trials: &Trials, default: &'static Dialect) -> Verdict {
    if trials.misfits(default).is_empty() {
        return by_names(trials, Verdict { dialect: default, reason: None, equals: Vec::new() });
    }
    let others = microsoft().filter(|other| other.name() != default.name());
    let order: Vec<_> = std::iter::once(default).chain(others).collect();
    let misfits: Vec<_> = order.iter().map(|dialect| trials.misfits(dialect)).collect();
    let best = (0..order.len()).min_by_key(|&index| misfits[index].len()).unwrap_or_default();
    if let Some(verdict) = rare(trials, &misfits[best]) {
        return verdict;
    }
    let is_equal = |&index: &usize| best > 0 && misfits[index].len() == misfits[best].len();
    let equals = (best + 1..order.len()).filter(is_equal).map(|index| order[index]).collect();
    let reason = best.checked_sub(1).and_then(|loser| {
        let decisive = misfits[loser].difference(&misfits[best]).copied();
        reason(trials, order[best], order[loser], decisive)
    });
    by_names(trials, Verdict { dialect: order[best], reason, equals })
}

/// What to tell someone who named `dialect`, if another takes every line and it does not.
pub fn doubt(trials: &Trials, dialect: &'static Dialect) -> Option<String> {
    trials.misfits(dialect).first()?;
    let Verdict { dialect: best, equals, .. } = choose(trials, DIALECTS[0]);
    trials.misfits(best).is_empty().then(|| {
        let fitting = names(&[vec![best], equals].concat());
        format!("this is not {}, but fits {fitting}: choose with --dialect", dialect.name())
    })
}

fn microsoft() -> impl Iterator<Item = &'static Dialect> {
    MICROSOFT.into_iter().filter_map(Dialect::named)
}

/// The rare dialect that does better than to leave the lines `unexplained`, and has evidence of
/// its own: some to start with, and twice as much for each line that it does not take.
fn rare(trials: &Trials, unexplained: &BTreeSet<u32>) -> Option<Verdict> {
    let weigh = |&(name, marks): &(&str, &[Mark])| {
        let dialect = Dialect::named(name)?;
        let misfits = trials.misfits(dialect);
        let lines = words::scan(&trials.of(dialect).reading.program);
        let explained = lines.iter().filter(|line| {
            unexplained.contains(&line.span.start) && !misfits.contains(&line.span.start)
        });
        let mark = |line| marks.iter().find(|mark| (mark.is_in)(line));
        let marked: Vec<_> = explained.filter_map(|line| Some((line, mark(line)?))).collect();
        let total: usize = marked.iter().map(|(_, mark)| mark.weight).sum();
        let (line, mark) = marked.iter().rev().max_by_key(|(_, mark)| mark.weight)?;
        let reason = format!("line {} has {}", line.number, mark.description);
        // CBASIC's lines need no number, and those that have one may fit by chance.
        let errors = trials.of(dialect).reading.split.errors.iter();
        let against = misfits.len() + errors.filter(|it| it.code == "no-line-number").count();
        (misfits.len() < unexplained.len() && total >= OWN * (1 + 2 * against)).then_some((
            misfits.len(),
            dialect,
            reason,
        ))
    };
    unexplained.first()?;
    let fitting: Vec<_> = RARE.iter().filter_map(weigh).collect();
    let (fewest, dialect, reason) = fitting.iter().min_by_key(|(misfits, ..)| misfits)?.clone();
    let equals = fitting.iter().filter(|(misfits, ..)| *misfits == fewest).skip(1);
    let equals = equals.map(|&(_, other, _)| other).collect();
    Some(Verdict { dialect, reason: Some(reason), equals })
}

/// Names one of the `lines` that `winner` explains and `loser` does not, with a keyword if it can.
fn reason(
    trials: &Trials,
    winner: &'static Dialect,
    loser: &'static Dialect,
    mut lines: impl Iterator<Item = u32> + Clone,
) -> Option<String> {
    let (trial, lacking) = (trials.of(winner), loser.name());
    let number = |line| trial.reading.program.image.line_at(line).map(|line| line.number);
    let word = lines.clone().find_map(|line| Some((line, trial.keyword_beyond(loser, line)?)));
    if let Some((line, word)) = word {
        return Some(format!("line {} has {word}, which {lacking} lacks", number(line)?));
    }
    let line = lines.next()?;
    let problem = trials.of(loser).refused.get(&line).map(|problem| format!(" ({problem})"));
    Some(format!("line {} does not fit {lacking}{}", number(line)?, problem.unwrap_or_default()))
}

/// Two names that the program sets apart, such as `SPEED` and `SPACE`, are two only to BASIC-80.
/// They settle a tie with it. Against the default they are only mentioned.
fn by_names(trials: &Trials, mut verdict: Verdict) -> Verdict {
    let (dialect, program) = (verdict.dialect, &trials.of(verdict.dialect).reading.program);
    let Some(basic_80) = microsoft().find(|dialect| Naming::of(dialect) == Naming::Long) else {
        return verdict;
    };
    let lines = words::scan(program);
    let Some(alias) = variables::aliases(program, &lines).into_iter().next() else {
        return verdict;
    };
    let rival = &trials.of(basic_80).reading.program;
    if trials.misfits(basic_80).len() > trials.misfits(dialect).len()
        || Uses::of(rival).unset().count() > Uses::of(program).unset().count()
    {
        return verdict;
    }
    let (message, name) = (alias.message, dialect.name());
    if verdict.reason.is_some() {
        let reason = Some(format!("in {name}, {message}"));
        return Verdict { dialect: basic_80, reason, equals: vec![dialect] };
    }
    verdict.reason = Some(format!("here {message}, but not in BASIC-80"));
    verdict.equals = vec![basic_80];
    verdict
}
