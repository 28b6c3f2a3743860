//! The mathematical functions. Each tries [`quick`], and leaves what that declines to [`stepwise`].

use super::stepwise::{self, HALF_PI};
use super::{Error, Single, Version, quick};

impl Single {
    /// SQR.
    #[inline]
    pub fn sqr(self, version: Version) -> Result<Self, Error> {
        let root = if version == Version::Altair4k {
            stepwise::newton_root(self)?
        } else {
            quick::or_else(quick::sqr, self, |x| x.power(Self::HALF, version))?
        };
        Ok(root)
    }

    /// The `^` operator.
    pub fn power(self, exponent: Self, version: Version) -> Result<Self, Error> {
        if exponent.is_zero() {
            return exponent.exp();
        }
        if self.is_zero() {
            let refused = exponent.is_negative() && version.is_release_4();
            return if refused { Err(Error::DivisionByZero) } else { Ok(Self::ZERO) };
        }
        if self.is_negative() && exponent.floor() != exponent {
            return Err(Error::IllegalArgument);
        }
        let size = exponent.times(self.abs().log()?)?.exp()?;
        Ok(if self.is_negative() && seems_odd(exponent) { size.negate() } else { size })
    }

    /// LOG.
    #[inline]
    pub fn log(self) -> Result<Self, Error> {
        quick::or_else(quick::log, self, stepwise::log)
    }

    /// EXP.
    #[inline]
    pub fn exp(self) -> Result<Self, Error> {
        quick::or_else(quick::exp, self, stepwise::exp)
    }

    /// SIN.
    #[inline]
    pub fn sin(self, version: Version) -> Result<Self, Error> {
        quick::or_else(quick::sin, self, |x| stepwise::sin(x, version))
    }

    /// COS.
    #[inline]
    pub fn cos(self) -> Result<Self, Error> {
        self.plus(HALF_PI)?.sin(Version::Altair8k40)
    }

    /// TAN.
    pub fn tan(self) -> Result<Self, Error> {
        self.sin(Version::Altair8k40)?.divided_by(self.cos()?)
    }

    /// ATN.
    pub fn atn(self) -> Result<Self, Error> {
        let series = |x| quick::or_else(quick::atn, x, stepwise::atn);
        let size = self.abs();
        let angle = if size < Self::ONE {
            series(size)?
        } else {
            HALF_PI.minus(series(Self::ONE.divided_by(size)?)?)?
        };
        Ok(if self.is_negative() { angle.negate() } else { angle })
    }
}

/// Past 2^24 every number is even, but the original still looks at the mantissa's last bit.
fn seems_odd(whole: Single) -> bool {
    let size = whole.abs().to_f64();
    let low_bits = if size < f64::from(1 << 24) { size as u32 } else { whole.to_packed() };
    low_bits & 1 == 1
}
