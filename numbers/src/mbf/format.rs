//! Numbers as PRINT and STR$ show them.

use super::{Single, Version, exact};

/// The text of a number: a blank or a minus sign, then the digits. PRINT adds a blank after it.
#[derive(Clone, Copy, Debug)]
pub struct Numeral {
    bytes: [u8; 24],
    length: usize,
}

impl Numeral {
    /// The characters.
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    fn signed(negative: bool) -> Self {
        Self { bytes: [if negative { b'-' } else { b' ' }; 24], length: 1 }
    }

    fn push(&mut self, bytes: &[u8]) {
        self.bytes[self.length..self.length + bytes.len()].copy_from_slice(bytes);
        self.length += bytes.len();
    }
}

impl Single {
    /// The number to six digits, in scientific notation if it is too large or small for them.
    pub fn format(self, version: Version) -> Numeral {
        let mut numeral = Numeral::signed(self.is_negative());
        if self.is_zero() {
            numeral.push(b"0");
            return numeral;
        }
        let (scaled, tens) = self.abs().scale_to_six_digits();
        let whole = Self::rounded(scaled.to_f64() + 0.5).to_f64() as u32;
        let digits =
            [100_000, 10_000, 1000, 100, 10, 1].map(|unit| b'0' + (whole / unit % 10) as u8);
        let lowest = if matches!(version, Version::Altair4k | Version::Mods) { 0 } else { -1 };
        let fixed = (lowest..=6).contains(&(tens + 6));
        let before_point = if fixed { tens + 6 } else { 1 };
        let (whole, fraction) = digits.split_at(before_point.max(0) as usize);
        numeral.push(whole);
        if let Some(last) = fraction.iter().rposition(|&digit| digit != b'0') {
            numeral.push(if before_point < 0 { b".0" } else { b"." });
            numeral.push(&fraction[..=last]);
        }
        if !fixed {
            let (sign, size) = (if tens + 5 < 0 { b'-' } else { b'+' }, (tens + 5).unsigned_abs());
            numeral.push(&[b'E', sign, b'0' + (size / 10) as u8, b'0' + (size % 10) as u8]);
        }
        numeral
    }

    /// A positive number as six digits before the point, and the power of ten that restores it.
    fn scale_to_six_digits(mut self) -> (Self, i32) {
        let mut tens = 0;
        while self.to_f64() >= 999_999.5 {
            (self, tens) = (Self::rounded(self.to_f64() / 10.0), tens + 1);
        }
        while self.to_f64() <= 99_999.937_5 {
            (self, tens) = (exact::times_ten(self).unwrap_or(self), tens - 1);
        }
        (self, tens)
    }
}
