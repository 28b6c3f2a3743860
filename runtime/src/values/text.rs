//! Strings, which never need the heap because none is longer than 255 bytes.

use crate::Error;
use crate::native::View;

/// A string that owns its bytes. Compiled code keeps each string variable as one of these.
#[derive(Clone)]
#[repr(C)]
pub struct Text {
    length: u8,
    bytes: [u8; Self::CAPACITY],
}

impl Text {
    /// The length of the longest string.
    pub const CAPACITY: usize = 255;
    /// Where the bytes start. The length is the one byte before them.
    pub const BYTES: usize = core::mem::offset_of!(Self, bytes);

    /// The empty string.
    pub const fn new() -> Self {
        Self { length: 0, bytes: [0; Self::CAPACITY] }
    }

    /// A copy of `bytes`, if they fit.
    pub fn copy_of(bytes: &[u8]) -> Result<Self, Error> {
        let mut text = Self::new();
        text.append(bytes)?;
        Ok(text)
    }

    /// Adds `bytes` at the end, if they fit.
    pub fn append(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let start = usize::from(self.length);
        let end = start + bytes.len();
        self.bytes.get_mut(start..end).ok_or(Error::STRING_TOO_LONG)?.copy_from_slice(bytes);
        self.length = end as u8;
        Ok(())
    }

    /// Where the bytes of the text at `room` start.
    #[inline]
    pub(crate) fn bytes_in(room: *mut Self) -> *mut u8 {
        room.cast::<u8>().wrapping_add(Self::BYTES)
    }

    /// Sets the length of the text at `room`, whose bytes are in place, and gives its view.
    ///
    /// # Safety
    /// `room` must be valid for writing.
    #[inline]
    pub(crate) unsafe fn finish(room: *mut Self, length: usize) -> View {
        // SAFETY: the caller's promise.
        unsafe { (*room).length = length as u8 };
        View::new(Self::bytes_in(room), length as u8)
    }
}

impl Default for Text {
    fn default() -> Self {
        Self::new()
    }
}

impl core::ops::Deref for Text {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes[..usize::from(self.length)]
    }
}

impl core::ops::DerefMut for Text {
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.bytes[..usize::from(self.length)]
    }
}
