//! `basicc FILE`, which is also `basicc build FILE`.

use super::Outcome;
use super::source::ProgramOptions;
use crate::files::{self, Purpose};
use crate::{Emit, Failure, build};
use basicc_codegen::{DebugSource, Settings, Target};
use basicc_runtime::options::Load;
use basicc_runtime::start::SUCCESS;
use clap::builder::{OsStringValueParser, TypedValueParser};
use std::ffi::OsStr;
use std::io::IsTerminal;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

/// Compile a program to an executable; the word `build` can be left out
#[derive(clap::Args)]
pub struct Build {
    /// The BASIC program; - is standard input
    #[arg(required = true)]
    file: Option<PathBuf>,
    /// Where to write; - is standard output [default: FILE's name without its extension]
    #[arg(short, long, value_name = "OUT", allow_hyphen_values = true)]
    output: Option<PathBuf>,
    /// What to make; the text forms go to standard output unless -o is given
    #[arg(long, value_enum, value_name = "KIND", default_value_t)]
    emit: Emit,
    #[command(flatten)]
    program: ProgramOptions,
    /// Add line tables, so that gdb and perf show BASIC lines
    #[arg(short = 'g')]
    debug: bool,
    /// The machines to compile for, such as aarch64-unknown-linux-gnu [default: this kind]
    #[arg(long, value_name = "TRIPLE", value_parser = Target::named)]
    target: Option<Target>,
    /// Use every feature of this very processor
    #[arg(long, value_name = "CPU", value_parser = ["native"], conflicts_with = "target")]
    target_cpu: Option<String>,
    /// Build a binary, Intel HEX or 8080 assembly file into the program's memory
    #[arg(long, value_name = "FILE[@ADDR]")]
    #[arg(value_parser = OsStringValueParser::new().try_map(|text| Load::parse(text.as_bytes())))]
    load: Vec<Load>,
}

impl Build {
    pub fn run(self) -> Outcome {
        let file = self.file.as_deref().expect("clap requires it unless there is a subcommand");
        let output = self.output.clone().unwrap_or_else(|| usual_output(file, self.emit));
        let loads = self.load.iter().map(|load| Path::new(OsStr::from_bytes(&load.path)));
        loads.chain([file]).try_for_each(|source| files::protect_source(source, &output))?;
        let is_binary = matches!(self.emit, Emit::Exe | Emit::Obj);
        if is_binary && files::is_stream(&output) && std::io::stdout().is_terminal() {
            return Err(Failure::new("binary output is not for a terminal: name a file with -o"));
        }
        let mut program = self.program.load(file)?;
        crate::machine::embed(&mut program, &self.load)?;
        let path = std::path::absolute(file).unwrap_or_else(|_| file.into());
        let native = self.target_cpu.map(|_| Target::native());
        let settings = Settings {
            target: self.target.or(native).unwrap_or_default(),
            level: self.program.level,
            debug_source: self.debug.then_some(DebugSource { path: &path, line_numbers: &[] }),
        };
        let purpose = if self.emit == Emit::Exe { Purpose::Executable } else { Purpose::Data };
        files::write_output(&output, &build(&program, self.emit, &settings)?, purpose)?;
        Ok(SUCCESS)
    }
}

/// In the current folder, as other compilers have it.
fn usual_output(source: &Path, emit: Emit) -> PathBuf {
    let stem = source.file_stem().filter(|_| !files::is_stream(source));
    let name = Path::new(".").join(stem.unwrap_or("program".as_ref()));
    match emit {
        Emit::Exe => name,
        Emit::Obj => name.with_added_extension("o"),
        Emit::Asm | Emit::Clif | Emit::Ir => "-".into(),
    }
}
