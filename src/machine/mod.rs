//! 8080 software from the command line: `basicc boot`, `basicc asm` and `--load`.

mod asm;
mod boot;

pub use asm::Asm;
pub use boot::Boot;

use crate::report::{self, Format, Report, Severity};
use crate::{Failure, files};
use basicc_altair::image::Image;
use basicc_altair::{Diagnostic, hex};
use basicc_frontend::Span;
use basicc_frontend::program::Program;
use basicc_runtime::machine::{BUILT_IN_RESOURCE, LoadError, read_load_with_warning};
use basicc_runtime::options::Load;
use std::path::Path;

/// Builds the files that `--load` names into `program`, and shows their diagnostics.
pub fn embed(program: &mut Program, loads: &[Load], format: Format) -> Result<(), Failure> {
    if !loads.is_empty() {
        let memory = hex::write(&read_all_as(loads, format)?).into_bytes();
        program.image.resources.push((BUILT_IN_RESOURCE.into(), memory));
    }
    Ok(())
}

/// The files as one image, which starts where the first does.
pub fn read_all(loads: &[Load]) -> Result<Image, Failure> {
    read_all_as(loads, Format::Human)
}

fn read_all_as(loads: &[Load], format: Format) -> Result<Image, Failure> {
    let images = loads.iter().map(|load| read(load, format)).collect::<Result<Vec<_>, _>>()?;
    let start = images.first().map(Image::entry);
    Ok(Image { segments: images.into_iter().flat_map(|image| image.segments).collect(), start })
}

fn read(load: &Load, format: Format) -> Result<Image, Failure> {
    let path = &files::path_of(&load.path);
    let (image, warning) = read_load_with_warning(load).map_err(|error| match error {
        LoadError::Unreadable(error) => {
            format.recast("unreadable", path, Failure::file("read", path, error))
        }
        LoadError::Faulty { source, faults } => refuse(path, source, faults, format),
    })?;
    warn(path, warning, format);
    Ok(image)
}

fn warn(path: &Path, warning: Option<&str>, format: Format) {
    let warning = warning.map(|message| Report::of_file(Severity::Warning, "8080", message));
    report::show(&files::shown(path), b"", warning.as_slice(), format);
}

/// Shows the faults in an assembly, HEX or binary file.
fn refuse(path: &Path, source: Vec<u8>, faults: Vec<Diagnostic>, format: Format) -> Failure {
    show(path, source, faults, Severity::Error, format);
    Failure::Reported
}

fn show(
    path: &Path,
    mut source: Vec<u8>,
    all: Vec<Diagnostic>,
    severity: Severity,
    format: Format,
) {
    // Reports count line feeds. Each byte stays in its place, for the spans.
    for at in 0..source.len() {
        if source[at] == b'\r' {
            source[at] = if source.get(at + 1) == Some(&b'\n') { b' ' } else { b'\n' };
        }
    }
    let report = |Diagnostic { span, message, hint }| {
        let span = (!span.is_empty()).then(|| Span::new(span.start, span.end));
        Report { severity, code: "8080", message, span, hint }
    };
    let reports: Vec<_> = all.into_iter().map(report).collect();
    report::show(&files::shown(path), &source, &reports, format);
}

fn parse_address(text: &str) -> Result<u16, String> {
    basicc_runtime::options::number(text.as_bytes(), 0..=u16::MAX)
}
