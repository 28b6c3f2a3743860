//! Names, and the types that their suffixes or first letters give them.

use super::fault::syntax;
use super::grammar::Names;
use super::state::Cursor;
use super::{Parsed, Parser};
use crate::program::Type;
use std::collections::HashMap;

/// The most characters in a name, in a dialect where they all count.
const LONGEST_NAME: usize = 40;

/// The part of a name that counts, and its type.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Name {
    /// The characters that count, and the suffix of any type but Single.
    pub text: String,
    /// The type.
    pub ty: Type,
}

/// The type of a name without a suffix, by its first letter.
pub type LetterTypes = [Type; 26];

/// The types that no declaration has changed.
pub const UNDECLARED: LetterTypes = [Type::Single; 26];

/// The types of names without a suffix, throughout a program.
pub struct DefaultTypes {
    /// Those at the cursor.
    pub current: LetterTypes,
    /// Those at the start of each statement. One that is not here keeps those of the text before it.
    pub by_statement: HashMap<Cursor, LetterTypes>,
    /// Those in a DEF, whose names get their types only when the function is called.
    pub in_functions: LetterTypes,
}

impl Default for DefaultTypes {
    fn default() -> Self {
        Self { current: UNDECLARED, by_statement: HashMap::new(), in_functions: UNDECLARED }
    }
}

impl Names {
    /// Whether the dialect has strings outside PRINT.
    pub fn have_strings(&self) -> bool {
        self.suffixes.iter().any(|suffix| suffix.1 == Type::Text)
    }
}

impl Parser<'_> {
    /// A name, without any subscripts.
    pub fn name(&mut self) -> Parsed<Name> {
        let names = &self.grammar.names;
        let first =
            self.take_character(u8::is_ascii_uppercase).ok_or_else(|| self.expected("a name"))?;
        let mut text = String::from(char::from(first));
        let is_whole = self.grammar.lexicon.has_whole_words;
        if is_whole {
            let continues = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'.';
            text.extend(std::iter::from_fn(|| self.take_adjoining(continues)).map(char::from));
            if text.len() > LONGEST_NAME {
                let message = format!("a name has at most {LONGEST_NAME} characters");
                return Err(syntax(message, self.since(self.at - text.len())));
            }
        } else {
            let continues =
                |byte: &u8| byte.is_ascii_digit() || names.are_long && byte.is_ascii_uppercase();
            text.extend(self.take_character(continues).map(char::from));
            while names.are_long && self.take_character(continues).is_some() {}
        }
        let take = if is_whole { Self::take_adjoining } else { Self::take_character };
        let is_mark = |byte: &u8| names.suffixes.iter().any(|suffix| suffix.0 == *byte);
        let mark = take(self, is_mark);
        let marked = names.suffixes.iter().find(|suffix| Some(suffix.0) == mark);
        let by_letter = self.default_types.current[usize::from(first - b'A')];
        let ty = marked.map_or(by_letter, |suffix| suffix.1);
        let suffix = names.suffixes.iter().find(|suffix| suffix.1 == ty && ty != Type::Single);
        text.extend(suffix.map(|suffix| char::from(suffix.0)));
        Ok(Name { text, ty })
    }

    /// Takes the next token if it is a character that `is_wanted`, with no blank before it.
    fn take_adjoining(&mut self, is_wanted: impl Fn(&u8) -> bool) -> Option<u8> {
        if self.here().start == self.last().end { self.take_character(is_wanted) } else { None }
    }

    /// Calls `parse` with the types that hold in a DEF.
    pub fn in_function<T>(&mut self, parse: impl FnOnce(&mut Self) -> T) -> T {
        let types = &mut self.default_types;
        let outside = std::mem::replace(&mut types.current, types.in_functions);
        let parsed = parse(self);
        self.default_types.current = outside;
        parsed
    }
}
