//! The boundary with compiled code: how it is entered, what it passes, and how it is left.

mod frame;
mod view;

pub use frame::Frame;
pub use view::View;
