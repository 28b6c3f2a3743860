//! The guard that every writer of a file goes through, in an executable as in `basicc`.
//!
//! No output replaces or adds to an input of the command, a read-only file, or a listing or a tape
//! that it is not meant for.

mod contents;
mod listing;

pub use contents::Contents;

use crate::console::Spool;
use crate::options::Options;
use crate::os::{self, Descriptor, File, Mode, Status};
use crate::{Part, Runtime, Stop, disk_image};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

const IMAGE: &str = "the disk image";

/// What is to be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    /// What the compiler or the assembler makes.
    Built,
    /// A program, by SAVE.
    Program,
    /// The printer's paper.
    Printer,
    /// What MicroWorld BASIC prints on a channel.
    Channel,
    /// A recording.
    Cassette,
    /// A file that a running program names on its disk.
    DiskFile,
}

/// Why a file is not written. It displays as a clause, such as "it is the source".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// The command uses the file for something else, as these words say.
    Input(&'static str),
    /// It is a folder.
    Folder,
    /// It is marked as read-only.
    ReadOnly,
    /// It holds what the output is not meant for.
    Holds(Contents),
    /// The system refused.
    System(os::Error),
}

impl Obstacle {
    /// The file is the program that is being compiled or run.
    pub const SOURCE: Self = Self::Input("the source");
}

impl fmt::Display for Obstacle {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let what = match self {
            Self::Input(what) => what,
            Self::Folder => "a folder",
            Self::ReadOnly => "read-only",
            Self::Holds(contents) => contents.description(),
            Self::System(error) => return error.fmt(formatter),
        };
        write!(formatter, "it is {what}")
    }
}

impl From<os::Error> for Obstacle {
    fn from(error: os::Error) -> Self {
        Self::System(error)
    }
}

impl Output {
    /// Refuses to write to a file that has these contents, unless it is meant for them.
    pub fn admit(self, contents: Contents) -> Result<(), Obstacle> {
        let is_meant = match contents {
            Contents::Empty | Contents::Text | Contents::Data => true,
            Contents::Program => self == Self::Program,
            Contents::Tape => self == Self::Cassette,
            Contents::Executable => self == Self::Built,
            Contents::DiskImage | Contents::Assembly => false,
        };
        if is_meant { Ok(()) } else { Err(Obstacle::Holds(contents)) }
    }
}

/// The files that one command uses, which its outputs must leave alone.
#[derive(Clone, Default)]
pub struct Guard {
    inputs: Vec<Input>,
}

#[derive(Clone)]
struct Input {
    /// `None` is standard input.
    path: Option<Vec<u8>>,
    obstacle: Obstacle,
    /// The one output that the file is there for.
    writer: Option<Output>,
}

impl Guard {
    /// Guards the files that run-time options name, and standard input.
    pub fn of_run(options: &Options) -> Self {
        let mut guard = Self::default();
        let mut add = |path: &Vec<u8>, what, writer| {
            let (path, obstacle) = (Some(path.clone()), Obstacle::Input(what));
            guard.inputs.push(Input { path, obstacle, writer });
        };
        options.loads.iter().for_each(|load| add(&load.path, "the file that --load reads", None));
        options.disk.iter().for_each(|path| add(path, IMAGE, None));
        options.cassette.iter().for_each(|path| add(path, "the cassette", Some(Output::Cassette)));
        if let Some(path) = &options.printer {
            add(path, "the printer's file", Some(Output::Printer));
        }
        for path in options.channels.iter().flatten() {
            add(path, "a channel's file", Some(Output::Channel));
        }
        guard.with(None, Obstacle::Input("the standard input"))
    }

    /// Guards one more file, under whatever name it is reached. `None` is standard input.
    #[must_use]
    pub fn with(mut self, path: Option<&[u8]>, obstacle: Obstacle) -> Self {
        self.inputs.insert(0, Input { path: path.map(Into::into), obstacle, writer: None });
        self
    }

