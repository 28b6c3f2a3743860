//! The commands that read and write files.

use super::document::{self, Document};
use super::lines::Lines;
use super::{Prompt, Refusal, Reply, command};
use crate::files::{self, Destination, Product};
use crate::report::{self, Format};
use crate::{Failure, Settings, analyse};
use basicc_frontend::program::{Error, Stop};
use basicc_runtime::guard::{Guard, Obstacle};
use basicc_runtime::run::chain;
use basicc_runtime::{disk_image, os};
use std::path::{Path, PathBuf};

impl Prompt {
    pub(super) fn save(&mut self, argument: &[u8]) -> Result<(), Refusal> {
        // Extended BASIC's `,A` asks for text, which is all that is ever written.
        let name = named(argument, b"A")?.0;
        if self.lines.0.is_empty() {
            return Err(Refusal::because("there is no program to save"));
        }
        let mut path = self.on_disk(name)?;
        files::image::refuse_writing(&path).map_err(Refusal::Failure)?;
        if path.extension().is_none() {
            // A name in another case is another file, unless LOAD has taken it for this one.
            let is_meant =
                |found: &PathBuf| found.file_stem() == path.file_name() || self.document.is(found);
            let found = self.find(name, &[".bas", ".BAS"]).filter(is_meant);
            path = found.unwrap_or(path.with_extension("bas"));
        }
        self.require_no_link(&path)?;
        let guard = Guard::of_run(&self.runtime.options);
        let saved = self.document.save(&path, &self.lines, self.dialect, &guard);
        if let Some(backup) = saved.map_err(Refusal::Failure)? {
            self.runtime.console.flush()?;
            let (path, backup) = (path.display(), backup.display());
            os::report(&format!("note: what was in {path} is kept as {backup}\n"));
        }
        self.saved = self.lines.clone();
        Ok(())
    }

    pub(super) fn load(&mut self, argument: &[u8]) -> Result<Reply, Refusal> {
        let (name, runs) = named(argument, b"R")?;
        let path = self.source_named(name)?;
        self.open(&path)?;
        if runs { self.run_afresh() } else { Ok(Reply::Ready(Stop::End)) }
    }

    /// Loads the program that `RUN "NAME"` has asked for.
    pub(super) fn chain(&mut self) -> Result<(), Refusal> {
        let name = std::mem::take(&mut self.runtime.remark);
        let path = self.on_image(name.as_bytes());
        let path = path.or_else(|| self.find(name.as_bytes(), chain::SOURCE_EXTENSIONS));
        let path = path
            .ok_or_else(|| Refusal::because(format!("there is no program {name} on the disk")))?;
        self.is_program_speaking = self.session.stopped_in_program();
        self.open(&path)
    }

    pub(super) fn merge(&mut self, argument: &[u8]) -> Result<(), Refusal> {
        let path = self.source_named(named(argument, b"")?.0)?;
        let (lines, _) = self.fetch(&path)?;
        self.lines.0.extend(lines.0);
        self.note_change();
        Ok(())
    }

    pub(super) fn build(&mut self, argument: &[u8]) -> Result<(), Refusal> {
        let path = self.on_disk(named(argument, b"")?.0)?;
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("bas")) {
            return Err(Refusal::because("BUILD makes an executable: give it a name without .bas"));
        }
        let path = files::runnable(&path, &Default::default());
        self.require_no_link(&path)?;
        self.runtime.console.flush()?;
        let name = files::shown(path.file_name().map_or(&path, Path::new));
        let settings = Settings { dialect: Some(self.dialect), ..Settings::default() };
        let analysis = analyse(&name, &self.lines.text(), settings);
        report::show(&name, &analysis.text, &analysis.reports, Format::Human);
        let mut guard = Guard::of_run(&self.runtime.options);
        if let Some(source) = self.document.path() {
            guard = guard.with(Some(files::bytes_of(source)), Obstacle::SOURCE);
        }
        let image = disk_image::own_path(&mut self.runtime);
        let built = analysis.program.ok_or(Failure::Reported).and_then(|mut program| {
            crate::machine::embed(&mut program, &self.runtime.options.loads, Format::Human)?;
            let program = files::image::embedded(&program, image.as_deref())?;
            let executable = crate::build(&program, crate::Emit::Exe, &Default::default())?;
            Destination::on_disk(&path, Product::Executable).write(&executable, &guard)
        });
        built.map_err(Refusal::Failure)
    }

    /// Starts again with the program at `path`.
    fn open(&mut self, path: &Path) -> Result<(), Refusal> {
        let (lines, document) = self.fetch(path)?;
        self.replace(lines)?;
        self.document = document;
        self.mount_source();
        Ok(())
    }

    /// If the program is from a disk image, lets it and later commands find the files there.
    pub(super) fn mount_source(&mut self) {
        let image = self.document.path().and_then(files::image::of);
        if let Some(image) = image.filter(|it| self.runtime.options.disk_image() != Some(it)) {
            disk_image::mount(&mut self.runtime, &image);
        }
    }

    fn fetch(&mut self, path: &Path) -> Result<(Lines, Document), Refusal> {
        self.require_no_link(path)?;
        self.runtime.console.flush()?;
        let read = document::read(path, Some(self.dialect));
        read.map(|(lines, _, document)| (lines, document)).map_err(Refusal::Failure)
    }

    fn source_named(&mut self, name: &[u8]) -> Result<PathBuf, Refusal> {
        let path = self.on_disk(name)?;
        if let Some(source) = self.on_image(name) {
            return Ok(source);
        }
        let completed = Some(path.with_extension("bas"))
            .filter(|completed| path.extension().is_none() && completed.is_file());
        Ok(self.find(name, chain::SOURCE_EXTENSIONS).or(completed).unwrap_or(path))
    }

    /// The program of this name on a disk image, unless the disk's folder has one in its place.
    fn on_image(&mut self, name: &[u8]) -> Option<PathBuf> {
        let source = disk_image::program(&mut self.runtime, &String::from_utf8_lossy(name))?;
        Some(files::path_of(&source))
    }

    /// The file on the disk that has this name, in either case, and one of the `extensions`.
    fn find(&self, name: &[u8], extensions: &[&str]) -> Option<PathBuf> {
        let paths =
            chain::paths(self.runtime.options.disk(), &String::from_utf8_lossy(name), extensions);
        paths.iter().map(|path| files::path_of(path)).find(|path| path.is_file())
    }

    /// The user can name any file, but a program only one that is in the disk's folder.
    fn on_disk(&self, name: &[u8]) -> Result<PathBuf, Refusal> {
        let is_plain =
            !name.starts_with(b".") && !(0..name.len()).any(|at| os::is_reserved(name, at));
        let name = files::path_of(name);
        if self.is_program_speaking && !is_plain {
            return Err(Refusal::because(format_args!(
                "a program can name only the files in the disk's folder, and {} is not one",
                name.display()
            )));
        }
        Ok(files::path_of(self.runtime.options.disk()).join(name))
    }

    /// A symbolic link may lead anywhere, so only the user can follow one.
    fn require_no_link(&self, path: &Path) -> Result<(), Refusal> {
        if self.is_program_speaking && path.is_symlink() {
            let path = path.display();
            return Err(Refusal::because(format!(
                "{path} is a symbolic link, which is not followed"
            )));
        }
        Ok(())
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
