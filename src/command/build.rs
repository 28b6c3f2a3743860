//! `basicc FILE`, which is also `basicc build FILE`.

use super::Outcome;
use super::output::OutputOptions;
use super::source::ProgramOptions;
use basicc_runtime::options::{Load, Options};
use basicc_runtime::run::start::SUCCESS;
use clap::builder::{OsStringValueParser, TypedValueParser};
use std::path::PathBuf;

/// Compile a program to an executable; the word `build` can be left out
#[derive(clap::Args)]
pub struct Build {
    /// The BASIC program, or IMAGE:NAME for one on a disk image; - is standard input
    #[arg(required = true)]
    file: Option<PathBuf>,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    program: ProgramOptions,
    /// Build a binary, Intel HEX or 8080 assembly file into the program's memory
    #[arg(long, value_name = "FILE[@ADDR]")]
    #[arg(value_parser = OsStringValueParser::new().try_map(|text| Load::parse(text.as_encoded_bytes())))]
    load: Vec<Load>,
}

impl Build {
    pub fn run(self) -> Outcome {
        let file = self.file.as_deref().expect("clap requires it unless there is a subcommand");
        let format = self.program.source.message_format;
        let mut program = self.program.load(file)?;
        crate::machine::embed(&mut program, &self.load, format)?;
        let options = Options { loads: self.load, ..Options::default() };
        let written = self.output.write(&program, self.program.level, file, &options);
        written.map(|()| SUCCESS).map_err(|failure| format.recast("output", file, failure))
    }
}
