//! Names that are never set, that hide a keyword, or that are one variable.

use super::lookalikes::{as_number, digit_like};
use super::words::{Kind, Line, Word, line_at};
use crate::program::{Expr, ExprKind, Place, Program, Symbol};
use crate::{Diagnostic, Span};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// A variable or an array, as the program knows it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Identity {
    /// The characters that count, and any suffix.
    name: String,
    is_array: bool,
}

/// Variables and arrays that are read somewhere and set nowhere.
pub fn never_set(program: &Program, lines: &[Line]) -> Vec<Diagnostic> {
    let Uses { read, set } = Uses::of(program);
    // The part of a faulty line that was not parsed may set anything that it names.
    let faulty = lines.iter().filter(|line| line.is_faulty);
    let doubtful: HashSet<_> = faulty.flat_map(names).map(|(_, identity)| identity).collect();
    let unset = read.iter().filter(|(identity, _)| !set.contains(identity));
    let mut found: Vec<_> = unset
        .filter_map(|(identity, span)| {
            let line = line_at(lines, span.start)?;
            let index = line.words.iter().position(|word| word.span.start == span.start)?;
            hidden_keyword(line, index, &set).or_else(|| {
                (!line.is_faulty && !doubtful.contains(identity))
                    .then(|| unset_name(&line.words[index], identity, &set))
            })
        })
        .collect();
    found.sort_by_key(|diagnostic| diagnostic.span);
    found.dedup();
    found
}

/// Names that are spelt differently but agree in the characters that count.
pub fn aliases(program: &Program, lines: &[Line]) -> Vec<Diagnostic> {
    let Uses { read, set } = Uses::of(program);
    let mut spellings: HashMap<Identity, (String, u32)> = HashMap::new();
    let mut reported = HashSet::new();
    let mut found = Vec::new();
    for line in lines.iter().filter(|line| !line.is_faulty) {
        let is_known = |identity: &Identity| read.contains_key(identity) || set.contains(identity);
        for (word, identity) in names(line).filter(|(_, identity)| is_known(identity)) {
            let spelling = word.spelling().to_uppercase().replace('!', "");
            let (first, number) =
                spellings.entry(identity).or_insert((spelling.clone(), line.number));
            if *first != spelling && reported.insert(spelling.clone()) {
                let message =
                    format!("`{spelling}` and `{first}` (line {number}) are one variable");
                let hint = "only the first two characters of a name count";
                found.push(Diagnostic::new("same-variable", message, word.span).with_hint(hint));
            }
        }
    }
    found
}

#[derive(Default)]
struct Uses {
    /// With the first place in the text where each is read.
    read: BTreeMap<Identity, Span>,
    set: BTreeSet<Identity>,
}

impl Uses {
    fn of(program: &Program) -> Self {
        let mut uses = Self::default();
        let statements = program.statements.iter().flat_map(|each| each.kind.expressions());
        for expr in statements.chain(program.functions.iter().map(|function| &function.body)) {
            expr.walk(&mut |part| uses.add(program, part));
        }
        uses
    }

    fn add(&mut self, program: &Program, expr: &Expr) {
        let (ExprKind::Load(place) | ExprKind::Assign(place, _)) = &expr.kind else { return };
        let (Symbol { name, hidden, .. }, is_array) = match place {
            Place::Variable(variable) => (&program.variables[variable.index()], false),
            Place::Element(array, _) | Place::Flat(array, _) => {
                (&program.arrays[array.index()], true)
            }
        };
        let identity = Identity { name: name.clone(), is_array };
        match expr.kind {
            _ if *hidden => {}
            ExprKind::Load(_) => {
                let first = self.read.entry(identity).or_insert(expr.span);
                *first = expr.span.min(*first);
            }
            _ => drop(self.set.insert(identity)),
        }
    }
}

/// The names in a line, other than those of functions.
fn names<'a>(line: &'a Line) -> impl Iterator<Item = (&'a Word<'a>, Identity)> {
    let is_variable = |&index: &usize| {
        line.words[index].kind == Kind::Name && line.words[index - 1].kind != Kind::Keyword("FN")
    };
    (1..line.words.len())
        .filter(is_variable)
        .map(|index| (&line.words[index], identity(line, index)))
}

fn identity(line: &Line, index: usize) -> Identity {
    let spelling = line.words[index].spelling().to_uppercase();
    let stem = spelling.trim_end_matches(['$', '%', '#', '!']);
    let name = stem.chars().take(2).chain(spelling[stem.len()..].chars().filter(|&c| c != '!'));
    let is_array = line.words.get(index + 1).is_some_and(|next| matches!(next.text, b"(" | b"["));
    Identity { name: name.collect(), is_array }
}

/// `SCORE` parses as `SC OR E`. That it was not meant so shows in neither piece ever being set.
fn hidden_keyword(line: &Line, index: usize, set: &BTreeSet<Identity>) -> Option<Diagnostic> {
    let pieces = |keyword: usize| {
        let [before, inside, after] = line.words.get(keyword.checked_sub(1)?..=keyword + 1)? else {
            return None;
        };
        let is_unset = |index: usize| {
            line.words[index].kind == Kind::Name && !set.contains(&identity(line, index))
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

fn unset_name(word: &Word, identity: &Identity, set: &BTreeSet<Identity>) -> Diagnostic {
    let what = if identity.is_array { "the array " } else { "" };
    let message = format!("{what}`{}` is read but never set", word.spelling());
    let diagnostic = Diagnostic::new("never-set", message, word.span);
    let number = as_number(word.text).filter(|_| !identity.is_array && word.text[0] != b'I');
    let nearest = set.iter().filter_map(|other| Some((distance(identity, other)?, other))).min();
    match (number, nearest) {
        (Some(number), _) => diagnostic.with_hint(format!("did you mean the number {number}?")),
        (_, Some((_, Identity { name, is_array }))) => {
            let subscript = if *is_array { "(...)" } else { "" };
            diagnostic.with_hint(format!("did you mean `{name}{subscript}`?"))
        }
        _ => diagnostic,
    }
}

/// How unlikely it is that `typed` is a slip for `meant`; `None` if it is too unlikely to say.
fn distance(typed: &Identity, meant: &Identity) -> Option<u8> {
    let shape = |name: &str| -> Vec<u8> {
        let shape = |byte| digit_like(if byte == b'L' { b'l' } else { byte }).unwrap_or(byte);
        name.bytes().map(shape).collect()
    };
    let stem = |name: &str| name.trim_end_matches(['$', '%', '#']).to_owned();
    let (from, to) = (stem(&typed.name), stem(&meant.name));
    let is_same_kind =
        typed.is_array == meant.is_array && typed.name[from.len()..] == meant.name[to.len()..];
    if !is_same_kind {
        return (from == to).then_some(2);
    }
    if shape(&from) == shape(&to) {
        Some(0)
    } else if from.chars().rev().eq(to.chars()) {
        Some(1)
    } else {
        (from.chars().next() == to.chars().next()).then_some(3 + u8::from(from.len() != to.len()))
    }
}
