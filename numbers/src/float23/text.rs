//! Reading and printing SCELBAL's numbers, by repeated multiplication by ten or a tenth.

use core::fmt::{self, Write};

use super::{Error, Float23, PRECISION};

const TEN: Float23 = Float23::new(0x50_0000, 4);
const TENTH: Float23 = Float23::new(0x66_6667, -3);
/// Digits are ignored, even before the point, once those read have reached this value.
const FULL: i32 = 1 << 19;
const LARGEST_POWER: i8 = 39;
const PRINTED_DIGITS: usize = 7;
/// While digits are printed, the next one lies above this many bits of remainder.
const REMAINDER_BITS: u32 = 24;

impl Float23 {
    /// Reads a constant or a reply. Blanks may follow the sign and any digit before the `E`.
    pub fn parse(text: &[u8]) -> Result<Self, Error> {
        let (negative, text) = split_sign(text);
        let mut parts = text.splitn(2, |&byte| byte == b'E');
        let (mut whole, mut decimals) = (0, None::<i8>);
        for &byte in parts.next().unwrap_or_default() {
            match byte {
                b'0'..=b'9' if whole < FULL => {
                    whole = whole * 10 + i32::from(byte - b'0');
                    decimals = decimals.map(|count| count.wrapping_add(1));
                }
                b'0'..=b'9' | b' ' => {}
                b'.' if decimals.is_none() => decimals = Some(0),
                _ => return Err(Error::IllegalNumber),
            }
        }
        let power = parse_power(parts.next().unwrap_or_default())?;
        let power = power.wrapping_sub(decimals.unwrap_or(0));
        let factor = if power < 0 { TENTH } else { TEN };
        let number = Self::from_integer(if negative { -whole } else { whole });
        Ok((0..power.unsigned_abs()).fold(number, |number, _| number * factor))
    }

    /// The first digit above its remainder, and the power of ten that the digit comes just after.
    fn leading_digit(self) -> (u32, i32) {
        let (mut number, mut power) = (self.abs().scaled(-1), 0);
        while !(-4..0).contains(&number.exponent) {
            let (factor, step) = if number.exponent < 0 { (TEN, -1) } else { (TENTH, 1) };
            number = number * factor;
            power += step;
        }
        (next_digit((number.fraction as u32) << 1) >> (-1 - number.exponent), power)
    }
}

/// As PRINT shows it: `1.0` and `12.5` from 1 up to 2^23, otherwise like `0.1250000E-02`.
impl fmt::Display for Float23 {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.is_zero() {
            return out.write_str(" 0");
        }
        out.write_char(if self.is_negative() { '-' } else { ' ' })?;
        let fixed = (1..=PRECISION).contains(&self.exponent);
        if !fixed {
            out.write_str("0.")?;
        }
        let (mut digits, mut power) = self.leading_digit();
        for place in 0..PRINTED_DIGITS {
            let digit = (digits >> REMAINDER_BITS) as u8;
            if place == 0 && digit == 0 {
                power -= 1;
            } else if fixed && power < 0 && digits >> (REMAINDER_BITS - 3) == 0 {
                // What is left is under an eighth of this place, so 1.001 is printed as 1.0.
                break;
            } else {
                out.write_char(char::from(b'0' + digit))?;
            }
            if fixed {
                power -= 1;
                if power == 0 {
                    out.write_char('.')?;
                }
            }
            digits = next_digit(digits);
        }
        if fixed || power == 0 { Ok(()) } else { write!(out, "E{power:+03}") }
    }
}

fn next_digit(digits: u32) -> u32 {
    digits % (1 << REMAINDER_BITS) * 10
}

fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}

fn parse_power(text: &[u8]) -> Result<i8, Error> {
    let (negative, digits) = split_sign(text);
    let power = digits.iter().try_fold(0, |power, byte| {
        let fits = byte.is_ascii_digit() && power <= LARGEST_POWER / 10;
        fits.then(|| power * 10 + (byte - b'0') as i8).ok_or(Error::IllegalNumber)
    })?;
    Ok(if negative { -power } else { power })
}
