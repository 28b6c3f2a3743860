//! Names that are never set, or that hide a keyword.

use super::lookalikes::as_number;
use crate::Diagnostic;
use crate::analysis::variables::{Identity, Uses};
use crate::analysis::words::{Kind, Line, Word, line_at};
use crate::program::Program;
use crate::source::looks::digit_like;
use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

/// Variables and arrays that are read somewhere and set nowhere.
pub fn never_set(program: &Program, lines: &[Line]) -> Vec<Diagnostic> {
    let uses = Uses::of(program);
    // The part of a faulty line that was not parsed may set anything that it names.
    let faulty = lines.iter().filter(|line| line.is_faulty);
    let named = faulty.flat_map(|line| line.names().map(move |name| Identity::of(line, name)));
    let doubtful: HashSet<_> =
        named.flat_map(|name| name.with_any_type().collect::<Vec<_>>()).collect();
    let mut found: Vec<_> = (uses.unset())
        .filter_map(|(identity, span)| {
            let line = line_at(lines, span.start)?;
            // The span takes in any parentheses around the name.
            let name = line.names().find(|name| {
                span.range().contains(&(line.words[name.start].span.start as usize))
            })?;
            hidden_keyword(line, name.start, &uses.set).or_else(|| {
                (!line.is_faulty && !doubtful.contains(identity))
                    .then(|| unset_name(line, name, identity, &uses.set))
            })
        })
        .collect();
    found.sort_by_key(|diagnostic| diagnostic.span);
    found.dedup();
    found
}

/// `SCORE` parses as `SC OR E`. That it was not meant so shows in neither piece ever being set.
fn hidden_keyword(line: &Line, index: usize, set: &BTreeSet<Identity>) -> Option<Diagnostic> {
    let pieces = |keyword: usize| {
        let [before, inside, after] = line.words.get(keyword.checked_sub(1)?..=keyword + 1)? else {
            return None;
        };
        let is_unset = |index: usize| {
            line.words[index].kind == Kind::Name
                && !set.contains(&Identity::of(line, index..index + 1))
        };
        let is_one_word = before.touches(inside) && inside.touches(after);
        let is_operator =
            matches!(inside.kind, Kind::Keyword(word) if word.len() <= 3 && word != "TO");
        (is_one_word && is_operator && is_unset(keyword - 1) && is_unset(keyword + 1))
            .then_some([before, inside, after])
    };
    let words = pieces(index + 1).or_else(|| pieces(index.checked_sub(1)?))?;
    let [before, inside, after] = words.map(Word::spelling);
    let message = format!("`{before}{inside}{after}` is read as `{before} {inside} {after}`");
    let diagnostic = Diagnostic::new("hidden-keyword", message, words[0].span.to(words[2].span));
    Some(diagnostic.with_hint("keywords are found even inside names: rename it"))
}

fn unset_name(
    line: &Line,
    name: Range<usize>,
    identity: &Identity,
    set: &BTreeSet<Identity>,
) -> Diagnostic {
    let span = line.words[name.start].span.to(line.words[name.end - 1].span);
    let text = &line.text_from(span.start)[..span.range().len()];
    let what = if identity.is_array { "the array " } else { "" };
    let message = format!("{what}`{}` is read but never set", String::from_utf8_lossy(text));
    let number = as_number(text).filter(|_| !identity.is_array && text[0] != b'I');
    let nearest = set.iter().filter_map(|other| Some((distance(identity, other)?, other))).min();
    let spelt = Identity::of(line, name.clone());
    let hint = match (number, nearest) {
        _ if name.len() > 1 => Some(format!("blanks do not end a name, so it is `{}`", spelt.name)),
        (Some(number), _) => Some(format!("did you mean the number {number}?")),
        (_, Some((_, meant))) if *meant == spelt => Some(format!(
            "a declaration makes it `{}` here, which is another variable",
            identity.name
        )),
        (_, Some((_, Identity { name, is_array }))) => {
            Some(format!("did you mean `{name}{}`?", if *is_array { "(...)" } else { "" }))
        }
        _ => None,
    };
    Diagnostic { hint, ..Diagnostic::new("never-set", message, span) }
}

/// How unlikely it is that `typed` is a slip for `meant`; `None` if it is too unlikely to say.
fn distance(typed: &Identity, meant: &Identity) -> Option<u8> {
    let shape = |name: &str| -> Vec<u8> {
        let shape = |byte| digit_like(if byte == b'L' { b'l' } else { byte }).unwrap_or(byte);
        name.bytes().map(shape).collect()
    };
    let (from, to) = (typed.stem(), meant.stem());
    let is_same_kind =
        typed.is_array == meant.is_array && typed.name[from.len()..] == meant.name[to.len()..];
    if !is_same_kind {
        return (from == to).then_some(2);
    }
    if shape(from) == shape(to) {
        Some(0)
    } else if from.chars().rev().eq(to.chars()) {
        Some(1)
    } else {
        let is_near = from.chars().next() == to.chars().next()
            && strsim::osa_distance(from, to) <= 1 + from.len() / 6;
        is_near.then_some(3 + u8::from(from.len() != to.len()))
    }
}
