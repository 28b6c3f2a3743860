//! The typed program: what every dialect's parser makes, and all that later stages see.
//!
//! It knows control flow, variables, arrays and the arithmetic worth optimising. A parser spells
//! out everything else, from PRINT to ON ERROR, with hidden variables, labels and calls of runtime
//! routines.

#![forbid(unsafe_code)]

mod builder;
mod diagnostic;
mod expression;
mod listing;
mod statement;

pub use basicc_runtime::{Error, Stop, Type, Value};
pub use builder::Builder;
pub use diagnostic::{Diagnostic, Span};
pub use expression::{Expr, ExprKind, Operator, Place, Relation};
pub use listing::{ListedLine, Listing, line_number_at};
pub use statement::{Loop, Statement, StatementKind};

use basicc_runtime::Image;
use basicc_runtime::stack::LoopRules;

/// All that the stages after the parser know of a dialect.
#[derive(Clone, Copy)]
pub struct Rules {
    /// The run-time half of its description.
    pub runtime: &'static basicc_runtime::Dialect,
    /// How FOR, NEXT, GOSUB and RETURN treat the stack.
    pub loops: LoopRules,
}

/// A whole program, ready to interpret or compile. The frontend's programs have its own fuller
/// description of their dialect for `D`.
#[derive(Clone)]
pub struct Program<D = Rules> {
    /// Its dialect.
    pub dialect: D,
    /// Its listing, line table and resources.
    pub image: Image,
    /// The statements. A run starts at the first; the last is always [`StatementKind::Finish`].
    pub statements: Vec<Statement>,
    /// For each [`Label`], the index of the statement that it marks.
    pub labels: Vec<usize>,
    /// The BASIC lines in the order of their numbers, each with the label of its first statement.
    pub lines: Vec<(u32, Label)>,
    /// The simple variables.
    pub variables: Vec<Symbol>,
    /// The arrays.
    pub arrays: Vec<Symbol>,
    /// The bodies of user functions.
    pub functions: Vec<Function>,
    /// Where the program goes on, with its stack as it was, after an error that its dialect traps.
    pub recovery: Option<Label>,
    /// The switch by which a handler goes back, for the optimiser's sake. Its labels are in the
    /// order of the source's statements, and it takes the one last passed before the error, or the
    /// one after that. [`StatementKind::Clear`] counts as passing the first.
    pub resumption: Option<Label>,
    /// The faults in the source.
    pub faults: Vec<Fault>,
    /// What is doubtful in the source without being a fault.
    pub warnings: Vec<Diagnostic>,
}

impl<D> Program<D> {
    /// The same program, with only the [`Rules`] of its dialect.
    pub fn with_rules(self) -> Program
    where
        D: Into<Rules>,
    {
        Program {
            dialect: self.dialect.into(),
            image: self.image,
            statements: self.statements,
            labels: self.labels,
            lines: self.lines,
            variables: self.variables,
            arrays: self.arrays,
            functions: self.functions,
            recovery: self.recovery,
            resumption: self.resumption,
            faults: self.faults,
            warnings: self.warnings,
        }
    }

    /// The index of the statement that `label` marks.
    pub fn target(&self, label: Label) -> usize {
        self.labels[label.index()]
    }
}

/// A variable or an array. Variables start as zero or empty, arrays without dimensions.
#[derive(Clone, Debug)]
pub struct Symbol {
    /// The significant part of the name, with any type suffix.
    pub name: String,
    /// The type of the variable, or of the array's elements.
    pub ty: Type,
    /// Whether the parser made it up.
    pub hidden: bool,
}

/// An expression that [`ExprKind::Invoke`] evaluates. Its errors are reported at the outermost call.
#[derive(Clone, Debug)]
pub struct Function {
    /// The name in the source.
    pub name: String,
    /// The expression.
    pub body: Expr,
}

/// A fault in the source: an error if every run must reach it, and otherwise a warning.
#[derive(Clone, Debug)]
pub struct Fault {
    /// The index of the statement that raises the original's error; `None` if no run must.
    pub statement: Option<usize>,
    /// What to tell the user.
    pub diagnostic: Diagnostic,
}

macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub u32);

        impl $name {
            /// The position in its list.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

indices! {
    /// An index into [`Program::variables`].
    VariableId,
    /// An index into [`Program::arrays`].
    ArrayId,
    /// An index into [`Program::functions`].
    FunctionId,
    /// An index into [`Program::labels`].
    Label,
}

/// The bound of each dimension of an array that is used before any DIM.
pub const DEFAULT_BOUND: i32 = 10;
