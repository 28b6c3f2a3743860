//! Tells what a file given to `basicc boot` is, and explains one that is not for booting.

use crate::Failure;
use basicc_altair::disk::{Medium, Volume};
use basicc_altair::image::Format;
use basicc_frontend::source::{self, Unreadable};
use std::path::Path;

/// What the names of raw images of memory end in.
const RAW_EXTENSIONS: [&str; 2] = ["bin", "rom"];

/// What a file is to the bare machine.
pub enum Kind {
    /// A disk for the 88-DCDD or the Minidisk.
    Disk(Medium),
    /// A checksummed tape.
    Tape,
    /// Any other form of 8080 code.
    Code,
    /// Bytes that nothing shows to be code, or to be anything else.
    Unknown,
}

/// The kind of the file at `path`. Raw bytes are refused if they are plainly something else,
/// unless the file `is_placed` at an address.
pub fn kind(path: &Path, contents: &[u8], is_placed: bool) -> Result<Kind, Failure> {
    match Format::of(path.as_os_str().as_encoded_bytes(), contents) {
        Format::Tape => Ok(Kind::Tape),
        Format::Binary if !is_placed => match Medium::of_altair(contents) {
            Some(medium) => Ok(Kind::Disk(medium)),
            None => match explanation(path, contents) {
                Some(reason) => Err(Failure::file("boot", path, reason)),
                None if RAW_EXTENSIONS.contains(&&*extension(path)) => Ok(Kind::Code),
                None => Ok(Kind::Unknown),
            },
        },
        _ => Ok(Kind::Code),
    }
}

/// What a file is, if it is no raw image of memory, and what to do with it.
fn explanation(path: &Path, contents: &[u8]) -> Option<String> {
    let name = path.display();
    let is_text = str::from_utf8(contents).is_ok_and(|text| text.contains(['\n', '\r']));
    let volume = Volume::read(contents);
    if let Err(Unreadable::Container(kind)) = source::decode(contents) {
        return Some(format!("it is {kind}, and no 8080 code"));
    }
    Some(match &*extension(path) {
        _ if volume.is_ok() => format!(
            "it is an IBM 3740 disk, which the Altair's controller cannot read; \
             `basicc list {name}` shows its files"
        ),
        "dsk" | "img" | "imd" => "it is no image of an Altair 8-inch disk or Minidisk".into(),
        raw if RAW_EXTENSIONS.contains(&raw) && !is_text => return None,
        extension if extension == "bas" || is_basic(contents) => {
            format!("it is a BASIC program, which `basicc run {name}` runs")
        }
        _ if is_text => "it is text, but neither Intel HEX nor an octal listing; \
                         assembly source needs a name that ends in .asm"
            .into(),
        "tap" => format!(
            "it is not one of MITS's checksummed tapes; a loader can read it from `--cassette`, \
             and `{name}@0` boots its bytes as they are"
        ),
        "wav" => "it is a recording; basicc takes the bytes of a tape, not its sound".into(),
        "com" => format!(
            "a CP/M program needs CP/M: boot one of its disks, or a stand-in for it with \
             `--load {name}@100H`"
        ),
        _ => return None,
    })
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Whether a file is a saved program, or text that has a numbered line of words.
fn is_basic(contents: &[u8]) -> bool {
    let is_numbered = |line: &[u8]| {
        let line = line.trim_ascii();
        let (number, rest) = line.split_at(line.iter().take_while(|b| b.is_ascii_digit()).count());
        !number.is_empty() && rest.trim_ascii().first().is_some_and(u8::is_ascii_alphabetic)
    };
    source::decode(contents).is_ok_and(|decoded| {
        let lines = || decoded.text.split(|&byte| byte == b'\n').filter(|line| !line.is_empty());
        lines().filter(|line| is_numbered(line)).count() * 2 > lines().count()
    })
}
