//! What a file holds, judged by its name and its first bytes.

use super::listing::is_listing;
use crate::disk_image;
use crate::os::{self, File, Mode};
use alloc::vec;
use basicc_altair::tape::{self, ARRAY_HEADER, EXTENDED_MARKS, PROGRAM_MARK};

/// How much of a file is looked at.
const SAMPLE: usize = 16 << 10;

/// The kinds of file that the guard tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contents {
    /// Nothing.
    Empty,
    /// A BASIC program, as a listing or tokenised.
    Program,
    /// A cassette tape.
    Tape,
    /// The image of a disk.
    DiskImage,
    /// 8080 assembly source.
    Assembly,
    /// An executable or an object file.
    Executable,
    /// Any other text.
    Text,
    /// Anything else.
    Data,
}

impl Contents {
    /// Judges `bytes`, which start a file. Its `name` counts where they leave it open.
    pub fn of(name: &[u8], bytes: &[u8]) -> Self {
        let extension = name.iter().rposition(|&byte| byte == b'.').map(|dot| &name[dot + 1..]);
        match &extension.unwrap_or_default().to_ascii_lowercase()[..] {
            _ if bytes.is_empty() => Self::Empty,
            _ if is_executable(bytes) => Self::Executable,
            _ if is_recording(bytes) => Self::Tape,
            b"dsk" => Self::DiskImage,
            b"bas" => Self::Program,
            _ if is_tokenised(bytes) || is_listing(bytes) => Self::Program,
            b"tap" | b"cas" => Self::Tape,
            b"asm" | b"a80" | b"mac" => Self::Assembly,
            _ if is_text(bytes) => Self::Text,
            _ => Self::Data,
        }
    }

    pub(super) fn of_file(path: &[u8], name: &[u8]) -> Result<Self, os::Error> {
        let (mut file, mut bytes) = (File::open(path, Mode::Read)?, vec![0; SAMPLE]);
        let length = file.read(&mut bytes)?;
        let is_disk = !name.is_empty() && file.length().is_ok_and(disk_image::is_whole);
        Ok(match Self::of(name, &bytes[..length]) {
            Self::Data if is_disk => Self::DiskImage,
            contents => contents,
        })
    }

    /// What it is, as in "it is a cassette tape".
    pub fn description(self) -> &'static str {
        match self {
            Self::Empty => "an empty file",
            Self::Program => "a BASIC program",
            Self::Tape => "a cassette tape",
            Self::DiskImage => "a disk image",
            Self::Assembly => "an assembly source",
            Self::Executable => "an executable or object file",
            Self::Text => "a text file",
            Self::Data => "a data file",
        }
    }
}

/// ELF, Mach-O, or Windows' PE, whose first two letters could start any text.
fn is_executable(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x7FELF")
        || bytes.starts_with(b"\xCF\xFA\xED\xFE")
        || bytes.starts_with(b"MZ") && bytes.windows(4).take(1024).any(|mark| mark == b"PE\0\0")
}

/// Whether a program or an array is the first thing after any blank leader.
fn is_recording(bytes: &[u8]) -> bool {
    let recorded = &bytes[bytes.iter().take_while(|&&byte| byte == 0).count()..];
    recorded.starts_with(&[PROGRAM_MARK; 3]) || recorded.starts_with(&ARRAY_HEADER)
}

/// A saved program is a tape's record with 0xFF for its name, and no marks. A random file can pass
/// for one line, but it is made of whole sectors and its links would not agree.
fn is_tokenised(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0xFF])
        && tape::programs(&[&[PROGRAM_MARK; EXTENDED_MARKS], bytes].concat()).first().is_some_and(
            |found| match found.program.lines.len() {
                0 => false,
                1 => found.is_complete && !bytes.len().is_multiple_of(128),
                _ => true,
            },
        )
}

fn is_text(bytes: &[u8]) -> bool {
    // The sample may end inside a character.
    let is_utf8 = str::from_utf8(bytes)
        .map_or_else(|error| error.error_len().is_none() && bytes.len() == SAMPLE, |_| true);
    is_utf8 && bytes.iter().all(|byte| *byte >= b' ' || b"\t\n\x0C\r\x1A".contains(byte))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn contents_count_before_names() {
        let record = [&b"\xFF\xFF\xFFAB"[..], &[0; 123]].concat();
        let cases: [(&str, &[u8], Contents); 11] = [
            ("p.bas", b"", Contents::Empty),
            ("P.BAS", b"anything", Contents::Program),
            ("p.bas", b"\x7FELF\x02", Contents::Executable),
            ("paper.tap", b"\0\x0010 PRINT 1\r", Contents::Program),
            ("names.tap", b"ADA\r", Contents::Tape),
            ("SCORES", b"\0\0\xD2\xD2\xD2\xD2\0\0\0\x81", Contents::Tape),
            ("SAVED", b"\xFF\x17\x55\x0A\0\x91\x18\xFD\x13\0\0\0", Contents::Program),
            ("STOCK", &record, Contents::Data),
            ("u.ASM", b" NOP\n", Contents::Assembly),
            ("a.bas/notes", "MZ é\n".as_bytes(), Contents::Text),
            ("u.bin", b"\xC9", Contents::Data),
        ];
        for (name, bytes, contents) in cases {
            assert_eq!(Contents::of(name.as_bytes(), bytes), contents, "{name}");
        }
    }
}
