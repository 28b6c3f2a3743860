//! Strings as compiled code passes them.

/// A borrowed string in one register: its address above eight bits of length.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct View(u64);

impl View {
    /// How many low bits hold the length.
    pub const LENGTH_BITS: i64 = 8;

    #[inline]
    pub(crate) fn new(start: *const u8, length: u8) -> Self {
        Self((start.expose_provenance() as u64) << Self::LENGTH_BITS | u64::from(length))
    }

    /// The bytes in view.
    ///
    /// # Safety
    /// They must stay where they are, unchanged, for `'a`.
    #[inline]
    pub unsafe fn bytes<'a>(self) -> &'a [u8] {
        // SAFETY: the caller's promise. Even an empty view has the address of a real string.
        unsafe { core::slice::from_raw_parts(self.start(), self.length()) }
    }

    #[inline]
    pub(crate) fn start(self) -> *const u8 {
        core::ptr::with_exposed_provenance((self.0 >> Self::LENGTH_BITS) as usize)
    }

    #[inline]
    pub(crate) fn length(self) -> usize {
        usize::from(self.0 as u8)
    }
}
