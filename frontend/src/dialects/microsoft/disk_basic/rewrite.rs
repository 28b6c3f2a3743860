//! Changing expressions once the whole program is known.

use crate::program::{ArrayId, Expr, ExprKind, Place, Program, StatementKind, VariableId};

/// A variable or a whole array.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Symbol {
    Variable(VariableId),
    Array(ArrayId),
}

impl Symbol {
    /// The one that `place` is, or is in.
    pub fn of(place: &Place) -> Self {
        match *place {
            Place::Variable(variable) => Self::Variable(variable),
            Place::Element(array, _) | Place::Flat(array, _) => Self::Array(array),
        }
    }
}

/// Calls `change` on every expression of a program, each after those inside it.
pub fn program(program: &mut Program, change: &mut impl FnMut(&mut Expr)) {
    for statement in &mut program.statements {
        let roots = match &mut statement.kind {
            StatementKind::Do(root)
            | StatementKind::GotoUnless(root, _)
            | StatementKind::Switch(root, _) => vec![root],
            StatementKind::For(header) => {
                vec![&mut header.limit, &mut header.step, &mut header.again]
            }
            StatementKind::Dim(_, bounds) => bounds.iter_mut().collect(),
            _ => continue,
        };
        roots.into_iter().for_each(|root| expression(root, change));
    }
    program.functions.iter_mut().for_each(|function| expression(&mut function.body, change));
}

fn expression(expr: &mut Expr, change: &mut impl FnMut(&mut Expr)) {
    let mut visit = |inner: &mut Expr| expression(inner, change);
    match &mut expr.kind {
        ExprKind::Assign(place, value) => {
            if let Place::Element(_, subscripts) = place {
                subscripts.iter_mut().for_each(&mut visit);
            }
            visit(value);
        }
        ExprKind::Load(Place::Element(_, list))
        | ExprKind::Ordinal(_, list)
        | ExprKind::Operate(_, list)
        | ExprKind::Call(_, list)
        | ExprKind::Sequence(list) => list.iter_mut().for_each(visit),
        ExprKind::Choose(parts) => parts.iter_mut().for_each(visit),
        ExprKind::Bounded(inner, ..) | ExprKind::Preserve(_, inner) => visit(inner),
        _ => {}
    }
    change(expr);
}
