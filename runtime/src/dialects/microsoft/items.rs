//! Lists of items, as they stand in a reply or a DATA statement.

use super::LINE_FEED;
use crate::{Error, Text};
use basicc_numbers::mbf::{Single, Version};
use core::ops::Range;

/// An item's value, and how many bytes it takes up.
pub type Item<T> = (Result<T, Error>, usize);

/// What follows an item.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Rest {
    /// Another item, from this offset on.
    Item(usize),
    /// Nothing.
    #[default]
    Nothing,
    /// A colon, which ends the list whatever comes after it.
    Colon,
    /// Something that is no separator: the item was malformed.
    Junk,
}

/// Takes the item at offset `at` of `list`, with a `reader` that is given it less its leading blanks.
#[inline]
pub fn take<T>(
    list: &[u8],
    at: usize,
    reader: impl FnOnce(&[u8]) -> Item<T>,
) -> (Result<T, Error>, Rest) {
    let start = after_blanks(list, at);
    let (value, length) = reader(list.get(start..).unwrap_or_default());
    let end = after_blanks(list, start + length);
    let rest = match list.get(end) {
        Some(b',') => Rest::Item(end + 1),
        Some(b':') => Rest::Colon,
        Some(_) => Rest::Junk,
        None => Rest::Nothing,
    };
    (value, rest)
}

/// Reads a number.
pub fn number(text: &[u8], version: Version) -> Item<Single> {
    let (value, length) = Single::read(text, version);
    (value.map_err(Error::from), length)
}

/// Reads a string: up to the closing quote, if it opens with one, or else up to a comma or colon.
pub fn string(text: &[u8]) -> Item<Text> {
    let (characters, length) = extent(text);
    (Text::copy_of(&text[characters]), length)
}

/// Where the characters of a [`string`] are, and how many bytes it takes up.
#[inline]
pub fn extent(text: &[u8]) -> (Range<usize>, usize) {
    if let [b'"', inside @ ..] = text {
        let length = inside.iter().take_while(|&&byte| byte != b'"').count();
        return (1..1 + length, text.len().min(length + 2));
    }
    let length = text.iter().take_while(|byte| !matches!(byte, b',' | b':')).count();
    (0..length, length)
}

fn after_blanks(text: &[u8], at: usize) -> usize {
    at + text.iter().skip(at).take_while(|&&byte| matches!(byte, b' ' | LINE_FEED)).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn first_string(list: &[u8]) -> (alloc::vec::Vec<u8>, Rest) {
        let (text, rest) = take(list, 0, string);
        (text.unwrap().to_vec(), rest)
    }

    #[test]
    fn a_bare_string_keeps_its_trailing_blanks_and_inner_quotes() {
        assert_eq!(first_string(b"  A\"B ,C"), (b"A\"B ".into(), Rest::Item(7)));
        assert_eq!(first_string(b"A:B"), (b"A".into(), Rest::Colon));
    }

    #[test]
    fn quotes_protect_separators_and_need_not_be_closed() {
        assert_eq!(first_string(b"\"A,:\" X"), (b"A,:".into(), Rest::Junk));
        assert_eq!(first_string(b" \"A, "), (b"A, ".into(), Rest::Nothing));
    }

    #[test]
    fn a_missing_number_is_zero() {
        let read = |list, at| take(list, at, |text| number(text, Version::Altair8k40));
        assert_eq!(read(b"1,,2", 2), (Ok(Single::ZERO), Rest::Item(3)));
        assert_eq!(read(b"1X", 0), (Ok(Single::ONE), Rest::Junk));
    }
}
