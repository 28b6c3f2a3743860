//! The helpers that work out a function for the coming turns of a loop. Each takes the address of a
//! [`Batch`].

use super::helpers::Helper;
use crate::Routine;
use crate::dialects::microsoft::functions as altair;
use crate::dialects::microsoft::mbasic::functions as basic_80;
use basicc_numbers::mbf::{Batch, Function, Version};

/// The helper that gives the same results as `routine` does in `version`, if there is one.
pub fn of(routine: &Routine, version: Version) -> Option<&'static Helper> {
    let is_newtons = *routine == altair::SQR && version == Version::Altair4k;
    ALL.iter().find(|row| row.0 == routine && !is_newtons).map(|row| &row.1)
}

macro_rules! batches {
    ($($routine:path => $function:ident in $version:ident,)*) => {
        /// Every routine that has a helper, and that helper.
        pub static ALL: &[(&Routine, Helper)] = &[$({
            #[inline(always)]
            fn work_out(batch: &mut Batch) {
                batch.work_out(Function::$function, Version::$version);
            }

            #[unsafe(export_name = batches!($function $version))]
            extern "C" fn native(batch: &mut Batch) {
                #[cfg(target_arch = "x86_64")]
                if crate::os::processor::has_wide_vectors() {
                    #[target_feature(enable = "avx2")]
                    fn widely(batch: &mut Batch) {
                        work_out(batch);
                    }
                    // SAFETY: the processor has AVX2.
                    return unsafe { widely(batch) };
                }
                work_out(batch);
            }

            let (symbol, address) = (batches!($function $version), || native as *const u8);
            (&$routine, Helper { symbol, parameters: 1, returns: false, address })
        }),*];
    };
    ($function:ident $version:ident) => {
        concat!("basicc_batch_", stringify!($function), "_", stringify!($version))
    };
}

batches! {
    altair::SQR => Sqr in Altair8k40,
    altair::POWER => Power in Altair8k40,
    altair::LOG => Log in Altair8k40,
    altair::EXP => Exp in Altair8k40,
    altair::SIN => Sin in Altair8k40,
    altair::COS => Cos in Altair8k40,
    altair::TAN => Tan in Altair8k40,
    altair::ATN => Atn in Altair8k40,
    basic_80::SQR => Sqr in Basic80,
    basic_80::POWER => Power in Basic80,
    basic_80::LOG => Log in Basic80,
    basic_80::EXP => Exp in Basic80,
    basic_80::SIN => Sin in Basic80,
    basic_80::COS => Cos in Basic80,
    basic_80::TAN => Tan in Basic80,
}
