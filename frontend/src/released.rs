//! The paths that moved modules had in earlier releases, which go on resolving.

pub use crate::analysis::{detect, lints, reach};
pub use crate::editing::{instrument, prompt};
pub use crate::source::tape;

/// Now [`crate::editing::renumber`], which serves every dialect.
pub mod renumber {
    use crate::dialects::microsoft::altair_extended::DIALECT;

    /// `body`, a line of Extended BASIC, with each line number replaced by what `renumber` gives.
    pub fn rewrite(body: &[u8], renumber: impl FnMut(u32) -> u32) -> Vec<u8> {
        crate::editing::renumber::rewrite(&DIALECT, body, renumber)
    }
}
