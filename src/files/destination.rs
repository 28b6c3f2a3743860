//! Where a compiler's or an assembler's output goes, and what it may replace there.

use super::{bytes_of, is_stream, writing};
use crate::Failure;
use basicc_altair::hex;
use basicc_frontend::source;
use basicc_runtime::disk_image::host_file;
use basicc_runtime::guard::{Contents, Guard, Obstacle, Output};
use basicc_runtime::options::ABOUT;
use basicc_runtime::os::Descriptor;
use std::io::Read;
use std::path::Path;

/// How much of an old file is searched for the signs of an earlier output.
const MOST_SEARCHED: u64 = 256 << 20;

/// The kinds of output.
#[derive(Clone, Copy, PartialEq)]
pub enum Product {
    Executable,
    Object,
    /// A stage of compiling or assembling, as text.
    Stage,
    /// 8080 code as it lies in memory.
    Binary,
    Hex,
    /// BASIC that POKEs 8080 code into memory.
    Loader,
}

/// A file to be written.
pub struct Destination<'a> {
    path: &'a Path,
    product: Product,
    /// Whether the user has said that this very file is to be replaced, and not only an earlier output.
    is_chosen: bool,
    /// What to do if it is refused.
    advice: &'static str,
}

/// Adds a command's source to the files that `guard` protects.
pub fn guarding_source(guard: Guard, source: &Path) -> Guard {
    guard.with((!is_stream(source)).then(|| host_file(bytes_of(source))), Obstacle::SOURCE)
}

impl<'a> Destination<'a> {
    /// The file that `-o` names if it `is_given`, or else its default.
    pub fn of_option(path: &'a Path, product: Product, is_given: bool) -> Self {
        Self { path, product, is_chosen: is_given, advice: "name another file with -o" }
    }

    /// A file among a program's own, whose names give no warning of what they are.
    pub fn on_disk(path: &'a Path, product: Product) -> Self {
        Self { path, product, is_chosen: false, advice: "choose another name" }
    }

    /// Writes the whole output, or leaves what was there.
    pub fn write(&self, contents: &[u8], guard: &Guard) -> Result<(), Failure> {
        if let Err(reason) = self.check(contents, guard) {
            return Err(Failure::file("write", self.path, format!("{reason}; {}", self.advice)));
        }
        writing::write(self.path, contents, self.product == Product::Executable)
    }

    fn check(&self, new: &[u8], guard: &Guard) -> Result<(), String> {
        if is_stream(self.path) {
            let unused =
                Descriptor::OUTPUT.status().map(|it| guard.require_unused(it, Output::Built));
            return unused.unwrap_or(Ok(())).map_err(|obstacle| obstacle.to_string());
        }
        let compiler = std::env::current_exe().unwrap_or_default();
        let guard = guard.clone().with(Some(bytes_of(&compiler)), Obstacle::Input("basicc itself"));
        let found = guard.inspect(bytes_of(self.path), Output::Built);
        let Some(contents) = found.map_err(|obstacle| obstacle.to_string())? else {
            return match self.is_chosen || !self.path.exists() {
                true => Ok(()),
                false => Err("it is a device or a pipe".into()),
            };
        };
        let mut old = Vec::new();
        _ = std::fs::File::open(self.path).map(|it| it.take(MOST_SEARCHED).read_to_end(&mut old));
        let contents = if is_program(contents, &old) { Contents::Program } else { contents };
        if old == new || self.product.is_like(contents, &old) {
            return Ok(());
        }
        Output::Built.admit(contents).map_err(|obstacle| obstacle.to_string())?;
        match self.is_chosen {
            true => Ok(()),
            false => Err(format!("it is {}, and no earlier output", contents.description())),
        }
    }
}

/// Whether a file is a program in one of the forms that only the frontend can read.
fn is_program(contents: Contents, bytes: &[u8]) -> bool {
    matches!(contents, Contents::Text | Contents::Data)
        && source::decode(bytes).is_ok_and(|decoded| super::is_program(&decoded))
}

impl Product {
    /// Whether a file looks like an earlier output of this kind.
    fn is_like(self, contents: Contents, bytes: &[u8]) -> bool {
        let has = |mark: &str| bytes.windows(mark.len()).any(|window| window == mark.as_bytes());
        match self {
            Self::Executable => contents == Contents::Executable && has(ABOUT),
            Self::Object => contents != Contents::Text && has("basic.program") && !has(ABOUT),
            Self::Stage => bytes.starts_with(b"; basic."),
            Self::Binary => {
                contents == Contents::Data && bytes.len() <= basicc_altair::Memory::SIZE
            }
            Self::Hex => contents == Contents::Text && hex::read(bytes, 0).is_ok(),
            Self::Loader => str::from_utf8(bytes).is_ok_and(is_loader),
        }
    }
}

/// Whether every line is one of a loader's, so that nobody has added a program to it.
fn is_loader(text: &str) -> bool {
    let shape = |line: &str| line.replace(|c: char| c.is_ascii_digit() || " ,-".contains(c), "");
    text.contains("POKE")
        && text.lines().all(|line| ["DATA", "FORI=TO:READB:POKEIB:NEXTI"].contains(&&*shape(line)))
}
