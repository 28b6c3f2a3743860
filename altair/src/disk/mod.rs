//! Disk images: what medium they are, the files on them, and the program that they boot.

mod cpm;
mod medium;
mod mits;
mod startup;

pub use medium::{Medium, SECTOR_SIZE};
pub use startup::{Unbootable, boot_program};

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use medium::Surface;

/// How many bytes of a sector are data, on every medium.
const RECORD: usize = 128;

/// The software that laid out a disk's files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    /// MITS's Disk BASIC, or Altair DOS, which shares its format.
    Mits,
    /// CP/M.
    Cpm,
}

impl fmt::Display for System {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Mits => "Altair Disk BASIC",
            Self::Cpm => "CP/M",
        })
    }
}

/// A file in a disk's directory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    /// Its name, without padding. Under CP/M it is `NAME.TYP`.
    pub name: Vec<u8>,
    /// Its CP/M user area, and otherwise 0.
    pub user: u8,
    /// Whether Disk BASIC made it as a random file. CP/M does not say.
    pub is_random: bool,
    /// Its bytes, or a random file's records.
    pub contents: Result<Vec<u8>, Damage>,
}

impl File {
    /// The name that tells it from every other file: `3:NAME` in a user area other than 0.
    pub fn full_name(&self) -> Vec<u8> {
        match self.user {
            0 => self.name.clone(),
            user => [alloc::format!("{user}:").as_bytes(), &self.name].concat(),
        }
    }
}

/// A sector, as the disk's software numbers it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    /// The track, from 0.
    pub track: usize,
    /// The sector, from 0.
    pub sector: usize,
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "track {}, sector {}", self.track, self.sector)
    }
}

/// Why a file cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Damage {
    /// The image ends before this sector.
    CutOff(Place),
    /// The disk has no such sector for files.
    Astray(Place),
    /// This sector's checksum or length is wrong.
    Unreadable(Place),
    /// The file's chain of sectors comes back to this one.
    Circular(Place),
    /// This sector has been given to another file.
    Overwritten(Place),
    /// Part of it is missing from the directory.
    LostExtent,
}

impl fmt::Display for Damage {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::CutOff(place) => write!(formatter, "the image ends before {place}"),
            Self::Astray(place) => write!(formatter, "it leads to {place}, where no file can be"),
            Self::Unreadable(place) => write!(formatter, "{place} fails its check"),
            Self::Circular(place) => write!(formatter, "its chain comes round again to {place}"),
            Self::Overwritten(place) => write!(formatter, "{place} belongs to another file"),
            Self::LostExtent => formatter.write_str("part of it is missing from the directory"),
        }
    }
}

/// Why some bytes give no files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unknown {
    /// They are no image of a [`Medium`].
    Medium,
    /// They are, but with no directory of a [`System`].
    System(Medium),
    /// They are, but they end before the directory.
    CutOff(Medium),
}

impl fmt::Display for Unknown {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Medium => formatter.write_str(
                "it is no disk image that basicc knows: those are of Altair 8-inch disks \
                 (337,568 bytes), Minidisks (76,720) and CP/M's IBM 3740 disks (256,256)",
            ),
            Self::System(medium) => write!(
                formatter,
                "it is an image of an {medium}, but has no directory of Disk BASIC's or CP/M's"
            ),
            Self::CutOff(medium) => write!(
                formatter,
                "it is an image of an {medium}, but is cut short before its directory"
            ),
        }
    }
}

/// The files on a disk.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Volume {
    /// What kind of disk it is.
    pub medium: Medium,
    /// Whose directory it has.
    pub system: System,
    /// The files, in the directory's order.
    pub files: Vec<File>,
    /// How many of the directory's entries cannot be read. Each may have been a file.
    pub lost_entries: usize,
    /// How many bytes the image lacks at its end.
    pub missing_bytes: usize,
}

/// What one system makes of a directory.
#[derive(Default)]
struct Directory {
    files: Vec<File>,
    lost_entries: usize,
}

impl Volume {
    /// Reads an image. Damage to one file leaves the others whole.
    ///
    /// # Errors
    /// It is no disk with a directory that can be read.
    pub fn read(image: &[u8]) -> Result<Self, Unknown> {
        let medium = Medium::of_altair(image).unwrap_or(Medium::Ibm3740);
        let surface = Surface { medium, image };
        let missing_bytes = medium.size().saturating_sub(image.len());
        let found = cpm::directory(surface).map(|directory| (System::Cpm, directory));
        match found.or_else(|| Some((System::Mits, mits::directory(surface)?))) {
            _ if !medium.can_hold(image) => Err(Unknown::Medium),
            Some((system, Directory { files, lost_entries })) => {
                Ok(Self { medium, system, files, lost_entries, missing_bytes })
            }
            // An IBM disk's sectors have no marks, so only a directory shows that it is one.
            None if medium == Medium::Ibm3740 => Err(Unknown::Medium),
            None if mits::is_cut_off(surface) => Err(Unknown::CutOff(medium)),
            None => Err(Unknown::System(medium)),
        }
    }

    /// The file that has this name, or failing that has it in another case or user area.
    pub fn file(&self, name: &[u8]) -> Option<&File> {
        let find = |is_meant: &dyn Fn(&File) -> bool| self.files.iter().find(|file| is_meant(file));
        find(&|file| file.full_name() == name)
            .or_else(|| find(&|file| file.full_name().eq_ignore_ascii_case(name)))
            .or_else(|| find(&|file| file.name.eq_ignore_ascii_case(name)))
    }

    /// The program that has this name. Under CP/M, its `.BAS` may be left out.
    pub fn program(&self, name: &[u8]) -> Option<&File> {
        let completed = [name, b".BAS"].concat();
        self.file(&completed).filter(|_| self.system == System::Cpm).or_else(|| self.file(name))
    }
}

/// A file's name as it is safe to show.
pub fn printable(name: &[u8]) -> String {
    name.iter().map(|&byte| if is_printable(byte) { byte.into() } else { '?' }).collect()
}

fn is_printable(byte: u8) -> bool {
    (b' '..=b'~').contains(&byte)
}
