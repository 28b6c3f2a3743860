//! Disk images as sources: `IMAGE:NAME`, and the image that goes with a program taken from one.

use super::{bytes_of, path_of};
use crate::Failure;
use basicc_altair::disk::{System, Unknown, Volume, printable};
use basicc_frontend::Dialect;
use basicc_frontend::program::{ExprKind, Program};
use basicc_runtime::dialects::microsoft::{FILE_FINDERS, mbasic};
use basicc_runtime::disk_image::{self, BUILT_IN, COMPILER, ORIGIN};
use basicc_runtime::{Routine, os};
use std::borrow::Cow;
use std::path::{Path, PathBuf};

/// The image's path, if `path` is `IMAGE:NAME`.
pub fn of(path: &Path) -> Option<Vec<u8>> {
    disk_image::split(bytes_of(path)).map(|(image, _)| image.into())
}

/// Refuses an image that cannot be read, before a program comes to need it.
pub fn check(image: Option<&[u8]>) -> Result<(), Failure> {
    image.map(open).transpose().map(drop)
}

fn open(image: &[u8]) -> Result<Volume, Failure> {
    disk_image::open(image).map_err(|reason| Failure::file("read", &path_of(image), reason))
}

/// The file's bytes, if `path` is `IMAGE:NAME`.
pub(super) fn read(path: &Path) -> Option<Result<Vec<u8>, Failure>> {
    let (image, name) = disk_image::split(bytes_of(path))?;
    Some(open(image).and_then(|volume| {
        let missing = || {
            let which = if volume.lost_entries > 0 { " among those that can be read" } else { "" };
            let (name, image) = (printable(name), path_of(image));
            let advice = format!("`basicc list {}` shows its files", image.display());
            format!("the disk has no file `{name}`{which}; {advice}")
        };
        let bytes = volume.program(name).ok_or_else(missing).and_then(disk_image::contents);
        bytes.map_err(|reason| Failure::file("read", path, reason))
    }))
}

/// What the host would call the file, if `path` is `IMAGE:NAME`: its name in lower case.
pub fn host_name(path: &Path) -> Option<PathBuf> {
    let (_, name) = disk_image::split(bytes_of(path))?;
    // A user area's number comes before a colon.
    let name = name.rsplit(|&byte| byte == b':').next()?.to_ascii_lowercase();
    let is_plain = |at: usize| !os::is_reserved(&name, at) && (at, name[at]) != (0, b'.');
    let plain = (0..name.len()).map(|at| if is_plain(at) { name[at] } else { b'_' });
    Some(path_of(&Vec::from_iter(plain)))
}

/// The BASIC that the disk is for, if `path` is `IMAGE:NAME`.
pub fn usual_dialect(path: &Path) -> Option<&'static Dialect> {
    Dialect::named(match disk_image::open(&of(path)?).ok()?.system {
        System::Mits => "altair-extended",
        System::Cpm => "mbasic",
    })
}

/// What is on the disk, if the `bytes` that were read from `path` are a disk image.
///
/// # Errors
/// They are an image, or their name says so, but it cannot be read.
pub fn volume(path: &Path, bytes: &[u8]) -> Result<Option<Volume>, Failure> {
    let is_image = disk_image::is_likely(bytes_of(path));
    let is_text = || str::from_utf8(bytes).is_ok_and(|text| !text.contains('\0'));
    match Volume::read(bytes) {
        Err(Unknown::Medium) if !is_image || is_text() => Ok(None),
        outcome => outcome.map(Some).map_err(|unknown| Failure::file("read", path, unknown)),
    }
}

/// Refuses the `bytes` of the file at `path` if they are a whole disk.
pub(super) fn refuse_whole(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let Some(Volume { system, .. }) = volume(path, bytes)? else { return Ok(()) };
    let name = path.display();
    Err(Failure::new(format_args!(
        "{name} is a whole disk of {system}'s: name one of its files, as in {name}:NAME; \
         `basicc list {name}` shows them"
    )))
}

/// Refuses to write to `IMAGE:NAME`, which would make a file of the host's with that name.
pub fn refuse_writing(path: &Path) -> Result<(), Failure> {
    match of(path).filter(|image| disk_image::is_likely(image)) {
        Some(_) => Err(Failure::file("write", path, "basicc only reads disk images")),
        None => Ok(()),
    }
}

/// The program with its `image` built in if it uses files, so that an executable can go anywhere.
/// One that may need another program compiled is told where basicc is.
pub fn embedded<'a>(
    program: &'a Program,
    image: Option<&[u8]>,
) -> Result<Cow<'a, Program>, Failure> {
    let image = image.map(path_of).filter(|_| calls_any(program, FILE_FINDERS));
    if image.is_none() && !calls_any(program, &[&mbasic::chain::BEGIN]) {
        return Ok(Cow::Borrowed(program));
    }
    let (mut program, compiler) = (program.clone(), std::env::current_exe().unwrap_or_default());
    program.image.resources.push((COMPILER.into(), bytes_of(&compiler).into()));
    if let Some(image) = image {
        let bytes = super::read_host_file(&image)?;
        let origin = std::path::absolute(&image).unwrap_or(image);
        let origin = (ORIGIN.into(), bytes_of(&origin).into());
        program.image.resources.extend([(BUILT_IN.into(), bytes), origin]);
    }
    Ok(Cow::Owned(program))
}

fn calls_any(program: &Program, routines: &[&Routine]) -> bool {
    let mut is_found = false;
    for expression in program.statements.iter().flat_map(|statement| statement.kind.expressions()) {
        expression.walk(&mut |part| {
            is_found |=
                matches!(part.kind, ExprKind::Call(routine, _) if routines.contains(&routine));
        });
    }
    is_found
}
