//! Puts a damaged listing together again.

use super::layout::{self, Role, Row};
use super::lines::{next_numbers, passed_over, unnumbered};
use super::looks::Looks;
use super::{joined, line_number_at};
use crate::{Diagnostic, Span};
use std::collections::BTreeMap;

/// The code of the note on each change.
pub const FIXED: &str = "fixed";

/// A listing as it probably was, and how it differs from the text that it came from.
pub struct Repair {
    /// The lines in order, with a line feed after each.
    pub text: Vec<u8>,
    /// What was changed, with places in the damaged text.
    pub changes: Vec<Diagnostic>,
    /// The statements for which no line was found.
    pub errors: Vec<Diagnostic>,
}

/// A line, before any that were run into it are parted from it.
struct Whole {
    text: Vec<u8>,
    /// Its first row.
    span: Span,
    /// The number of the line after it in the file.
    next: Option<u32>,
}

/// Joins wrapped lines, parts joined ones, reads misread line numbers, and drops all else.
pub fn repair(text: &[u8]) -> Repair {
    let rows = layout::rows(text);
    let mut repair = Repair { text: Vec::new(), changes: passed_over(&rows), errors: Vec::new() };
    let mut lines = BTreeMap::new();
    for Whole { text, span, next } in repair.gather(&rows) {
        let mut starts = vec![0];
        for (at, number) in joined::starts(&text, next) {
            repair.note(format!("line {number} is put on a line of its own"), span);
            starts.push(at);
        }
        starts.push(text.len());
        for line in starts.windows(2).map(|ends| text[ends[0]..ends[1]].trim_ascii_end()) {
            let number = number_of(line);
            let is_late = lines.last_key_value().is_some_and(|(&last, _)| last > number);
            if lines.insert(number, line.to_vec()).is_some() {
                repair.note(format!("the earlier line {number} is dropped for this one"), span);
            } else if is_late {
                repair.note(format!("line {number} is moved to its place"), span);
            }
        }
    }
    repair.text = lines.into_values().flat_map(|line| line.into_iter().chain(*b"\n")).collect();
    repair.changes.sort_by_key(|change| change.span);
    repair
}

impl Repair {
    /// The lines in the order of the text, each with its wrapped parts.
    fn gather(&mut self, rows: &[Row]) -> Vec<Whole> {
        let (mut lines, mut last_row) = (Vec::<Whole>::new(), None);
        for (row, next) in rows.iter().zip(next_numbers(rows)) {
            let (Looks(text), span) = (row.looks, row.span);
            let previous = lines.last().map(|line| number_of(&line.text));
            match (row.role, row.looks.misread_number(), lines.last_mut().zip(last_row)) {
                (Some(Role::Line), ..) if text.iter().all(u8::is_ascii_digit) => {
                    self.note("a number alone is taken for a page number, and dropped", span);
                    continue;
                }
                (Some(Role::Line | Role::AfterRun), ..) => {
                    lines.push(Whole { text: text.to_vec(), span, next });
                }
                (Some(Role::Unnumbered), Some((number, length)), _) => {
                    self.note(format!("this line's number is read as {number}"), span);
                    let text = [number.to_string().as_bytes(), &text[length..]].concat();
                    lines.push(Whole { text, span, next });
                }
                (Some(Role::Wrapped), _, Some((line, last_row))) => {
                    self.note(format!("this is joined to line {}", number_of(&line.text)), span);
                    append(&mut line.text, last_row, row);
                }
                (Some(Role::Wrapped | Role::Unnumbered), ..) => {
                    self.errors.push(unnumbered(row, previous));
                    last_row = None;
                    continue;
                }
                _ => continue,
            }
            last_row = Some(row);
        }
        lines
    }

    fn note(&mut self, change: impl Into<String>, span: Span) {
        self.changes.push(Diagnostic::new(FIXED, change, span));
    }
}

/// A terminal cuts a line anywhere and loses nothing. An editor cuts it at a blank, which is lost.
fn append(line: &mut Vec<u8>, last: &Row, row: &Row) {
    if last.is_full() {
        return line.extend(row.whole);
    }
    let tail = row.whole.trim_ascii_start();
    let is_tight = |byte: Option<&u8>| byte.is_some_and(|byte| b",;:()+-*/^=<>".contains(byte));
    let is_in_text = Looks(line).has_open_string() || Looks(line).ends_in_remark();
    if is_in_text || !is_tight(line.last()) && !is_tight(tail.first()) {
        line.push(b' ');
    }
    line.extend(tail);
}

fn number_of(line: &[u8]) -> u32 {
    line_number_at(line, false).map_or(0, |(number, _)| number)
}
