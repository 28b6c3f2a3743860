//! The run-time description of SCELBAL.

use crate::machine::Firmware;
use crate::scelbal::{announce, meaning};
use basicc_numbers::mbf;

crate::dialect! {
    /// SCELBAL.
    name: "scelbal",
    width: 0,
    version: mbf::Version::Altair8k40,
    firmware: Firmware::NONE,
    announce,
    meaning,
    trap: |_, _| false,
}
