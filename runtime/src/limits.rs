//! How much a running program may use before it gets its dialect's out-of-memory error.

use crate::Type;

/// GOSUBs awaiting their RETURN.
pub const GOSUB_DEPTH: usize = 100_000;

/// FOR loops in progress.
pub const LOOP_DEPTH: usize = 100_000;

/// User functions calling one another.
pub const FUNCTION_DEPTH: usize = 1_000;

/// Elements in all arrays together, each counted by its [`element_weight`].
pub const ARRAY_ELEMENTS: usize = 1 << 24;

/// How many of the [`ARRAY_ELEMENTS`] one element uses up.
pub fn element_weight(ty: Type) -> usize {
    if ty == Type::Text { 8 } else { 1 }
}
