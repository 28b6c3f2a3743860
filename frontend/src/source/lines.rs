//! Stores a text's numbered lines as typing them would, and says what is wrong with the rest.

use super::layout::{self, Role, Row};
use super::looks::Looks;
use super::{LONGEST_LINE, joined, line_number_at};
use crate::{Diagnostic, Dialect, ListedLine, Listing, Span};
use std::collections::BTreeMap;

/// The code of the note that lists the text that was skipped.
pub const SKIPPED_TEXT: &str = "skipped-text";

/// How many runs of skipped lines the note lists.
const MOST_RUNS: usize = 8;

/// A listing, and what was wrong with the text that it came from.
pub struct Split {
    /// The lines that could be used.
    pub listing: Listing,
    /// One for each line that could not.
    pub errors: Vec<Diagnostic>,
    /// What is doubtful.
    pub warnings: Vec<Diagnostic>,
}

/// Splits decoded text into lines, as `dialect` would have stored them had they been typed.
pub fn split(name: &str, text: &[u8], dialect: &Dialect) -> Split {
    let rows = layout::rows(text);
    let mut splitter = Splitter {
        dialect,
        lines: BTreeMap::new(),
        previous: None,
        is_in_remark: false,
        is_disordered: false,
        errors: Vec::new(),
        warnings: passed_over(&rows),
    };
    for (row, next) in rows.iter().zip(next_numbers(&rows)) {
        splitter.take(row, next);
    }
    let Splitter { lines, errors, mut warnings, .. } = splitter;
    warnings.sort_by_key(|warning| warning.span);
    let lines = lines.into_values().map(|(line, _)| line).collect();
    Split { listing: Listing { name: name.into(), text: text.to_vec(), lines }, errors, warnings }
}

/// For each row, the number of the program's next line in the text.
pub(super) fn next_numbers(rows: &[Row]) -> Vec<Option<u32>> {
    let mut numbers = vec![None; rows.len()];
    for (index, row) in rows.iter().enumerate().skip(1).rev() {
        let is_line = row.role == Some(Role::Line) && row.is_statement;
        numbers[index - 1] = if is_line { row.number() } else { numbers[index] };
    }
    numbers
}

/// The note on the text that is skipped, and a warning for the first line of each kind that may
/// have been put on the wrong side.
pub(super) fn passed_over(rows: &[Row]) -> Vec<Diagnostic> {
    const DOUBTS: [(Role, &str, &str); 4] = [
        (
            Role::OutsideList,
            "lines outside the captured LIST are ignored",
            "to use them, remove the LIST command from the file",
        ),
        (
            Role::OutsideFence,
            "lines outside the fenced listing are ignored",
            "to use them, move them inside",
        ),
        (
            Role::Output,
            "this follows RUN, so it is taken for output and ignored",
            "if it is part of the program, remove the RUN from the file",
        ),
        (
            Role::AfterRun,
            "this follows RUN, but is taken for more of the program",
            "if it is output, remove it, or put a line with OK after the output",
        ),
    ];
    let doubts = DOUBTS.iter().filter_map(|&(role, message, hint)| {
        let row = rows.iter().find(|row| row.role == Some(role))?;
        Some(Diagnostic::new("outside-listing", message, row.span).with_hint(hint))
    });
    skipped_text(rows).into_iter().chain(doubts).collect()
}

fn skipped_text(rows: &[Row]) -> Option<Diagnostic> {
    let is_text = |row: &Row| row.role == Some(Role::Text);
    let first = rows.iter().find(|row| is_text(row))?;
    let runs = rows.chunk_by(|one, next| is_text(one) == is_text(next));
    let places = runs.filter(|run| is_text(&run[0])).map(|run| match run {
        [first, .., last] if first.position < last.position => {
            format!("{}-{}", first.position, last.position)
        }
        _ => run[0].position.to_string(),
    });
    let mut places: Vec<_> = places.collect();
    let noun = if rows.iter().filter(|row| is_text(row)).count() > 1 { "lines" } else { "line" };
    if places.len() > MOST_RUNS {
        places.splice(MOST_RUNS.., ["...".into()]);
    }
    let message =
        format!("text around the listing is skipped: {noun} {} of the file", places.join(", "));
    Some(Diagnostic::new(SKIPPED_TEXT, message, first.span))
}

/// The error for a statement without a line number. `previous` is the number of the line before.
pub(super) fn unnumbered(row: &Row, previous: Option<u32>) -> Diagnostic {
    let hint = match (row.looks.misread_number(), previous) {
        (Some(_), _) => "a letter stands for a digit here: `l` or `I` for 1, `O` for 0".into(),
        (_, Some(previous)) if row.role == Some(Role::Wrapped) => wrapped_hint(previous),
        (_, Some(previous)) => format!(
            "give it one, or join it to line {previous} if it was wrapped: \
             CBASIC and QuickBASIC need none, but these BASICs do"
        ),
        (_, None) => "give it one, or make it a remark with REM".to_owned(),
    };
    Diagnostic::new("no-line-number", "this line has no number", row.span).with_hint(hint)
}

