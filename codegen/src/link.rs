//! Links an object file with the runtime, by way of the system's C compiler.

use crate::{Error, Settings};
use std::io::ErrorKind;
use std::process::{Command, Stdio};

static RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/basicc_runtime.o"));

/// How much of the linker's complaint to pass on.
const QUOTED_LINES: usize = 10;

/// The executable made of `object` and the parts of the runtime that it uses.
///
/// The linker works in a private folder, under fixed names. No name of the user's reaches it, and
/// the same object always gives the same bytes.
pub fn link(object: &[u8], settings: &Settings) -> Result<Vec<u8>, Error> {
    if !settings.target.is_host() {
        let host = env!("RUNTIME_TARGET");
        return Err(Error::Target(format!("this basicc can link only for {host}")));
    }
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
    let folder = builder.prefix("basicc").tempdir()?;
    std::fs::write(folder.path().join("program.o"), object)?;
    std::fs::write(folder.path().join("runtime.o"), RUNTIME)?;

    let mut command = Command::new("cc");
    command.args(["program.o", "runtime.o", "-o", "program"]);
    command.arg(if cfg!(target_vendor = "apple") {
        "-Wl,-dead_strip"
    } else {
        "-Wl,--gc-sections"
    });
    command.args(settings.debug_source.is_none().then_some("-s"));
    let output = command.current_dir(&folder).stdin(Stdio::null()).output().map_err(|error| {
        if error.kind() == ErrorKind::NotFound {
            Error::NoLinker("cc".into())
        } else {
            Error::Link(error.to_string())
        }
    })?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        return Err(Error::Link(said.split_inclusive('\n').take(QUOTED_LINES).collect()));
    }
    Ok(std::fs::read(folder.path().join("program"))?)
}
