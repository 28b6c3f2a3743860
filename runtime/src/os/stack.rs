//! How far the native stack may grow.

use super::system::process::stack_floor;

/// The room kept for what is called between two looks at the limit, and for a signal's handler.
const RESERVE: usize = 256 << 10;

/// The address below which the thread that made this must stop recursing.
#[derive(Clone, Copy, Debug)]
pub struct StackLimit(usize);

impl StackLimit {
    /// The limit that allows this thread `most` more bytes, or as many as it really has.
    pub fn allowing(most: usize) -> Self {
        let (here, floor) = (stack_pointer(), stack_floor().unwrap_or(0));
        let reserve = RESERVE.min(here.saturating_sub(floor) / 2);
        Self(here.saturating_sub(most).max(floor + reserve))
    }

    /// Whether the caller is already too deep.
    #[inline]
    pub fn is_reached(self) -> bool {
        stack_pointer() < self.0
    }

    pub(crate) fn address(self) -> usize {
        self.0
    }
}

#[inline(always)]
fn stack_pointer() -> usize {
    let local = 0u8;
    (&raw const local).addr()
}
