//! MicroWorld BASIC's functions, as the same sequences of rounded operations.

use super::{DIGITS, Decimal, Error, LEAST_EXPONENT, POWERS_OF_TEN};

const HALF: Decimal = Decimal::new(500_000, 0);
const HALF_PI: Decimal = Decimal::new(157_080, 1);
const ROOT_OF_TEN: Decimal = Decimal::new(316_228, 1);

// Coefficients, highest power first.
const SINE: [Decimal; 5] = [
    Decimal::new(260_189, -5),
    Decimal::new(198_074, -3).signed(true),
    Decimal::new(833_303, -2),
    Decimal::new(166_667, 0).signed(true),
    Decimal::ONE,
];
const LOGARITHM: [Decimal; 5] = [
    Decimal::new(191_338, 0),
    Decimal::new(943_765, -1),
    Decimal::new(177_522, 0),
    Decimal::new(289_336, 0),
    Decimal::new(868_592, 0),
];
const ROOT_OF_POWER: [Decimal; 6] = [
    Decimal::new(565_490, -2),
    Decimal::new(134_209, -1),
    Decimal::new(754_675, -1),
    Decimal::new(253_603, 0),
    Decimal::new(662_843, 0),
    Decimal::new(115_129, 1),
];

impl Decimal {
    /// INT, which cuts toward zero.
    pub fn truncate(self) -> Self {
        match self.exponent() {
            ..=0 => Self::ZERO,
            1..DIGITS => {
                let unit = POWERS_OF_TEN[(DIGITS - self.exponent()) as usize];
                Self(self.0 - self.digits() % unit)
            }
            _ => self,
        }
    }

    /// SQR, by five steps of Newton's method.
    pub fn sqrt(self) -> Result<Self, Error> {
        if self.is_negative() {
            return Err(Error::Argument);
        }
        if self.exponent() == LEAST_EXPONENT {
            return Ok(self);
        }
        let reduced = Self::new(self.digits(), self.exponent() & 1);
        let root = (0..5).try_fold(Self::ONE, |guess, _| {
            guess.checked_add(reduced.checked_div(guess)?)?.checked_mul(HALF)
        })?;
        Ok(root.scaled(self.exponent() >> 1))
    }

    /// SIN. The argument is not reduced, so the result is a sine only from -pi/2 to pi/2.
    pub fn sin(self) -> Result<Self, Error> {
        self.times_polynomial(self.checked_mul(self)?, &SINE)
    }

    /// COS, which is a cosine only from 0 to pi.
    pub fn cos(self) -> Result<Self, Error> {
        HALF_PI.checked_sub(self)?.sin()
    }

    /// EXP: ten to this power. Out of range, the exponent wraps round.
    pub fn exp10(self) -> Result<Self, Error> {
        let size = self.abs().to_integer()?;
        let (whole, fraction) = if self.is_negative() {
            let size = size.checked_add(1).ok_or(Error::Overflow)?;
            (size.wrapping_neg(), self.checked_add(Self::from_integer(size))?)
        } else {
            (size, self.checked_sub(Self::from_integer(size))?)
        };
        let root = fraction.times_polynomial(fraction, &ROOT_OF_POWER)?.checked_add(Self::ONE)?;
        Ok(root.checked_mul(root)?.scaled(whole as i8))
    }

    /// LOG, to base ten.
    pub fn log10(self) -> Result<Self, Error> {
        if self.is_negative() || self.exponent() == LEAST_EXPONENT {
            return Err(Error::Argument);
        }
        let reduced = Self::new(self.digits(), 1);
        let ratio =
            reduced.checked_sub(ROOT_OF_TEN)?.checked_div(reduced.checked_add(ROOT_OF_TEN)?)?;
        let fraction = ratio.times_polynomial(ratio.checked_mul(ratio)?, &LOGARITHM)?;
        let whole = Self::from_integer(self.exponent().abs_diff(1).into());
        fraction.checked_add(HALF)?.checked_add(if self.exponent() < 1 { -whole } else { whole })
    }

    /// RND: steps the two bytes of the seed, high byte first, and gives a number from 0 to 1.
    pub fn random(seed: &mut [u8; 2]) -> Self {
        let [high, low] = *seed;
        *seed = [high.wrapping_add(low).wrapping_add(1), low.wrapping_add(0x71)];
        let drawn = Self::from_integer(u16::from_be_bytes(*seed));
        drawn.checked_div(Self::from_integer(u16::MAX)).unwrap_or_default()
    }

    fn times_polynomial(self, variable: Self, coefficients: &[Self]) -> Result<Self, Error> {
        let value = coefficients[1..].iter().try_fold(coefficients[0], |sum, &coefficient| {
            sum.checked_mul(variable)?.checked_add(coefficient)
        })?;
        self.checked_mul(value)
    }

    /// A positive number times 10^`power`, wrapping within the exponent's seven bits.
    fn scaled(self, power: i8) -> Self {
        Self::new(self.digits(), self.exponent().wrapping_add(power) << 1 >> 1)
    }
}