struct Splitter<'a> {
    dialect: &'a Dialect,
    /// With whether each is probably the wrapped end of another.
    lines: BTreeMap<u32, (ListedLine, bool)>,
    /// The number of the line before.
    previous: Option<u32>,
    /// Whether that line ends in a remark.
    is_in_remark: bool,
    is_disordered: bool,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

impl Splitter<'_> {
    fn take(&mut self, row: &Row, next: Option<u32>) {
        let (start, length) = (row.span.start as usize, row.looks.0.len());
        match row.role {
            Some(Role::Line | Role::AfterRun) if length > LONGEST_LINE => {
                let message =
                    format!("this line is {length} bytes long; the limit is {LONGEST_LINE}");
                let error = Diagnostic::new("line-too-long", message, Span::new(start, start + 1));
                let hint = joined_line(row, next).and_then(|joined| joined.hint);
                self.errors.push(Diagnostic { hint, ..error });
            }
            Some(Role::Line | Role::AfterRun) => {
                self.warnings.extend(joined_line(row, next));
                self.take_numbered(row);
                self.is_in_remark = row.looks.ends_in_remark();
            }
            Some(Role::Wrapped) => self.take_wrapped(row),
            Some(Role::Unnumbered) => {
                self.errors.push(unnumbered(row, self.previous));
                self.is_in_remark = false;
            }
            _ => {}
        }
    }

    /// The row as a line, with the place of its number.
    fn line(&self, row: &Row) -> Option<(ListedLine, Span)> {
        let (number, length) = line_number_at(row.looks.0, self.dialect.line_numbers_hold_blanks)?;
        let digits = Span { start: row.span.start, end: row.span.start + length as u32 };
        let body = Span { start: digits.end, end: row.span.end };
        Some((ListedLine { number, span: row.span, body }, digits))
    }

    fn take_numbered(&mut self, row: &Row) {
        let Some((line, digits)) = self.line(row) else { return };
        let (number, last) = (line.number, self.dialect.last_line);
        if number > last {
            let message = format!("the greatest line number in {} is {last}", self.dialect.name());
            return self.errors.push(Diagnostic::new("line-number", message, digits));
        }
        if line.body.range().is_empty() {
            return self.take_lone_number(row, number);
        }
        let warning = if matches!(self.lines.insert(number, (line, false)), Some((_, false))) {
            let message = format!("line {number} is given twice; this one replaces the earlier");
            Some(Diagnostic::new("duplicate-line", message, digits))
        } else {
            self.disorder(number, digits)
        };
        self.warnings.extend(warning);
        self.previous = Some(number);
    }

    /// Typed, it would delete its line. Between blank lines it is more likely a page's.
    fn take_lone_number(&mut self, row: &Row, number: u32) {
        let message = match !row.follows_gap && self.lines.remove(&number).is_some() {
            true => format!("a number alone deletes line {number}"),
            false => format!("{number} stands alone, and is left out"),
        };
        let hint = "if it is a page number, remove it, as `basicc list --fix` does; \
                    if it is the end of a wrapped line, join the two";
        self.warnings.push(Diagnostic::new("empty-line", message, row.span).with_hint(hint));
    }

    /// One that starts with a number is stored as the original would have, unless a line has that.
    fn take_wrapped(&mut self, row: &Row) {
        let (line, previous) = (self.line(row), self.previous.unwrap_or_default());
        if line.is_none() && !self.is_in_remark {
            return self.errors.push(unnumbered(row, self.previous));
        }
        let message = format!("this looks like the wrapped end of line {previous}");
        let warning = Diagnostic::new("wrapped-line", message, row.span);
        self.warnings.push(warning.with_hint("`basicc list --fix` joins the two"));
        let can_store = |line: &ListedLine| {
            line.number <= self.dialect.last_line
                && (1..LONGEST_LINE).contains(&line.body.range().len())
        };
        if let Some(line) = line.map(|(line, _)| line).filter(can_store) {
            self.lines.entry(line.number).or_insert((line, true));
        }
    }

    /// The warning for the first line that is out of order.
    fn disorder(&mut self, number: u32, digits: Span) -> Option<Diagnostic> {
        let previous =
            self.previous.filter(|&previous| previous > number && !self.is_disordered)?;
        self.is_disordered = true;
        let message = format!("line {number} comes after line {previous}");
        let hint = "lines run in the order of their numbers: check that both are right";
        Some(Diagnostic::new("line-order", message, digits).with_hint(hint))
    }
}

/// The warning for the first line that has been run into `row`.
fn joined_line(row: &Row, next: Option<u32>) -> Option<Diagnostic> {
    let Looks(line) = row.looks;
    let &(at, number) = joined::starts(line, next).first()?;
    let (start, (_, length)) = (row.span.start as usize + at, line_number_at(&line[at..], false)?);
    let message = format!("line {number} seems to have been joined to this one");
    let warning = Diagnostic::new("joined-line", message, Span::new(start, start + length));
    Some(warning.with_hint("if line breaks were lost, `basicc list --fix` puts them back"))
}

fn wrapped_hint(previous: u32) -> String {
    format!("if it is the wrapped end of line {previous}, `basicc list --fix` joins the two")
}
