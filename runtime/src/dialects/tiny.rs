//! The run-time description of Palo Alto Tiny BASIC.

use crate::machine::Firmware;
use crate::tiny::{announce, meaning};
use basicc_numbers::mbf;

crate::dialect! {
    /// Palo Alto Tiny BASIC.
    name: "tiny",
    width: 0,
    version: mbf::Version::Altair8k40,
    firmware: Firmware::NONE,
    announce,
    meaning,
    trap: |_, _| false,
}
