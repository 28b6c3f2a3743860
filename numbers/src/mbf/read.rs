//! Reading a number from text, digit by digit and with a rounding at each step.
//!
//! Blanks are skipped wherever they are, those after the number included, but a sign counts only as
//! the very first byte: `VAL(" -1")` is 0. Text that starts with no number reads as zero.

use super::{Double, Error, Number, Outcome, Single, Version, basic_80};

impl Single {
    /// Reads the number that `text` starts with, and says how many bytes it takes up.
    pub fn read(text: &[u8], version: Version) -> (Result<Self, Error>, usize) {
        let (number, length) = Reader::new(text, version, Number::Single(Self::ZERO)).read();
        (number.map_err(|excess| excess.error).and_then(Number::to_single), length)
    }
}

impl Number {
    /// Reads a constant of Extended BASIC, and says how many bytes it takes up.
    ///
    /// It is a double if it has more than seven digits, a `D` exponent or a `#`, unless an `E`
    /// exponent or a `!` follows. `&H` and `&O` start integers.
    pub fn read(text: &[u8]) -> (Result<Self, Error>, usize) {
        let (number, length) = Self::read_in(text, Version::Extended, false);
        (number.map_err(|excess| excess.error), length)
    }

    /// Like [`Self::read`], but even a few digits make a double, as they do for VAL.
    pub fn read_as_double(text: &[u8]) -> (Result<Self, Error>, usize) {
        let (number, length) = Self::read_in(text, Version::Extended, true);
        (number.map_err(|excess| excess.error), length)
    }

    /// [`Self::read`] or [`Self::read_as_double`] in any version. BASIC-80 takes small letters too,
    /// rounds a number that `%` follows, and does not narrow one that has an `E` exponent.
    pub fn read_in(text: &[u8], version: Version, as_double: bool) -> (Outcome<Self>, usize) {
        let zero = if as_double { Self::Double(Double::ZERO) } else { Self::Single(Single::ZERO) };
        Reader::new(text, version, zero).read()
    }
}

/// Extended BASIC goes on in double precision when a digit follows this much.
const SINGLE_LIMIT: Single = Single::from_exact(1e6);

struct Reader<'a> {
    text: &'a [u8],
    at: usize,
    version: Version,
    value: Number,
    /// Whether the value has overflowed, after which it only keeps its precision.
    is_too_large: bool,
}

impl<'a> Reader<'a> {
    fn new(text: &'a [u8], version: Version, zero: Number) -> Self {
        Self { text, at: 0, version, value: zero, is_too_large: false }
    }

    fn read(mut self) -> (Outcome<Number>, usize) {
        if self.is_extended() && self.take(b'&') {
            let value = self.radix_digits().map(|bits| Single::from_i16(bits as i16));
            return (value.map(Number::Single).map_err(Into::into), self.at);
        }
        let negative = self.text.first() != Some(&b' ') && self.sign();
        let places = self.digits();
        let is_rounded = self.version == Version::Basic80 && self.peek() == Some(b'%');
        let tens = self.ending(places.is_some()).wrapping_sub(places.unwrap_or(0)) as i8;
        for _ in 0..tens.unsigned_abs() {
            self.set(if tens < 0 {
                self.value.tenth(self.version)
            } else {
                self.value.times_ten()
            });
        }
        self.peek();
        let value = if negative { self.value.negate() } else { self.value };
        let outcome = match (self.is_too_large, is_rounded) {
            (true, false) => Err(value.limit(Error::Overflow, negative)),
            (true, true) => Err(Error::Overflow.into()),
            (false, true) => basic_80::integer(value)
                .map(|whole| Number::Single(Single::from_i16(whole)))
                .map_err(Into::into),
            (false, false) => Ok(value),
        };
        (outcome, self.at)
    }

