//! Output that is waiting to be written, kept where a signal handler can reach it.

use core::sync::atomic::{AtomicU8, AtomicUsize, Ordering};

pub const CAPACITY: usize = 1 << 15;
/// From this length on, bytes are tested and copied many at a time.
const LONG: usize = 16;

/// One console adds to it. The length is raised only once the bytes are in place, and cleared
/// before they are written, so a handler that breaks in anywhere never writes a byte twice.
pub struct Buffer {
    bytes: [AtomicU8; CAPACITY],
    length: AtomicUsize,
}

impl Buffer {
    pub fn new() -> Self {
        Self { bytes: [const { AtomicU8::new(0) }; CAPACITY], length: AtomicUsize::new(0) }
    }

    /// Adds all of `bytes`, or nothing if there is no room or one of them is not `wanted`.
    #[inline]
    pub fn push(&self, bytes: &[u8], wanted: impl Fn(u8) -> bool) -> bool {
        let start = self.length.load(Ordering::Relaxed);
        let Some(places) = self.bytes.get(start..start + bytes.len()) else { return false };
        if bytes.len() < LONG {
            for (place, &byte) in places.iter().zip(bytes) {
                if !wanted(byte) {
                    return false;
                }
                place.store(byte, Ordering::Relaxed);
            }
        } else if bytes.iter().fold(true, |all, &byte| all & wanted(byte)) {
            let room = places.as_ptr().cast::<u8>().cast_mut();
            // SAFETY: atomics can be written through a shared reference, and nothing reads these
            // until the length has been raised.
            unsafe { room.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
        } else {
            return false;
        }
        self.length.store(start + bytes.len(), Ordering::Release);
        true
    }

    /// Empties the buffer into `write`, which must not add to it.
    pub fn drain<T>(&self, write: impl FnOnce(&[u8]) -> T) -> T {
        self.first(self.length.swap(0, Ordering::SeqCst), write)
    }

    /// Shows `write` the contents. The console must not get past a `drain` meanwhile.
    pub fn inspect<T>(&self, write: impl FnOnce(&[u8]) -> T) -> T {
        self.first(self.length.load(Ordering::SeqCst), write)
    }

    fn first<T>(&self, length: usize, write: impl FnOnce(&[u8]) -> T) -> T {
        let bytes = &self.bytes[..length];
        // SAFETY: `AtomicU8` is laid out as `u8`, and these bytes are stored to again only after a
        // `drain` has returned, which both callers rule out until `write` is done.
        write(unsafe { core::slice::from_raw_parts(bytes.as_ptr().cast(), length) })
    }
}
