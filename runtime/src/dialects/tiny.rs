//! The run-time description of Palo Alto Tiny BASIC.

use crate::tiny::{announce, meaning};
use basicc_numbers::mbf;

crate::dialect! {
    /// Palo Alto Tiny BASIC.
    name: "tiny",
    width: 0,
    version: mbf::Version::Altair8k40,
    announce,
    meaning,
    trap: |_, _| false,
}
