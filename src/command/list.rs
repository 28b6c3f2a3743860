//! `basicc list`.

use super::{Outcome, directory};
use crate::analysis::{decoding_report, weight};
use crate::report::{self, Format, Report, Severity};
use crate::{Failure, files};
use basicc_frontend::{DIALECTS, source};
use basicc_runtime::run::start::{FAILURE, SUCCESS};
use std::path::PathBuf;

/// Print a program as plain text, from any form that basicc reads, or a disk image's directory
#[derive(clap::Args)]
pub struct List {
    /// A listing, a paper tape, a cassette, a tokenised file, IMAGE or IMAGE:NAME; - is standard input
    file: PathBuf,
    /// The dialect, which sets the greatest line number and how tokens are spelt
    #[arg(long, value_parser = super::dialect_parser(), ignore_case = true)]
    dialect: Option<&'static basicc_frontend::Dialect>,
    /// Join wrapped lines, part joined ones and drop page numbers; standard error gets each change
    #[arg(long)]
    fix: bool,
    /// Print the file's bytes as they are, to take data or a document off a disk image
    #[arg(long, conflicts_with_all = ["fix", "dialect"])]
    raw: bool,
}

impl List {
    pub fn run(self) -> Outcome {
        let bytes = files::read(&self.file)?;
        if self.raw {
            return files::print(&bytes).map(|()| SUCCESS);
        }
        if let Some(volume) = files::image::volume(&self.file, &bytes)? {
            return directory::list(&self.file, &volume);
        }
        let usual = files::image::usual_dialect(&self.file);
        let decoded = source::decode_as(&bytes, source::Expected { chosen: self.dialect, usual })
            .map_err(|reason| Failure::file("list", &self.file, reason))?;
        if usual.is_some() && !self.fix && !files::is_program(&decoded) {
            // A disk's documents are for reading too.
            return files::print(&decoded.text).map(|()| SUCCESS);
        }
        let dialect = self.dialect.or(decoded.dialect).or(usual).unwrap_or(DIALECTS[0]);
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
        let doubt = decoded.warning.filter(|guess| guess.code == source::FITS_BOTH);
        reports.extend(doubt.map(decoding_report));
        reports.sort_by_key(|report| report.span);
        // Every change is worth a line, however many there are.
        let format = if self.fix { Format::Short } else { Format::Human };
        report::show(&files::shown(&self.file), &decoded.text, &reports, format);
        files::print(&listed)?;
        Ok(status)
    }
}
