//! Reads sources and writes outputs. `-` is standard input or output.

mod destination;
pub mod image;
mod writing;

pub use crate::os::path_of;
pub use destination::{Destination, Product, guarding_source};
pub use writing::save;

use crate::Failure;
use basicc_codegen::Target;
use basicc_frontend::source::{Decoded, LARGEST_SOURCE};
use basicc_runtime::guard::Contents;
use basicc_runtime::os::{self, Descriptor};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// Whether `path` stands for a standard stream.
pub fn is_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What diagnostics call the source at `path`.
pub fn shown(path: &Path) -> String {
    if is_stream(path) { "<stdin>".into() } else { path.display().to_string() }
}

/// Reads a source. A whole disk is none.
pub fn read_source(path: &Path) -> Result<Vec<u8>, Failure> {
    let bytes = read(path)?;
    image::refuse_whole(path, &bytes)?;
    Ok(bytes)
}

/// Reads a file, which may be `IMAGE:NAME`.
pub fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    image::read(path).unwrap_or_else(|| read_host_file(path))
}

/// Reads only so much of an endless file as shows that it is too large for a source.
fn read_host_file(path: &Path) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let mut read =
        |file: &mut dyn Read| file.take(LARGEST_SOURCE as u64 + 1).read_to_end(&mut bytes);
    let result = if is_stream(path) {
        read(&mut io::BufReader::new(StandardInput))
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

/// Whether a file was saved as a program, or is mostly numbered lines.
pub fn is_program(decoded: &Decoded) -> bool {
    decoded.dialect.is_some() || Contents::of(b"", &decoded.text) == Contents::Program
}

/// A path as the runtime takes it.
pub fn bytes_of(path: &Path) -> &[u8] {
    path.as_os_str().as_encoded_bytes()
}

/// The name under which `target` can run an executable that is to be called `path`.
pub fn runnable(path: &Path, target: &Target) -> PathBuf {
    let is_device = os::status(bytes_of(path)).is_ok_and(|it| !it.is_file && !it.is_folder);
    match target.executable_extension() {
        Some(ending) if path.extension().is_none() && !is_stream(path) && !is_device => {
            path.with_extension(ending)
        }
        _ => path.into(),
    }
}

/// Writes to standard output. A reader that has seen enough is no failure.
pub fn print(contents: &[u8]) -> Result<(), Failure> {
    match Descriptor::OUTPUT.write(contents) {
        Ok(()) | Err(os::Error::BROKEN_PIPE) => Ok(()),
        Err(error) => Err(Failure::file("write", Path::new("the output"), error)),
    }
}

/// Unlike [`io::Stdin`], this waits for a stream that does not block.
struct StandardInput;

impl Read for StandardInput {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        Descriptor::INPUT.read(bytes).map_err(|error| io::Error::from_raw_os_error(error.number()))
    }
}
