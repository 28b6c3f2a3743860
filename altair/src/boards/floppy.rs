//! The 88-DCDD disk controller, and the Minidisk's, which software drives in the same way.
//!
//! A disk turns only as the program watches it, and every byte is ready at once.

use crate::Stop;
use crate::disk::{Medium, SECTOR_SIZE};
use alloc::boxed::Box;
use alloc::vec::Vec;

/// The status port's bits, each of which is low when true.
mod status {
    pub const WANTS_BYTE: u8 = 0x01;
    pub const MAY_STEP: u8 = 0x02;
    pub const HEAD_LOADED: u8 = 0x04;
    pub const ENABLED: u8 = 0x18;
    pub const TRACK_0: u8 = 0x40;
    pub const HAS_BYTE: u8 = 0x80;
}

/// The control port's bits. The others are for interrupts and the head's current.
mod control {
    pub const STEP_IN: u8 = 0x01;
    pub const STEP_OUT: u8 = 0x02;
    pub const LOAD_HEAD: u8 = 0x04;
    pub const UNLOAD_HEAD: u8 = 0x08;
    pub const WRITE: u8 = 0x80;
}

/// A program that has looked at an empty drive this often, over half a minute of an Altair's time,
/// is waiting for a disk. One with a time limit gives up sooner.
const PATIENT_POLLS: u32 = 8;
const PATIENT_CYCLES: u64 = 60_000_000;

/// Is told of each sector that is written: where it lies in the image, and its bytes.
pub type WriteListener = Box<dyn FnMut(usize, &[u8]) + Send>;

/// A drive, with a disk in it.
pub struct Drive {
    medium: Medium,
    image: Vec<u8>,
    on_write: WriteListener,
    track: usize,
}

impl Drive {
    /// A drive that holds a copy of an Altair disk. Sectors that `image` lacks are blank.
    pub fn new(medium: Medium, mut image: Vec<u8>, on_write: WriteListener) -> Self {
        image.resize(medium.tracks() * medium.sectors() * SECTOR_SIZE, 0);
        Self { medium, image, on_write, track: 0 }
    }

    fn offset(&self, sector: usize) -> usize {
        (self.track * self.medium.sectors() + sector % self.medium.sectors()) * SECTOR_SIZE
    }
}

/// The controller. Without a drive, the board is not in the machine.
#[derive(Default)]
pub struct Floppy {
    /// The drives, from 0.
    pub drives: Vec<Drive>,
    selected: Option<u8>,
    is_head_loaded: bool,
    sector: usize,
    /// The sector is just coming under the head.
    is_sector_true: bool,
    /// How many of the sector's bytes have passed.
    position: usize,
    is_writing: bool,
    /// When the program started to look at an empty drive, and how often it has.
    waiting: Option<(u64, u32)>,
}

impl Floppy {
    /// How many drives the controller can address.
    pub const MOST_DRIVES: usize = 16;

    pub(super) fn select(&mut self, byte: u8) {
        self.finish_sector();
        let selected = (byte & 0x80 == 0).then_some(byte & 0x0F);
        self.is_head_loaded &= selected == self.selected;
        self.selected = selected;
    }

    pub(super) fn status(&mut self, cycles: u64) -> Result<u8, Stop> {
        let bit = |is_true, bit| if is_true { bit } else { 0 };
        let (can_read, is_writing) = (self.can_read(), self.is_writing);
        let Some(drive) = self.polled_drive(cycles)? else { return Ok(0xFF) };
        Ok(!(status::ENABLED
            | status::MAY_STEP
            | bit(drive.track == 0, status::TRACK_0)
            | bit(can_read, status::HEAD_LOADED | status::HAS_BYTE)
            | bit(is_writing, status::WANTS_BYTE)))
    }

    pub(super) fn control(&mut self, byte: u8) {
        self.finish_sector();
        let Some(drive) = self.drive() else { return };
        if byte & control::STEP_OUT != 0 {
            drive.track = drive.track.saturating_sub(1);
        } else if byte & control::STEP_IN != 0 {
            drive.track = (drive.track + 1).min(drive.medium.tracks() - 1);
        }
        self.is_head_loaded |= byte & control::LOAD_HEAD != 0;
        self.is_head_loaded &= byte & control::UNLOAD_HEAD == 0;
        if byte & control::WRITE != 0 {
            (self.is_writing, self.position) = (true, 0);
        }
    }

    /// The sector's number in bits 1 to 5, with bit 0 low at its start.
    pub(super) fn sector_position(&mut self, cycles: u64) -> Result<u8, Stop> {
        self.finish_sector();
        let sectors = self.polled_drive(cycles)?.map(|drive| drive.medium.sectors());
        let Some(sectors) = sectors.filter(|_| self.can_read()) else { return Ok(0xFF) };
        self.is_sector_true = !self.is_sector_true;
        self.sector = (self.sector + usize::from(self.is_sector_true)) % sectors;
        self.position = 0;
        Ok(0xC0 | (self.sector as u8) << 1 | u8::from(!self.is_sector_true))
    }

    pub(super) fn read(&mut self) -> u8 {
        let past_the_end = if self.drive().is_some() { 0 } else { 0xFF };
        self.next_byte().map_or(past_the_end, |byte| *byte)
    }

    pub(super) fn write(&mut self, byte: u8) {
        if self.is_writing
            && let Some(place) = self.next_byte()
        {
            *place = byte;
            if self.position == SECTOR_SIZE {
                self.tell_of_write();
            }
        }
    }

    /// The program has done something other than wait for a disk.
    pub(super) fn note_activity(&mut self) {
        self.waiting = None;
    }

    fn next_byte(&mut self) -> Option<&mut u8> {
        let (sector, position) = (self.sector, self.position);
        self.position = (position + 1).min(SECTOR_SIZE);
        let drive = self.drive().filter(|_| position < SECTOR_SIZE)?;
        let offset = drive.offset(sector);
        Some(&mut drive.image[offset + position])
    }

    /// Ends a write. The circuit asks for bytes until then, though only 137 fit.
    fn finish_sector(&mut self) {
        if core::mem::take(&mut self.is_writing) && (1..SECTOR_SIZE).contains(&self.position) {
            self.tell_of_write();
        }
    }

    fn tell_of_write(&mut self) {
        let sector = self.sector;
        if let Some(drive) = self.drive() {
            let offset = drive.offset(sector);
            (drive.on_write)(offset, &drive.image[offset..][..SECTOR_SIZE]);
        }
    }

    /// A Minidisk's head is always loaded.
    fn can_read(&mut self) -> bool {
        self.is_head_loaded || self.drive().is_some_and(|drive| drive.medium == Medium::Minidisk)
    }

    fn drive(&mut self) -> Option<&mut Drive> {
        self.drives.get_mut(usize::from(self.selected?))
    }

    /// The selected drive, unless the program is waiting for a disk that nobody can put in.
    fn polled_drive(&mut self, cycles: u64) -> Result<Option<&mut Drive>, Stop> {
        match self.selected.filter(|_| !self.drives.is_empty()) {
            Some(number) if usize::from(number) >= self.drives.len() => {
                let (since, polls) = self.waiting.take().unwrap_or((cycles, 0));
                if polls >= PATIENT_POLLS && cycles - since > PATIENT_CYCLES {
                    return Err(Stop::DriveEmpty(number));
                }
                self.waiting = Some((since, polls.saturating_add(1)));
            }
            Some(_) => self.note_activity(),
            None => {}
        }
        Ok(self.drive())
    }
}
