//! Adds the calls that trace, profile or slow a program. One that asks for none is left as it is.

use crate::Span;
use crate::program::{Expr, ExprKind, Program, Statement, StatementKind};
use basicc_runtime::Routine;
use basicc_runtime::run::observe;

/// What to add to a program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Instruments {
    /// Show each line as it is reached.
    pub trace: bool,
    /// Count and time each line.
    pub profile: bool,
    /// Take about as long as the original did.
    pub period_speed: bool,
}

/// Microseconds for NEXT, and for each operation or constant, under 8K BASIC on a 2 MHz 8080.
const NEXT_TIME: i32 = 1900;
const OPERATION_TIME: i32 = 1200;

/// Adds `instruments` to `program`.
pub fn instrument(program: &mut Program, instruments: Instruments) {
    if instruments == Instruments::default() {
        return;
    }
    let at_lines =
        [(instruments.trace, &observe::TRACE_LINE), (instruments.profile, &observe::PROFILE_LINE)];
    let mut by_number = program.image.lines.clone();
    by_number.sort_by_key(|line| line.number);
    let mut lines = program.lines.iter().map(|line| line.1).zip(by_number).peekable();
    let (mut statements, mut moved, mut line_targets) = (Vec::new(), Vec::new(), Vec::new());
    for (index, statement) in std::mem::take(&mut program.statements).into_iter().enumerate() {
        let first = statements.len();
        // Several lines start at one statement if all but the last are remarks.
        while let Some((label, line)) = lines.next_if(|line| program.target(line.0) <= index) {
            line_targets.push((label, statements.len()));
            let span = Span { start: line.start, end: line.start + 1 };
            let wanted = at_lines.iter().filter(|(is_wanted, _)| *is_wanted);
            statements.extend(wanted.map(|(_, routine)| call(routine, &[line.start as i32], span)));
        }
        if instruments.period_speed {
            statements.push(call(&observe::SPEND, &[period_time(&statement)], statement.span));
        }
        if instruments.profile && matches!(statement.kind, StatementKind::Next(_)) {
            statements.push(call(&observe::PROFILE_TURN, &[], statement.span));
        }
        moved.push((first, statements.len()));
        statements.push(statement);
    }
    program.statements = statements;
    program.labels.iter_mut().for_each(|target| *target = moved[*target].0);
    for (label, target) in line_targets {
        program.labels[label.index()] = target;
    }
    for fault in &mut program.faults {
        fault.statement = fault.statement.map(|index| moved[index].1);
    }
}

fn call(routine: &'static Routine, arguments: &[i32], span: Span) -> Statement {
    let arguments: Vec<_> = arguments.iter().map(|&value| Expr::integer(value, span)).collect();
    Statement { kind: StatementKind::Do(Expr::call(routine, arguments, span)), span }
}

fn period_time(statement: &Statement) -> i32 {
    let mut operations = 0;
    for expr in statement.kind.expressions() {
        expr.walk(&mut |part| {
            use ExprKind::{Assign, Call, Constant, Invoke, Operate};
            let is_work =
                matches!(part.kind, Assign(..) | Call(..) | Constant(_) | Invoke(_) | Operate(..));
            operations += i32::from(is_work);
        });
    }
    match statement.kind {
        StatementKind::Next(_) => NEXT_TIME,
        _ => operations.max(1).saturating_mul(OPERATION_TIME),
    }
}
