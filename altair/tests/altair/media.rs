//! Makes tapes and disks, as the period's software laid them out. The command's tests use it too.

#![allow(dead_code, reason = "each test binary uses some of it")]

use basicc_altair::disk::{Medium, SECTOR_SIZE};

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, &byte| sum.wrapping_add(byte))
}

/// The records of a checksummed tape that loads `code` at `address` and starts it there.
pub fn records(name: &str, address: u16, code: &[u8]) -> Vec<u8> {
    let mut tape = [&[0; 9][..], b"U", name.as_bytes(), b"\r"].concat();
    for (index, block) in code.chunks(256).enumerate() {
        let summed = [&(address + 256 * index as u16).to_le_bytes()[..], block].concat();
        tape.extend([&[0o074, block.len() as u8][..], &summed, &[sum(&summed), 0]].concat());
    }
    [&tape[..], &[0o170], &address.to_le_bytes(), &[0; 5]].concat()
}

/// A tape that boots: a leader, a loader of that length which looks like records, and the records.
pub fn tape(address: u16, code: &[u8]) -> Vec<u8> {
    let loader = b"<xU".iter().copied().cycle().take(0o256).collect();
    [vec![0o256; 40], loader, records("ONE", address, code)].concat()
}

/// A disk that is being made.
pub struct Disk {
    pub medium: Medium,
    pub image: Vec<u8>,
    /// How many directory entries are used, and how many sectors or blocks.
    entries: usize,
    used: usize,
}

impl Disk {
    fn formatted(medium: Medium, fill: u8) -> Self {
        let mut disk = Self { medium, image: vec![fill; medium.size()], entries: 0, used: 0 };
        for index in 0..medium.tracks() * medium.sectors() {
            disk.put((index / medium.sectors(), index % medium.sectors()), [0; 4], &[fill; 128]);
        }
        disk
    }

    /// A disk of Disk BASIC's, with these sequential files.
    pub fn mits(medium: Medium, files: &[(&str, &[u8])]) -> Self {
        let mut disk = Self::formatted(medium, 0);
        disk.put_entry(&[0xFF]);
        files.iter().for_each(|(name, contents)| disk.add_chain(name, 2, contents));
        disk
    }

    /// Adds a random file of Disk BASIC's, in whole groups of eight sectors.
    pub fn add_random(&mut self, name: &str, records: &[u8]) {
        let mut sectors = [&[0; 256], records].concat();
        sectors.resize((sectors.len() + 128).next_multiple_of(1024), 0);
        self.add_chain(name, 4, &sectors);
    }

    /// The track and sector of the `index`th sector that Disk BASIC's files were given.
    pub fn nth_sector(&self, index: usize) -> (usize, usize) {
        (6 + index / self.medium.sectors(), index % self.medium.sectors())
    }

    fn add_chain(&mut self, name: &str, mode: u8, contents: &[u8]) {
        let (track, sector) = self.nth_sector(self.used);
        self.put_entry(
            &[format!("{name:8}").as_bytes(), &[track as u8, sector as u8, mode]].concat(),
        );
        self.entries += 1;
        self.put_entry(&[0xFF]);
        let count = contents.len().div_ceil(128).max(1);
        for index in 0..count {
            let data = &contents[index * 128..contents.len().min(index * 128 + 128)];
            let next = if index + 1 == count { (0, 0) } else { self.nth_sector(self.used + 1) };
            let header = [self.entries, data.len(), next.0, next.1].map(|field| field as u8);
            self.put(self.nth_sector(self.used), header, data);
            self.used += 1;
        }
    }

    fn put_entry(&mut self, entry: &[u8]) {
        let place = (if self.medium == Medium::Altair { 70 } else { 34 }, self.entries / 8);
        self.patch(place, self.entries % 8 * 16, entry);
    }

    /// A disk of CP/M's. Each file is filled out to a whole record with Ctrl-Z.
    pub fn cpm(medium: Medium, files: &[(&str, &[u8])]) -> Self {
        let mut disk = Self::formatted(medium, 0xE5);
        disk.used = if medium == Medium::Minidisk { 1 } else { 2 };
        files.iter().for_each(|(name, contents)| disk.add_extents(0, name, contents, 16 << 10));
        disk
    }

