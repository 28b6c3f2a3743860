//! Assembles a [`Program`] as a parser goes through the listing.

use crate::{
    ArrayId, Expr, ExprKind, Fault, Function, FunctionId, Label, Place, Program, Statement,
    StatementKind, Stop, Symbol, Type, VariableId,
};
use crate::{Diagnostic, Listing, Span};
use std::collections::HashMap;

/// A program under construction.
pub struct Builder<D> {
    program: Program<D>,
    variables: HashMap<(String, Type), VariableId>,
    arrays: HashMap<(String, Type), ArrayId>,
}

const UNPLACED: usize = usize::MAX;

impl<D> Builder<D> {
    /// An empty program, with a label for each line of `listing`.
    pub fn new(dialect: D, listing: &Listing) -> Self {
        let labelled = listing.lines.iter().zip(0..);
        let program = Program {
            dialect,
            image: listing.image(),
            statements: Vec::new(),
            labels: vec![UNPLACED; listing.lines.len()],
            lines: labelled.map(|(line, index)| (line.number, Label(index))).collect(),
            variables: Vec::new(),
            arrays: Vec::new(),
            functions: Vec::new(),
            recovery: None,
            resumption: None,
            faults: Vec::new(),
            warnings: Vec::new(),
        };
        Self { program, variables: HashMap::new(), arrays: HashMap::new() }
    }

    /// The program so far.
    pub fn program(&mut self) -> &mut Program<D> {
        &mut self.program
    }

    /// The label of the line with this number. The parser places it.
    pub fn line(&self, number: u32) -> Option<Label> {
        let lines = &self.program.lines;
        lines.binary_search_by_key(&number, |line| line.0).ok().map(|index| lines[index].1)
    }

    /// A new label, to be placed later.
    pub fn label(&mut self) -> Label {
        self.program.labels.push(UNPLACED);
        Label(self.program.labels.len() as u32 - 1)
    }

    /// Makes `label` mark the next statement.
    pub fn place(&mut self, label: Label) {
        self.program.labels[label.index()] = self.program.statements.len();
    }

    /// A new label that marks the next statement.
    pub fn here(&mut self) -> Label {
        let label = self.label();
        self.place(label);
        label
    }

    /// Adds a statement.
    pub fn push(&mut self, kind: StatementKind, span: Span) {
        self.program.statements.push(Statement { kind, span });
    }

    /// Adds a statement that evaluates `expr`.
    pub fn evaluate(&mut self, expr: Expr) {
        let span = expr.span;
        self.push(StatementKind::Do(expr), span);
    }

    /// Records a fault in the source, and adds the statement that raises the original's error.
    pub fn fault(&mut self, error: crate::Error, diagnostic: Diagnostic) {
        let (statement, span) = (Some(self.program.statements.len()), diagnostic.span);
        self.program.faults.push(Fault { statement, diagnostic });
        self.push(StatementKind::Finish(Stop::Error(error)), span);
    }

    /// The variable of this name and type.
    pub fn variable(&mut self, name: &str, ty: Type) -> VariableId {
        let entry = self.variables.entry((name.into(), ty));
        *entry.or_insert_with(|| VariableId(declare(&mut self.program.variables, name, ty, false)))
    }

    /// A new variable that the source cannot name.
    pub fn hidden_variable(&mut self, name: &str, ty: Type) -> VariableId {
        VariableId(declare(&mut self.program.variables, name, ty, true))
    }

    /// The array of this name and type.
    pub fn array(&mut self, name: &str, ty: Type) -> ArrayId {
        let entry = self.arrays.entry((name.into(), ty));
        *entry.or_insert_with(|| ArrayId(declare(&mut self.program.arrays, name, ty, false)))
    }

    /// A new array that the source cannot name.
    pub fn hidden_array(&mut self, name: &str, ty: Type) -> ArrayId {
        ArrayId(declare(&mut self.program.arrays, name, ty, true))
    }

    /// Adds a function. Its body can be replaced later, by one of the same type.
    pub fn function(&mut self, name: &str, body: Expr) -> FunctionId {
        self.program.functions.push(Function { name: name.into(), body });
        FunctionId(self.program.functions.len() as u32 - 1)
    }

    /// The type of what `place` holds.
    pub fn type_of(&self, place: &Place) -> Type {
        match place {
            Place::Variable(variable) => self.program.variables[variable.index()].ty,
            Place::Element(array, _) | Place::Flat(array, _) => {
                self.program.arrays[array.index()].ty
            }
        }
    }

    /// The expression that reads `place`.
    pub fn load(&self, place: Place, span: Span) -> Expr {
        let ty = self.type_of(&place);
        Expr::new(ExprKind::Load(place), ty, span)
    }

    /// The expression that evaluates a function's body.
    pub fn invoke(&self, function: FunctionId, span: Span) -> Expr {
        let ty = self.program.functions[function.index()].body.ty;
        Expr::new(ExprKind::Invoke(function), ty, span)
    }

    /// Ends the program. Labels that were never placed mark its end.
    pub fn finish(mut self) -> Program<D> {
        let end = self.program.statements.len();
        let span = self.program.statements.last().map_or(Span::default(), |last| last.span);
        self.push(StatementKind::Finish(Stop::End), span);
        self.program.labels.iter_mut().for_each(|target| *target = end.min(*target));
        self.program
    }
}

fn declare(symbols: &mut Vec<Symbol>, name: &str, ty: Type, hidden: bool) -> u32 {
    symbols.push(Symbol { name: name.into(), ty, hidden });
    symbols.len() as u32 - 1
}
