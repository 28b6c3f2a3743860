//! Which arrays have the same dimensions whenever they are used.

use super::functions::called;
use super::{Flow, Subroutines, Traps, callee, constant};
use basicc_program::{
    ArrayId, DEFAULT_BOUND, Expr, ExprKind, Place, Program, StatementKind, Value,
};
use basicc_runtime::limits;
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The most elements to set aside before the program starts.
const FIXED_ELEMENTS: usize = limits::ARRAY_ELEMENTS / 8;

/// What is known about an array at all its uses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// It has these bounds.
    Fixed(Vec<i32>),
    /// It has dimensions, as many as the use has subscripts.
    Dimensioned,
    /// Nothing.
    Unknown,
}

#[derive(Clone, Default)]
struct Facts {
    /// The numbers of dimensions in its DIMs and uses.
    ranks: Vec<usize>,
    /// The bounds in each DIM, if they are constant.
    dims: Vec<Option<Vec<i32>>>,
    /// Whether it is erased, or used without regard to its dimensions.
    irregular: bool,
    used_before_dim: bool,
}

pub(super) fn shapes(program: &Program, subroutines: &Subroutines, traps: &Traps) -> Vec<Shape> {
    let shapes_if =
        |sure: &[bool]| shapes_given(program, dimensioned(program, subroutines, traps, sure));
    // The only DIM of a fixed array can fail only if it has already been executed. That is assumed
    // of all the arrays that may be such, and then of those that prove to be.
    let mut dims = vec![0; program.arrays.len()];
    for statement in program.statements.iter().filter(|_| program.recovery.is_some()) {
        if let StatementKind::Dim(array, _) = statement.kind {
            dims[array.index()] += 1;
        }
    }
    let mut sure: Vec<_> = dims.into_iter().map(|count| count == 1).collect();
    for _ in 0..3 {
        let shapes = shapes_if(&sure);
        let proved = sure.iter().zip(&shapes).map(|(&is, it)| is && matches!(it, Shape::Fixed(_)));
        let proved: Vec<_> = proved.collect();
        if proved == std::mem::replace(&mut sure, proved.clone()) {
            return shapes;
        }
    }
    shapes_if(&vec![false; sure.len()])
}

fn shapes_given(program: &Program, dimensioned: Vec<Option<Rc<FixedBitSet>>>) -> Vec<Shape> {
    let mut facts = vec![Facts::default(); program.arrays.len()];
    let function_uses = function_uses(program);
    let bodies = program.functions.iter().map(|function| &function.body);
    for expr in program.statements.iter().flat_map(|it| it.kind.expressions()).chain(bodies) {
        expr.walk(&mut |expr| {
            element(expr).into_iter().for_each(|(id, rank)| facts[id.index()].ranks.push(rank));
            if let ExprKind::Count(id)
            | ExprKind::Load(Place::Flat(id, _))
            | ExprKind::Assign(Place::Flat(id, _), _) = &expr.kind
            {
                facts[id.index()].irregular = true;
            }
        });
    }
    for (statement, before) in program.statements.iter().zip(dimensioned) {
        // A statement that cannot be reached may still be compiled, so its DIM or ERASE counts.
        if let Some(before) = before {
            for expr in statement.kind.expressions() {
                let used = uses(expr, &function_uses, facts.len());
                used.difference(&before).for_each(|array| facts[array].used_before_dim = true);
            }
        }
        match &statement.kind {
            StatementKind::Dim(array, bounds) => {
                facts[array.index()].ranks.push(bounds.len());
                facts[array.index()].dims.push(bounds.iter().map(constant_bound).collect());
            }
            StatementKind::Erase(array) => facts[array.index()].irregular = true,
            _ => {}
        }
    }
    let mut room = FIXED_ELEMENTS;
    let weights = program.arrays.iter().map(|array| limits::element_weight(array.ty));
    facts.iter().zip(weights).map(|(facts, weight)| facts.shape(weight, &mut room)).collect()
}

impl Facts {
    fn shape(&self, weight: usize, room: &mut usize) -> Shape {
        let rank = self.ranks.first().copied().unwrap_or(1);
        if self.irregular || self.ranks.iter().any(|&other| other != rank) {
            return Shape::Unknown;
        }
        let (bounds, otherwise) = match &self.dims[..] {
            [] => (Some(vec![DEFAULT_BOUND; rank]), Shape::Unknown),
            _ if self.used_before_dim => return Shape::Unknown,
            [first, rest @ ..] => {
                (first.clone().filter(|_| rest.iter().all(|it| it == first)), Shape::Dimensioned)
            }
        };
        let Some(bounds) = bounds else { return otherwise };
        let size =
            bounds.iter().map(|&bound| bound as usize + 1).fold(weight, usize::saturating_mul);
        let Some(left) = room.checked_sub(size) else { return otherwise };
        *room = left;
        Shape::Fixed(bounds)
    }
}

