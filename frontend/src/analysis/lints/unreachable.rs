//! Lines that no run can get to.

use crate::Diagnostic;
use crate::analysis::words::{Kind, Line};
use crate::program::Program;
use std::collections::HashSet;

/// One diagnostic for each run of such lines that has some work in it.
pub fn find(program: &Program, lines: &[Line]) -> Vec<Diagnostic> {
    let mut lines: Vec<_> = lines.iter().collect();
    lines.sort_by_key(|line| line.number);
    let starts: Vec<_> = program.lines.iter().map(|&(_, label)| program.target(label)).collect();
    let reached = reached(program, &lines, &starts);
    let states: Vec<_> =
        lines.iter().zip(starts).map(|(line, start)| (line, reached[start])).collect();
    let runs = states.chunk_by(|one, other| one.1 == other.1).filter(|run| !run[0].1);
    runs.filter_map(|run| {
        let mut working = run.iter().map(|(line, _)| line).filter(|line| does_work(line));
        let first = working.next()?;
        let message = match working.next_back() {
            Some(last) => format!("lines {} to {} can never run", first.number, last.number),
            None => format!("line {} can never run", first.number),
        };
        let diagnostic = Diagnostic::new("unreachable", message, first.words[0].span);
        Some(diagnostic.with_hint("nothing leads here: a jump may have the wrong line number"))
    })
    .collect()
}

/// Programmers leave a spare END, RETURN or GOTO as a guard, and put DATA anywhere.
fn does_work(line: &Line) -> bool {
    let idle = ["DATA", "END", "GOTO", "RETURN", "STOP"];
    let is_idle = |kind| matches!(kind, Kind::Keyword(keyword) if idle.contains(&keyword));
    line.words.get(1).is_some_and(|first| !is_idle(first.kind))
}

/// For each statement, whether some path leads to it. `starts` has each line's first statement.
fn reached(program: &Program, lines: &[&Line], starts: &[usize]) -> Vec<bool> {
    // Once it is mended, a faulty line may go on to the next, or to any line that it names.
    let faulty = || lines.iter().enumerate().filter(|(_, line)| line.is_faulty);
    let named: HashSet<u32> = faulty()
        .flat_map(|(_, line)| &line.words[1..])
        .filter_map(|word| word.spelling().parse().ok())
        .collect();
    let named = lines.iter().zip(starts).filter(|(line, _)| named.contains(&line.number));
    let mut pending: Vec<_> = named.map(|(_, &start)| start).collect();
    pending.extend(faulty().filter_map(|(index, _)| starts.get(index + 1)));
    pending.extend(program.recovery.map(|label| program.target(label)));
    pending.push(0);
    // A GOSUB to a missing line was meant to come back.
    let faults: HashSet<_> = program.faults.iter().filter_map(|fault| fault.statement).collect();
    let mut reached = vec![false; program.statements.len()];
    while let Some(index) = pending.pop() {
        if !std::mem::replace(&mut reached[index], true) {
            let kind = &program.statements[index].kind;
            pending.extend(kind.labels().iter().map(|&label| program.target(label)));
            pending.extend((kind.falls_through() || faults.contains(&index)).then_some(index + 1));
        }
    }
    reached
}
