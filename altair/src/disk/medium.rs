//! The three kinds of disk, and where their sectors and data lie in an image.

use super::{Damage, Place, RECORD};
use crate::checksummed::sum;
use core::fmt;

/// How many bytes MITS's controllers keep in a sector: the data, and what the software puts round it.
pub const SECTOR_SIZE: usize = 137;

/// What follows a sector's data.
const STOP_BYTE: u8 = 0xFF;

/// A kind of disk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    /// The 88-DCDD's 8-inch disk.
    Altair,
    /// The 88-MDS's 5¼-inch disk.
    Minidisk,
    /// The soft-sectored 8-inch disk on which CP/M's software was sold.
    Ibm3740,
}

impl fmt::Display for Medium {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Altair => "Altair 8-inch disk",
            Self::Minidisk => "Altair Minidisk",
            Self::Ibm3740 => "IBM 3740 disk",
        })
    }
}

impl Medium {
    /// Which of MITS's disks `image` is, even if it is cut short. Each sector starts with its
    /// track's number and a sync bit, which no other file has at those places.
    pub fn of_altair(image: &[u8]) -> Option<Self> {
        /// A whole track, or more than chance gives among a whole disk's sectors.
        const LEAST_MARKS: usize = 16;
        let marks = |medium: Self| {
            let is_marked = |&(index, sector): &(usize, &[u8])| {
                usize::from(sector[0]) == 0x80 + index / medium.sectors()
                    && (sector[131] == STOP_BYTE || sector[135] == STOP_BYTE)
            };
            let sectors = image.chunks_exact(SECTOR_SIZE).enumerate();
            if medium.can_hold(image) { sectors.filter(is_marked).count() } else { 0 }
        };
        let counts = [Self::Minidisk, Self::Altair].map(|medium| (marks(medium), medium));
        let (count, medium) = counts.into_iter().max_by_key(|&(count, _)| count)?;
        (count >= LEAST_MARKS).then_some(medium)
    }

    /// How many tracks it has.
    pub fn tracks(self) -> usize {
        if self == Self::Minidisk { 35 } else { 77 }
    }

    /// How many sectors a track has.
    pub fn sectors(self) -> usize {
        match self {
            Self::Altair => 32,
            Self::Minidisk => 16,
            Self::Ibm3740 => 26,
        }
    }

    /// How many bytes a whole image has.
    pub fn size(self) -> usize {
        self.tracks() * self.sectors() * self.sector_size()
    }

    /// Whether `image` is no longer than a whole one, with the padding of a transfer by XMODEM.
    pub(super) fn can_hold(self, image: &[u8]) -> bool {
        image.len() <= self.size().next_multiple_of(1024)
    }

    /// The tracks before this have the boot format, in which the data start at byte 3.
    pub(super) fn first_data_track(self) -> usize {
        if self == Self::Minidisk { 4 } else { 6 }
    }

    fn has(self, place: Place) -> bool {
        place.track < self.tracks() && place.sector < self.sectors()
    }

    fn sector_size(self) -> usize {
        if self == Self::Ibm3740 { RECORD } else { SECTOR_SIZE }
    }
}

/// An image, seen as sectors.
#[derive(Clone, Copy)]
pub(super) struct Surface<'a> {
    pub medium: Medium,
    pub image: &'a [u8],
}

impl<'a> Surface<'a> {
    /// The sector at this position under the head.
    pub fn physical(self, place: Place) -> Result<&'a [u8], Damage> {
        let (medium, size) = (self.medium, self.medium.sector_size());
        if !medium.has(place) {
            return Err(Damage::Astray(place));
        }
        let start = (place.track * medium.sectors() + place.sector) * size;
        self.image.get(start..start + size).ok_or(Damage::CutOff(place))
    }

    /// A whole sector in the boot format, checked.
    pub fn boot_sector(self, place: Place) -> Result<&'a [u8], Damage> {
        let sector = self.physical(place)?;
        let is_sound = sector[131] == STOP_BYTE && sum(&sector[3..131]) == sector[132];
        if is_sound { Ok(sector) } else { Err(Damage::Unreadable(place)) }
    }

    /// A whole sector in the data format, checked. On 8-inch disks these are interleaved.
    pub fn data_sector(self, place: Place) -> Result<&'a [u8], Damage> {
        if !self.medium.has(place) {
            return Err(Damage::Astray(place));
        }
        let interleave = if self.medium == Medium::Altair { 17 } else { 1 };
        let position = place.sector * interleave % self.medium.sectors();
        let sector =
            self.physical(Place { sector: position, ..place }).or(Err(Damage::CutOff(place)))?;
        let is_sound =
            sector[135] == STOP_BYTE && sum(&sector[2..135]).wrapping_sub(sector[4]) == sector[4];
        if is_sound { Ok(sector) } else { Err(Damage::Unreadable(place)) }
    }

    /// The 128 bytes of data in a sector of CP/M's, which keeps files in both formats.
    pub fn record(self, place: Place) -> Result<&'a [u8], Damage> {
        match self.medium {
            Medium::Ibm3740 => self.physical(place),
            _ if place.track < self.medium.first_data_track() => {
                Ok(&self.boot_sector(place)?[3..][..RECORD])
            }
            _ => Ok(&self.data_sector(place)?[7..][..RECORD]),
        }
    }
}
