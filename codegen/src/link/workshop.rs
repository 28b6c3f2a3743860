//! The private folder in which a linker works. It is removed even if a signal ends the build.

use crate::Error;
use basicc_runtime::os::{self, signals::Postponement};
use std::fs::{self, File};
use std::io;
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

/// How much of the linker's complaint to pass on.
const QUOTED_LINES: usize = 10;

/// How long a linker has to finish after a signal. One that is killed may leave a helper running.
const GRACE: Duration = Duration::from_secs(1);

pub struct Workshop {
    folder: PathBuf,
    postponement: Postponement,
}

impl Workshop {
    pub fn new() -> io::Result<Self> {
        let postponement = Postponement::new();
        let made =
            tempfile::Builder::new().prefix("basicc").disable_cleanup(true).make(|path| {
                let outcome = os::create_private_folder(path.as_os_str().as_encoded_bytes());
                outcome.map_err(|error| io::Error::from_raw_os_error(error.number()))
            })?;
        Ok(Self { folder: made.path().into(), postponement })
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    /// Runs `linker` here, where its own temporary files go too.
    pub fn run(&self, linker: &mut Command) -> Result<(), Error> {
        let (name, log) = (linker.get_program().display().to_string(), self.path("log"));
        let file = File::create(&log)?;
        linker.current_dir(&self.folder).env("TMPDIR", &self.folder);
        linker.stdin(Stdio::null()).stdout(file.try_clone()?).stderr(file);
        let status = match linker.spawn().and_then(|child| self.wait(child)) {
            Ok(status) if status.success() => return Ok(()),
            Ok(status) => status,
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                return Err(Error::NoLinker(name));
            }
            Err(error) => return Err(Error::Link(format!("cannot run `{name}`: {error}"))),
        };
        let said = String::from_utf8_lossy(&fs::read(log)?).into_owned();
        let quoted: String =
            said.lines().take(QUOTED_LINES).flat_map(|line| [line, "\n"]).collect();
        Err(Error::Link(format!("{quoted}`{name}` ended with {status}")))
    }

    fn wait(&self, mut child: Child) -> io::Result<ExitStatus> {
        let mut signalled = None;
        loop {
            if let Some(status) = child.try_wait()? {
                return Ok(status);
            }
            if self.postponement.is_overdue()
                && signalled.get_or_insert_with(Instant::now).elapsed() > GRACE
            {
                child.kill()?;
            }
            std::thread::sleep(Duration::from_millis(1));
        }
    }
}

impl Drop for Workshop {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.folder);
    }
}
