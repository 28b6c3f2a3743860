//! The numeric fields of PRINT USING.
//!
//! The original writes every digit with leading zeros to spare, blanks those out, and then trims the
//! text to the field. Its oddities come from that order of work, so this follows it.

mod quick;

use super::format::digits;
use super::{Double, Error, Number, Numeral, Single, Version};

/// A picture of a number, such as `$$#,###.##-`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Field {
    /// Columns before the point, with those of a leading sign, `$$`, `**` and commas.
    before: usize,
    /// Digits after the point, if there is a point.
    decimals: Option<usize>,
    commas: bool,
    asterisks: bool,
    dollar: bool,
    plus: bool,
    trailing_sign: bool,
    scientific: bool,
}

/// Room for the widest field that is accepted, overfilled by the longest number.
const CAPACITY: usize = 64;
const MOST_COLUMNS: usize = 24;
/// From here up, a field without an exponent gives way to PRINT's own form.
const SINGLE_LIMIT: Number = Number::Single(Single::from_packed(0xB60E_1BCA));
const DOUBLE_LIMIT: Number = Number::Double(Double::from_bits(0xB60E_1BC9_BF04_0000));

impl Field {
    /// The field that `picture` starts with, if it does, and its length.
    pub fn parse(picture: &[u8]) -> Option<(Self, usize)> {
        let mut rest = picture;
        let mut take = |text: &[u8]| rest.strip_prefix(text).map(|after| rest = after).is_some();
        let mut field = Self { plus: take(b"+"), ..Self::default() };
        field.asterisks = take(b"**");
        field.dollar = take(if field.asterisks { b"$" } else { b"$$" });
        field.before = if field.asterisks || field.dollar {
            2 + usize::from(field.asterisks && field.dollar)
        } else {
            usize::from(take(b"#"))
        };
        if field.before == 0 {
            field.decimals = Some(take(b".#").then_some(1)?);
        } else {
            loop {
                let comma = take(b",");
                if !comma && !take(b"#") {
                    break;
                }
                field.commas |= comma;
                field.before += 1;
            }
            field.decimals = take(b".").then_some(0);
        }
        if let Some(decimals) = &mut field.decimals {
            while take(b"#") {
                *decimals += 1;
            }
        }
        field.scientific = take(b"^^^^");
        if field.plus {
            field.before += 1;
        } else {
            field.plus = take(b"+");
            field.trailing_sign = field.plus || take(b"-");
        }
        Some((field, picture.len() - rest.len()))
    }

    /// The number in this field. One that does not fit is given in full, after a `%`.
    pub fn format(&self, value: Number) -> Result<Numeral<CAPACITY>, Error> {
        self.format_in(value, Version::Extended)
    }

    /// Like [`Self::format`], with the digits and oddities of `version`.
    #[inline]
    pub fn format_in(&self, value: Number, version: Version) -> Result<Numeral<CAPACITY>, Error> {
        self.format_quickly(value, version).map_or_else(|| self.format_stepwise(value, version), Ok)
    }

    fn format_stepwise(&self, value: Number, version: Version) -> Result<Numeral<CAPACITY>, Error> {
        if self.before + self.decimals.map_or(0, |decimals| decimals + 1) > MOST_COLUMNS {
            return Err(Error::IllegalArgument);
        }
        let size = value.abs();
        let limit = if let Number::Single(_) = size { SINGLE_LIMIT } else { DOUBLE_LIMIT };
        if !self.scientific && size.compare(limit).is_ge() {
            let mut text = Numeral::starting_with(b'%');
            text.push(size.format_in(version).as_bytes());
            return Ok(text);
        }
        let draft = if self.scientific {
            self.with_exponent(size, version)?
        } else {
            self.fixed(size, version)?
        };
        let positive = if self.plus { b'+' } else { b' ' };
        Ok(self.finish(draft, if value.is_negative() { b'-' } else { positive }, version))
    }

    fn fixed(&self, size: Number, version: Version) -> Result<Draft, Error> {
        let (scaled, tens) = size.scale(version);
        let decimals = self.decimals.unwrap_or(0) as i32;
        let dropped = (-tens - decimals).max(0);
        let (tens, count) = (tens + dropped, digit_count(size));
        let whole_digits = (count + tens).max(0);
        let mut draft = Draft::new(-1);
        draft.zeros(self.before as i32 - whole_digits);
        (draft.until_point, draft.commas) = (whole_digits, self.commas);
        draft.zeros(-(count + tens));
        draft.digits(scaled, dropped, version)?;
        draft.zeros(tens + decimals);
        draft.mark();
        draft.text.length -= usize::from(self.decimals.is_none());
        Ok(draft)
    }

