//! Several numbers that go through the same steps without a branch, so that the steps can become
//! vector instructions. A single lane is an ordinary number.

use super::hardware::{self, is_doubtful_sum};
use core::ops::{Add, Div, Mul, Neg, Sub};

#[derive(Clone, Copy)]
pub struct Lanes<const N: usize>(pub [f64; N]);

/// All ones for each lane whose result cannot be trusted.
pub struct Doubts<const N: usize>(pub [u64; N]);

impl<const N: usize> Lanes<N> {
    #[inline(always)]
    pub fn map(self, change: impl Fn(f64) -> f64) -> Self {
        self.zip(self, |value, _| change(value))
    }

    #[inline(always)]
    pub fn zip(mut self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        for lane in 0..N {
            self.0[lane] = combine(self.0[lane], other.0[lane]);
        }
        self
    }

    /// `self` where `test` holds of `subject`, and `otherwise` elsewhere.
    #[inline(always)]
    pub fn provided(mut self, subject: Self, test: impl Fn(f64) -> bool, otherwise: Self) -> Self {
        for lane in 0..N {
            self.0[lane] = if test(subject.0[lane]) { self.0[lane] } else { otherwise.0[lane] };
        }
        self
    }

    /// Rounds to 24 bits, half away from zero.
    #[inline(always)]
    pub fn round(self) -> Self {
        if N == 1 { self.map(hardware::round) } else { self.map(hardware::round_anywhere) }
    }

    /// The floor of a single-precision number under 2^51 in size.
    #[inline(always)]
    pub fn floor(self) -> Self {
        if N == 1 { self.map(hardware::floor) } else { self.map(hardware::floor_anywhere) }
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        self.map(f64::abs)
    }
}

impl<const N: usize> Doubts<N> {
    pub const NONE: Self = Self([0; N]);

    #[inline(always)]
    pub fn require(&mut self, subject: Lanes<N>, test: impl Fn(f64) -> bool) {
        for lane in 0..N {
            self.0[lane] |= u64::from(test(subject.0[lane])).wrapping_sub(1);
        }
    }

    /// Rounds a sum whose terms may differ in sign.
    #[inline(always)]
    pub fn round_sum(&mut self, sum: Lanes<N>) -> Lanes<N> {
        self.require(sum, |sum| !is_doubtful_sum(sum));
        sum.round()
    }
}

impl<const N: usize> From<f64> for Lanes<N> {
    #[inline(always)]
    fn from(value: f64) -> Self {
        Self([value; N])
    }
}

impl<const N: usize> Neg for Lanes<N> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        self.map(f64::neg)
    }
}

macro_rules! operators {
    ($($name:ident $method:ident),*) => {$(
        impl<const N: usize, T: Into<Self>> $name<T> for Lanes<N> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: T) -> Self {
                self.zip(other.into(), f64::$method)
            }
        }

        impl<const N: usize> $name<Lanes<N>> for f64 {
            type Output = Lanes<N>;

            #[inline(always)]
            fn $method(self, other: Lanes<N>) -> Lanes<N> {
                Lanes::from(self).$method(other)
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);
