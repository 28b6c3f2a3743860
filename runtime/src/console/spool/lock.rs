//! State that a signal's handler shares with the program.

use crate::os::signals::Postponement;
use core::cell::UnsafeCell;
use core::sync::atomic::{AtomicBool, Ordering};

#[derive(Default)]
pub struct Lock<T> {
    is_held: AtomicBool,
    value: UnsafeCell<T>,
}

// SAFETY: only whoever has set `is_held` reaches the value.
unsafe impl<T: Send> Sync for Lock<T> {}

impl<T> Lock<T> {
    /// Applies `action`, which must not wait for long, while signals are held back.
    pub fn with<R>(&self, action: impl FnOnce(&mut T) -> R) -> R {
        let _signals = Postponement::new();
        let result = self.keep(action);
        self.is_held.store(false, Ordering::Release);
        result
    }

    /// Applies `action`, and never lets go: it is for a handler that ends the process. That has to
    /// wait only if it has a thread of its own.
    pub fn keep<R>(&self, action: impl FnOnce(&mut T) -> R) -> R {
        while self.is_held.swap(true, Ordering::Acquire) {
            core::hint::spin_loop();
        }
        // SAFETY: this call has set `is_held`.
        action(unsafe { &mut *self.value.get() })
    }
}
