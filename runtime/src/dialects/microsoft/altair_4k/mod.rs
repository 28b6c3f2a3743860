//! Altair 4K BASIC 3.2 at run time.

pub mod input;

use super::errors;
use crate::machine::Firmware;
use crate::{Error, Stop};
use basicc_numbers::mbf::Version;

crate::dialect! {
    /// 4K BASIC 3.2, whose STOP is silent.
    name: "altair-4k",
    width: 72,
    version: Version::Altair4k,
    firmware: Firmware {
        size: 0x0D18,
        fill: 0x36,
        usr_vector: Some((0o103, 0x0498)),
        fetch_argument: 0x0490,
        set_result: 0x07F9,
        resume: 0x06F1,
        least_argument: -i16::MAX,
        has_interrupt_vector: false,
    },
    announce: |runtime, stop| match stop {
        Stop::Break => Ok(()),
        _ => errors::announce(runtime, stop, errors::code),
    },
    meaning: Error::meaning,
    trap: |_, _| false,
}
