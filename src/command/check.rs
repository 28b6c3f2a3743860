//! `basicc check`.

use super::source::SourceOptions;
use super::{Outcome, failed};
use basicc_runtime::run::start::SUCCESS;
use std::path::PathBuf;

/// Report the faults and likely typos in programs, without building them
#[derive(clap::Args)]
pub struct Check {
    /// The BASIC programs; - is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    source: SourceOptions,
}

impl Check {
    pub fn run(self) -> Outcome {
        let check = |file: &PathBuf| self.source.load(file, true).map_or_else(failed, |_| SUCCESS);
        Ok(self.files.iter().map(check).fold(SUCCESS, u8::max))
    }
}