    /// Refuses a file that `output` must not be written to.
    pub fn check(&self, path: &[u8], output: Output) -> Result<(), Obstacle> {
        self.inspect(path, output)?.map_or(Ok(()), |contents| output.admit(contents))
    }

    /// What the file holds, for [`Output::admit`] to judge, unless it is refused whatever it holds.
    /// `None` if there is no file yet, or only a device or a pipe.
    pub fn inspect(&self, path: &[u8], output: Output) -> Result<Option<Contents>, Obstacle> {
        match os::status(path) {
            Ok(status) if status.is_folder => Err(Obstacle::Folder),
            Ok(status) if status.is_file => {
                // A program can give its own data any extension.
                let name = if output == Output::DiskFile { &[] } else { path };
                let contents = Contents::of_file(path, name);
                // A program that is run from a tape can record on it.
                if (output, contents) != (Output::Cassette, Ok(Contents::Tape)) {
                    self.require_unused(status, output)?;
                }
                if status.is_read_only { Err(Obstacle::ReadOnly) } else { Ok(Some(contents?)) }
            }
            _ => Ok(None),
        }
    }

    /// Refuses a file that is one of the inputs.
    pub fn require_unused(&self, file: Status, output: Output) -> Result<(), Obstacle> {
        let is_in_the_way = |input: &&Input| {
            let found = input.path.as_deref().map_or(Descriptor::INPUT.status(), os::status);
            input.writer != Some(output) && is_same(found, Ok(file))
        };
        self.inputs.iter().find(is_in_the_way).map_or(Ok(()), |input| Err(input.obstacle))
    }
}

/// Whether two paths lead to one file.
pub fn is_same_file(first: &[u8], second: &[u8]) -> bool {
    is_same(os::status(first), os::status(second))
}

fn is_same(first: Result<Status, os::Error>, second: Result<Status, os::Error>) -> bool {
    matches!((first, second), (Ok(a), Ok(b)) if a.is_file && a.identity == b.identity)
}

/// Moves a file to the first free name of the form `PATH.1.bak`, and gives that name's number.
pub fn set_aside(path: &[u8]) -> Result<u32, os::Error> {
    let mut number = 1;
    loop {
        let backup = [path, backup_suffix(number).as_bytes()].concat();
        // Making the file claims the name, so the renaming replaces nobody else's.
        match File::open(&backup, Mode::CreateNew).map(drop) {
            Err(os::Error::EXISTS) => number += 1,
            claimed => {
                claimed?;
                let renamed = os::rename(path, &backup).inspect_err(|_| _ = os::remove(&backup));
                return renamed.map(|()| number);
            }
        }
    }
}

/// What [`set_aside`] adds to a file's name.
pub fn backup_suffix(number: u32) -> String {
    format!(".{number}.bak")
}

/// What the guard knows of a run, besides its options.
#[derive(Default)]
struct Run {
    /// The files that the program was made from.
    inputs: Vec<Vec<u8>>,
    /// The files that it has written. Whatever they now look like, they are its own.
    written: Vec<(Vec<u8>, Output)>,
}

impl Part for Run {}

/// Keeps the running program from changing the files that it was made from.
pub fn protect(runtime: &mut Runtime, inputs: &[Vec<u8>]) {
    runtime.parts.get::<Run>().inputs = inputs.into();
}

/// The guard of the running program's outputs.
pub(crate) fn of_program(runtime: &mut Runtime) -> Guard {
    let guard = Guard::of_run(&runtime.options);
    let guard = match disk_image::own_path(runtime) {
        Some(path) => guard.with(Some(&path), Obstacle::Input(IMAGE)),
        None => guard,
    };
    let inputs = runtime.parts.get::<Run>().inputs.iter();
    inputs.fold(guard, |guard, path| guard.with(Some(path), Obstacle::SOURCE))
}

