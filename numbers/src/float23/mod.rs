//! SCELBAL's 23-bit binary floating point.

/// A SCELBAL number. All bits clear is zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Float23(u64);

impl Float23 {
    /// The number that [`Self::to_bits`] gave.
    pub const fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    /// The form in which compiled code holds the number.
    pub const fn to_bits(self) -> u64 {
        self.0
    }
}
