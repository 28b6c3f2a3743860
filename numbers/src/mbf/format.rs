//! Numbers as PRINT and STR$ show them.

use super::{Double, Number, Single, Version};

/// The text of a number. PRINT adds a blank after it.
#[derive(Clone, Copy, Debug)]
pub struct Numeral<const CAPACITY: usize = 32> {
    pub(super) bytes: [u8; CAPACITY],
    pub(super) length: usize,
}

impl<const CAPACITY: usize> Numeral<CAPACITY> {
    /// The characters.
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    #[inline]
    pub(super) fn starting_with(first: u8) -> Self {
        Self { bytes: [first; CAPACITY], length: 1 }
    }

    #[inline]
    pub(super) fn push(&mut self, bytes: &[u8]) {
        self.bytes[self.length..self.length + bytes.len()].copy_from_slice(bytes);
        self.length += bytes.len();
    }

    #[inline]
    pub(super) fn push_exponent(&mut self, letter: u8, tens: i32) {
        let (sign, size) = (if tens < 0 { b'-' } else { b'+' }, tens.unsigned_abs() as u8);
        self.push(&[letter, sign, b'0' + size / 10, b'0' + size % 10]);
    }
}

impl Single {
    /// A blank or a minus sign, then up to six digits, with an exponent if they need one.
    #[inline]
    pub fn format(self, version: Version) -> Numeral {
        let (scaled, tens) = self.abs().scale();
        let (negative, whole) = (self.is_negative(), scaled.nearest_whole());
        match tens {
            -6..=0 if whole != 0 => lay_out_plainly(negative, whole, (tens + 6) as usize),
            _ => lay_out::<6>(negative, whole, tens, version, b'E'),
        }
    }

    /// A positive number with six digits before the point, and the power of ten that restores it.
    ///
    /// No step leaves the ordinary range by much, and `4x + x` rounds as `5x` does.
    #[inline]
    fn scale(mut self) -> (Self, i32) {
        let mut tens = 0;
        while self.to_f64() >= 999_999.5 {
            (self, tens) = (Self::rounded(self.to_f64() / 10.0), tens + 1);
        }
        while self.to_f64() <= 99_999.937_5 && !self.is_zero() {
            (self, tens) = (Self::rounded(self.to_f64() * 10.0), tens - 1);
        }
        (self, tens)
    }

    fn nearest_whole(self) -> u64 {
        u64::from(Self::rounded(self.to_f64() + 0.5).to_f64() as u32)
    }
}

impl Double {
    /// A blank or a minus sign, then up to sixteen digits, with an exponent if they need one.
    pub fn format(self) -> Numeral {
        self.format_in(Version::Extended)
    }

    fn format_in(self, version: Version) -> Numeral {
        let (scaled, tens) = self.abs().scale(version);
        lay_out::<16>(self.is_negative(), scaled.nearest_whole(), tens, version, b'D')
    }

    /// A positive number with sixteen digits before the point, and the power of ten that restores it.
    fn scale(self, version: Version) -> (Self, i32) {
        const TOO_LARGE: Double = Double::from_bits(0xB60E_1BC9_BF03_FFFE);
        let slack = if version == Version::Basic80 { 31 } else { 3 };
        let large_enough = Double::from_bits(0xB263_5FA9_31A0_0000 - slack);
        let (mut value, strides) = self.stride();
        let mut tens = -10 * strides;
        // Every step is towards 10^15, so none can overflow.
        while value >= TOO_LARGE {
            value = Number::Double(value).tenth(version).map_or(Self::ZERO, Number::to_double);
            tens += 1;
        }
        while tens <= 0 && value < large_enough && !value.is_zero() {
            (value, tens) = (value.times_ten().unwrap_or_default(), tens - 1);
        }
        (value, tens)
    }

    /// Multiplies a small number by 10^10 until it reaches 2^16, and says how many times.
    pub(super) fn stride(mut self) -> (Self, i32) {
        const STRIDE: Double = Double::from_bits(0xA215_02F9_0000_0000);
        let mut strides = 0;
        while self.exponent() <= 0x90 && !self.is_zero() {
            (self, strides) = (self.times(STRIDE).unwrap_or_default(), strides + 1);
        }
        (self, strides)
    }

    fn nearest_whole(self) -> u64 {
        self.plus(Self::from_single(Single::HALF)).map_or(0, Self::whole_part)
    }
}

