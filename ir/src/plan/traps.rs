//! Where a program goes on after an error that it traps.
//!
//! Any statement that can fail leads to the recovery. RESUME and RESUME NEXT lead from there to
//! every statement, but only ever to the one that failed or the one after it. If the handler leaves
//! the stack alone, those two are taken as following the failure directly, as the statement after a
//! GOSUB follows the GOSUB.

use super::{Flow, callee, constant, successors};
use basicc_program::{
    Expr, ExprKind, Operator, Place, Program, Statement, StatementKind, Stop, Type, Value,
};
use basicc_runtime::Role;
use smallvec::SmallVec;

/// Adding a single of at most this size to any other cannot overflow.
const MODEST: f64 = 1e9;
/// How many statements' numbers can be in force at one point, before RESUME is given up on.
const MOST_OWNERS: usize = 8;

type Statements = SmallVec<[usize; 3]>;

#[derive(Default)]
pub(crate) struct Traps {
    /// For each statement, where the program can go on after it fails.
    landings: Vec<Statements>,
    /// RESUME's switch, if `landings` stands in for its edges.
    bypassed: Option<usize>,
}

impl Traps {
    pub(super) fn of(program: &Program) -> Self {
        let Some(recovery) = program.recovery.map(|label| program.target(label)) else {
            return Self::default();
        };
        let switch = program.resumption.map(|label| program.target(label));
        let bypassing = switch.and_then(|switch| Self::bypassing(program, recovery, switch));
        bypassing.unwrap_or_else(|| Self::with(program, recovery, Vec::new(), None))
    }

    /// Where the program can go on after the statement has failed.
    pub(super) fn landings(&self, statement: usize) -> &[usize] {
        self.landings.get(statement).map_or(&[], |landings| landings)
    }

    /// The statements that can follow one that succeeds, within the same subroutine call.
    pub(super) fn successors(&self, program: &Program, statement: usize) -> SmallVec<[usize; 2]> {
        if self.bypassed == Some(statement) {
            SmallVec::new()
        } else {
            successors(program, statement)
        }
    }

    /// Both of those.
    pub(super) fn onward(&self, program: &Program, index: usize) -> impl Iterator<Item = usize> {
        self.successors(program, index).into_iter().chain(self.landings(index).iter().copied())
    }

    /// `None` if it is not clear where the switch goes, or with what stack.
    fn bypassing(program: &Program, recovery: usize, switch: usize) -> Option<Self> {
        let calls = handler_calls(program, switch)?;
        let traps = Self::with(program, recovery, resumptions(program, switch)?, Some(switch));
        // A handler that can RETURN could come back to a GOSUB that an earlier error's handler made.
        (!calls || !traps.can_return(program, recovery)).then_some(traps)
    }

    fn with(
        program: &Program,
        recovery: usize,
        mut landings: Vec<Statements>,
        bypassed: Option<usize>,
    ) -> Self {
        const OUTSIDE: u8 = 1;
        const INSIDE: u8 = 2;
        landings.resize(program.statements.len(), Statements::new());
        let mut traps = Self { landings: vec![Statements::new(); landings.len()], bypassed };
        // Whether each statement can be reached outside any subroutine, and inside one.
        let (mut flow, either, mut last) = (Flow::new(landings.len()), |a: &u8, b: &u8| a | b, 0);
        flow.reach(0, &OUTSIDE, either);
        while let Some((index, levels)) = flow.next_after(last) {
            last = index;
            let failing = match &program.statements[index].kind {
                StatementKind::Return => levels & OUTSIDE,
                StatementKind::Gosub(_) => levels & INSIDE,
                kind if can_fail(kind) => levels,
                _ => 0,
            };
            if failing != 0 {
                traps.landings[index] = landings[index].iter().copied().chain([recovery]).collect();
            }
            traps.landings[index].iter().for_each(|&it| flow.reach(it, &failing, either));
            let onward = traps.successors(program, index);
            onward.into_iter().for_each(|next| flow.reach(next, &levels, either));
            callee(program, index).into_iter().for_each(|it| flow.reach(it, &INSIDE, either));
        }
        traps
    }

    fn can_return(&self, program: &Program, from: usize) -> bool {
        let reached = reachable(program, vec![from], |index| self.onward(program, index).collect());
        let mut statements = program.statements.iter().zip(reached);
        statements.any(|(it, is_reached)| is_reached && matches!(it.kind, StatementKind::Return))
    }
}

