//! Altair Disk Extended BASIC 4.1 at run time.

mod messages;

use super::disk_basic::errors::{note, trap};
use super::print;
use crate::machine::Firmware;
use crate::{Runtime, Stop};
use basicc_numbers::mbf::Version;
use messages::{meaning, message};

crate::dialect! {
    /// Disk Extended BASIC 4.1.
    name: "altair-extended",
    width: 72,
    version: Version::Extended,
    firmware: Firmware {
        size: 0x550D,
        fill: 0xFF,
        usr_vector: None,
        fetch_argument: 0x40AF,
        set_result: 0x40CB,
        resume: 0x3EBA,
        least_argument: i16::MIN,
        has_interrupt_vector: true,
    },
    announce,
    meaning,
    trap,
}

fn announce(runtime: &mut Runtime, stop: Stop) -> Result<(), Stop> {
    let words = match stop {
        Stop::Error(error) => {
            note(runtime, error, false);
            message(error)
        }
        Stop::Break => "BREAK",
        _ => return Ok(()),
    };
    print::fresh_line(&mut runtime.console)?;
    super::errors::report(runtime, &[words])
}
