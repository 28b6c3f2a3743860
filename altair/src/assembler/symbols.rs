//! The symbol table, which carries values from one pass to the next.

use super::lexer::Token;
use crate::Diagnostic;
use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use core::cell::Cell;

/// How many undefined symbols are compared with how many others, which keeps a huge faulty source
/// quick.
const MOST_SEARCHES: usize = 200;
const MOST_CANDIDATES: usize = 2000;

#[derive(Default)]
pub(super) struct Symbols {
    current: BTreeMap<String, Symbol>,
    /// The pass before, which supplies the symbols that this one has yet to reach.
    previous: BTreeMap<String, Symbol>,
    searches: Cell<usize>,
}

#[derive(Clone, PartialEq)]
pub(super) struct Symbol {
    pub(super) value: u16,
    /// It was defined by SET, and so may be again.
    pub(super) is_variable: bool,
    /// It is another name for the register that has this number.
    pub(super) is_register: bool,
}

impl Symbol {
    pub(super) fn constant(value: u16) -> Self {
        Self { value, is_variable: false, is_register: false }
    }
}

impl Symbols {
    pub(super) fn get(&self, name: &str) -> Option<u16> {
        self.find(name).map(|symbol| symbol.value)
    }

    /// The number of the register for which `name` stands.
    pub(super) fn register(&self, name: &str) -> Option<u16> {
        self.find(name).filter(|symbol| symbol.is_register).map(|symbol| symbol.value)
    }

    pub(super) fn is_defined_above(&self, name: &str) -> bool {
        self.current.contains_key(name)
    }

    fn find(&self, name: &str) -> Option<&Symbol> {
        self.current.get(name).or_else(|| self.previous.get(name))
    }

    pub(super) fn define(&mut self, label: &Token, symbol: Symbol) -> Result<(), Diagnostic> {
        let name = label.name().ok_or_else(|| label.fault("a label starts with a letter"))?;
        if self.current.get(name).is_some_and(|old| !(old.is_variable && symbol.is_variable)) {
            return Err(label.fault(format!("`{name}` is already defined")));
        }
        self.current.insert(name.into(), symbol);
        Ok(())
    }

    /// Whether this pass has given every symbol the value that the one before did.
    pub(super) fn are_settled(&self) -> bool {
        self.current == self.previous
    }

    pub(super) fn for_next_pass(self) -> Self {
        Self { previous: self.current, ..Self::default() }
    }

    pub(super) fn into_values(self) -> BTreeMap<String, u16> {
        self.current.into_iter().map(|(name, symbol)| (name, symbol.value)).collect()
    }

    pub(super) fn undefined(&self, name: &str, token: &Token) -> Diagnostic {
        let fault = token.fault(format!("`{name}` is not defined"));
        if super::parse_number(name.as_bytes()).is_some() {
            return fault.with_hint(format!("a number starts with a digit: write 0{name}"));
        }
        if self.searches.replace(self.searches.get() + 1) >= MOST_SEARCHES {
            return fault;
        }
        suggest(fault, name, self.previous.keys().take(MOST_CANDIDATES).map(String::as_str))
    }
}

/// Adds a hint to `fault` if one of `known` is a slip of the finger away from `name`.
pub(super) fn suggest<'a>(
    fault: Diagnostic,
    name: &str,
    mut known: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    match known.find(|other| is_near(name.as_bytes(), other.as_bytes())) {
        Some(other) => fault.with_hint(format!("did you mean `{other}`?")),
        None => fault,
    }
}

/// Whether one character was changed, added or dropped, or two were exchanged.
fn is_near(a: &[u8], b: &[u8]) -> bool {
    let same = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let (a, b) = (&a[same..], &b[same..]);
    let is_exchange = matches!((a, b), ([w, x, a @ ..], [y, z, b @ ..]) if (w, x, a) == (z, y, b));
    is_exchange || a.get(1..) == b.get(1..) || a.get(1..) == Some(b) || b.get(1..) == Some(a)
}
