//! Microsoft Binary Format, the floating point of the Altair BASICs.

mod double;
mod single;

pub use double::Double;
pub use single::Single;
