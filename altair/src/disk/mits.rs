//! Disk BASIC's files. Each is a chain of sectors, whose start is in the directory's track.
//!
//! A sector has the number of its file at 2, its count of bytes at 3, the next track and sector at
//! 5 and 6, and its data from 7.

use super::medium::Surface;
use super::{Damage, Directory, File, Medium, Place, RECORD, is_printable};
use alloc::vec;
use alloc::vec::Vec;

const ENTRY_SIZE: usize = 16;
const ENTRIES_PER_SECTOR: usize = RECORD / ENTRY_SIZE;
const NAME_SIZE: usize = 8;

/// The first byte of a name that has been deleted, and of the entry after the last.
const DELETED: u8 = 0;
const END: u8 = 0xFF;

const SEQUENTIAL: u8 = 2;
const RANDOM: u8 = 4;

/// A random file starts with an index of its groups of sectors, which the chain makes needless.
const INDEX_SECTORS: usize = 2;

/// The disk's files, or `None` if its directory is not Disk BASIC's.
pub(super) fn directory(surface: Surface) -> Option<Directory> {
    let track = directory_track(surface.medium)?;
    let (mut directory, mut has_end) = (Directory::default(), false);
    'sectors: for sector in 0..surface.medium.sectors() {
        let Ok(bytes) = surface.data_sector(Place { track, sector }) else {
            directory.lost_entries += ENTRIES_PER_SECTOR;
            continue;
        };
        for (slot, entry) in bytes[7..][..RECORD].chunks(ENTRY_SIZE).enumerate() {
            has_end = entry[0] == END;
            if has_end {
                break 'sectors;
            } else if entry[0] != DELETED {
                match file(surface, entry, sector * ENTRIES_PER_SECTOR + slot + 1) {
                    Some(file) => directory.files.push(file),
                    None => directory.lost_entries += 1,
                }
            }
        }
    }
    let is_blank = has_end && directory.lost_entries == 0;
    (is_blank || directory.files.iter().any(|file| file.contents.is_ok()) || {
        has_end && directory.files.len() > directory.lost_entries
    })
    .then_some(directory)
}

/// Whether the image ends before the directory starts.
pub(super) fn is_cut_off(surface: Surface) -> bool {
    let start = directory_track(surface.medium).map(|track| Place { track, sector: 0 });
    start.is_some_and(|start| surface.physical(start).is_err())
}

fn directory_track(medium: Medium) -> Option<usize> {
    match medium {
        Medium::Altair => Some(70),
        Medium::Minidisk => Some(34),
        Medium::Ibm3740 => None,
    }
}

/// The file that the directory's `number`th entry describes, if the entry makes sense.
fn file(surface: Surface, entry: &[u8], number: usize) -> Option<File> {
    let (name, &[track, sector, mode, ..]) = entry.split_at(NAME_SIZE) else { return None };
    if ![SEQUENTIAL, RANDOM].contains(&mode) || !name.iter().any(|&byte| is_printable(byte)) {
        return None;
    }
    let is_random = mode == RANDOM;
    let sectors = chain(surface, Place { track: track.into(), sector: sector.into() }, number);
    let contents =
        sectors.map(|sectors| if is_random { records(&sectors) } else { sectors.concat() });
    Some(File { name: name.trim_ascii_end().into(), user: 0, is_random, contents })
}

/// The data in each sector of the file `number`, which starts at `place`.
fn chain<'a>(
    surface: Surface<'a>,
    mut place: Place,
    number: usize,
) -> Result<Vec<&'a [u8]>, Damage> {
    let medium = surface.medium;
    let (mut data, mut is_seen) = (Vec::new(), vec![false; medium.tracks() * medium.sectors()]);
    loop {
        let sector = surface.data_sector(place)?;
        if core::mem::replace(&mut is_seen[place.track * medium.sectors() + place.sector], true) {
            return Err(Damage::Circular(place));
        } else if usize::from(sector[2]) != number {
            return Err(Damage::Overwritten(place));
        }
        data.push(sector[7..][..RECORD].get(..sector[3].into()).ok_or(Damage::Unreadable(place))?);
        place = Place { track: sector[5].into(), sector: sector[6].into() };
        if (place.track, place.sector) == (0, 0) {
            return Ok(data);
        }
    }
}

/// A random file's records. BASIC keeps a sector in hand after the last, which is no part of it.
fn records(sectors: &[&[u8]]) -> Vec<u8> {
    let mut records = sectors.get(INDEX_SECTORS..).unwrap_or_default();
    if let [used @ .., last] = records
        && last.iter().all(|&byte| byte == 0)
    {
        records = used;
    }
    records.concat()
}
