//! The optimiser removes checks on the strength of the ranges that routines declare.

use basicc_numbers::mbf::Single;
use basicc_runtime::console::Console;
use basicc_runtime::dialects::microsoft::functions::{ATN, COS, EXP, LOG, RND, SIN, SQR};
use basicc_runtime::dialects::{altair_4k, altair_8k, altair_8k_3_2};
use basicc_runtime::options::Options;
use basicc_runtime::{Image, Runtime, Value};

#[test]
fn functions_stay_within_their_declared_ranges() {
    for dialect in [&altair_4k::DIALECT, &altair_8k::DIALECT, &altair_8k_3_2::DIALECT] {
        let console = Console::scripted(b"", 72);
        let mut runtime = Runtime::new(dialect, Image::default(), Options::default(), console);
        for routine in [&ATN, &COS, &EXP, &LOG, &RND, &SIN, &SQR] {
            for argument in (0..=u32::MAX).step_by(65_537 * 3).map(Single::from_packed) {
                let result = (routine.invoke)(&mut runtime, &[Value::Single(argument)]);
                assert!(
                    result.iter().all(|it| routine.can_return(it)),
                    "{routine:?}({argument:?})"
                );
            }
        }
    }
}
