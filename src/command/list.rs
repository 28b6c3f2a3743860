//! `basicc list`.

use super::Outcome;
use crate::analysis::weight;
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
    /// Join wrapped lines, part joined ones and drop page numbers; standard error gets each change
    #[arg(long)]
    fix: bool,
}

impl List {
    pub fn run(self) -> Outcome {
        let decoded = source::decode(&files::read_source(&self.file)?)
            .map_err(|reason| Failure::file("list", &self.file, reason))?;
        let dialect = self.dialect.or(decoded.dialect).unwrap_or(DIALECTS[0]);
        let (listed, errors, remarks) = if self.fix {
            let source::Repair { text, changes, errors } = source::repair(&decoded.text);
            (text, errors, changes)
        } else {
            let source::Split { listing, errors, warnings } =
                source::split("", &decoded.text, dialect);
            let lines = listing.lines.iter().map(|line| &listing.text[line.span.range()]);
            (lines.flat_map(|line| [line, b"\n"]).collect::<Vec<_>>().concat(), errors, warnings)
        };
        let status = if errors.is_empty() { SUCCESS } else { FAILURE };
        let errors = errors.into_iter().map(|error| Report::new(Severity::Error, error));
        let remarks = remarks.into_iter().map(|remark| Report::new(weight(&remark), remark));
        let mut reports: Vec<_> = errors.chain(remarks).collect();
        reports.sort_by_key(|report| report.span);
        // Every change is worth a line, however many there are.
        let format = if self.fix { Format::Short } else { Format::Human };
        report::show(&files::shown(&self.file), &decoded.text, &reports, format);
        files::print(&listed)?;
        Ok(status)
    }
}
