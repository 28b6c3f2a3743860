//! Altair 8K BASIC 4.0 at run time.

use super::{errors, print};
use crate::machine::Firmware;
use crate::{Error, Runtime, Stop};
use basicc_numbers::mbf::Version;

crate::dialect! {
    /// 8K BASIC 4.0.
    name: "altair-8k",
    width: 72,
    version: Version::Altair8k40,
    firmware: Firmware {
        size: 0x1939,
        fill: 0xFF,
        usr_vector: Some((0o111, 0x074D)),
        fetch_argument: 0x0738,
        set_result: 0x0DE5,
        resume: 0x0B51,
        least_argument: i16::MIN,
        has_interrupt_vector: true,
    },
    announce,
    meaning: errors::meaning,
    trap: |_, _| false,
}

fn announce(runtime: &mut Runtime, stop: Stop) -> Result<(), Stop> {
    if matches!(stop, Stop::Error(_) | Stop::Break) {
        print::fresh_line(&mut runtime.console)?;
    }
    match stop {
        Stop::Error(error) => errors::report(runtime, &["?", code(error), " ERROR"]),
        _ => errors::announce(runtime, stop, code),
    }
}

fn code(error: Error) -> &'static str {
    match error {
        Error::UNDEFINED_LINE => "UL",
        errors::MISSING_OPERAND => "MO",
        _ => errors::code(error),
    }
}
