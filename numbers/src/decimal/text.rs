//! Reading and printing MicroWorld BASIC's numbers.

use core::fmt::{self, Write};

use super::{DIGITS, Decimal, Error, GREATEST_EXPONENT, LEAST_EXPONENT, POWERS_OF_TEN};

impl Decimal {
    /// Reads the unsigned constant that `text` starts with; gives it and the bytes it took.
    ///
    /// Blanks and further points are ignored, and digits after the sixth are dropped, not rounded.
    pub fn parse(text: &[u8]) -> Result<(Self, usize), Error> {
        let mut reader = Reader { text, taken: 0 };
        let (mut digits, mut length, mut exponent, mut after_point) = (0, 0, 0_i64, false);
        loop {
            if reader.take(b'.') {
                after_point = true;
            } else if let Some(digit) = reader.digit() {
                if length == 0 && digit == 0 {
                    exponent -= i64::from(after_point);
                    continue;
                }
                exponent += i64::from(!after_point);
                if length < DIGITS {
                    length += 1;
                    digits += u32::from(digit) * POWERS_OF_TEN[(DIGITS - length) as usize];
                }
            } else {
                break;
            }
        }
        if reader.take(b'E') || reader.take(b'e') {
            exponent += reader.power()?;
        }
        if digits == 0 || exponent < LEAST_EXPONENT.into() {
            Ok((Self::ZERO, reader.taken))
        } else if exponent > GREATEST_EXPONENT.into() {
            Err(Error::Overflow)
        } else {
            Ok((Self::new(digits, exponent as i8), reader.taken))
        }
    }
}

/// As PRINT shows it: `.75` and `72` from 0.1 to 999999, otherwise like `2.50000E-20`.
impl fmt::Display for Decimal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_char(if self.is_negative() { '-' } else { ' ' })?;
        let digit = |place: i8| self.digits() / POWERS_OF_TEN[(DIGITS - 1 - place) as usize] % 10;
        let significant = (1..DIGITS).rfind(|&place| digit(place) != 0).unwrap_or(0) + 1;
        let (length, point, power) = match self.exponent() {
            LEAST_EXPONENT => (significant, DIGITS, None),
            0..=DIGITS => (significant.max(self.exponent()), self.exponent(), None),
            _ => (DIGITS, 1, Some(self.exponent() - 1)),
        };
        for place in 0..length {
            if place == point {
                out.write_char('.')?;
            }
            out.write_char(char::from(b'0' + digit(place) as u8))?;
        }
        power.map_or(Ok(()), |power| write!(out, "E{power:+}"))
    }
}

struct Reader<'a> {
    text: &'a [u8],
    taken: usize,
}

impl Reader<'_> {
    fn take_if(&mut self, wanted: impl Fn(&u8) -> bool) -> Option<u8> {
        while self.text.get(self.taken) == Some(&b' ') {
            self.taken += 1;
        }
        let byte = self.text.get(self.taken).copied().filter(wanted)?;
        self.taken += 1;
        Some(byte)
    }

    fn take(&mut self, wanted: u8) -> bool {
        self.take_if(|&byte| byte == wanted).is_some()
    }

    fn digit(&mut self) -> Option<u8> {
        self.take_if(u8::is_ascii_digit).map(|byte| byte - b'0')
    }

    /// The power of ten after an `E`: a sign if any, then one or two digits.
    fn power(&mut self) -> Result<i64, Error> {
        let negative = !self.take(b'+') && self.take(b'-');
        let first = self.digit().ok_or(Error::Syntax)?;
        let power = i64::from(self.digit().map_or(first, |second| first * 10 + second));
        Ok(if negative { -power } else { power })
    }
}
