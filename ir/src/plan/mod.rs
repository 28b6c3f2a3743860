//! What can be known about a program's stack and arrays before it runs.
//!
//! These analyses work on the typed program's statements. They see a GOSUB as leading both to its
//! target and, with the caller's loops as they were, to the statement after it.

mod arrays;
mod frames;
mod functions;
mod lifetimes;
mod loops;
mod nests;
mod next;
mod stacks;
mod subroutines;
mod traps;

pub(crate) use arrays::Shape;
pub(crate) use lifetimes::Lifetimes;
pub(crate) use loops::{Loops, Stack};
pub(crate) use nests::Nests;
pub(crate) use next::Next;
pub(crate) use subroutines::Subroutines;

use basicc_program::{Expr, ExprKind, Loop, Operator, Program, StatementKind, Value};
use basicc_runtime::{Role, Routine};
use smallvec::SmallVec;
use std::collections::BTreeSet;
use traps::Traps;

pub(crate) struct Plan {
    pub(crate) subroutines: Subroutines,
    pub(crate) loops: Loops,
    pub(crate) nests: Nests,
    /// Whether the program has calls that trace it.
    pub(crate) traces: bool,
    pub(crate) shapes: Vec<Shape>,
    pub(crate) lifetimes: Lifetimes,
    /// For each user function, its size with all its calls inlined; huge if it is recursive.
    pub(crate) function_sizes: Vec<usize>,
}

impl Plan {
    pub(crate) fn of(program: &Program) -> Self {
        let traps = Traps::of(program);
        let subroutines = Subroutines::of(program, &traps);
        let loops = Loops::of(program, &subroutines, &traps);
        let traces =
            program.statements.iter().any(|it| calls(&it.kind, |it| it.role() == Role::Traces));
        let shapes = arrays::shapes(program, &subroutines, &traps);
        Self {
            traces,
            nests: Nests::of(program, &subroutines, &loops, traces),
            lifetimes: Lifetimes::of(program, &shapes, (&subroutines, &loops, &traps)),
            shapes,
            function_sizes: functions::inlined_sizes(program),
            subroutines,
            loops,
        }
    }
}

/// The value of an expression that is a constant, perhaps negated or converted.
pub(crate) fn constant(expr: &Expr) -> Option<Value> {
    match &expr.kind {
        ExprKind::Constant(value) => Some(value.clone()),
        ExprKind::Operate(operator, operands) => match (operator, constant(&operands[0])?) {
            (Operator::Negate, Value::Integer(value)) => Some(Value::Integer(-value)),
            (Operator::Negate, Value::Single(value)) => Some(Value::Single(value.negate())),
            (Operator::ToSingle, Value::Integer(value)) => {
                Some(Value::Single(basicc_numbers::mbf::Single::from_exact(value.into())))
            }
            _ => None,
        },
        ExprKind::Bounded(inner, range, _) => {
            let whole = match constant(inner)? {
                Value::Integer(value) => value,
                Value::Single(value) => value.to_f64().floor() as i32,
                _ => return None,
            };
            range.contains(&whole).then_some(Value::Integer(whole))
        }
        _ => None,
    }
}

/// The statements that can follow `index` within the same subroutine call. A repeating NEXT is
/// left out: it only leads back to where its FOR has already led.
fn successors(program: &Program, index: usize) -> SmallVec<[usize; 2]> {
    let kind = &program.statements[index].kind;
    let jumps = if callee(program, index).is_some() { &[] } else { kind.labels() };
    let next = kind.falls_through().then_some(index + 1);
    jumps.iter().map(|&label| program.target(label)).chain(next).collect()
}

/// The loop that a FOR begins.
pub(crate) fn loop_at(program: &Program, statement: usize) -> &Loop {
    match &program.statements[statement].kind {
        StatementKind::For(found) => found,
        other => unreachable!("{other:?} begins no loop"),
    }
}

/// Whether a statement calls such a routine itself.
fn calls(kind: &StatementKind, is_such: impl Fn(&Routine) -> bool) -> bool {
    let mut found = false;
    for expr in kind.expressions() {
        expr.walk(&mut |it| found |= matches!(it.kind, ExprKind::Call(it, _) if is_such(it)));
    }
    found
}

/// The target of the statement, if it is a GOSUB.
fn callee(program: &Program, index: usize) -> Option<usize> {
    match program.statements[index].kind {
        StatementKind::Gosub(label) => Some(program.target(label)),
        _ => None,
    }
}

/// A forward data-flow problem in progress: the state on reaching each node.
struct Flow<S> {
    states: Vec<Option<S>>,
    pending: BTreeSet<usize>,
}

impl<S: Clone + PartialEq> Flow<S> {
    fn new(nodes: usize) -> Self {
        Self { states: vec![None; nodes], pending: BTreeSet::new() }
    }

    /// Notes that `node` can be reached in `state`.
    fn reach(&mut self, node: usize, state: &S, merge: impl Fn(&S, &S) -> S) {
        let merged = match &self.states[node] {
            Some(old) if old == state => return,
            Some(old) => merge(old, state),
            None => state.clone(),
        };
        if self.states[node].as_ref() != Some(&merged) {
            self.states[node] = Some(merged);
            self.pending.insert(node);
        }
    }

    /// A node whose state has changed. Sweeping on from `last` carries many changes at once.
    fn next_after(&mut self, last: usize) -> Option<(usize, S)> {
        let node = *self.pending.range(last..).next().or(self.pending.first())?;
        self.pending.remove(&node);
        Some((node, self.states[node].clone().expect("only a node that was reached is pending")))
    }
}