    fn with_exponent(&self, size: Number, version: Version) -> Result<Draft, Error> {
        let (scaled, tens) = size.scale(version);
        let count = digit_count(size);
        let whole_digits = self.before as i32 - i32::from(!self.trailing_sign);
        let spare = whole_digits + self.decimals.unwrap_or(0) as i32 - count;
        let dropped = (-spare).max(0);
        let mut draft = Draft::new(dropped + whole_digits);
        draft.digits(scaled, dropped, version)?;
        draft.mark();
        draft.zeros(spare);
        if version == Version::Basic80 {
            draft.mark();
        }
        draft.text.length -= usize::from(self.decimals.is_none());
        // A stray carry flag makes Extended BASIC take some doubles for zero, and leave this step out.
        let (letter, seems_zero) = match size {
            Number::Single(value) => (b'E', value.is_zero()),
            Number::Double(value) => {
                (b'D', value.is_zero() || version == Version::Extended && value.stride().1 == 1)
            }
        };
        draft
            .text
            .push_exponent(letter, if seems_zero { tens } else { tens + count - whole_digits });
        Ok(draft)
    }

    /// Blanks out the leading zeros, adds the signs, and trims the text to the field.
    fn finish(&self, draft: Draft, sign: u8, version: Version) -> Numeral<CAPACITY> {
        let body = draft.text.as_bytes();
        let mut start = body.iter().take_while(|byte| matches!(byte, b'0' | b',')).count();
        let lone_zero = !body.get(start).is_some_and(u8::is_ascii_digit);
        start -= usize::from(lone_zero);
        let fill = if self.asterisks { b'*' } else { b' ' };
        let stays_blank = self.trailing_sign && version == Version::Basic80;
        let sign = if sign == b' ' && !stays_blank { fill } else { sign };
        let leading_sign = !self.trailing_sign && sign != fill;
        let signs = usize::from(leading_sign) + usize::from(self.dollar);
        let mut needed =
            draft.point.map_or(usize::MAX, |point| point.saturating_sub(start) + signs);
        if needed > self.before && lone_zero && body.get(start + 2).is_some_and(u8::is_ascii_digit)
        {
            (start, needed) = (start + 1, needed - 1);
        }
        let mut text = Numeral::starting_with(if needed > self.before { b'%' } else { fill });
        text.length = self.before.checked_sub(needed).unwrap_or(1);
        text.push(&[sign][..usize::from(leading_sign)]);
        text.push(&b"$"[..usize::from(self.dollar)]);
        text.push(&body[start..]);
        text.push(&[sign][..usize::from(self.trailing_sign)]);
        text
    }
}

fn digit_count(value: Number) -> i32 {
    if let Number::Single(_) = value { 6 } else { 16 }
}

/// Digits being written, with the point and commas falling where they are due.
struct Draft {
    text: Numeral<CAPACITY>,
    /// How many more digits precede the point. It is negative once the point is passed or not planned.
    until_point: i32,
    commas: bool,
    point: Option<usize>,
}

impl Draft {
    fn new(until_point: i32) -> Self {
        Self { text: Numeral::starting_with(b'0'), until_point, commas: false, point: None }
    }

    /// Writes all of a scaled number's digits, after moving the last `dropped` of them out.
    fn digits(&mut self, scaled: Number, dropped: i32, version: Version) -> Result<(), Error> {
        let whole = (0..dropped).try_fold(scaled, |value, _| value.tenth(version))?.nearest_whole();
        let all = digits::<16>(whole);
        all[16 - digit_count(scaled) as usize..].iter().for_each(|&digit| self.digit(digit));
        Ok(())
    }

    fn zeros(&mut self, count: i32) {
        (0..count).for_each(|_| self.digit(b'0'));
    }

    fn digit(&mut self, digit: u8) {
        self.mark();
        if self.commas && self.until_point > 0 && self.until_point % 3 == 0 {
            self.text.push(b",");
        }
        self.text.push(&[digit]);
        self.until_point -= 1;
    }

    /// Writes the point, if it is due.
    fn mark(&mut self) {
        if self.until_point == 0 && self.point.is_none() {
            self.point = Some(self.text.length);
            self.text.push(b".");
        }
    }
}
