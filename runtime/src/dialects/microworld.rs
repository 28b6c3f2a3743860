//! The run-time description of MicroWorld BASIC.

use crate::machine::Firmware;
use crate::microworld::{announce, meaning};
use basicc_numbers::mbf;

crate::dialect! {
    /// MicroWorld BASIC.
    name: "microworld",
    width: 0,
    version: mbf::Version::Altair8k40,
    firmware: Firmware::NONE,
    announce,
    meaning,
    trap: |_, _| false,
}
