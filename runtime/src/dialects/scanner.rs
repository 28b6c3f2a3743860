//! Reading BASIC straight from its text, as Tiny BASIC, SCELBAL and MicroWorld BASIC did.
//!
//! Two of them also read formulas while a program runs, from replies and strings. So their grammars
//! of formulas are part of the runtime, and the frontend compiles what those grammars read.

use crate::Error;
use alloc::vec::Vec;
use core::cmp::Ordering;

/// The most operands in one formula, parentheses included. It also bounds the depth of nesting.
pub const MOST_OPERANDS: usize = 200;

/// A place in one line of text, which is seen in capitals.
#[derive(Clone, Copy, Debug)]
pub struct Cursor<'a> {
    /// The text up to the end of the line, without the blanks there.
    pub text: &'a [u8],
    /// The offset in `text` of what is read next.
    pub position: usize,
}

impl<'a> Cursor<'a> {
    /// A cursor at `position` in a line that ends where `text` does.
    pub fn new(text: &'a [u8], position: usize) -> Self {
        Self { text: &text[..text.trim_ascii_end().len().max(position)], position }
    }

    /// What is left of the line, as it was typed.
    pub fn rest(&self) -> &'a [u8] {
        &self.text[self.position..]
    }

    /// The next character, even a blank.
    pub fn peek(&self) -> Option<u8> {
        self.rest().first().map(u8::to_ascii_uppercase)
    }

    /// Reads the next character, whatever it is.
    pub fn advance(&mut self) -> Option<u8> {
        self.take_if(|_| true)
    }

    /// Reads the very next character if it is wanted.
    pub fn take_if(&mut self, wanted: impl Fn(&u8) -> bool) -> Option<u8> {
        self.peek().filter(wanted).inspect(|_| self.position += 1)
    }

    /// Reads characters for as long as they are wanted, and gives them as they were typed.
    pub fn take_while(&mut self, wanted: impl Fn(&u8) -> bool) -> &'a [u8] {
        let start = self.position;
        while self.take_if(&wanted).is_some() {}
        &self.text[start..self.position]
    }

    /// Passes any blanks, and gives the character after them.
    pub fn skip_blanks(&mut self) -> Option<u8> {
        self.take_while(u8::is_ascii_whitespace);
        self.peek()
    }

    /// Passes any blanks, then reads `word` if it comes next.
    pub fn take(&mut self, word: &str) -> bool {
        self.skip_blanks();
        let next = self.rest().get(..word.len());
        let found = next.is_some_and(|next| next.eq_ignore_ascii_case(word.as_bytes()));
        self.position += if found { word.len() } else { 0 };
        found
    }

    /// Passes any blanks, then reads the first word of `table` that comes next.
    pub fn choose<T: Copy>(&mut self, table: &[(&str, T)]) -> Option<T> {
        table.iter().find(|(word, _)| self.take(word)).map(|&(_, meaning)| meaning)
    }

    /// Reads `word` as [`Self::take`] does; without it there is a syntax error.
    pub fn expect(&mut self, word: &str, message: &'static str) -> Result<(), Mistake> {
        if self.take(word) { Ok(()) } else { Err(self.mistake(Error::SYNTAX, message)) }
    }

    /// A mistake here.
    pub fn mistake(&self, error: Error, message: &'static str) -> Mistake {
        Mistake { error, message, position: self.position }
    }
}

/// Text at which the original gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mistake {
    /// The error that it raised.
    pub error: Error,
    /// What is wrong, in plain words.
    pub message: &'static str,
    /// How far it had read.
    pub position: usize,
}

/// A formula in postfix order: what the original did as it read the text.
#[derive(Clone, Debug)]
pub struct Formula<Step> {
    /// Each step, with the position that had been reached when it was taken.
    pub steps: Vec<(Step, usize)>,
    /// What stopped the reading after those steps, if anything.
    pub mistake: Option<Mistake>,
}

/// Collects a [`Formula`] as a grammar reads it.
pub(crate) struct FormulaReader<'a, Step> {
    /// Where reading goes on.
    pub cursor: Cursor<'a>,
    steps: Vec<(Step, usize)>,
    operands: usize,
}

impl<'a, Step> FormulaReader<'a, Step> {
    /// Reads what `rule` does, and moves `cursor` past it.
    pub fn read(
        cursor: &mut Cursor<'a>,
        rule: impl FnOnce(&mut Self) -> Result<(), Mistake>,
    ) -> Formula<Step> {
        let mut reader = Self { cursor: *cursor, steps: Vec::new(), operands: 0 };
        let mistake = rule(&mut reader).err();
        *cursor = reader.cursor;
        Formula { steps: reader.steps, mistake }
    }

    /// Adds a step.
    pub fn push(&mut self, step: Step) {
        self.steps.push((step, self.cursor.position));
    }

    /// Counts an operand against [`MOST_OPERANDS`].
    pub fn begin_operand(&mut self) -> Result<(), Mistake> {
        self.operands += 1;
        check_operands(self.operands, &self.cursor)
    }
}

/// Refuses a formula that has more than [`MOST_OPERANDS`] so far.
pub fn check_operands(count: usize, cursor: &Cursor) -> Result<(), Mistake> {
    if count > MOST_OPERANDS {
        return Err(cursor.mistake(Error::OUT_OF_MEMORY, "this formula has too many operands"));
    }
    Ok(())
}

/// A relation, as the two orderings for which it holds. They may be the same one.
pub type Orderings = [Ordering; 2];

/// The ordering that `<`, `=` or `>` asks for.
pub fn ordering(symbol: u8) -> Option<Ordering> {
    matches!(symbol, b'<'..=b'>').then(|| symbol.cmp(&b'='))
}
