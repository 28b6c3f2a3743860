//! Reading a number from text, digit by digit and with a rounding at each step.

use super::{Error, Single, Version, exact};

impl Single {
    /// Reads the number that `text` starts with, and says how many bytes it takes up.
    ///
    /// Blanks are skipped wherever they are, those after the number included. A sign is allowed.
    /// Text that starts with no number reads as zero.
    pub fn read(text: &[u8], version: Version) -> (Result<Self, Error>, usize) {
        let mut scanner = Scanner { text, at: 0 };
        let negative = scanner.sign();
        let (mut value, mut places, mut after_point) = (Ok(Self::ZERO), 0u8, false);
        loop {
            if let Some(digit) = scanner.digit() {
                value = value.and_then(|value| value.append_digit(digit));
                places = places.wrapping_add(u8::from(after_point));
            } else if !after_point && scanner.take(b'.') {
                after_point = true;
            } else {
                break;
            }
        }
        let mut tens = 0u8;
        if scanner.take(b'E') || (version == Version::Mods && scanner.take(b'e')) {
            let downward = scanner.sign();
            while let Some(digit) = scanner.digit() {
                // The original's way of multiplying by ten goes astray once a byte is too small.
                tens = tens.rotate_left(2).wrapping_add(tens).rotate_left(1).wrapping_add(digit);
            }
            tens = if downward { tens.wrapping_neg() } else { tens };
        }
        let value = value.and_then(|value| value.scale(tens.wrapping_sub(places) as i8));
        (value.map(|value| if negative { value.negate() } else { value }), scanner.at)
    }

    fn append_digit(self, digit: u8) -> Result<Self, Error> {
        exact::times_ten(self)?.plus(Self::from_i16(digit.into()))
    }

    fn scale(self, tens: i8) -> Result<Self, Error> {
        (0..tens.unsigned_abs()).try_fold(self, |value, _| {
            if tens < 0 { value.divided_by(Self::TEN) } else { exact::times_ten(value) }
        })
    }
}

struct Scanner<'a> {
    text: &'a [u8],
    at: usize,
}

impl Scanner<'_> {
    fn peek(&mut self) -> Option<u8> {
        while self.text.get(self.at) == Some(&b' ') {
            self.at += 1;
        }
        self.text.get(self.at).copied()
    }

    fn take(&mut self, wanted: u8) -> bool {
        let found = self.peek() == Some(wanted);
        self.at += usize::from(found);
        found
    }

    fn digit(&mut self) -> Option<u8> {
        let digit = self.peek().filter(u8::is_ascii_digit)?;
        self.at += 1;
        Some(digit - b'0')
    }

    /// Takes an optional sign, and says whether it is a minus.
    fn sign(&mut self) -> bool {
        !self.take(b'+') && self.take(b'-')
    }
}
