//! Lets a formula that is read at run time, from a reply or a string, name the program's variables.
//!
//! The runtime cannot reach them, so it stops at each and says which it wants. A hidden function of
//! the program's supplies that one, and calls itself until the formula is finished.

use super::{Parser, compared, when};
use crate::Span;
use crate::program::{self, Expr, Relation, Type, VariableId};
use basicc_runtime::Routine;

impl<State> Parser<'_, State> {
    /// The expression that lets the runtime finish a formula which it has read.
    pub fn name_lookup(&mut self, span: Span) -> Expr {
        let declare = || self.builder.function("supply", Expr::sequence([], span));
        let function = *self.name_lookup.get_or_insert_with(declare);
        self.builder.invoke(function, span)
    }

    /// Gives [`Self::name_lookup`] its body, once all the variables are known.
    ///
    /// `resume` says what the formula wants next, or gives a negative number at the end. `supplies`
    /// is given that answer, and makes the steps that hand over what is wanted.
    pub fn define_name_lookup(
        &mut self,
        resume: Expr,
        supplies: impl FnOnce(&mut Self, &Expr) -> Vec<Expr>,
    ) {
        let Some(function) = self.name_lookup else { return };
        let (span, mut steps) = (resume.span, Vec::new());
        let wanted = self.keep(resume, &mut steps);
        let mut supplies = supplies(self, &wanted);
        supplies.push(self.builder.invoke(function, span));
        let is_unfinished = compared(wanted, Relation::GreaterOrEqual, 0);
        steps.push(when(is_unfinished, Expr::sequence(supplies, span)));
        self.builder.program().functions[function.index()].body = Expr::sequence(steps, span);
    }

    /// For each simple numeric variable, a step that supplies it when its `code` is wanted.
    pub fn supply_variables(
        &mut self,
        wanted: &Expr,
        supply: &'static Routine,
        code: fn(&[u8]) -> i32,
    ) -> Vec<Expr> {
        let variables = self.builder.program().variables.clone().into_iter().zip(0..);
        let named = variables.filter(|(symbol, _)| !symbol.hidden && symbol.ty != Type::Text);
        let step = |(symbol, index): (program::Symbol, u32)| {
            let is_wanted = compared(wanted.clone(), Relation::Equal, code(symbol.name.as_bytes()));
            let value = self.get(VariableId(index), wanted.span);
            when(is_wanted, Expr::call(supply, [value], wanted.span))
        };
        named.map(step).collect()
    }
}
