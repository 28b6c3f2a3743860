//! The parts of a text that marks set apart from the program: fences, a captured LIST, a run.

use super::layout::{Role, Row};
use super::looks::{Looks, is_among};
use std::collections::HashSet;

/// What the originals say when they are ready for a command.
const PROMPTS: &str = "OK READY READY.";

/// The forums' tags that may stand around a listing.
const TAGS: &str = "CODE PRE TT QUOTE";

/// Gives a role to each row that the marks put outside the program, and to the marks themselves.
pub fn set_apart(rows: &mut [Row]) {
    let blocks = fenced_listings(rows);
    if !blocks.is_empty() {
        let mut start = 0;
        for block in blocks.into_iter().chain(std::iter::once(rows.len()..rows.len())) {
            leave_out(&mut rows[start..block.start], Role::OutsideFence);
            start = block.end;
        }
    }
    if let Some(listed) = captured_list(rows) {
        leave_out(&mut rows[..listed.start], Role::OutsideList);
        leave_out(&mut rows[listed.end..], Role::OutsideList);
    }
    leave_out_runs(rows);
    for row in rows.iter_mut().filter(|row| is_frame(row.looks)) {
        row.role = Some(Role::Frame);
    }
}

/// How long the forum's tag is that `line` starts with: `[code]`, `[CODE=basic]` or `[/code]`.
pub fn tag_length(line: &[u8]) -> Option<usize> {
    let inside = line.strip_prefix(b"[")?;
    let name = inside.strip_prefix(b"/").unwrap_or(inside);
    let name = name.split(|byte| b"]= ".contains(byte)).next()?;
    is_among(name, TAGS).then(|| Some(inside.iter().position(|&byte| byte == b']')? + 2))?
}

/// Whether a line opens or closes a block of code.
fn is_fence(Looks(line): Looks) -> bool {
    let is_quotation = || line.to_ascii_lowercase().windows(5).any(|word| word == b"quote");
    line.starts_with(b"```")
        || line.starts_with(b"~~~")
        || tag_length(line).is_some() && !is_quotation()
}

/// Whether a line is a shebang, a fence, a remark without a number, a prompt or a bare command.
fn is_frame(looks: Looks) -> bool {
    let Looks(line) = looks;
    line.starts_with(b"#")
        || line.starts_with(b"```")
        || looks.is_one_word_of("REM")
        || is_among(line, PROMPTS)
        || is_among(line, "LIST NEW RUN SCR SCRATCH")
}

/// The insides of the fenced blocks that have a line of a program in them.
fn fenced_listings(rows: &mut [Row]) -> Vec<std::ops::Range<usize>> {
    let fences: Vec<_> = (0..rows.len()).filter(|&index| is_fence(rows[index].looks)).collect();
    for row in rows.iter_mut().filter(|row| tag_length(row.looks.0).is_some()) {
        row.role = Some(Role::Text);
    }
    // One that has lost its other half does not say which side the listing is on.
    let (pairs, []) = fences.as_chunks() else { return Vec::new() };
    let blocks = pairs.iter().map(|&[opening, closing]| opening + 1..closing);
    blocks.filter(|block| rows[block.clone()].iter().any(|row| row.is_statement)).collect()
}

/// The rows that the last LIST printed.
fn captured_list(rows: &[Row]) -> Option<std::ops::Range<usize>> {
    let is_list = |pair: &[Row]| {
        is_among(pair[0].looks.0, "LIST") && pair[1].looks.numbered().is_some() && pair[1].is_open()
    };
    let start = rows.windows(2).rposition(is_list)? + 1;
    let length = rows[start..].iter().position(|row| is_prompt(row) || is_run(row));
    Some(start..length.map_or(rows.len(), |length| start + length))
}

/// Output goes from RUN to the next prompt. Where none follows, the text may go back to the
/// program, though not to lines that it has already given.
fn leave_out_runs(rows: &mut [Row]) {
    let (mut index, mut numbers) = (0, HashSet::new());
    while let Some(row) = rows.get(index) {
        index += 1;
        numbers.extend(row.number().filter(|_| row.is_open()));
        if !row.is_open() || !is_run(row) {
            continue;
        }
        let rest = &mut rows[index..];
        let end = rest.iter().position(|row| is_prompt(row) || is_run(row) || !row.is_open());
        let is_closed = end.is_some_and(|end| is_prompt(&rest[end])) && !numbers.is_empty();
        let length = end.unwrap_or(rest.len());
        let output = &mut rest[..length];
        let is_new = |row: &Row| {
            row.is_statement && row.number().is_some_and(|number| !numbers.contains(&number))
        };
        let resumed = output.iter().position(is_new).filter(|_| !is_closed);
        let (output, program) = output.split_at_mut(resumed.unwrap_or(output.len()));
        leave_out(output, Role::Output);
        index += output.len();
        let is_old = |row: &&mut Row| row.number().is_some_and(|it| numbers.contains(&it));
        for row in program.iter_mut().filter(is_old) {
            leave_out(std::slice::from_mut(row), Role::Output);
        }
        if let Some(first) = program.first_mut().filter(|_| !numbers.is_empty()) {
            first.role = Some(Role::AfterRun);
        }
    }
}

fn is_prompt(row: &Row) -> bool {
    is_among(row.looks.0, PROMPTS)
}

/// Whether a row is `RUN`, `RUN 100` or the heading of a sample run.
fn is_run(row: &Row) -> bool {
    let line = row.looks.0.to_ascii_uppercase();
    let is_trim = |character: char| !character.is_ascii_alphabetic() && character != '"';
    let words = String::from_utf8_lossy(&line);
    row.looks.numbered().is_none()
        && !line.starts_with(b":")
        && matches!(
            words.trim_matches(is_trim),
            "RUN" | "RUNNH" | "SAMPLE RUN" | "OUTPUT" | "SAMPLE OUTPUT"
        )
}

/// Marks rows as text, except that those which read as lines of a program get `role`.
fn leave_out(rows: &mut [Row], role: Role) {
    for row in rows.iter_mut().filter(|row| row.is_open()) {
        row.role = Some(if row.is_statement { role } else { Role::Text });
    }
}
