//! `basicc run`.

use super::output::OutputOptions;
use super::source::ProgramOptions;
use super::{Outcome, RunOptions};
use crate::{Failure, Mode, execute, files};
use basicc_runtime::console::Console;
use basicc_runtime::os::{self, Descriptor};
use basicc_runtime::run::{chain, start};
use basicc_runtime::{Runtime, Stop, disk_image, guard};
use std::path::PathBuf;

/// Run a program at once, writing nothing unless -o or --emit asks for it
#[derive(clap::Args)]
pub struct Run {
    /// The BASIC program, or IMAGE:NAME for one on a disk image; - is standard input
    file: PathBuf,
    /// Use the reference interpreter in place of the compiler
    #[arg(long)]
    interpret: bool,
    /// What an executable hands to the program that it chains to
    #[arg(long = chain::PARCEL_OPTION, hide = true, value_parser = received)]
    parcel: Option<Box<[u8]>>,
    #[command(flatten)]
    program: ProgramOptions,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    options: RunOptions,
}

impl Run {
    pub fn run(mut self) -> Outcome {
        if !self.output.is_for_host() {
            return Err(Failure::new("code for another machine cannot run here: drop --target"));
        }
        let mode = if self.interpret { Mode::Interpret } else { Mode::Jit(self.program.level) };
        let parcel = self.parcel.take().unwrap_or_default();
        let mut program = self.program.load_handed(&self.file, &parcel)?;
        let format = self.program.source.message_format;
        crate::machine::embed(&mut program, &self.options.0.loads, format)?;
        if self.output.is_wanted() {
            (self.output.write(&program, self.program.level, &self.file, &self.options.0))
                .map_err(|failure| format.recast("output", &self.file, failure))?;
        }
        let loads = std::mem::take(&mut self.options.0.loads);
        let mut inputs: Vec<_> = loads.into_iter().map(|load| load.path).collect();
        inputs.push(files::bytes_of(&self.file).into());
        let image = files::image::of(&self.file);
        files::image::check(self.options.0.disk_image())?;
        if files::is_stream(&self.file) && Descriptor::OUTPUT.is_terminal() {
            // The source has used standard input up, but someone is there to play.
            os::read_from_terminal();
        }
        let mut console = Console::process(&self.options.0);
        loop {
            let (dialect, options) = (program.dialect.runtime, self.options.0.clone());
            let mut runtime = start::begin(dialect, program.image.clone(), options, console);
            guard::protect(&mut runtime, &inputs);
            image.iter().for_each(|image| disk_image::mount(&mut runtime, image));
            let stop = execute(&program, mode, &mut runtime)?;
            let next = match start::wind_up(&mut runtime, stop) {
                Stop::Chain => chained_source(&mut runtime),
                stop => Err(stop),
            };
            self.program.source.dialect = Some(program.dialect);
            self.options.0.width = runtime.options.width;
            let parcel = std::mem::take(&mut runtime.parts.get::<chain::Parcel>().0);
            match next {
                Ok(path) => program = self.program.load_handed(&path, &parcel)?,
                Err(stop) => return Ok(start::conclude(&mut runtime, stop)),
            }
            console = runtime.console;
        }
    }
}

/// The file on the disk that `RUN "NAME"` asks for.
fn chained_source(runtime: &mut Runtime) -> Result<PathBuf, Stop> {
    let name = runtime.remark.clone();
    if let Some(source) = disk_image::program(runtime, &name) {
        return Ok(files::path_of(&source));
    }
    chain::paths(runtime.options.disk(), &name, chain::SOURCE_EXTENSIONS)
        .into_iter()
        .map(|path| files::path_of(&path))
        .find(|path| path.symlink_metadata().is_ok_and(|metadata| metadata.is_file()))
        .ok_or_else(|| runtime.fail(format!("there is no program {name} on the disk")))
}

/// The parcel that is in the environment, in `count` parts.
fn received(count: &str) -> Result<Box<[u8]>, &'static str> {
    let byte = |pair: &[u8]| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok();
    let part = |index| -> Option<Vec<u8>> {
        std::env::var(chain::parcel_variable(index)).ok()?.as_bytes().chunks(2).map(byte).collect()
    };
    let parts =
        count.parse().ok().and_then(|count| (0..count).map(part).collect::<Option<Vec<_>>>());
    Ok(parts.ok_or("what CHAIN handed over has not arrived")?.concat().into())
}
