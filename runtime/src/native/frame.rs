//! The header of a compiled program's memory.

use crate::{Runtime, Stop};
use core::ffi::c_int;

unsafe extern "C" {
    fn _longjmp(landing: *mut Landing, value: c_int) -> !;
}

/// Room for any platform's `jmp_buf`.
#[repr(C, align(16))]
struct Landing([u64; 64]);

/// The start of a compiled program's memory. Its variables follow.
#[repr(C)]
pub struct Frame {
    position: u32,
    runtime: *mut Runtime,
    stop: Stop,
    landing: Landing,
}

impl Frame {
    /// The runtime, told where the program is.
    ///
    /// # Safety
    /// `frame` must be that of the running program, and no other reference to the runtime in use.
    #[inline(always)]
    pub unsafe fn runtime<'a>(frame: *mut Self) -> &'a mut Runtime {
        // SAFETY: the caller's promise; the runtime outlives the run.
        unsafe {
            let runtime = &mut *(*frame).runtime;
            runtime.position = (*frame).position;
            runtime
        }
    }

    /// Leaves compiled code, so that it needs no test after each call.
    ///
    /// # Safety
    /// `frame` must be that of the running program, and the calls since it left compiled code
    /// must own nothing with a destructor.
    #[cold]
    pub unsafe fn escape(frame: *mut Self, stop: Stop) -> ! {
        // SAFETY: the program's entry has filled the landing, and has not returned.
        unsafe {
            (*frame).stop = stop;
            _longjmp(&raw mut (*frame).landing, 1)
        }
    }
}