impl Number {
    /// The number as Extended BASIC prints one of its precision.
    pub fn format(self) -> Numeral {
        self.format_in(Version::Extended)
    }

    /// The number as `version` prints one of its precision.
    pub fn format_in(self, version: Version) -> Numeral {
        match self {
            Self::Single(value) => value.format(version),
            Self::Double(value) => value.format_in(version),
        }
    }

    /// A positive number with all its digits before the point, and the power of ten that restores it.
    pub(super) fn scale(self, version: Version) -> (Self, i32) {
        match self {
            Self::Single(value) => {
                let (scaled, tens) = value.scale();
                (Self::Single(scaled), tens)
            }
            Self::Double(value) => {
                let (scaled, tens) = value.scale(version);
                (Self::Double(scaled), tens)
            }
        }
    }

    pub(super) fn nearest_whole(self) -> u64 {
        match self {
            Self::Single(value) => value.nearest_whole(),
            Self::Double(value) => value.nearest_whole(),
        }
    }
}

/// The last `COUNT` decimal digits.
#[inline]
pub(super) fn digits<const COUNT: usize>(mut whole: u64) -> [u8; COUNT] {
    let mut digits = [0; COUNT];
    for digit in digits.iter_mut().rev() {
        (*digit, whole) = (b'0' + (whole % 10) as u8, whole / 10);
    }
    digits
}

/// Writes `whole * 10^tens`, with an exponent if it is too large or too small to do without.
fn lay_out<const COUNT: usize>(
    negative: bool,
    whole: u64,
    tens: i32,
    version: Version,
    letter: u8,
) -> Numeral {
    let mut numeral = Numeral::starting_with(if negative { b'-' } else { b' ' });
    if whole == 0 {
        numeral.push(b"0");
        return numeral;
    }
    let (digits, point) = (digits::<COUNT>(whole), tens + COUNT as i32);
    let significant = digits.iter().rposition(|&digit| digit != b'0').map_or(0, |last| last + 1);
    let least_point = match version {
        Version::Altair4k | Version::Mods => 0,
        // BASIC-80 writes zeros out if that takes at most 7 digits, or for a double 16.
        Version::Basic80 => (significant as i32 - (COUNT as i32).max(7)).clamp(-14, -1),
        _ => -1,
    };
    let plain = (least_point..=COUNT as i32).contains(&point);
    let (before, after) = digits.split_at(if plain { point.max(0) as usize } else { 1 });
    numeral.push(before);
    if let Some(last) = after.iter().rposition(|&digit| digit != b'0') {
        numeral.push(b".");
        (point..0).filter(|_| plain).for_each(|_| numeral.push(b"0"));
        numeral.push(&after[..=last]);
    }
    if !plain {
        numeral.push_exponent(letter, point - 1);
    }
    numeral
}

/// [`lay_out`] for the commonest numbers, six digits of which `point` precede the point. It works
/// on all the characters at once, as the bytes of one integer with the first lowest.
#[inline]
fn lay_out_plainly(negative: bool, whole: u64, point: usize) -> Numeral {
    // Eight digits are split into fours, pairs and ones, dividing each by multiplication.
    let fours = (whole / 10_000) | (whole % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x7F_0000_007F;
    let pairs = hundreds | (fours - hundreds * 100) << 16;
    let tens = ((pairs * 103) >> 10) & 0x000F_000F_000F_000F;
    let digits = (tens | (pairs - tens * 10) << 8) >> 16;

    let significant = 8 - digits.leading_zeros() as usize / 8;
    let (characters, before) = (digits | 0x3030_3030_3030, (1 << (8 * point)) - 1);
    let body = characters & before | u64::from(b'.') << (8 * point) | (characters & !before) << 8;
    let sign = if negative { b'-' } else { b' ' };
    let mut numeral = Numeral::starting_with(sign);
    numeral.bytes[..8].copy_from_slice(&(body << 8 | u64::from(sign)).to_le_bytes());
    numeral.length += if significant > point { significant + 1 } else { point };
    numeral
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_plain_layout_is_the_general_one() {
        for (whole, point) in (100_000..1_000_000).zip((0..=6).cycle()) {
            let general = lay_out::<6>(point == 3, whole, point as i32 - 6, Version::Mods, b'E');
            assert_eq!(lay_out_plainly(point == 3, whole, point).as_bytes(), general.as_bytes());
        }
    }
}
