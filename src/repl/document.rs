//! A program's file: what it holds besides the lines, so that LOAD and then SAVE loses nothing.

use super::lines::{Lines, numbered};
use crate::report::{self, Format, Report, Severity};
use crate::{Failure, analysis, files};
use basicc_frontend::analysis::detect::{self, Reading};
use basicc_frontend::source::{self, Decoded, Expected};
use basicc_frontend::{Dialect, Listing};
use basicc_runtime::guard::{self, Guard};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// The file that the program in memory came from, or last went to.
#[derive(Default)]
pub struct Document {
    path: Option<PathBuf>,
    /// The file's bytes, if all that they say is in memory too.
    dispensable: Option<Vec<u8>>,
    /// The comments before the first line.
    heading: Vec<u8>,
    /// The other comments and blank lines, by the number of the line that they come before.
    comments: BTreeMap<u32, Vec<u8>>,
    has_carriage_returns: bool,
}

/// Reads a program in any form that basicc takes, and warns of the lines that it has to leave out.
pub fn read(
    path: &Path,
    dialect: Option<&'static Dialect>,
) -> Result<(Lines, &'static Dialect, Document), Failure> {
    let bytes = files::read_source(path)?;
    let expected = Expected { chosen: dialect, usual: files::image::usual_dialect(path) };
    let (decoded, reading) = analysis::read("", &bytes, expected)
        .map_err(|reason| Failure::file("load", path, reason))?;
    if reading.split.listing.lines.is_empty() {
        return Err(Failure::file("load", path, "it has no numbered lines"));
    }
    let foreign = dialect.and_then(|_| foreign_dialect(path, &decoded, &reading));
    let (split, dialect) = (reading.split, reading.program.dialect);
    let warnings = split.errors.into_iter().chain(split.warnings);
    let warnings = warnings.map(|warning| Report::new(Severity::Warning, warning));
    let guess = decoded.warning.map(analysis::decoding_report);
    let reports: Vec<_> = guess.into_iter().chain(warnings).chain(foreign).collect();
    report::show(&files::shown(path), &decoded.text, &reports, Format::Human);

    let mut lines = Lines::of(&split.listing);
    if lines.0.len() > 1 && lines.0.get(&0).is_some_and(|body| is_label(body)) {
        lines.0.remove(&0);
    }
    let mut document = Document { path: Some(path.into()), ..Document::around(&split.listing) };
    document.has_carriage_returns = bytes.contains(&b'\r');
    if substance(&bytes, dialect) == substance(&document.text(&lines), dialect) {
        document.dispensable = Some(bytes);
    }
    Ok((lines, dialect, document))
}

/// The warning for a file that says it is in another dialect than the prompt's, or fits one better.
fn foreign_dialect(path: &Path, decoded: &Decoded, here: &Reading) -> Option<Report> {
    let own = detect::read("", &decoded.text, decoded.dialect);
    let (theirs, ours) = (own.program.dialect.name(), here.program.dialect.name());
    let is_stated = decoded.dialect.is_some()
        || own.note.is_none() && theirs != basicc_frontend::DIALECTS[0].name()
        || decoded.text.split(|&byte| byte == b'\n').take(2).any(is_label);
    let fits_better = own.program.faults.len() < here.program.faults.len();
    (theirs != ours && (is_stated || fits_better)).then(|| Report {
        hint: Some(format!("`basicc repl {}` gives it its own prompt", path.display())),
        ..Report::of_file(
            Severity::Warning,
            "dialect",
            format!("this program is in {theirs}, but is read here as {ours}"),
        )
    })
}

