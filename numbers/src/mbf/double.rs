//! Double precision.

/// A number with a 56-bit mantissa. All bits clear is zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Double(u64);

impl Double {
    /// The number that [`Self::to_bits`] gave.
    pub const fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    /// The form in which compiled code holds the number.
    pub const fn to_bits(self) -> u64 {
        self.0
    }
}
