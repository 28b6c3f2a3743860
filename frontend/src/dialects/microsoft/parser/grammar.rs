//! The description of a dialect that the parser consults.

use super::arithmetic::Arithmetic;
use super::expression::Infix;
use super::input::Inputs;
use super::print::Printer;
use super::{Parsed, Parser};
use crate::program::{Error, Expr, Type};
use crate::tokens::Lexicon;
use std::ops::RangeInclusive;

/// Parses a statement whose keyword has been taken.
pub type StatementParser = fn(&mut Parser) -> Parsed<()>;

/// Parses an operand whose keyword has been taken.
pub type OperandParser = fn(&mut Parser) -> Parsed<Expr>;

/// Entries by keyword, in layers. The first layer that has a keyword decides, so a dialect puts its
/// own layer before those that it inherits. An entry whose keyword the lexicon lacks is never used.
pub struct Table<T: 'static>(pub &'static [&'static [(&'static str, T)]]);

impl<T: Copy> Table<T> {
    /// The first entry whose keyword `is_wanted`.
    pub fn find(&self, is_wanted: impl Fn(&str) -> bool) -> Option<T> {
        self.0.iter().copied().flatten().find(|entry| is_wanted(entry.0)).map(|entry| entry.1)
    }
}

/// One dialect of the family.
pub struct Grammar {
    /// The run-time half of its description.
    pub runtime: &'static basicc_runtime::Dialect,
    /// How lines become tokens.
    pub lexicon: &'static Lexicon,
    /// The statements.
    pub statements: Table<StatementParser>,
    /// The functions, prefix operators and other operands that open with a keyword or a sign.
    pub operands: Table<OperandParser>,
    /// The infix operators other than the relations.
    pub operators: Table<Infix>,
    /// Whether a relation is an operator. If not, only IF has them.
    pub has_relations: bool,
    /// The error for a statement that ends where an operand belongs.
    pub missing_operand: Error,
    /// The error for a jump without a line number, unless there is a line 0.
    pub missing_line_number: Error,
    /// Whether the original loses its place after strings that are joined on the right of a relation.
    pub loses_place: bool,
    /// How numbers of different types mix.
    pub arithmetic: Arithmetic,
    /// How variables are written.
    pub names: Names,
    /// How user functions take their arguments.
    pub calls: Calls,
    /// Where PRINT goes.
    pub printer: Printer,
    /// How INPUT and READ behave.
    pub inputs: Inputs,
    /// The addresses that PEEK and POKE take.
    pub addresses: RangeInclusive<i32>,
    /// The least count that LEFT$ and RIGHT$ take.
    pub least_count: i32,
    /// Whether text after the line number of a jump is skipped, and not a syntax error.
    pub skips_after_jump: bool,
    /// Whether the statement may end just after THEN or ELSE.
    pub allows_empty_arm: bool,
    /// Whether CLEAR, and RUN with a line number, go back to the first DATA.
    pub clear_restores: bool,
    /// What the dialect adds around the statements.
    pub hooks: Hooks,
}

/// How variables are written.
pub struct Names {
    /// Whether a name can be longer than a letter and a digit. Two characters count, unless the
    /// lexicon [keeps to whole words](Lexicon::has_whole_words).
    pub are_long: bool,
    /// The marks that give a name its type. A dialect without `$` has no strings.
    pub suffixes: &'static [(u8, Type)],
    /// The pairs that can enclose subscripts.
    pub brackets: &'static [(&'static str, &'static str)],
    /// Whether an array can have more than one dimension.
    pub have_dimensions: bool,
    /// Whether it is an error to read a simple variable that no statement has named as a target.
    pub must_exist: bool,
    /// Parses a subscript.
    pub subscript: OperandParser,
}

/// How user functions take their arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Calls {
    /// A function has one parameter, and it and the result are numbers.
    OneNumber,
    /// A function has any number of parameters of any type, each set as soon as its argument is known.
    Any {
        /// Whether a string parameter is emptied before its argument is evaluated.
        empties_strings: bool,
        /// Whether the `=` of a DEF is looked for only when the function is called.
        defers_equals: bool,
        /// Whether a parameter is the function's own, so that other functions see the variable.
        has_locals: bool,
    },
}

impl Calls {
    /// Whether the `=` of a DEF counts as part of its body.
    pub fn defers_equals(self) -> bool {
        matches!(self, Self::Any { defers_equals: true, .. })
    }
}

/// What a dialect adds around the statements.
pub struct Hooks {
    /// Called before the first line.
    pub begin: fn(&mut Parser),
    /// Called after the last line, when the program has ended.
    pub finish: fn(&mut Parser),
}

impl Hooks {
    /// Nothing added.
    pub const NONE: Self = Self { begin: |_| {}, finish: |_| {} };
}
