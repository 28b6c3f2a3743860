//! The options that say how a source is read, which several subcommands share.

use crate::analysis::analyse_with_default;
use crate::report::{self, Format};
use crate::{Failure, Settings, Strictness, files};
use basicc_frontend::editing::instrument::{Instruments, instrument};
use basicc_frontend::program::Program;
use basicc_frontend::source::{Expected, Split, decode_as, split};
use basicc_frontend::{DIALECTS, Dialect, chained};
use basicc_ir::Level;
use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use std::path::Path;

#[derive(Args, Clone, Copy)]
pub struct SourceOptions {
    /// The dialect [default: altair-8k, or the one that the file names or fits]
    #[arg(long, value_parser = dialect_parser(), ignore_case = true)]
    pub dialect: Option<&'static Dialect>,
    /// Make every fault in the source an error
    #[arg(long, conflicts_with = "lenient")]
    strict: bool,
    /// Make every fault a warning, which stops only a run that reaches it
    #[arg(long)]
    lenient: bool,
    /// How to write diagnostics
    #[arg(long, value_enum, value_name = "FORMAT", default_value_t)]
    pub message_format: Format,
}

impl SourceOptions {
    /// Reads the source at `path`, and shows its diagnostics.
    pub fn load(self, path: &Path, lints: bool) -> Result<Program, Failure> {
        let strictness = match (self.strict, self.lenient) {
            (true, _) => Strictness::Strict,
            (_, true) => Strictness::Lenient,
            _ => Strictness::Usual,
        };
        let name = files::shown(path.file_name().map_or(path, Path::new));
        let settings = Settings { dialect: self.dialect, strictness, lints };
        let bytes = files::read_source(path)
            .map_err(|failure| self.message_format.recast("unreadable", path, failure))?;
        let analysis =
            analyse_with_default(&name, &bytes, settings, files::image::usual_dialect(path));
        report::show(&files::shown(path), &analysis.text, &analysis.reports, self.message_format);
        analysis.program.ok_or(Failure::Reported)
    }
}

/// How a source becomes a program to run or to build.
#[derive(Args, Clone, Copy)]
pub struct ProgramOptions {
    #[command(flatten)]
    pub source: SourceOptions,
    /// How hard to optimise: 0 not at all; 1 to 3 fully
    #[arg(short = 'O', default_value = "2", hide_possible_values = true)]
    #[arg(value_parser = PossibleValuesParser::new(["0", "1", "2", "3"])
        .map(|level| if level == "0" { Level::None } else { Level::Full }))]
    pub level: Level,
    /// Show each line on standard error as it is reached
    #[arg(long)]
    trace: bool,
    /// Afterwards, list the program on standard error with each line's count and time
    #[arg(long)]
    profile: bool,
    /// Run about as slowly as an Altair, so that delay loops delay
    #[arg(long)]
    period_speed: bool,
}

impl ProgramOptions {
    /// Reads the source at `path`, shows its diagnostics, and instruments it.
    pub fn load(self, path: &Path) -> Result<Program, Failure> {
        self.load_handed(path, &[])
    }

    /// The same for a program that CHAIN may have handed something to. Its faults then wait until a
    /// run reaches them, since it may be only an overlay.
    pub fn load_handed(self, path: &Path, handover: &[u8]) -> Result<Program, Failure> {
        let Self { source, trace, profile, period_speed, .. } = self;
        let mut program = match source.dialect.filter(|_| !handover.is_empty()) {
            None => source.load(path, false)?,
            Some(dialect) => {
                let expected = Expected { chosen: Some(dialect), ..Expected::default() };
                let decoded = decode_as(&files::read_source(path)?, expected);
                let text = decoded.map_err(|reason| Failure::file("read", path, reason))?.text;
                let name = files::shown(path.file_name().map_or(path, Path::new));
                let Split { listing, errors, .. } = split(&name, &text, dialect);
                if !errors.is_empty() {
                    source.load(path, false)?;
                }
                chained::parse(&chained::merged(listing, handover), handover)
            }
        };
        instrument(&mut program, Instruments { trace, profile, period_speed });
        Ok(program)
    }
}

/// Parses a dialect's name, which may lack its `altair-`, and lists the dialects in help.
pub fn dialect_parser() -> impl TypedValueParser<Value = &'static Dialect> {
    const MAKE: &str = "altair-";
    let names = DIALECTS.iter().map(|dialect| {
        let name = dialect.name();
        PossibleValue::new(name)
            .aliases(name.strip_prefix(MAKE).or(dialect.other_name()))
            .help(dialect.title)
    });
    PossibleValuesParser::new(names).try_map(|name| {
        let in_full = || Dialect::named(&format!("{MAKE}{name}"));
        Dialect::named(&name).or_else(in_full).ok_or("no such dialect")
    })
}
