//! The usual case of a field: no exponent, and a number that fits.

use super::{CAPACITY, Field, MOST_COLUMNS};
use crate::mbf::{Number, Numeral, Single, Version};

const POWERS: [u64; 16] = {
    let (mut powers, mut index) = ([1; 16], 1);
    while index < powers.len() {
        (powers[index], index) = (10 * powers[index - 1], index + 1);
    }
    powers
};

impl Field {
    /// What [`Self::format_stepwise`] gives, written from the right in one pass; or else `None`.
    #[inline]
    pub(super) fn format_quickly(
        &self,
        value: Number,
        version: Version,
    ) -> Option<Numeral<CAPACITY>> {
        let width = self.before + self.decimals.map_or(0, |decimals| decimals + 1);
        if self.scientific || width > MOST_COLUMNS {
            return None;
        }
        let mut units = units(value.abs(), self.decimals.unwrap_or(0) as i32, version)?;
        let fill = if self.asterisks { b'*' } else { b' ' };
        let positive = if self.plus { b'+' } else { b' ' };
        let sign = if value.is_negative() { b'-' } else { positive };
        let mut text = Numeral::starting_with(fill);
        text.length = width + usize::from(self.trailing_sign);
        if self.trailing_sign && (sign != b' ' || version == Version::Basic80) {
            text.bytes[width] = sign;
        }
        let mut places = text.bytes[..width].iter_mut().rev();
        let mut put = |byte| places.next().map(|place| *place = byte);
        if let Some(decimals) = self.decimals {
            for _ in 0..decimals {
                put(b'0' + (units % 10) as u8)?;
                units /= 10;
            }
            put(b'.')?;
        }
        for count in 1.. {
            put(b'0' + (units % 10) as u8)?;
            units /= 10;
            if units == 0 {
                break;
            } else if self.commas && count % 3 == 0 {
                put(b',')?;
            }
        }
        if self.dollar {
            put(b'$')?;
        }
        if !self.trailing_sign && sign != b' ' {
            put(sign)?;
        }
        Some(text)
    }
}

/// A size in units of its last decimal place, rounded in the original's steps.
#[inline]
fn units(size: Number, decimals: i32, version: Version) -> Option<u64> {
    let (whole, tens) = match size {
        // Every step is exact for a whole number of six digits.
        Number::Single(size) if size.to_f64() < 1e6 && size == size.floor() => {
            (size.to_f64() as u64, 0)
        }
        _ => {
            let (mut scaled, mut tens) = size.scale(version);
            while tens < -decimals {
                scaled = match scaled {
                    Number::Single(it) if it > Single::HALF => {
                        Number::Single(Single::rounded(it.to_f64() / 10.0))
                    }
                    _ => scaled.tenth(version).ok()?,
                };
                tens += 1;
            }
            (scaled.nearest_whole(), tens)
        }
    };
    let units = whole.checked_mul(*POWERS.get((tens + decimals) as usize)?)?;
    // The largest numbers give way to PRINT's own form.
    (units < POWERS[15]).then_some(units)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mbf::Double;

    #[test]
    fn fuzz_the_quick_way_against_the_originals_steps() {
        let (mut rounds, mut quick) = (0, 0);
        for mut random in basicc_fuzzing::rounds(40_000) {
            let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
            let picture = [
                pick(&["", "", "+"]),
                pick(&["", "#", "#", "**", "$$", "**$"]),
                pick(&["", "#", "###", "#,###", "####,", "#########", "###,###,###"]),
                pick(&["", ".", ".#", ".##", ".####", ".#########"]),
                pick(&["", "", "+", "-"]),
            ]
            .concat();
            let Some((field, _)) = Field::parse(picture.as_bytes()) else { continue };
            let exponent =
                if random.u32(..9) == 0 { random.u64(..256) } else { random.u64(115..160) };
            let bytes =
                (exponent << 56 | random.u64(..) >> 8 & !0 << random.u32(..56)).to_le_bytes();
            let single = Single::from_bytes([bytes[4], bytes[5], bytes[6], bytes[7]]);
            let nines =
                Single::rounded(10_f64.powi(random.i32(-4..8)) * (1.0 - random.f64() / 2e4));
            let value = match random.u32(..5) {
                0 => Number::Double(Double::from_bytes(bytes)),
                1 => Number::Single(single.floor()),
                2 => Number::Single(nines),
                _ => Number::Single(single),
            };
            let version = if random.bool() { Version::Extended } else { Version::Basic80 };
            rounds += 1;
            let Some(found) = field.format_quickly(value, version) else { continue };
            let expected = field.format_stepwise(value, version).unwrap();
            let [found, expected] = [&found, &expected].map(|it| str::from_utf8(it.as_bytes()));
            assert_eq!(found, expected, "{picture} of {value:?} in {version:?}");
            quick += 1;
        }
        assert!(quick * 3 > rounds, "only {quick} of {rounds} took the quick way");
    }
}
