//! SCELBAL's powers, INT, SGN, SQR and RND.

use super::{Error, Float23, PRECISION};

/// RND's linear congruential generator, which works in floating point.
#[derive(Clone, Copy, Debug, Default)]
pub struct Generator {
    seed: Float23,
}

impl Generator {
    /// The power of two that the seed stays below.
    const MODULUS: i8 = 16;
    const MULTIPLIER: Float23 = Float23::new(0x72_5001, 2);
    const INCREMENT: Float23 = Float23::new(0x6F_6803, 12);

    /// A generator at some other point than the original's start, which is seed 0.
    pub const fn seeded(seed: u16) -> Self {
        Self { seed: Float23::from_integer(seed as i32) }
    }

    /// The next number, from 0 up to 1.
    pub fn draw(&mut self) -> Float23 {
        let next = Self::MULTIPLIER * self.seed + Self::INCREMENT;
        let wraps = next.scaled(-Self::MODULUS).fix().unwrap_or_default();
        self.seed = next - Float23::from_integer(wraps).scaled(Self::MODULUS);
        self.seed.scaled(-Self::MODULUS)
    }
}

impl Float23 {
    /// The whole part. The original's shift count of 0 means 256, so from 2^22 to 2^23 it is 0.
    #[inline]
    pub fn fix(self) -> Result<i32, Error> {
        match self.exponent {
            ..0 | PRECISION => Ok(0),
            0..PRECISION => {
                let whole = self.fraction.abs() >> (PRECISION - self.exponent);
                Ok(if self.is_negative() { -whole } else { whole })
            }
            _ => Err(Error::TooLargeToFix),
        }
    }

    /// The value of CHR and TAB: the argument, with its whole part in place of its fraction.
    pub fn fixed_in_place(self) -> Result<Self, Error> {
        Ok(Self::new(self.fix()?, self.exponent))
    }

    /// INT, which rounds down.
    pub fn floor(self) -> Result<Self, Error> {
        let whole = Self::from_integer(self.fix()?);
        if !self.is_negative() {
            Ok(whole)
        } else if (self - whole).is_zero() {
            Ok(self)
        } else {
            (self - Self::ONE).fix().map(Self::from_integer)
        }
    }

    /// SGN.
    pub fn signum(self) -> Self {
        match self.fraction >> 16 {
            ..0 => -Self::ONE,
            0 => self,
            _ => Self::ONE,
        }
    }

    /// `^`: as many multiplications or divisions as the power's low byte says, where 0 means 256.
    pub fn power(self, power: Self) -> Result<Self, Error> {
        if power.is_zero() {
            return Ok(Self::ONE);
        }
        let last = (power.abs().fix()? as u8).wrapping_sub(1);
        (0..=last).try_fold(Self::ONE, |result, _| {
            if power.is_negative() { result.checked_div(self) } else { Ok(result * self) }
        })
    }

    /// SQR, by Newton's method until two guesses are within 2^-10.
    pub fn sqrt(self) -> Result<Self, Error> {
        const CLOSE_EXPONENT: i8 = -10;
        if self.is_negative() {
            return Err(Error::NegativeRoot);
        }
        if self.is_zero() {
            return Ok(Self::ZERO);
        }
        let reduced = Self::new(self.fraction, self.exponent & 1);
        let (mut guess, mut previous) = (Self::ONE, Self::ZERO);
        loop {
            guess = (guess + reduced.checked_div(guess)?).scaled(-1);
            let change = previous - guess;
            if change.exponent <= CLOSE_EXPONENT || change.is_zero() {
                return Ok(guess.scaled(self.exponent >> 1));
            }
            previous = guess;
        }
    }
}
