//! Ctrl-C, Ctrl-Break and the closing of the console. Windows calls a handler on a new thread.

use core::ptr::null;
use core::sync::atomic::{AtomicBool, Ordering::SeqCst};

use super::api;
use crate::os::signals;

/// The key that ends a process even when Ctrl-C does not.
pub const QUIT_KEY: &str = "Ctrl-Break";

pub const CTRL_C: i32 = 1;
const ANY_OTHER: i32 = 2;

pub fn catch() {
    extern "system" fn handle(event: u32) -> api::Bool {
        signals::arrive(if event == api::CTRL_C_EVENT { CTRL_C } else { ANY_OTHER });
        if event != api::CTRL_C_EVENT {
            // The ending has been postponed, but a closing console would not wait once this returns.
            // SAFETY: `Sleep` accepts any number.
            unsafe { api::Sleep(api::INFINITE) };
        }
        1
    }
    static IS_CAUGHT: AtomicBool = AtomicBool::new(false);
    if !IS_CAUGHT.swap(true, SeqCst) {
        add_handler(handle);
    }
}

/// Takes no more notice, because the process that carries on gets the same events.
pub fn leave_to_others() {
    extern "system" fn ignore(_: u32) -> api::Bool {
        1
    }
    add_handler(ignore);
}

pub fn end_in_a_second(signal: i32) {
    extern "system" fn give_up(signal: usize) -> u32 {
        // SAFETY: `Sleep` accepts any number.
        unsafe { api::Sleep(1000) };
        end(signal as i32)
    }
    // SAFETY: the pointers may be null, and the thread uses nothing of this one's.
    unsafe { api::CreateThread(null(), 0, give_up, signal as usize, 0, null()) };
}

pub fn end(_: i32) -> ! {
    // SAFETY: this is what the system's own handler does.
    unsafe { api::ExitProcess(api::STATUS_CONTROL_C_EXIT) }
}

/// Calls `wait`, which only waits for another thread. No handler ever runs on this one.
pub fn wait_undisturbed<T>(wait: impl FnOnce() -> T) -> T {
    wait()
}

fn add_handler(handler: extern "system" fn(u32) -> api::Bool) {
    // SAFETY: the handlers here share only atomics with other threads.
    unsafe { api::SetConsoleCtrlHandler(handler, 1) };
}
