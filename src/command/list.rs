//! `basicc list`.

use super::Outcome;
use crate::report::{self, Format, Report, Severity};
use crate::{Failure, files};
use basicc_frontend::{DIALECTS, source};
use basicc_runtime::start::{FAILURE, SUCCESS};
use std::path::PathBuf;

/// Print a program as plain text, in the order of its lines, from any form that basicc reads
#[derive(clap::Args)]
pub struct List {
    /// A listing, a paper tape, a cassette or a tokenised file; - is standard input
    file: PathBuf,
    /// The dialect, which sets the greatest line number
    #[arg(long, value_parser = super::dialect_parser(), ignore_case = true)]
    dialect: Option<&'static basicc_frontend::Dialect>,
}

impl List {
    pub fn run(self) -> Outcome {
        let decoded = source::decode(&files::read_source(&self.file)?)
            .map_err(|reason| Failure::file("list", &self.file, reason))?;
        let dialect = self.dialect.or(decoded.dialect).unwrap_or(DIALECTS[0]);
        let source::Split { listing, errors, warnings } = source::split("", &decoded.text, dialect);
        let status = if errors.is_empty() { SUCCESS } else { FAILURE };
        let errors = errors.into_iter().map(|error| Report::new(Severity::Error, error));
        let warnings = warnings.into_iter().map(|warning| Report::new(Severity::Warning, warning));
        let reports: Vec<_> = errors.chain(warnings).collect();
        report::show(&files::shown(&self.file), &listing.text, &reports, Format::Human);
        let lines = listing.lines.iter().flat_map(|line| [&listing.text[line.span.range()], b"\n"]);
        files::print(&lines.collect::<Vec<_>>().concat())?;
        Ok(status)
    }
}
