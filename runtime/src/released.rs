//! The paths that moved modules had in earlier releases, which go on resolving.

/// Those at the top of the crate.
pub mod root {
    pub use crate::dialects::{microworld, scanner as untokenised, scelbal, tiny};
    pub use crate::run::{chain, observe, start};

    pub use crate::dialects::microsoft::disk_basic as extended;

    /// Now [`crate::dialects::microsoft`].
    pub mod microsoft {
        pub use crate::dialects::microsoft::altair_4k::input as formula;
        pub use crate::dialects::microsoft::altair_8k_mods::additions as mods;
        pub use crate::dialects::microsoft::{data, errors, functions, input, list, print};
    }
}

/// Those in [`crate::dialects`].
pub mod dialects {
    pub use crate::dialects::microsoft::{
        altair_4k, altair_8k, altair_8k_3_2, altair_8k_mods, altair_extended,
    };
}