/// Refuses a file that the running program must not change.
pub(crate) fn check(runtime: &mut Runtime, path: &[u8], output: Output) -> Result<(), Obstacle> {
    if runtime.parts.get::<Run>().written.contains(&(path.into(), output)) {
        return Ok(());
    }
    // An executable knows its source only by name.
    let name = &path[os::folder_of(path).map_or(0, |folder| folder.len() + 1)..];
    let is_source = os::is_same_name(name, runtime.image.name.as_bytes());
    match of_program(runtime).check(path, output) {
        Err(Obstacle::Holds(Contents::Program)) if is_source => Err(Obstacle::SOURCE),
        outcome => outcome,
    }
}

/// Opens a file for the running program to write, in [`Mode::Write`] or [`Mode::Append`].
pub(crate) fn open(
    runtime: &mut Runtime,
    path: &[u8],
    output: Output,
    mode: Mode,
) -> Result<File, Obstacle> {
    open_with(runtime, path, output, mode, |_, mode, _| File::open(path, mode))
}

/// The same, with a buffer.
pub(crate) fn spool(
    runtime: &mut Runtime,
    path: &[u8],
    output: Output,
    mode: Mode,
) -> Result<Spool, Obstacle> {
    open_with(runtime, path, output, mode, |runtime, mode, found| {
        let spools = &runtime.console.spools;
        Ok(match (found, mode) {
            (Found::Stream, _) => Spool::direct(File::open(path, mode)?),
            (Found::File, Mode::Write) if let Ok(file) = File::open(path, Mode::Update) => {
                spools.add(file, path, true)
            }
            _ => spools.add(File::open(path, mode)?, path, false),
        })
    })
}

/// What is at a path that is about to be opened.
enum Found {
    /// The standard output or error.
    Stream,
    File,
    Other,
}

/// A program may mean to write another program to its disk, so a listing or a tape that is in the
/// way there is set aside, and not refused.
fn open_with<T>(
    runtime: &mut Runtime,
    path: &[u8],
    output: Output,
    mode: Mode,
    open: impl FnOnce(&Runtime, Mode, Found) -> Result<T, os::Error>,
) -> Result<T, Obstacle> {
    match check(runtime, path, output) {
        Err(obstacle @ Obstacle::Holds(Contents::Program | Contents::Tape))
            if (output, mode) == (Output::DiskFile, Mode::Write) =>
        {
            let (suffix, path) = (backup_suffix(set_aside(path)?), String::from_utf8_lossy(path));
            _ = runtime.console.flush();
            os::report(&format!("note: {path} is kept as {path}{suffix}, since {obstacle}\n"));
        }
        outcome => outcome?,
    }
    // Opening /dev/stdout afresh would empty the file that the shell is adding to.
    let streams = [Descriptor::OUTPUT, Descriptor::ERROR];
    let file = match os::status(path) {
        status if streams.iter().any(|stream| is_same(status, stream.status())) => {
            open(runtime, Mode::Append, Found::Stream)?
        }
        Ok(status) if status.is_file => open(runtime, mode, Found::File)?,
        _ => open(runtime, mode, Found::Other)?,
    };
    let (written, entry) = (&mut runtime.parts.get::<Run>().written, (path.to_vec(), output));
    if !written.contains(&entry) {
        written.push(entry);
    }
    Ok(file)
}

/// Opens the file that is the printer's paper, to add to it.
pub(crate) fn open_printer(runtime: &mut Runtime, path: &[u8]) -> Result<File, Stop> {
    open(runtime, path, Output::Printer, Mode::Append)
        .map_err(|obstacle| printer_failure(runtime, path, obstacle))
}

/// Ends the run, since the printer's file cannot be written.
pub(crate) fn printer_failure(runtime: &mut Runtime, path: &[u8], why: Obstacle) -> Stop {
    let path = String::from_utf8_lossy(path);
    runtime.fail(format!("cannot write the printer's file {path}: {why}"))
}
