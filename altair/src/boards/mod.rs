//! The port bus, and the boards on it.
//!
//! | Ports | Board |
//! |---|---|
//! | 0, 1 | 88-SIO: the console |
//! | 6, 7 | 88-ACR: the cassette |
//! | 8, 9, 10 | 88-DCDD: the disks, if there are any |
//! | 16, 17 | 88-2SIO: the same console |
//! | 18, 19 | The 88-2SIO's second port, with nothing plugged in |
//! | 255 | The front panel's sense switches |

mod floppy;
mod keyboard;
mod reel;
mod serial;

pub use floppy::{Drive, Floppy, WriteListener};
pub use reel::Reel;

use crate::{Host, Stop};
use keyboard::Keyboard;
use serial::{Interrupts, acia_status, sio_status};

const SIO_CONTROL: u8 = 0;
const SIO_DATA: u8 = 1;
const ACR_CONTROL: u8 = 6;
const ACR_DATA: u8 = 7;
const DISK_STATUS: u8 = 8;
const DISK_CONTROL: u8 = 9;
const DISK_DATA: u8 = 10;
const ACIA_CONTROL: u8 = 16;
const ACIA_DATA: u8 = 17;
const SECOND_ACIA_CONTROL: u8 = 18;
const SECOND_ACIA_DATA: u8 = 19;
const SENSE_SWITCHES: u8 = 255;

/// How many times in a row a program may look for input that has ended before it is taken to be
/// stuck. A loop with a time limit gives up long before.
const PATIENCE: u32 = 1_000_000;

/// Everything that IN and OUT reach.
#[derive(Default)]
pub struct Boards {
    /// The front panel's upper eight address switches.
    pub switches: u8,
    /// The disk controller.
    pub floppy: Floppy,
    /// What the cassette plays in place of the host's tape. Both take what is recorded.
    pub reel: Option<Reel>,
    keyboard: Keyboard,
    sio: Interrupts,
    acia: Interrupts,
    acr: Interrupts,
    /// Looks at the cassette's status since a byte last passed through any port.
    tape_polls: u32,
}

impl Boards {
    /// Whether what a port gives can depend on the keyboard.
    pub fn is_console(port: u8) -> bool {
        matches!(port, SIO_CONTROL | SIO_DATA | ACIA_CONTROL | ACIA_DATA)
    }

    /// Whether a port gives the sense switches.
    pub fn is_front_panel(port: u8) -> bool {
        port == SENSE_SWITCHES
    }

    pub(crate) fn is_console_status(port: u8) -> bool {
        matches!(port, SIO_CONTROL | ACIA_CONTROL)
    }

    /// The program can do nothing more until it has a key.
    pub(crate) fn note_idleness(&mut self) {
        self.keyboard.is_idle = true;
    }

    /// Reads a port when the processor has used `cycles`. A port with no board reads 255.
    ///
    /// # Errors
    /// The program is waiting for a key, a tape or a disk that will never come.
    pub fn input(&mut self, port: u8, cycles: u64, host: &mut dyn Host) -> Result<u8, Stop> {
        Ok(match port {
            SIO_CONTROL => sio_status(self.keyboard.poll(cycles, host)?),
            ACIA_CONTROL => acia_status(self.keyboard.poll(cycles, host)?, self.acia),
            SIO_DATA | ACIA_DATA => {
                self.floppy.note_activity();
                self.keyboard.read(cycles, host)?
            }
            ACR_CONTROL => {
                let has_tape = self.has_tape(host);
                self.tape_polls = if has_tape { 0 } else { self.tape_polls + 1 };
                if self.tape_polls > PATIENCE {
                    self.tape_polls = 0;
                    return Err(Stop::TapeEnded);
                }
                // The ACR's serial half is a revision 1 SIO, with only the active-low bits.
                u8::from(!has_tape)
            }
            ACR_DATA => self.reel.as_mut().map_or_else(|| host.play(), Reel::play).unwrap_or(0),
            DISK_STATUS => self.floppy.status(cycles)?,
            DISK_CONTROL => self.floppy.sector_position(cycles)?,
            DISK_DATA => self.floppy.read(),
            SECOND_ACIA_CONTROL => acia_status(false, Interrupts::default()),
            SECOND_ACIA_DATA => 0,
            SENSE_SWITCHES => {
                self.switches ^= host.flipped_switches();
                self.switches ^ self.reel.as_mut().map_or(0, Reel::flicked_switches)
            }
            _ => 0xFF,
        })
    }

    /// Writes a port.
    pub fn output(&mut self, port: u8, byte: u8, host: &mut dyn Host) {
        match port {
            SIO_CONTROL => self.sio = Interrupts::from_sio_control(byte),
            ACR_CONTROL => self.acr = Interrupts::from_sio_control(byte),
            ACIA_CONTROL => self.acia = Interrupts::from_acia_control(byte),
            SIO_DATA | ACIA_DATA => {
                host.print(byte & 0x7F);
                self.reel.iter_mut().for_each(|reel| reel.hear(byte & 0x7F));
            }
            ACR_DATA => {
                host.record(byte);
                self.reel.iter_mut().for_each(|reel| reel.record(byte));
            }
            DISK_STATUS => self.floppy.select(byte),
            DISK_CONTROL => self.floppy.control(byte),
            DISK_DATA => self.floppy.write(byte),
            _ => return,
        }
        self.keyboard.note_activity();
        self.tape_polls = 0;
    }

    fn has_tape(&self, host: &mut dyn Host) -> bool {
        self.reel.as_ref().map_or_else(|| host.has_tape(), Reel::has_byte)
    }

    /// Whether a key would cause an interrupt.
    pub(crate) fn interrupts_on_key(&self) -> bool {
        self.sio.on_input || self.acia.on_input
    }

    /// Whether a board is pulling the interrupt line.
    pub(crate) fn requests_interrupt(&mut self, host: &mut dyn Host) -> Result<bool, Stop> {
        // Every transmitter is always ready.
        Ok([self.sio, self.acia, self.acr].iter().any(|board| board.on_output)
            || self.acr.on_input && self.has_tape(host)
            || self.interrupts_on_key() && self.keyboard.listen(host)?)
    }
}
