//! The options that say what to make of a program and where to put it.

use crate::files::{self, Destination, Product};
use crate::{Emit, Failure, build_with};
use basicc_codegen::{DebugSource, Linker, Settings, Target};
use basicc_frontend::program::Program;
use basicc_ir::Level;
use basicc_runtime::guard::Guard;
use basicc_runtime::options::Options;
use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct OutputOptions {
    /// Where to write; - is standard output [default: FILE's name without its extension]
    #[arg(short, long, value_name = "OUT", allow_hyphen_values = true)]
    output: Option<PathBuf>,
    /// What to make; the text forms go to standard output unless -o is given [default: exe]
    #[arg(long, value_enum, value_name = "KIND", ignore_case = true)]
    emit: Option<Emit>,
    /// Add line tables, so that gdb and perf show BASIC lines
    #[arg(short = 'g')]
    debug: bool,
    /// The machines to compile for, such as aarch64-unknown-linux-gnu [default: this kind]
    #[arg(long, value_name = "TRIPLE", value_parser = Target::named)]
    target: Option<Target>,
    /// Use every feature of this very processor
    #[arg(long, value_name = "CPU", value_parser = ["native"], conflicts_with = "target")]
    target_cpu: Option<String>,
    /// The C compiler or linker to link with [default: $CC, or else the target's usual one]
    #[arg(long, value_name = "COMMAND")]
    linker: Option<OsString>,
    /// Put the C library in the executable, so that it runs on any Linux
    #[arg(long = "static")]
    is_static: bool,
}

impl OutputOptions {
    /// Whether an output was asked for in so many words.
    pub fn is_wanted(&self) -> bool {
        self.output.is_some() || self.emit.is_some()
    }

    /// Whether the code is for this kind of machine.
    pub fn is_for_host(&self) -> bool {
        self.target.as_ref().is_none_or(Target::is_host)
    }

    /// Compiles `program`, which came from `source`, and writes the result. The files that
    /// `options` name are left alone.
    pub fn write(
        &self,
        program: &Program,
        level: Level,
        source: &Path,
        options: &Options,
    ) -> Result<(), Failure> {
        let emit = self.emit.unwrap_or_default();
        let program = &files::image::embedded(program, files::image::of(source).as_deref())?;
        let native = self.target_cpu.as_ref().map(|_| Target::native());
        let target = self.target.clone().or(native).unwrap_or_default();
        let output = match &self.output {
            Some(given) if emit == Emit::Exe => files::runnable(given, &target),
            Some(given) => given.clone(),
            None => usual_output(source, emit, &target),
        };
        let product = match emit {
            Emit::Exe => Product::Executable,
            Emit::Obj => Product::Object,
            Emit::Asm | Emit::Clif | Emit::Ir => Product::Stage,
        };
        let is_binary = matches!(emit, Emit::Exe | Emit::Obj);
        if is_binary && files::is_stream(&output) && std::io::stdout().is_terminal() {
            return Err(Failure::new("binary output is not for a terminal: name a file with -o"));
        }
        let path = std::path::absolute(source).unwrap_or_else(|_| source.into());
        let settings = Settings {
            target,
            level,
            debug_source: self.debug.then_some(DebugSource { path: &path, line_numbers: &[] }),
        };
        let linker = Linker { command: self.linker.clone(), is_static: self.is_static };
        let is_given = self.output.as_ref() == Some(&output);
        let destination = Destination::of_option(&output, product, is_given);
        let guard = files::guarding_source(Guard::of_run(options), source);
        destination.write(&build_with(program, emit, &settings, &linker)?, &guard)
    }
}

/// In the current folder, as other compilers have it.
fn usual_output(source: &Path, emit: Emit, target: &Target) -> PathBuf {
    let source = &files::image::host_name(source).unwrap_or(source.into());
    let stem = source.file_stem().filter(|_| !files::is_stream(source));
    let name = Path::new(".").join(stem.unwrap_or("program".as_ref()));
    match emit {
        Emit::Exe => name.with_added_extension(target.executable_extension().unwrap_or_default()),
        Emit::Obj => name.with_added_extension("o"),
        Emit::Asm | Emit::Clif | Emit::Ir => "-".into(),
    }
}
