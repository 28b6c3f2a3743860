//! Where an array that comes and goes is certain to have its dimensions.
//!
//! Any other use of it must be ready to give it the default ones, which takes much code.

use super::arrays::element;
use super::{Flow, Loops, Next, Shape, Subroutines, Traps, callee};
use basicc_program::{ArrayId, Expr, ExprKind, Program, StatementKind};
use fixedbitset::FixedBitSet;
use std::rc::Rc;

/// For each statement that is reached, the arrays that have dimensions before it.
pub(crate) struct Lifetimes(Vec<Option<Rc<FixedBitSet>>>);

impl Lifetimes {
    pub(super) fn of(
        program: &Program,
        shapes: &[Shape],
        (subroutines, loops, traps): (&Subroutines, &Loops, &Traps),
    ) -> Self {
        if !shapes.contains(&Shape::Unknown) {
            return Self(Vec::new());
        }
        let none = Rc::new(FixedBitSet::with_capacity(shapes.len()));
        // What any ERASE takes away, and what one can between a GOSUB and its RETURN.
        let [mut erased, mut erased_by_calls] = [(); 2].map(|()| (*none).clone());
        let mut has_wild_next = false;
        for (index, statement) in program.statements.iter().enumerate() {
            match statement.kind {
                StatementKind::Erase(array) => {
                    erased.insert(array.index());
                    if program.recovery.is_some() || subroutines.family(index).is_some() {
                        erased_by_calls.insert(array.index());
                    }
                }
                StatementKind::Next(_) => {
                    has_wild_next |=
                        matches!(loops.next(program, index), Next::Searched { others: true, .. });
                }
                _ => {}
            }
        }
        let both = |a: &Rc<FixedBitSet>, b: &Rc<FixedBitSet>| Rc::new(&**a & &**b);
        let (mut flow, mut last) = (Flow::new(program.statements.len()), 0);
        flow.reach(0, &none, both);
        while let Some((index, mut state)) = flow.next_after(last) {
            last = index;
            let failed = without(&state, &erased);
            traps.landings(index).iter().for_each(|&it| flow.reach(it, &failed, both));
            callee(program, index).into_iter().for_each(|it| flow.reach(it, &state, both));
            let mut add = |array: ArrayId| {
                if shapes[array.index()] == Shape::Unknown && !state[array.index()] {
                    Rc::make_mut(&mut state).insert(array.index());
                }
            };
            match &program.statements[index].kind {
                StatementKind::Do(expr) | StatementKind::GotoUnless(expr, _) => {
                    certain_uses(expr, &mut add)
                }
                StatementKind::Dim(array, _) => add(*array),
                StatementKind::Erase(array) => Rc::make_mut(&mut state).remove(array.index()),
                StatementKind::Clear => state = Rc::clone(&none),
                StatementKind::Gosub(_) => state = without(&state, &erased_by_calls),
                StatementKind::For(_) if has_wild_next => state = failed,
                StatementKind::Next(_) => match loops.next(program, index) {
                    Next::Known { header, .. } => flow.reach(header + 1, &state, both),
                    Next::Searched { likely, .. } => {
                        likely.iter().for_each(|header| flow.reach(header + 1, &state, both));
                    }
                    Next::Orphaned => {}
                },
                _ => {}
            }
            traps
                .successors(program, index)
                .into_iter()
                .for_each(|it| flow.reach(it, &state, both));
        }
        Self(flow.states)
    }

    /// Whether an array has dimensions whenever a statement starts.
    pub(crate) fn exists(&self, array: ArrayId, statement: usize) -> bool {
        self.0.get(statement).is_some_and(|it| it.as_ref().is_some_and(|set| set[array.index()]))
    }
}

fn without(arrays: &Rc<FixedBitSet>, lost: &FixedBitSet) -> Rc<FixedBitSet> {
    let mut rest = Rc::clone(arrays);
    if !rest.is_disjoint(lost) {
        Rc::make_mut(&mut rest).difference_with(lost);
    }
    rest
}

/// Visits the arrays of which evaluating `expr` always locates an element.
fn certain_uses(expr: &Expr, visit: &mut impl FnMut(ArrayId)) {
    element(expr).into_iter().for_each(|(array, _)| visit(array));
    let certain = if let ExprKind::Choose(_) = expr.kind { 1 } else { usize::MAX };
    expr.children().take(certain).for_each(|child| certain_uses(child, visit));
}
