//! Altair 8K BASIC 3.2 at run time.

use super::errors;
use crate::Error;
use crate::machine::Firmware;
use basicc_numbers::mbf::Version;

crate::dialect! {
    /// 8K BASIC 3.2.
    name: "altair-8k-3.2",
    width: 72,
    version: Version::Altair8k32,
    firmware: Firmware {
        size: 0x1775,
        fill: 0x36,
        usr_vector: Some((0o111, 0x065F)),
        fetch_argument: 0x064C,
        set_result: 0x0CBA,
        resume: 0x0A39,
        least_argument: i16::MIN,
        has_interrupt_vector: true,
    },
    announce: |runtime, stop| errors::announce(runtime, stop, errors::code),
    meaning: Error::meaning,
    trap: |_, _| false,
}