impl Document {
    /// Gathers the comments that stand among a listing's lines.
    fn around(listing: &Listing) -> Self {
        let starts: BTreeMap<_, _> =
            listing.lines.iter().map(|line| (line.span.start, line.number)).collect();
        let mut document = Self::default();
        for span in source::physical_lines(listing.text.trim_ascii_end()) {
            let line = &listing.text[span.range()];
            let start = line.trim_ascii_start().to_ascii_uppercase();
            let is_comment = matches!(start[..], [] | [b'#', ..] | [b'R', b'E', b'M', ..]);
            if is_comment && !is_label(line) {
                let next = starts.range(span.start..).next().map_or(u32::MAX, |(_, &next)| next);
                let place = match starts.range(..span.start).next() {
                    None => &mut document.heading,
                    Some(_) => document.comments.entry(next).or_default(),
                };
                place.extend(line.iter().chain(b"\n"));
            }
        }
        document
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Whether `path` leads to this file.
    pub fn is(&self, path: &Path) -> bool {
        self.path()
            .is_some_and(|own| guard::is_same_file(files::bytes_of(own), files::bytes_of(path)))
    }

    /// Keeps each comment with its line. `numbers` gives each line's new number by its old one.
    pub fn renumber(&mut self, numbers: &BTreeMap<u32, u32>) {
        for (old, comment) in std::mem::take(&mut self.comments) {
            let new = numbers.range(old..).next().map_or(u32::MAX, |(_, &new)| new);
            self.comments.entry(new).or_default().extend(comment);
        }
    }

    /// Writes the program to `path`. Gives the name under which the old file is kept, if it has to be.
    pub fn save(
        &mut self,
        path: &Path,
        lines: &Lines,
        dialect: &'static Dialect,
        guard: &Guard,
    ) -> Result<Option<PathBuf>, Failure> {
        let mut text = labelled(self.text(lines), lines, dialect);
        // A carriage return would become part of a shebang's last word.
        if self.has_carriage_returns && !text.starts_with(b"#!") {
            text = text.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(&b"\r\n"[..]);
        }
        let dispensable = self.dispensable.as_deref().filter(|_| self.is(path));
        let backup = files::save(path, &text, dispensable, guard)?;
        (self.path, self.dispensable) = (Some(path.into()), Some(text));
        Ok(backup)
    }

    fn text(&self, lines: &Lines) -> Vec<u8> {
        let (mut text, mut comments) = (self.heading.clone(), self.comments.iter().peekable());
        for (&number, body) in &lines.0 {
            while let Some((_, comment)) = comments.next_if(|(next, _)| **next <= number) {
                text.extend(comment);
            }
            text.extend(numbered(number, body).iter().chain(b"\n"));
        }
        text.extend(comments.flat_map(|(_, comment)| comment));
        text
    }
}

const LABEL: &str = "REM DIALECT: ";

/// Adds a first line that names the dialect, unless the text is taken to be in it anyway.
///
/// The originals load the result. One with a disk refuses a line without a number, so the label is
/// line 0 where there is room for that. The others obey it at once, and it does nothing.
fn labelled(text: Vec<u8>, lines: &Lines, dialect: &'static Dialect) -> Vec<u8> {
    let is_evident = |text: &[u8]| {
        let reading = detect::read("", text, None);
        reading.program.dialect.name() == dialect.name() && reading.note.is_none()
    };
    if is_evident(&text) {
        return text;
    }
    let has_room = dialect.prompt.first_line == 0 && !lines.0.contains_key(&0);
    let label = format!("{}{LABEL}{}\n", if has_room { "0 " } else { "" }, dialect.name());
    let first = text.split_inclusive(|&byte| byte == b'\n').next();
    let shebang = first.filter(|line| line.starts_with(b"#!")).unwrap_or_default();
    let after_shebang = [shebang, label.as_bytes(), &text[shebang.len()..]].concat();
    if is_evident(&after_shebang) { after_shebang } else { [label.as_bytes(), &text].concat() }
}

/// The dialect that a line names, if it is just as [`labelled`] writes it.
fn label(line: &[u8]) -> Option<&'static Dialect> {
    let line = str::from_utf8(line).ok()?.trim();
    let name = line.strip_prefix("0 ").unwrap_or(line).strip_prefix(LABEL)?;
    Dialect::named(name).filter(|dialect| dialect.name() == name)
}

fn is_label(line: &[u8]) -> bool {
    label(line).is_some()
}

/// What a file says, whatever its blanks and line ends, and whether or not it names `dialect`.
fn substance(bytes: &[u8], dialect: &Dialect) -> Vec<u8> {
    let lines = bytes.split(|byte| b"\r\n".contains(byte));
    let said = lines.filter(|line| label(line).is_none_or(|named| named.name() != dialect.name()));
    said.flatten().copied().filter(|byte| !b" \t\0\x1A".contains(byte)).collect()
}
