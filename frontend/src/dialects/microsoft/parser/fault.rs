//! Faults in the source, which carry along what the original evaluated before it met them.

use super::Parser;
use crate::program::{self, Error, Expr, ExprKind, Place, Type};
use crate::tokens::Kind;
use crate::{Diagnostic, Span};

/// What was parsed, or the fault that stopped it.
pub type Parsed<T> = Result<T, Box<Fault>>;

/// A place where the original raises an error.
pub struct Fault {
    /// The original's error.
    pub error: Error,
    /// What to tell the user.
    pub diagnostic: Diagnostic,
    /// What is evaluated first, and may raise an error of its own. The earliest is last.
    pub evaluated: Vec<Expr>,
}

impl Fault {
    /// A fault that nothing comes before.
    pub fn new(error: Error, diagnostic: Diagnostic) -> Box<Self> {
        Box::new(Self { error, diagnostic, evaluated: Vec::new() })
    }

    /// Puts a hint in place of any that was guessed.
    pub fn with_hint(mut self: Box<Self>, hint: impl Into<String>) -> Box<Self> {
        self.diagnostic.hint = Some(hint.into());
        self
    }

    /// The fault of finding `found` where the other of string and number belongs.
    pub fn mismatch(found: Expr) -> Box<Self> {
        let (message, hint) = match found.ty {
            Type::Text => ("expected a number, found a string", "VAL reads a number from a string"),
            _ => ("expected a string, found a number", "STR$ makes a string of a number"),
        };
        let diagnostic = Diagnostic::new("type-mismatch", message, found.span).with_hint(hint);
        Box::new(Self { error: Error::TYPE_MISMATCH, diagnostic, evaluated: vec![found] })
    }
}

/// Says what was evaluated before something that may have a fault.
pub trait After: Sized {
    /// If this is a fault, it comes after `earlier`, in order.
    fn after_all(self, earlier: &[Expr]) -> Self;

    /// If this is a fault, it comes after `earlier`.
    fn after(self, earlier: &Expr) -> Self {
        self.after_all(std::slice::from_ref(earlier))
    }

    /// If this is a fault, it comes after locating `place`.
    fn after_place(self, place: &Place) -> Self;
}

impl<T> After for Parsed<T> {
    fn after_all(mut self, earlier: &[Expr]) -> Self {
        if let Err(fault) = &mut self {
            fault.evaluated.extend(earlier.iter().rev().cloned());
        }
        self
    }

    fn after_place(mut self, place: &Place) -> Self {
        if let Err(fault) = &mut self {
            fault.evaluated.extend(locate(place));
        }
        self
    }
}

/// The expression that finds an element, for the errors that this can raise.
pub fn locate(place: &Place) -> Option<Expr> {
    let Place::Element(array, subscripts) = place else { return None };
    let span = subscripts.last()?.span;
    Some(Expr::new(ExprKind::Ordinal(*array, subscripts.clone()), Type::Integer, span))
}

impl Parser<'_> {
    /// The syntax error of finding the next token in place of what is `wanted`.
    pub fn expected(&self, wanted: &str) -> Box<Fault> {
        let found = match self.peek().map(|token| &token.kind) {
            None => "the end of the line".into(),
            Some(Kind::Keyword(keyword)) => format!("the keyword `{keyword}`"),
            Some(Kind::Character(byte)) if byte.is_ascii_graphic() => {
                format!("`{}`", char::from(*byte))
            }
            Some(Kind::Character(0x80..)) => "a character outside ASCII".into(),
            Some(Kind::Character(byte)) => format!("the byte {byte:#04X}"),
            Some(Kind::Quoted) => "a string".into(),
            Some(Kind::Raw) => "the rest of a remark".into(),
            Some(Kind::Constant(_) | Kind::TooLarge) => "a number".into(),
        };
        let mut fault = syntax(format!("expected {wanted}, found {found}"), self.here());
        fault.diagnostic.hint = super::hints::explain(self, wanted);
        fault
    }

    /// Records a fault in an expression that a run may never evaluate, and returns the expression
    /// that raises it in place of a value.
    pub fn defer(&mut self, fault: Fault, ty: Type) -> Expr {
        let Fault { error, mut diagnostic, mut evaluated } = fault;
        super::hints::explain_going_back(self, &mut diagnostic);
        let span = diagnostic.span;
        self.builder.program().faults.push(program::Fault { statement: None, diagnostic });
        evaluated.reverse();
        evaluated.push(Expr::raise(error, ty, span));
        Expr::sequence(evaluated, span)
    }

    /// Checks that the current line has a number, as `keyword` needs it to.
    pub fn expect_numbered(&self, keyword: &str) -> Parsed<()> {
        if !self.is_direct() {
            return Ok(());
        }
        let message = format!("{keyword} works only in a numbered line");
        Err(Fault::new(Error::ILLEGAL_DIRECT, Diagnostic::new("direct", message, self.span())))
    }
}

/// A syntax error.
pub fn syntax(message: impl Into<String>, span: Span) -> Box<Fault> {
    Fault::new(Error::SYNTAX, Diagnostic::new("syntax", message, span))
}
