//! The paths that moved modules had in earlier releases, which go on resolving.

pub use crate::analysis::{detect, lints, reach};
pub use crate::editing::{instrument, prompt, renumber};
pub use crate::source::tape;