    /// Takes the digits as a whole number, and returns how many follow the point if there is one.
    fn digits(&mut self) -> Option<u8> {
        let mut places: Option<u8> = None;
        loop {
            if let Some(digit) = self.digit() {
                if self.is_extended()
                    && matches!(self.value, Number::Single(value) if value >= SINGLE_LIMIT)
                {
                    self.widen();
                }
                let digit = Number::Single(Single::from_i16(digit.into()));
                self.set(self.value.times_ten().and_then(|value| value.plus(digit)));
                places = places.map(|places| places.wrapping_add(1));
            } else if places.is_none() && self.take(b'.') {
                places = Some(0);
            } else {
                return places;
            }
        }
    }

    /// Takes an exponent or a type's suffix, and returns the exponent.
    fn ending(&mut self, has_point: bool) -> u8 {
        if !self.is_extended() {
            let found = self.take(b'E') || (self.version == Version::Mods && self.take(b'e'));
            return if found { self.exponent() } else { 0 };
        }
        let is_later = self.version == Version::Basic80;
        let is_integer = matches!(self.value, value @ Number::Single(_) if value.to_i16().is_ok());
        let (letter, start) = (self.peek(), self.at);
        self.at += 1;
        match letter {
            Some(b'%') if is_integer && !has_point || is_later => {}
            Some(b'!') => self.narrow(),
            Some(b'#') => self.widen(),
            // EL is the start of ELSE, and EQ of EQV.
            Some(b'E') if is_later && !matches!(self.peek(), Some(b'L' | b'Q')) => {}
            Some(b'E') if !is_later && self.peek() != Some(b'L') => self.narrow(),
            Some(b'D') => self.widen(),
            _ => self.at = start,
        }
        if self.at > start && matches!(letter, Some(b'D' | b'E')) { self.exponent() } else { 0 }
    }

    fn exponent(&mut self) -> u8 {
        let (downward, mut tens) = (self.sign(), 0u8);
        while let Some(digit) = self.digit() {
            tens = if self.is_extended() && tens >= 10 {
                if self.version == Version::Basic80 { 127 } else { 50 }
            } else {
                // This way of multiplying by ten goes astray once a byte is too small.
                tens.rotate_left(2).wrapping_add(tens).rotate_left(1).wrapping_add(digit)
            };
        }
        if downward { tens.wrapping_neg() } else { tens }
    }

    /// Takes what follows an ampersand. Blanks end hexadecimal digits, but not octal ones.
    fn radix_digits(&mut self) -> Result<u16, Error> {
        if self.take(b'H') {
            let digits = &self.text[self.at..];
            let is_digit = |&&byte: &&u8| matches!(self.raised(byte), b'0'..=b'9' | b'A'..=b'F');
            let count = digits.iter().take_while(is_digit).count();
            self.at += count;
            self.peek();
            let values = digits[..count].iter().filter_map(|&digit| char::from(digit).to_digit(16));
            let bits = values.fold(0, |bits: u16, digit| bits << 4 | digit as u16);
            return if count > 4 { Err(Error::Overflow) } else { Ok(bits) };
        }
        self.take(b'O');
        let mut bits = Some(0u16);
        while let Some(digit @ b'0'..=b'7') = self.peek() {
            self.at += 1;
            bits = bits.and_then(|bits| Some(bits.checked_mul(8)? | u16::from(digit - b'0')));
        }
        bits.ok_or(Error::Overflow)
    }

    fn widen(&mut self) {
        self.value = Number::Double(self.value.to_double());
    }

    fn narrow(&mut self) {
        let narrowed = self.value.to_single();
        self.value = Number::Single(Single::ZERO);
        self.set(narrowed.map(Number::Single));
    }

    fn set(&mut self, step: Result<Number, Error>) {
        self.is_too_large |= step.is_err();
        self.value = step.unwrap_or(self.value);
    }

    fn raised(&self, byte: u8) -> u8 {
        if self.version == Version::Basic80 { byte.to_ascii_uppercase() } else { byte }
    }

    fn is_extended(&self) -> bool {
        matches!(self.version, Version::Extended | Version::Basic80)
    }

    fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.get(self.at)? {
                b' ' => self.at += 1,
                b'\t' | b'\n' if self.is_extended() => self.at += 1,
                byte => return Some(self.raised(byte)),
            }
        }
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
