//! Single precision.

/// A number with a 24-bit mantissa, held as the `f64` of the same value.
///
/// Compiled code can produce `-0.0`, which means zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Single(f64);

impl Single {
    /// Wraps a value that the format holds exactly.
    pub const fn from_exact(value: f64) -> Self {
        Self(value)
    }

    /// The exact value.
    pub const fn to_f64(self) -> f64 {
        self.0
    }
}
