//! Microsoft Binary Format, the floating point of the Altair BASICs.
//!
//! [`exact`] is the specification of single-precision arithmetic. Everything faster is held to it by
//! tests, and the functions, reading and printing are the originals' sequences of those operations.

pub mod basic_80;
mod batch;
mod double;
pub mod exact;
mod field;
mod format;
mod functions;
mod hardware;
mod lanes;
mod number;
mod operation;
mod quick;
mod random;
mod read;
mod single;
mod stepwise;

pub use batch::{Batch, Function};
pub use double::Double;
pub use field::Field;
pub use format::Numeral;
pub use number::Number;
pub use operation::{Excess, Operation, Outcome};
pub use random::Random;
pub use single::Single;

/// Why an operation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    /// The result is too large for its type.
    Overflow,
    /// The divisor is zero.
    DivisionByZero,
    /// The argument is outside the function's domain.
    IllegalArgument,
}

/// Whose routines to follow, where the originals differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Version {
    /// 4K BASIC 3.2.
    Altair4k,
    /// 8K BASIC 3.2.
    Altair8k32,
    /// 8K BASIC 4.0.
    Altair8k40,
    /// The modified 8K BASIC of 1978.
    Mods,
    /// Disk Extended BASIC 4.1.
    Extended,
    /// BASIC-80 5.21. The functions that it changed are in [`basic_80`].
    Basic80,
}

impl Version {
    /// Whether overflow and division by zero only print a message, and give the largest number.
    pub const fn saturates(self) -> bool {
        matches!(self, Self::Basic80)
    }

    /// Release 4 changed RND and made a negative power of zero an error.
    const fn is_release_4(self) -> bool {
        matches!(self, Self::Altair8k40 | Self::Extended | Self::Basic80)
    }
}
