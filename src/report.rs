//! Diagnostics as people and editors read them.

use crate::{Failure, files};
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use basicc_frontend::{Diagnostic, Span, source};
use std::fmt::Display;
use std::io::Write;
use std::ops::Range;
use std::path::Path;

/// How much a report matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// The source is refused.
    Error,
    /// Something is probably wrong.
    Warning,
    /// Something is worth knowing.
    Note,
}

/// A [`Diagnostic`] whose severity has been decided.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    /// How much it matters.
    pub severity: Severity,
    /// The kind of problem.
    pub code: &'static str,
    /// What is wrong.
    pub message: String,
    /// Where, unless it is the whole file.
    pub span: Option<Span>,
    /// What might put it right.
    pub hint: Option<String>,
}

/// The forms that reports take.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// With the source line and a caret
    #[default]
    Human,
    /// One line each: `FILE:LINE:COLUMN: SEVERITY[CODE]: MESSAGE`
    Short,
    /// One JSON object a line
    Json,
}

impl Format {
    /// Shows a failure as a report on the file at `path`, if this form is for a program to read.
    pub(crate) fn recast(self, code: &'static str, path: &Path, failure: Failure) -> Failure {
        match failure {
            Failure::Message(message) if self != Self::Human => {
                let report = Report::of_file(Severity::Error, code, message);
                show(&files::shown(path), b"", &[report], self);
                Failure::Reported
            }
            failure => failure,
        }
    }
}

impl Report {
    /// A report on a place in the source.
    pub fn new(severity: Severity, diagnostic: Diagnostic) -> Self {
        let Diagnostic { code, message, span, hint } = diagnostic;
        Self { severity, code, message, span: Some(span), hint }
    }

    /// A report on the whole file.
    pub fn of_file(severity: Severity, code: &'static str, message: impl Display) -> Self {
        Self { severity, code, message: message.to_string(), span: None, hint: None }
    }
}

/// Writes reports to standard error, in colour only where that is wanted.
pub fn show(path: &str, text: &[u8], reports: &[Report], format: Format) {
    let _ = anstream::stderr().write_all(render(path, text, reports, format).as_bytes());
}

/// Writes an error that has no place in any source to standard error.
pub fn show_error(message: &str) {
    let group = Group::with_title(Level::ERROR.primary_title(message));
    let _ = writeln!(anstream::stderr(), "{}", Renderer::styled().render(&[group]));
}

/// The reports on the file at `path`, whose spans are in `text`. The human form has colour codes.
pub fn render(path: &str, text: &[u8], reports: &[Report], format: Format) -> String {
    let file = File { path, text, lines: source::physical_lines(text).collect() };
    match format {
        Format::Human => file.human(reports),
        Format::Short => reports.iter().map(|report| file.short(report)).collect(),
        Format::Json => reports.iter().map(|report| file.json(report)).collect(),
    }
}

/// People are shown this many reports with their source, and then so many in the short form.
const MOST_IN_FULL: usize = 20;
const MOST_IN_SHORT: usize = 80;

/// Longer lines are cut down to the part around the caret.
const SNIPPET_WIDTH: usize = 100;

/// Longer messages, which quote some monstrous name, are cut.
const LONGEST_MESSAGE: usize = 300;

struct File<'a> {
    path: &'a str,
    text: &'a [u8],
    lines: Vec<Span>,
}

/// A span within its line.
struct Place {
    /// The line's number in the file, from 1.
    row: usize,
    line: String,
    marked: Range<usize>,
}

impl File<'_> {
    fn human(&self, reports: &[Report]) -> String {
        let mut reports: Vec<_> = reports.iter().collect();
        if reports.len() > MOST_IN_FULL {
            reports.sort_by_key(|report| (report.span.is_some(), report.severity));
        }
        let full = reports.iter().take(MOST_IN_FULL).map(|report| self.annotated(report));
        let short = reports.iter().skip(MOST_IN_FULL).take(MOST_IN_SHORT);
        let left_out = reports.len().saturating_sub(MOST_IN_FULL + MOST_IN_SHORT);
        let more = format!("and {left_out} more: `--message-format short` lists them all\n");
        let more = (left_out > 0).then_some(more);
        full.chain(short.map(|report| self.short(report))).chain(more).collect()
    }

    fn annotated(&self, report: &Report) -> String {
        let level = match report.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let title = level.primary_title(tidied(&report.message)).id(report.code);
        let group = match report.span.map(|span| self.place(span)) {
            Some(Place { row, line, marked }) => {
                let snippet = Snippet::source(line).path(self.path).line_start(row);
                title.element(snippet.annotation(AnnotationKind::Primary.span(marked)))
            }
            None => title.element(Origin::path(self.path)),
        };
        let group =
            group.elements(report.hint.iter().map(|hint| Level::HELP.message(tidied(hint))));
        Renderer::styled().term_width(SNIPPET_WIDTH).render(&[group]) + "\n\n"
    }

    fn short(&self, report: &Report) -> String {
        let place = report.span.map(|span| self.place(span));
        let place = place.map(|place| format!(":{}:{}", place.row, place.columns().start));
        let hint = report.hint.as_ref().map(|hint| format!(" ({})", tidied(hint)));
        let (place, hint) = (place.unwrap_or_default(), hint.unwrap_or_default());
        let (severity, message) = (report.severity.name(), tidied(&report.message));
        format!("{}{place}: {severity}[{}]: {message}{hint}\n", self.path, report.code)
    }

    fn json(&self, report: &Report) -> String {
        let place = report.span.map(|span| self.place(span));
        let columns = place.as_ref().map(Place::columns);
        let object = serde_json::json!({
            "file": self.path,
            "line": place.map(|place| place.row),
            "column": columns.as_ref().map(|columns| columns.start),
            "end_column": columns.map(|columns| columns.end),
            "severity": report.severity.name(),
            "code": report.code,
            "message": report.message,
            "hint": report.hint,
        });
        format!("{object}\n")
    }

    fn place(&self, span: Span) -> Place {
        let row = self.lines.partition_point(|line| line.start <= span.start);
        let bytes = &self.text[self.lines[row - 1].range()];
        let line = String::from_utf8_lossy(&bytes[..bytes.len().min(source::LONGEST_LINE)]);
        let offset = |position: u32| {
            let length = position.saturating_sub(self.lines[row - 1].start) as usize;
            match str::from_utf8(bytes) {
                Ok(_) => length,
                Err(_) => String::from_utf8_lossy(&bytes[..length.min(bytes.len())]).len(),
            }
        };
        let start = line.floor_char_boundary(offset(span.start));
        let marked = start..line.ceil_char_boundary(offset(span.end)).max(start);
        Place { row, line: line.into_owned(), marked }
    }
}

impl Place {
    /// The marked characters, counting from 1.
    fn columns(&self) -> Range<usize> {
        let column = |offset| 1 + self.line[..offset].chars().count();
        column(self.marked.start)..column(self.marked.end)
    }
}

impl Severity {
    fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }
}

/// A message that may quote the source, made safe for one line of a terminal.
fn tidied(message: &str) -> String {
    let mut characters = message.chars().map(|c| if c.is_control() { '\u{FFFD}' } else { c });
    let kept: String = characters.by_ref().take(LONGEST_MESSAGE).collect();
    if characters.next().is_some() { kept + "..." } else { kept }
}
