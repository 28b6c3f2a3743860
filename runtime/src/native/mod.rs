//! The boundary with compiled code: how it is entered, what it passes, and how it is left.

pub mod arithmetic;
pub mod batches;
pub mod helpers;
pub mod loops;

mod frame;
#[cfg(standalone)]
mod standalone;
mod view;
mod windows;

pub use crate::state::random::Cursor;
pub use frame::{Compiled, Entry, Frame};
pub use view::View;
pub use windows::Windows;
pub(crate) use windows::{DataWindow, Item};

/// The function that an executable's `main` calls, with its own two arguments and then the dialect,
/// the encoded image and its length, the program's [`Entry`], and the size of its memory.
pub const MAIN_SYMBOL: &str = "basicc_main";

/// Where the JIT finds the `_setjmp` that an [`Entry`] calls.
pub fn set_jump_address() -> *const u8 {
    crate::os::jump::set as *const u8
}