/// Whether there is a GOSUB on some way to the switch; `None` if such a way can change the stack.
fn handler_calls(program: &Program, switch: usize) -> Option<bool> {
    let mut predecessors = vec![Statements::new(); program.statements.len()];
    for index in (0..predecessors.len()).filter(|&index| index != switch) {
        successors(program, index).into_iter().for_each(|next| predecessors[next].push(index));
    }
    let leads_there = reachable(program, vec![switch], |index| predecessors[index].clone());
    let mut calls = false;
    for (statement, &is_on_the_way) in program.statements.iter().zip(&leads_there) {
        use StatementKind::{Clear, For, Gosub, Next};
        match statement.kind {
            Gosub(label) if leads_there[program.target(label)] => return None,
            For(_) | Next(_) | Clear if is_on_the_way => return None,
            Gosub(_) => calls |= is_on_the_way,
            _ => {}
        }
    }
    Some(calls)
}

/// For each statement, where the switch can go after its failure; `None` if that is not known.
fn resumptions(program: &Program, switch: usize) -> Option<Vec<Statements>> {
    let labels = program.statements[switch].kind.labels();
    let starts: Vec<_> = labels.iter().map(|&it| program.target(it)).chain([switch + 1]).collect();
    let mut numbers = vec![None; program.statements.len()];
    (0..labels.len()).for_each(|number| numbers[starts[number]] = Some(number));
    // The numbers that can be in force on reaching each statement, or `None` for any.
    let merge = |a: &Option<Statements>, b: &Option<Statements>| {
        let mut both: Statements = a.as_ref()?.iter().chain(b.as_ref()?).copied().collect();
        both.sort_unstable();
        both.dedup();
        (both.len() <= MOST_OWNERS).then_some(both)
    };
    let only = |number| Some(Statements::from_slice(&[number]));
    let (mut flow, mut last) = (Flow::new(numbers.len()), 0);
    [0].iter().chain(&starts[..labels.len()]).for_each(|&it| flow.reach(it, &only(0), merge));
    while let Some((index, before)) = flow.next_after(last) {
        last = index;
        let after = match program.statements[index].kind {
            _ if let Some(number) = numbers[index] => only(number),
            StatementKind::Clear => only(0),
            // RETURN and NEXT come back to what follows these.
            StatementKind::Gosub(_) | StatementKind::For(_) => None,
            _ => before,
        };
        let onward = successors(program, index).into_iter().chain(callee(program, index));
        onward.for_each(|next| flow.reach(next, &after, merge));
    }
    let landings = |(statement, owners): (&Statement, Option<_>)| {
        let owners: Statements = match owners {
            Some(owners) if can_fail(&statement.kind) => owners?,
            _ => Statements::new(),
        };
        Some(owners.into_iter().flat_map(|it| [starts[it], starts[it + 1]]).collect())
    };
    program.statements.iter().zip(flow.states).map(landings).collect()
}

fn reachable(
    program: &Program,
    mut pending: Vec<usize>,
    onward: impl Fn(usize) -> Statements,
) -> Vec<bool> {
    let mut reached = vec![false; program.statements.len()];
    while let Some(index) = pending.pop() {
        if !std::mem::replace(&mut reached[index], true) {
            pending.extend(onward(index));
        }
    }
    reached
}

/// Whether a statement can raise an error. A FOR does not answer for what its NEXT evaluates.
fn can_fail(kind: &StatementKind) -> bool {
    use StatementKind::{Clear, Do, Finish, For, Goto, GotoUnless, Switch};
    match kind {
        Goto(_) | Clear => false,
        Do(expr) | GotoUnless(expr, _) | Switch(expr, _) => can_raise(expr),
        For(header) => can_raise(&header.limit) || can_raise(&header.step),
        Finish(stop) => matches!(stop, Stop::Error(_)),
        _ => true,
    }
}

/// Whether evaluating an expression can raise an error.
pub(super) fn can_raise(expr: &Expr) -> bool {
    use Operator::{Add, Code, Divide, Join, Middle, Multiply, Remainder, Right, Subtract};
    let is_modest =
        |it: &Expr| matches!(constant(it), Some(Value::Single(it)) if it.to_f64().abs() <= MODEST);
    let raises = match &expr.kind {
        _ if constant(expr).is_some() => return false,
        ExprKind::Operate(Add | Subtract | Multiply, _) if expr.ty == Type::Integer => false,
        ExprKind::Operate(Add | Subtract, operands) => !operands.iter().any(is_modest),
        ExprKind::Operate(operator, _) => {
            matches!(operator, Multiply | Divide | Remainder | Join | Code | Middle | Right)
        }
        ExprKind::Load(place) | ExprKind::Assign(place, _) => !matches!(place, Place::Variable(_)),
        ExprKind::Sequence(_) | ExprKind::Choose(_) | ExprKind::LoopLimit | ExprKind::LoopStep => {
            false
        }
        ExprKind::Call(routine, _) => routine.role() != Role::Traces,
        _ => true,
    };
    raises || expr.children().any(can_raise)
}