    /// Adds a file of CP/M's, with `per_entry` of its bytes to each directory entry.
    pub fn add_extents(&mut self, user: u8, name: &str, contents: &[u8], per_entry: usize) {
        let block_size = if self.medium == Medium::Altair { 2048 } else { 1024 };
        let (name, kind) = name.split_once('.').unwrap_or((name, ""));
        let mut contents = contents.to_vec();
        contents.resize(contents.len().next_multiple_of(128), 0x1A);
        for (index, part) in contents.chunks(per_entry).enumerate() {
            let last = (index * per_entry + part.len()) / 128 - 1;
            let counts = [(last / 128) as u8, 0, 0, (last % 128 + 1) as u8];
            let mut entry = [&[user], format!("{name:8}{kind:3}").as_bytes(), &counts].concat();
            for block in part.chunks(block_size) {
                for (record, data) in block.chunks(128).enumerate() {
                    self.patch(self.nth_record(self.used * block_size / 128 + record), 0, data);
                }
                entry.push(self.used as u8);
                self.used += 1;
            }
            entry.resize(32, 0);
            self.patch(self.nth_record(self.entries / 4), self.entries % 4 * 32, &entry);
            self.entries += 1;
        }
    }

    /// The track and sector of CP/M's `index`th record, by the tables of the period's BIOSes.
    pub fn nth_record(&self, index: usize) -> (usize, usize) {
        let (reserved, order): (usize, &[usize]) = match self.medium {
            Medium::Altair => (
                2,
                &[
                    1, 9, 17, 25, 3, 11, 19, 27, 5, 13, 21, 29, 7, 15, 23, 31, 2, 10, 18, 26, 4,
                    12, 20, 28, 6, 14, 22, 30, 8, 16, 24, 32,
                ],
            ),
            Medium::Minidisk => (4, &[1, 3, 5, 7, 9, 11, 13, 15, 2, 4, 6, 8, 10, 12, 14, 16]),
            Medium::Ibm3740 => (
                2,
                &[
                    1, 7, 13, 19, 25, 5, 11, 17, 23, 3, 9, 15, 21, 2, 8, 14, 20, 26, 6, 12, 18, 24,
                    4, 10, 16, 22,
                ],
            ),
        };
        (reserved + index / order.len(), order[index % order.len()] - 1)
    }

    /// Puts a program where the boot PROM reads it.
    pub fn booting(mut self, code: &[u8]) -> Self {
        let sectors = self.medium.sectors();
        let order = (0..).flat_map(|track| {
            (0..sectors)
                .step_by(2)
                .chain((1..sectors).step_by(2))
                .map(move |sector| (track, sector))
        });
        for (place, data) in order.zip(code.chunks(128)) {
            self.put(place, [0; 4], data);
            let start = self.offset(place);
            self.image[start + 1..start + 3].copy_from_slice(&(code.len() as u16).to_le_bytes());
        }
        self
    }

    /// Where a sector starts in the image.
    pub fn offset(&self, (track, sector): (usize, usize)) -> usize {
        match self.medium {
            Medium::Ibm3740 => (track * 26 + sector) * 128,
            Medium::Altair if track >= 6 => (track * 32 + sector * 17 % 32) * SECTOR_SIZE,
            _ => (track * self.medium.sectors() + sector) * SECTOR_SIZE,
        }
    }

    fn data_start(&self, track: usize) -> usize {
        match (self.medium, track) {
            (Medium::Ibm3740, _) => 0,
            (Medium::Altair, ..6) | (Medium::Minidisk, ..4) => 3,
            _ => 7,
        }
    }

    /// Changes some of a sector's data.
    pub fn patch(&mut self, place: (usize, usize), at: usize, bytes: &[u8]) {
        let mut data = self.image[self.offset(place) + self.data_start(place.0)..][..128].to_vec();
        data[at..at + bytes.len()].copy_from_slice(bytes);
        self.put(place, [0; 4], &data);
    }

    /// Writes a sector. The `header` is its file, its count of bytes, and the next track and sector.
    pub fn put(&mut self, place: (usize, usize), header: [u8; 4], data: &[u8]) {
        let mut data = data.to_vec();
        data.resize(128, 0);
        let ([file, count, track, sector], sync) = (header, 0x80 | place.0 as u8);
        let checksum = sum(&data).wrapping_add(sum(&header));
        let bytes = match self.data_start(place.0) {
            0 => data,
            3 => [&[sync, 0, 1], &data[..], &[0xFF, sum(&data)]].concat(),
            _ => [&[sync, 0, file, count, checksum, track, sector], &data[..], &[0xFF]].concat(),
        };
        let start = self.offset(place);
        self.image[start..start + bytes.len()].copy_from_slice(&bytes);
    }
}
