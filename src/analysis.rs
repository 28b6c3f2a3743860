//! From a file's bytes to a program and its diagnostics, by the error-or-warning rule.

use crate::report::{Report, Severity};
use basicc_frontend::analysis::detect::{self, Reading};
use basicc_frontend::analysis::{lints, reach};
use basicc_frontend::program::Program;
use basicc_frontend::source::{self, Decoded, Expected};
use basicc_frontend::{DIALECTS, Diagnostic, Dialect};

/// The most statements, operators and operands in a program. Compiling so many takes about 1 GiB.
const MOST_OPERATIONS: usize = 750_000;

/// How to read a source.
#[derive(Clone, Copy, Default)]
pub struct Settings {
    /// The dialect, if it is not to be found from the source.
    pub dialect: Option<&'static Dialect>,
    /// Which faults are errors.
    pub strictness: Strictness,
    /// Whether to look for likely mistakes too.
    pub lints: bool,
}

/// Which faults in the source are errors. The others are warnings, and stop a run that reaches them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strictness {
    /// None.
    Lenient,
    /// Those that every run must reach, with no input on the way.
    #[default]
    Usual,
    /// All.
    Strict,
}

/// What a source comes to.
pub struct Analysis {
    /// The decoded text, which the reports' spans are in.
    pub text: Vec<u8>,
    /// Everything to tell the user, in the order of the text.
    pub reports: Vec<Report>,
    /// The program, unless there was an error.
    pub program: Option<Program>,
}

/// Reads the contents of a source file. `name` is what run-time errors will call it.
pub fn analyse(name: &str, bytes: &[u8], settings: Settings) -> Analysis {
    analyse_with_default(name, bytes, settings, None)
}

/// The same, for a file from a place where the `usual` dialect is another than 8K BASIC.
pub(crate) fn analyse_with_default(
    name: &str,
    bytes: &[u8],
    settings: Settings,
    usual: Option<&'static Dialect>,
) -> Analysis {
    let expected = Expected { chosen: settings.dialect, usual };
    let refusal = |report| Analysis { text: Vec::new(), reports: vec![report], program: None };
    let (decoded, reading) = match read(name, bytes, expected) {
        Ok(read) => read,
        Err(reason) => return refusal(Report::of_file(Severity::Error, "unreadable", reason)),
    };
    let is_empty = reading.split.listing.lines.is_empty();
    if is_empty && reading.split.errors.iter().all(|error| error.code == "no-line-number") {
        return refusal(no_program(&reading));
    }
    if operations(&reading.program) > MOST_OPERATIONS {
        let message =
            format!("the program is larger than the limit of {MOST_OPERATIONS} operations");
        return refusal(Report::of_file(Severity::Error, "too-large", message));
    }
    let mut reports = reports(&reading, settings);
    reports.extend(decoded.warning.map(decoding_report));
    reports.sort_by_key(|report| report.span.map_or(u32::MAX, |span| span.start));
    let is_refused = reports.iter().any(|report| report.severity == Severity::Error);
    Analysis { text: decoded.text, reports, program: (!is_refused).then_some(reading.program) }
}

/// Decodes a file, and parses it in the dialect that is chosen, or that its form or its lines show.
pub(crate) fn read(
    name: &str,
    bytes: &[u8],
    expected: Expected,
) -> Result<(Decoded, Reading), source::Unreadable> {
    let decoded = source::decode_as(bytes, expected)?;
    let reading = parse(name, &decoded, expected);
    let shown = Expected { chosen: Some(reading.program.dialect), ..expected };
    if decoded.dialect.is_none() && shown.keeps_blanks() != expected.keeps_blanks() {
        let own = source::decode_as(bytes, shown)?;
        if own.text != decoded.text {
            let reading = parse(name, &own, expected);
            return Ok((own, reading));
        }
    }
    Ok((decoded, reading))
}

fn parse(name: &str, decoded: &Decoded, expected: Expected) -> Reading {
    let (dialect, usual) = (expected.chosen.or(decoded.dialect), expected.usual);
    detect::read_with_default(name, &decoded.text, dialect, usual.unwrap_or(DIALECTS[0]))
}

/// The report of what had to be guessed in decoding a file.
pub(crate) fn decoding_report(guess: Diagnostic) -> Report {
    match guess.code {
        source::FITS_BOTH => Report::of_file(Severity::Note, guess.code, guess.message),
        _ => Report::new(Severity::Warning, guess),
    }
}

fn reports(reading: &Reading, settings: Settings) -> Vec<Report> {
    let Reading { split, program, note } = reading;
    let severity = |is_certain| match (settings.strictness, is_certain) {
        (Strictness::Strict, _) | (Strictness::Usual, true) => Severity::Error,
        _ => Severity::Warning,
    };
    // No option lets a line past the length limit: the program would be another without it.
    let unusable = split.errors.iter().map(|error| match error.code {
        "line-too-long" => (Severity::Error, error),
        _ => (severity(true), error),
    });
    let faults = program.faults.iter().zip(reach::certain_faults(program));
    let faults = faults.map(|(fault, is_certain)| (severity(is_certain), &fault.diagnostic));
    let lints = if settings.lints { lints::lint(program) } else { Vec::new() };
    let warnings = split.warnings.iter().chain(&program.warnings).chain(&lints);
    let all = unusable.chain(faults).chain(warnings.map(|warning| (weight(warning), warning)));
    let note = note.iter().map(|note| Report::of_file(Severity::Note, "dialect", note));
    all.map(|(severity, diagnostic)| Report::new(severity, diagnostic.clone()))
        .chain(note)
        .collect()
}

/// The severity of what is not a fault.
pub(crate) fn weight(warning: &Diagnostic) -> Severity {
    if source::NOTES.contains(&warning.code) { Severity::Note } else { Severity::Warning }
}

fn operations(program: &Program) -> usize {
    let mut count = program.statements.len();
    let expressions = program.statements.iter().flat_map(|statement| statement.kind.expressions());
    for expr in expressions.chain(program.functions.iter().map(|function| &function.body)) {
        expr.walk(&mut |_| count += 1);
    }
    count
}

fn no_program(reading: &Reading) -> Report {
    if reading.split.errors.is_empty() && reading.split.warnings.is_empty() {
        return Report::of_file(Severity::Error, "no-program", "the file holds no program");
    }
    Report {
        hint: Some("these BASICs number every line, as in `10 PRINT \"HELLO\"`".into()),
        ..Report::of_file(Severity::Error, "no-program", "the file has no line numbers")
    }
}
