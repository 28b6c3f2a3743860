//! CP/M's files. Each has an entry in the directory for every extent, which lists its blocks.

use super::medium::Surface;
use super::{Damage, Directory, File, Medium, Place, RECORD, is_printable};
use alloc::vec::Vec;

const ENTRY_SIZE: usize = 32;
const RECORDS_PER_EXTENT: usize = 128;

/// The first byte of a free entry, which is also what formatting fills a sector with.
const FREE: u8 = 0xE5;
const USERS: u8 = 16;

/// What a BIOS tells CP/M about a medium.
struct Layout {
    reserved_tracks: usize,
    records_per_block: usize,
    entries: usize,
    /// The position of a track's nth record.
    skew: fn(usize) -> usize,
}

impl Layout {
    fn of(medium: Medium) -> Self {
        match medium {
            Medium::Altair => Self {
                reserved_tracks: 2,
                records_per_block: 16,
                entries: 64,
                skew: |n| n % 4 * 8 + n / 4 % 4 * 2 + n / 16,
            },
            Medium::Minidisk => Self {
                reserved_tracks: 4,
                records_per_block: 8,
                entries: 32,
                skew: |n| n % 8 * 2 + n / 8,
            },
            Medium::Ibm3740 => Self {
                reserved_tracks: 2,
                records_per_block: 8,
                entries: 64,
                skew: |n| n * 6 % 26 + n / 13,
            },
        }
    }

    /// Where the `index`th record after the reserved tracks is.
    fn place(&self, medium: Medium, index: usize) -> Place {
        let track = self.reserved_tracks + index / medium.sectors();
        Place { track, sector: (self.skew)(index % medium.sectors()) }
    }

    fn directory_records(&self) -> usize {
        self.entries * ENTRY_SIZE / RECORD
    }
}

/// An entry of the directory.
struct Extent<'a> {
    user: u8,
    name: Vec<u8>,
    /// How many records the file has, up to the end of this extent.
    end: usize,
    /// The record of the file with which the first block starts.
    start: usize,
    /// Block 0 stands for a hole, which only a random file has.
    blocks: &'a [u8],
}

impl<'a> Extent<'a> {
    fn parse(entry: &'a [u8], layout: &Layout) -> Option<Self> {
        let [user, low, high, records] = [0, 12, 14, 15].map(|at| entry[at]);
        // The name's top bits are attributes.
        let padded: Vec<u8> = entry[1..12].iter().map(|byte| byte & 0x7F).collect();
        let is_named = padded.iter().all(|&byte| is_printable(byte)) && padded.trim_ascii() != b"";
        if user >= USERS || !is_named || low >= 32 || high & 0x7F >= 16 || records > 128 {
            return None;
        }
        let name = match (padded[..8].trim_ascii_end(), padded[8..].trim_ascii_end()) {
            (name, []) => name.into(),
            (name, kind) => [name, b".", kind].concat(),
        };
        let (number, blocks) = (usize::from(high & 0x7F) * 32 + usize::from(low), &entry[16..]);
        // With 2K blocks, some systems put two extents in an entry and give it the second's number.
        let per_extent = RECORDS_PER_EXTENT / layout.records_per_block;
        let is_double = blocks[per_extent..].iter().any(|&block| block != 0);
        let start = if is_double { number & !1 } else { number } * RECORDS_PER_EXTENT;
        let end = number * RECORDS_PER_EXTENT + usize::from(records);
        Some(Self { user, name, end, start, blocks })
    }

    fn is_of(&self, file: &File) -> bool {
        self.user == file.user && self.name == file.name
    }
}

/// The disk's files, or `None` if its directory is not CP/M's.
pub(super) fn directory(surface: Surface) -> Option<Directory> {
    let layout = Layout::of(surface.medium);
    let (mut extents, mut directory) = (Vec::new(), Directory::default());
    let (mut nonsense, mut deleted) = (0, 0);
    for index in 0..layout.directory_records() {
        let Ok(record) = surface.record(layout.place(surface.medium, index)) else {
            directory.lost_entries += RECORD / ENTRY_SIZE;
            continue;
        };
        for entry in record.chunks(ENTRY_SIZE) {
            match (entry[0], Extent::parse(entry, &layout)) {
                (_, Some(extent)) => extents.push(extent),
                (FREE, _) => deleted += 1,
                _ if is_annotation(entry) => {}
                _ => nonsense += 1,
            }
        }
    }
    let is_blank = deleted == layout.entries && surface.image.len() >= surface.medium.size();
    // Disk BASIC's Minidisks and others have unused sectors here, filled as CP/M's are.
    if extents.len() <= nonsense && !(is_blank && super::mits::directory(surface).is_none()) {
        return None;
    }
    directory.lost_entries += nonsense;
    for extent in &extents {
        if !directory.files.iter().any(|file| extent.is_of(file)) {
            let (name, user) = (extent.name.clone(), extent.user);
            let mut file = File { name, user, is_random: false, contents: Ok(Vec::new()) };
            let own = extents.iter().filter(|extent| extent.is_of(&file)).collect();
            file.contents = contents(surface, &layout, own, directory.lost_entries > 0);
            directory.files.push(file);
        }
    }
    Some(directory)
}

/// Whether an entry is one of later systems' passwords, labels or time stamps.
fn is_annotation(entry: &[u8]) -> bool {
    let is_named = entry[1..9].iter().all(|&byte| is_printable(byte & 0x7F));
    entry[0] == 0x21 || matches!(entry[0], USERS..=0x20 | 0x81) && is_named
}

/// A file's records. A missing extent is a random file's hole, unless the directory `is_damaged`.
fn contents(
    surface: Surface,
    layout: &Layout,
    mut extents: Vec<&Extent>,
    is_damaged: bool,
) -> Result<Vec<u8>, Damage> {
    extents.sort_by_key(|extent| extent.start);
    let mut bytes = Vec::new();
    for (position, extent) in extents.into_iter().enumerate() {
        let has_gap = bytes.len() < extent.start * RECORD;
        // Every file has its first extent, and none has holes as large as the disk.
        let is_hole = !is_damaged && position > 0 && extent.start * RECORD < surface.medium.size();
        if has_gap && !is_hole {
            return Err(Damage::LostExtent);
        }
        bytes.resize(extent.start * RECORD, 0);
        for record in 0..extent.end - extent.start {
            let block = usize::from(extent.blocks[record / layout.records_per_block]);
            let index = block * layout.records_per_block + record % layout.records_per_block;
            let place = layout.place(surface.medium, index);
            match block {
                0 => bytes.extend([0; RECORD]),
                _ if index < layout.directory_records() => return Err(Damage::Astray(place)),
                _ => bytes.extend(surface.record(place)?),
            }
        }
    }
    Ok(bytes)
}