/// For each reachable statement, the arrays whose DIM has certainly been executed. Those that are
/// `sure` have one DIM, which cannot fail the first time.
fn dimensioned(
    program: &Program,
    subroutines: &Subroutines,
    traps: &Traps,
    sure: &[bool],
) -> Vec<Option<Rc<FixedBitSet>>> {
    let count = program.statements.len();
    let both = |a: &Rc<FixedBitSet>, b: &Rc<FixedBitSet>| Rc::new(&**a & &**b);
    let mut calls = FxHashMap::<usize, Vec<usize>>::default();
    for index in 0..count {
        if let Some(family) = callee(program, index).and_then(|entry| subroutines.family(entry)) {
            calls.entry(family).or_default().push(index);
        }
    }
    let none = Rc::new(FixedBitSet::with_capacity(program.arrays.len()));
    // Node `count + family` stands for all the RETURNs of a family.
    let mut flow = Flow::new(2 * count);
    flow.reach(0, &none, both);
    let mut last = 0;
    while let Some((index, mut state)) = flow.next_after(last) {
        last = index;
        if let landings @ [_, ..] = traps.landings(index) {
            // When such a DIM first succeeded, so did those that follow it.
            let earlier = program.statements[index..].iter().map_while(|it| match it.kind {
                StatementKind::Dim(array, _) => sure[array.index()].then_some(array.index()),
                _ => None,
            });
            let mut failed = Rc::clone(&state);
            earlier.for_each(|array| Rc::make_mut(&mut failed).insert(array));
            landings.iter().for_each(|&landing| flow.reach(landing, &failed, both));
        }
        let family = match program.statements.get(index).map(|statement| &statement.kind) {
            None => {
                let callers = calls.get(&(index - count)).into_iter().flatten();
                flow.pending.extend(callers.filter(|&&call| flow.states[call].is_some()));
                continue;
            }
            Some(StatementKind::Gosub(label)) => {
                let entry = program.target(*label);
                flow.reach(entry, &state, both);
                let family = subroutines.family(entry);
                let Some(returned) = family.and_then(|it| flow.states[count + it].as_ref()) else {
                    continue;
                };
                // A subroutine can add to what its caller had. It cannot CLEAR and still return.
                state = Rc::new(&*state | &**returned);
                None
            }
            Some(StatementKind::Dim(array, _)) => {
                Rc::make_mut(&mut state).insert(array.index());
                None
            }
            Some(StatementKind::Clear) => {
                state = Rc::clone(&none);
                None
            }
            Some(StatementKind::Return) => subroutines.family(index),
            Some(_) => None,
        };
        let returns = family.map(|it| count + it);
        let onward = traps.successors(program, index).into_iter().chain(returns);
        onward.for_each(|next| flow.reach(next, &state, both));
    }
    flow.states
}

/// For each function, the arrays that it or its callees can use.
fn function_uses(program: &Program) -> Vec<FixedBitSet> {
    let arrays = program.arrays.len();
    let mut found = vec![FixedBitSet::with_capacity(arrays); program.functions.len()];
    loop {
        let before = found.clone();
        for (index, function) in program.functions.iter().enumerate() {
            found[index] = uses(&function.body, &found, arrays);
        }
        if found == before {
            return found;
        }
    }
}

fn uses(expr: &Expr, function_uses: &[FixedBitSet], arrays: usize) -> FixedBitSet {
    let mut used = FixedBitSet::with_capacity(arrays);
    expr.walk(&mut |expr| {
        used.extend(element(expr).map(|(array, _)| array.index()));
        called(expr).into_iter().for_each(|callee| used.union_with(&function_uses[callee]));
    });
    used
}

/// The array of which `expr` itself locates an element, and with how many subscripts.
pub(super) fn element(expr: &Expr) -> Option<(ArrayId, usize)> {
    match &expr.kind {
        ExprKind::Load(Place::Element(array, subscripts))
        | ExprKind::Assign(Place::Element(array, subscripts), _)
        | ExprKind::Ordinal(array, subscripts) => Some((*array, subscripts.len())),
        _ => None,
    }
}

fn constant_bound(expr: &Expr) -> Option<i32> {
    match constant(expr)? {
        Value::Integer(bound) if bound >= 0 => Some(bound),
        _ => None,
    }
}
