//! Reads sources and writes outputs. `-` is standard input or output.

use crate::Failure;
use basicc_frontend::source::LARGEST_SOURCE;
use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

/// As many symbolic links as Linux follows in one path.
const MOST_LINKS: usize = 40;

/// Whether `path` stands for a standard stream.
pub fn is_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What diagnostics call the source at `path`.
pub fn shown(path: &Path) -> String {
    if is_stream(path) { "<stdin>".into() } else { path.display().to_string() }
}

/// Reads a source, but only so much of an endless one as shows that it is too large.
pub fn read_source(path: &Path) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let mut read =
        |file: &mut dyn Read| file.take(LARGEST_SOURCE as u64 + 1).read_to_end(&mut bytes);
    let result = if is_stream(path) {
        read(&mut io::stdin())
    } else {
        File::open(path).and_then(|mut file| read(&mut file))
    };
    result.map_err(|error| {
        let mut longer = ["bas", "BAS"].iter().map(|ending| path.with_added_extension(ending));
        let failure = Failure::file("read", path, error);
        match longer.find(|path| path.is_file()) {
            Some(meant) => {
                Failure::new(format_args!("{failure}; did you mean {}?", meant.display()))
            }
            None => failure,
        }
    })?;
    Ok(bytes)
}

/// Refuses an output that is the source, under whatever name.
pub fn protect_source(source: &Path, output: &Path) -> Result<(), Failure> {
    let identity = |path: &Path, stream: &str| {
        let metadata = fs::metadata(if is_stream(path) { Path::new(stream) } else { path }).ok();
        metadata.filter(fs::Metadata::is_file).map(|metadata| (metadata.dev(), metadata.ino()))
    };
    match identity(source, "/dev/stdin") {
        Some(source) if Some(source) == identity(output, "/dev/stdout") => {
            Err(Failure::file("write", output, "it is the source; name another file with -o"))
        }
        _ => Ok(()),
    }
}

/// What an output is for, as the permissions that it asks for.
#[derive(Clone, Copy)]
pub enum Purpose {
    Data = 0o666,
    Executable = 0o777,
}

/// Writes a whole output, or leaves what was there.
pub fn write_output(path: &Path, contents: &[u8], purpose: Purpose) -> Result<(), Failure> {
    if is_stream(path) {
        return print(contents);
    }
    let failure = |error| Failure::file("write", path, error);
    let target = follow_links(path).map_err(failure)?;
    let is_special = fs::metadata(&target).is_ok_and(|metadata| !metadata.is_file());
    match descriptor(&target) {
        Some(number) if number == "1" => print(contents),
        None if !is_special => replace(&target, contents, purpose).map_err(failure),
        _ => append(&target, contents).map_err(failure),
    }
}

/// Where `path` leads, though nothing need be there yet. A link is never what gets replaced.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_path_buf();
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(target) if descriptor(&path).is_none() => path = path.with_file_name(target),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("Too many levels of symbolic links"))
}

/// The number of the open file that `path` names, as `/dev/fd/1` does. Whoever opened it would go
/// on writing to the old file if it were replaced.
fn descriptor(path: &Path) -> Option<&OsStr> {
    let folder = fs::canonicalize(path.parent()?).ok()?;
    path.file_name().filter(|_| fs::canonicalize("/dev/fd").is_ok_and(|open| open == folder))
}

/// Writes to standard output. A reader that has seen enough is no failure.
pub fn print(contents: &[u8]) -> Result<(), Failure> {
    let mut output = io::stdout();
    match output.write_all(contents).and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::file("write", Path::new("the output"), error))
        }
        _ => Ok(()),
    }
}

fn append(path: &Path, contents: &[u8]) -> io::Result<()> {
    File::options().append(true).open(path)?.write_all(contents)
}

fn replace(path: &Path, contents: &[u8], purpose: Purpose) -> io::Result<()> {
    let mut draft = tempfile::Builder::new()
        .permissions(fs::Permissions::from_mode(purpose as u32))
        .tempfile_in(path.parent().unwrap_or(Path::new("")))?;
    // A private program stays private when it is saved again.
    if let (Purpose::Data, Ok(old)) = (purpose, fs::metadata(path)) {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.as_file_mut().write_all(contents)?;
    draft.persist(path).map(drop).map_err(|failure| failure.error)
}
