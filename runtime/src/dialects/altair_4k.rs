//! Altair 4K BASIC 3.2 at run time.

use crate::microsoft::errors;
use crate::{Error, Stop};
use basicc_numbers::mbf::Version;

crate::dialect! {
    /// 4K BASIC 3.2, whose STOP is silent.
    name: "altair-4k",
    width: 72,
    version: Version::Altair4k,
    announce: |runtime, stop| match stop {
        Stop::Break => Ok(()),
        _ => errors::announce(runtime, stop, errors::code),
    },
    meaning: Error::meaning,
    trap: |_, _| false,
}
