//! The commands that read and write files.

use super::lines::Lines;
use super::{Prompt, Refusal, Reply, command};
use crate::files::{self, Purpose};
use crate::report::{self, Format, Report, Severity};
use crate::{Failure, Settings, analyse};
use basicc_frontend::program::{Error, Stop};
use basicc_frontend::{Dialect, detect, source};
use basicc_runtime::chain;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

/// Reads a program in any form that basicc takes, and warns of the lines that it has to leave out.
pub fn read(
    path: &Path,
    dialect: Option<&'static Dialect>,
) -> Result<(Lines, &'static Dialect), Failure> {
    let decoded = source::decode(&files::read_source(path)?)
        .map_err(|reason| Failure::file("load", path, reason))?;
    let detect::Reading { split, program, .. } =
        detect::read("", &decoded.text, dialect.or(decoded.dialect));
    if split.listing.lines.is_empty() {
        return Err(Failure::file("load", path, "it has no numbered lines"));
    }
    let warnings = decoded.warning.into_iter().chain(split.errors).chain(split.warnings);
    let reports: Vec<_> = warnings.map(|warning| Report::new(Severity::Warning, warning)).collect();
    report::show(&files::shown(path), &decoded.text, &reports, Format::Human);
    Ok((Lines::of(&split.listing), program.dialect))
}

impl Prompt {
    pub(super) fn save(&mut self, argument: &[u8]) -> Result<(), Refusal> {
        // Extended BASIC's `,A` asks for text, which is all that is ever written.
        let name = named(argument, b"A")?.0;
        if self.lines.0.is_empty() {
            return Err(Refusal::because("there is no program to save"));
        }
        let mut path = self.on_disk(name);
        if path.extension().is_none() {
            path = self.find(name, &[".bas", ".BAS"]).unwrap_or(path.with_extension("bas"));
        }
        if std::fs::metadata(&path).is_ok_and(|metadata| metadata.is_file())
            && files::read_source(&path)
                .is_ok_and(|old| basicc_frontend::tape::read(&old).is_some())
        {
            return Err(Refusal::Failure(Failure::file("write", &path, "it is a cassette tape")));
        }
        files::write_output(&path, &self.lines.text(), Purpose::Data).map_err(Refusal::Failure)?;
        self.saved = self.lines.clone();
        Ok(())
    }

    pub(super) fn load(&mut self, argument: &[u8]) -> Result<Reply, Refusal> {
        let (name, runs) = named(argument, b"R")?;
        let lines = self.fetch(name)?;
        self.replace(lines)?;
        if runs { self.run_afresh() } else { Ok(Reply::Ready(Stop::End)) }
    }

    /// Loads the program that `RUN "NAME"` has asked for.
    pub(super) fn chain(&mut self) -> Result<(), Refusal> {
        let name = std::mem::take(&mut self.runtime.remark);
        let path = self.find(name.as_bytes(), chain::SOURCE_EXTENSIONS);
        let path = path
            .ok_or_else(|| Refusal::because(format!("there is no program {name} on the disk")))?;
        self.replace(read(&path, Some(self.dialect)).map_err(Refusal::Failure)?.0)
    }

    pub(super) fn merge(&mut self, argument: &[u8]) -> Result<(), Refusal> {
        let lines = self.fetch(named(argument, b"")?.0)?;
        self.lines.0.extend(lines.0);
        self.note_change();
        Ok(())
    }

    pub(super) fn build(&mut self, argument: &[u8]) -> Result<(), Refusal> {
        let path = self.on_disk(named(argument, b"")?.0);
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("bas")) {
            return Err(Refusal::because("BUILD makes an executable: give it a name without .bas"));
        }
        self.runtime.console.flush()?;
        let name = files::shown(path.file_name().map_or(&path, Path::new));
        let settings = Settings { dialect: Some(self.dialect), ..Settings::default() };
        let analysis = analyse(&name, &self.lines.text(), settings);
        report::show(&name, &analysis.text, &analysis.reports, Format::Human);
        let built = analysis.program.ok_or(Failure::Reported).and_then(|mut program| {
            crate::machine::embed(&mut program, &self.runtime.options.loads)?;
            let executable = crate::build(&program, crate::Emit::Exe, &Default::default())?;
            files::write_output(&path, &executable, files::Purpose::Executable)
        });
        built.map_err(Refusal::Failure)
    }

    fn fetch(&mut self, name: &[u8]) -> Result<Lines, Refusal> {
        self.runtime.console.flush()?;
        let path = self.on_disk(name);
        let completed = Some(path.with_extension("bas"))
            .filter(|completed| path.extension().is_none() && completed.is_file());
        let path = self.find(name, chain::SOURCE_EXTENSIONS).or(completed).unwrap_or(path);
        Ok(read(&path, Some(self.dialect)).map_err(Refusal::Failure)?.0)
    }

    /// The file on the disk that has this name, in either case, and one of the `extensions`.
    fn find(&self, name: &[u8], extensions: &[&str]) -> Option<PathBuf> {
        let paths =
            chain::paths(self.runtime.options.disk(), &String::from_utf8_lossy(name), extensions);
        paths.iter().map(|path| PathBuf::from(OsStr::from_bytes(path))).find(|path| path.is_file())
    }

    fn on_disk(&self, name: &[u8]) -> PathBuf {
        Path::new(OsStr::from_bytes(self.runtime.options.disk())).join(OsStr::from_bytes(name))
    }
}

/// A file's name, and whether the one `option` that may follow it does.
fn named<'a>(argument: &'a [u8], option: &[u8]) -> Result<(&'a [u8], bool), Refusal> {
    let (name, rest) = command::file_name(argument);
    let given = rest.strip_prefix(b",").unwrap_or(rest).trim_ascii();
    if name.is_empty() {
        Err(Refusal::because("name a file, as in SAVE \"game\""))
    } else if given.is_empty() || given.eq_ignore_ascii_case(option) {
        Ok((name, !given.is_empty()))
    } else {
        Err(Error::SYNTAX.into())
    }
}
