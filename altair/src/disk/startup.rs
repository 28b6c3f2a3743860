//! What MITS's boot PROMs, DBL and MDBL, read from a disk.

use super::medium::Surface;
use super::{Damage, Medium, Place, RECORD};
use crate::image::Image;
use alloc::vec::Vec;
use core::fmt;

/// Why a disk does not boot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unbootable {
    /// It has no program in its first sectors.
    NoSystem,
    /// The program there cannot be read.
    Damaged(Damage),
}

impl fmt::Display for Unbootable {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NoSystem => formatter.write_str("it has no system on its first track"),
            Self::Damaged(damage) => write!(formatter, "its system is damaged: {damage}"),
        }
    }
}

/// The program that an Altair disk boots, which goes at 0 and starts there. It is in each track's
/// even sectors and then its odd ones, and every sector says how long the whole is.
///
/// # Errors
/// There is none that can be read.
pub fn boot_program(medium: Medium, image: &[u8]) -> Result<Image, Unbootable> {
    let (surface, half) = (Surface { medium, image }, medium.sectors() / 2);
    let first = surface.boot_sector(Place { track: 0, sector: 0 }).or(Err(Unbootable::NoSystem))?;
    if first[3..][..RECORD].iter().all(|&byte| byte == first[3]) {
        return Err(Unbootable::NoSystem);
    }
    let mut code = Vec::new();
    for index in 0.. {
        let (track, turn) = (index / medium.sectors(), index % medium.sectors());
        let place = Place { track, sector: turn % half * 2 + turn / half };
        let sector = surface.boot_sector(place).map_err(Unbootable::Damaged)?;
        code.extend(&sector[3..][..RECORD]);
        if code.len() >= u16::from_le_bytes([sector[1], sector[2]]).into() {
            break;
        }
    }
    let mut program = Image::default();
    program.add(0, &code).expect("a length of 16 bits, in whole sectors, fits");
    Ok(program)
}
