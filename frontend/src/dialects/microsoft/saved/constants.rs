//! Spells the singles and doubles that a saved program holds converted.

use basicc_numbers::mbf::{Number, Version};

/// A constant as LIST shows it, unless that would read back as another number: LIST drops a single's
/// seventh digit. Then it gets more digits, or at worst is built from its bytes.
pub fn spell(number: Number, version: Version) -> String {
    let is_double = matches!(number, Number::Double(_));
    let listed = String::from_utf8_lossy(&number.format_in(version).as_bytes()[1..]).into_owned();
    let suffix = match listed.contains(['D', 'E']) {
        false if is_double => "#",
        false if !listed.contains('.') => "!",
        _ => "",
    };
    let mut spellings = std::iter::once(format!("{listed}{suffix}")).chain(near(number));
    spellings
        .find(|text| Number::read_in(text.as_bytes(), version, false).0 == Ok(number))
        .unwrap_or_else(|| {
            let bytes = &number.to_double().to_bytes()[if is_double { 0 } else { 4 }..];
            let characters: Vec<_> = bytes.iter().map(|byte| format!("CHR$({byte})")).collect();
            format!("CV{}({})", if is_double { 'D' } else { 'S' }, characters.join("+"))
        })
}

/// Spellings of numbers close to this one, the shortest first.
fn near(number: Number) -> impl Iterator<Item = String> {
    let text = String::from_utf8_lossy(&number.to_double().format().as_bytes()[1..]).into_owned();
    let (mantissa, tens) = text.split_once('D').unwrap_or((&text, "0"));
    let (before, after) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: u128 = [before, after].concat().parse().unwrap_or(0);
    let tens = tens.parse().unwrap_or(0) - after.len() as i32;
    let (most, letter, suffix) =
        if let Number::Double(_) = number { (20, 'D', "#") } else { (9, 'E', "") };
    (1..=most).flat_map(move |count: i32| {
        let added = count - digits.to_string().len() as i32;
        let scale = 10u128.pow(added.unsigned_abs());
        let centre = if added < 0 { (digits + scale / 2) / scale } else { digits * scale };
        let offsets =
            (0..40).map(|step: i128| if step % 2 == 0 { step / 2 } else { -(step + 1) / 2 });
        offsets.filter_map(move |offset| {
            let (digits, tens) = (centre.checked_add_signed(offset)?.to_string(), tens - added);
            Some(match digits.len().checked_add_signed(tens as isize).filter(|_| tens < 0) {
                Some(point) if count <= 7 || letter == 'D' => {
                    format!("{}.{}{suffix}", &digits[..point], &digits[point..])
                }
                _ if tens < 0 && digits.len() > 1 => {
                    let tens = tens + digits.len() as i32 - 1;
                    format!("{}.{}{letter}{tens:+03}", &digits[..1], &digits[1..])
                }
                _ => format!("{digits}{letter}{tens}"),
            })
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn respelt(text: &str, version: Version) -> String {
        spell(Number::read_in(text.as_bytes(), version, false).0.unwrap(), version)
    }

    #[test]
    fn a_constant_keeps_the_digits_that_list_drops() {
        for text in ["3.141593", "1234567E0", ".1", "1E+20", "100000!", ".1#", "1.234567890123456#"]
        {
            assert_eq!(respelt(text, Version::Extended), text);
            assert_eq!(respelt(text, Version::Basic80), text);
        }
        assert_eq!(respelt("3.287828E-04", Version::Basic80), "3.287828E-04");
    }
}
