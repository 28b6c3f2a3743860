//! Statements. One BASIC statement often becomes several.

use crate::Span;
use crate::{ArrayId, Expr, Label, Stop, VariableId};

/// A statement. Its own errors are reported at the end of its span.
#[derive(Clone, Debug)]
pub struct Statement {
    /// What it does.
    pub kind: StatementKind,
    /// The source that it came from.
    pub span: Span,
}

/// What a statement does. Unless it says otherwise, the next statement follows.
#[derive(Clone, Debug)]
pub enum StatementKind {
    /// Evaluates an expression of any type for its effects.
    Do(Expr),
    /// Jumps.
    Goto(Label),
    /// Jumps if the Integer or Single is zero.
    GotoUnless(Expr, Label),
    /// Jumps to the label that the Integer selects, counting from 0, if there is one.
    Switch(Expr, Vec<Label>),
    /// Jumps, and remembers the next statement for [`Self::Return`].
    Gosub(Label),
    /// Goes back to after the latest [`Self::Gosub`].
    Return,
    /// Begins a loop whose body starts at the next statement. Its variable is already assigned.
    For(Box<Loop>),
    /// Finds the variable's loop, or the innermost, and repeats or ends it.
    Next(Option<VariableId>),
    /// Gives an array its dimensions: for each, an Integer that is the greatest subscript.
    Dim(ArrayId, Vec<Expr>),
    /// Takes away an array's dimensions; an illegal argument if it has none.
    Erase(ArrayId),
    /// Resets every variable, hidden ones too, and every array, and empties the stack.
    Clear,
    /// Ends the run.
    Finish(Stop),
}

/// What FOR puts on the stack.
#[derive(Clone, Debug)]
pub struct Loop {
    /// The variable by which NEXT and later FORs know the loop.
    pub variable: VariableId,
    /// The limit, a number evaluated once, before the step.
    pub limit: Expr,
    /// The step, a number evaluated once.
    pub step: Expr,
    /// What NEXT evaluates: it advances the variable, with [`super::ExprKind::LoopLimit`] and
    /// [`super::ExprKind::LoopStep`] at hand, and gives an Integer that is not zero to repeat.
    /// Its errors are reported at the NEXT.
    pub again: Expr,
}

impl StatementKind {
    /// The expressions that belong to the statement.
    pub fn expressions(&self) -> Vec<&Expr> {
        match self {
            Self::Do(expr) | Self::GotoUnless(expr, _) | Self::Switch(expr, _) => vec![expr],
            Self::For(header) => vec![&header.limit, &header.step, &header.again],
            Self::Dim(_, bounds) => bounds.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// The labels that the statement names.
    pub fn labels(&self) -> &[Label] {
        match self {
            Self::Goto(label) | Self::GotoUnless(_, label) | Self::Gosub(label) => {
                std::slice::from_ref(label)
            }
            Self::Switch(_, labels) => labels,
            _ => &[],
        }
    }

    /// Whether the next statement can follow this one, at once or after a RETURN.
    pub fn falls_through(&self) -> bool {
        !matches!(self, Self::Goto(_) | Self::Return | Self::Finish(_))
    }
}
