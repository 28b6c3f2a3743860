//! Which variables a program reads and sets, and how it spells them.

use super::words::{Line, Naming, Word};
use crate::program::{Expr, ExprKind, Place, Program, Symbol};
use crate::{Diagnostic, Span};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::ops::Range;

const SUFFIXES: [char; 4] = ['$', '%', '#', '!'];

/// A variable or an array, as the program knows it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Identity {
    /// The characters that count, and any suffix.
    pub name: String,
    pub is_array: bool,
}

impl Identity {
    /// That of the name which `words` of `line` spell, if no DEFINT or the like applies.
    pub fn of(line: &Line, words: Range<usize>) -> Self {
        let spelling = spelling(&line.words[words.clone()]);
        let stem = spelling.trim_end_matches(SUFFIXES);
        let counted = if line.naming == Naming::Long { usize::MAX } else { 2 };
        let name = stem.chars().take(counted).chain(spelling[stem.len()..].chars());
        let is_array = line.words.get(words.end).is_some_and(|it| matches!(it.text, b"(" | b"["));
        Self { name: name.collect(), is_array }
    }

    /// The name without its suffix.
    pub fn stem(&self) -> &str {
        self.name.trim_end_matches(SUFFIXES)
    }

    /// Itself, and what a declaration of types could make of it.
    pub fn with_any_type(&self) -> impl Iterator<Item = Self> {
        let suffixes = if self.stem() == self.name { &SUFFIXES[..3] } else { &[] };
        let typed = |suffix| Self { name: format!("{}{suffix}", self.name), ..*self };
        std::iter::once(self.clone()).chain(suffixes.iter().map(typed))
    }
}

#[derive(Default)]
pub struct Uses {
    /// With the first place in the text where each is read.
    pub read: BTreeMap<Identity, Span>,
    pub set: BTreeSet<Identity>,
}

impl Uses {
    pub fn of(program: &Program) -> Self {
        let mut uses = Self::default();
        let statements = program.statements.iter().flat_map(|each| each.kind.expressions());
        for expr in statements.chain(program.functions.iter().map(|function| &function.body)) {
            expr.walk(&mut |part| uses.add(program, part));
        }
        uses
    }

    /// What is read somewhere and set nowhere.
    pub fn unset(&self) -> impl Iterator<Item = (&Identity, &Span)> {
        self.read.iter().filter(|(identity, _)| !self.set.contains(identity))
    }

    /// Whether a name does a variable's work.
    pub fn is_set_and_read(&self, name: &Identity) -> bool {
        name.with_any_type().any(|name| self.set.contains(&name) && self.read.contains_key(&name))
    }

    fn add(&mut self, program: &Program, expr: &Expr) {
        let (ExprKind::Load(place) | ExprKind::Assign(place, _)) = &expr.kind else { return };
        let (Symbol { name, hidden, .. }, is_array) = match place {
            Place::Variable(variable) => (&program.variables[variable.index()], false),
            Place::Element(array, _) | Place::Flat(array, _) => {
                (&program.arrays[array.index()], true)
            }
        };
        if *hidden {
            return;
        }
        let identity = Identity { name: name.clone(), is_array };
        if let ExprKind::Load(_) = expr.kind {
            let first = self.read.entry(identity).or_insert(expr.span);
            *first = expr.span.min(*first);
        } else {
            self.set.insert(identity);
        }
    }
}

/// Names that are spelt differently but agree in the characters that count.
pub fn aliases(program: &Program, lines: &[Line]) -> Vec<Diagnostic> {
    let Uses { read, set } = Uses::of(program);
    let is_known = |name: &Identity| {
        name.with_any_type().any(|name| read.contains_key(&name) || set.contains(&name))
    };
    let mut spellings: HashMap<Identity, (String, u32)> = HashMap::new();
    let mut reported = HashSet::new();
    let mut found = Vec::new();
    for line in lines.iter().filter(|line| !line.is_faulty) {
        // A name with blanks in it is some other mistake.
        for name in line.names().filter(|name| name.len() == 1) {
            let (words, identity) = (&line.words[name.clone()], Identity::of(line, name));
            if !is_known(&identity) {
                continue;
            }
            let spelling = spelling(words);
            let (first, number) =
                spellings.entry(identity).or_insert((spelling.clone(), line.number));
            if *first != spelling && reported.insert(spelling.clone()) {
                let message =
                    format!("`{spelling}` and `{first}` (line {number}) are one variable");
                let hint = "only the first two characters of a name count";
                found
                    .push(Diagnostic::new("same-variable", message, words[0].span).with_hint(hint));
            }
        }
    }
    found
}

/// In capitals, and without blanks or the suffix of a single.
fn spelling(words: &[Word]) -> String {
    let bytes = words.iter().flat_map(|word| word.text).filter(|&&byte| byte != b'!');
    bytes.map(|byte| char::from(byte.to_ascii_uppercase())).collect()
}
