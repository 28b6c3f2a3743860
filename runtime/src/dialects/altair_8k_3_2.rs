//! Altair 8K BASIC 3.2 at run time.

use crate::Error;
use crate::microsoft::errors;
use basicc_numbers::mbf::Version;

crate::dialect! {
    /// 8K BASIC 3.2.
    name: "altair-8k-3.2",
    width: 72,
    version: Version::Altair8k32,
    announce: |runtime, stop| errors::announce(runtime, stop, errors::code),
    meaning: Error::meaning,
    trap: |_, _| false,
}
