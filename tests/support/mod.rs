//! What the tests of the `basicc` command share.

#![allow(dead_code, reason = "each test program uses its own part of this")]

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

/// The ways to run a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Executable,
    Jit,
    Interpreter,
}

pub const MODES: [Mode; 3] = [Mode::Executable, Mode::Jit, Mode::Interpreter];

/// The file that holds the executable `name`.
pub fn exe(name: &str) -> String {
    format!("{name}{}", std::env::consts::EXE_SUFFIX)
}

/// An empty folder to work in, which dropping removes.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder that holds `source` as `p.bas`.
    pub fn with_program(source: impl AsRef<[u8]>) -> Self {
        let scratch = Self::new();
        scratch.write("p.bas", source);
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn make_read_only(&self, name: &str) {
        let mut permissions = self.path(name).metadata().unwrap().permissions();
        permissions.set_readonly(true);
        std::fs::set_permissions(self.path(name), permissions).unwrap();
    }

    /// The names of the files here, sorted.
    pub fn names(&self) -> Vec<String> {
        let entries = std::fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// `basicc` with these arguments, to be run here.
    pub fn basicc(&self, arguments: &[&str]) -> Command {
        self.command(env!("CARGO_BIN_EXE_basicc").into(), arguments)
    }

    /// The executable `name` in this folder, to be run here.
    pub fn executable(&self, name: &str) -> Command {
        self.command(self.path(&exe(name)), &[])
    }

    /// The command that runs a program in `mode`, to which run-time options can be added.
    /// `arguments` are its file and how to compile it. The error is that of a failed build.
    pub fn try_program(&self, mode: Mode, arguments: &[&str]) -> Result<Command, Ran> {
        match mode {
            Mode::Interpreter => Ok(self.basicc(&[&["run", "--interpret"], arguments].concat())),
            Mode::Jit => Ok(self.basicc(&[&["run"], arguments].concat())),
            Mode::Executable => {
                let built = run(self.basicc(arguments).args(["-o", "program"]), "");
                if built.status == Some(0) { Ok(self.executable("program")) } else { Err(built) }
            }
        }
    }

    /// Like [`Self::try_program`], for a program that builds.
    pub fn program(&self, mode: Mode, arguments: &[&str]) -> Command {
        self.try_program(mode, arguments).unwrap()
    }

    fn command(&self, program: PathBuf, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(self.0.path());
        for variable in ["NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE"] {
            command.env_remove(variable);
        }
        command
    }
}

/// What a finished command left.
#[derive(Debug, PartialEq, Eq)]
pub struct Ran {
    /// `None` if a signal killed it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// Runs `command` to its end, with `input` piped in.
pub fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Ran {
    let command = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let (mut pipe, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
    // The command need not read it all.
    std::thread::spawn(move || pipe.write_all(&input));
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    Ran { status: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
}
