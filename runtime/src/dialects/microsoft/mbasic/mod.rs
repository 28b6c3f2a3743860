//! Microsoft BASIC-80 5.21 for CP/M at run time.

pub mod chain;
pub mod disk;
pub mod files;
pub mod functions;
pub mod handover;
pub mod input;
pub mod output;
pub mod terminal;

mod layout;
mod messages;

pub use messages::{FOR_WITHOUT_NEXT, WEND_WITHOUT_WHILE, WHILE_WITHOUT_WEND};

use super::disk_basic::errors::{note, trap};
use super::print;
use crate::machine::Firmware;
use crate::{Line, Runtime, Stop};
use alloc::format;
use basicc_numbers::mbf::Version;
use messages::{meaning, message};

crate::dialect! {
    /// BASIC-80 5.21.
    name: "mbasic",
    width: 80,
    version: Version::Basic80,
    firmware: Firmware {
        size: 0x5600,
        fill: 0,
        usr_vector: None,
        fetch_argument: 0x297A,
        set_result: 0x29DC,
        resume: 0x2000,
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
        Stop::Break => "Break",
        _ => return Ok(()),
    };
    print::fresh_line(&mut runtime.console)?;
    runtime.console.print(words.as_bytes())?;
    if let Some(line) = runtime.line().filter(|line| line.number != Line::DIRECT) {
        runtime.console.print(format!(" in {}", line.number).as_bytes())?;
    }
    Ok(runtime.console.new_line()?)
}
