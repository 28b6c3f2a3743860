//! PRINT: numbers, strings, zones and tabs on the terminal.

use crate::console::{Closed, Console};
use crate::{Runtime, routines};
use basicc_numbers::mbf::Single;

/// How many columns a comma's zone has.
pub const ZONE: usize = 14;

routines! {
    /// Prints a number and a blank, on a new line if they would not fit on this one.
    pub NUMBER = print_number(number: Single) -> ();
    /// Prints a number and a blank wherever they fall, as 4K BASIC does.
    pub NUMBER_ANYWHERE = print_number_anywhere(number: Single) -> ();
    /// Prints a string.
    pub TEXT = print_text(text: &[u8]) -> ();
    /// Moves to the next zone, or from the last one to a new line.
    pub COMMA = print_comma() -> ();
    /// Like [`COMMA`], with as many zones as the terminal had before the program set its width.
    pub COMMA_FIXED = print_comma_fixed() -> ();
    /// TAB: moves right to a column, counted from 0.
    pub TAB = print_tab(column: u8) -> ();
    /// SPC.
    pub SPACES = print_spaces(count: u8) -> ();
    /// Ends the line.
    pub NEW_LINE = print_new_line() -> ();
    /// POS.
    pub COLUMN = column() -> u8;
}

/// Prints the text of a number and a blank, on a new line if they would not fit on this one.
pub fn numeral(console: &mut Console, numeral: &[u8]) -> Result<(), Closed> {
    if console.column + numeral.len() >= console.width {
        console.new_line()?;
    }
    console.print(numeral)?;
    console.print(b" ")
}

/// Whether every byte is ASCII and takes one column. It tests up to eight at a time.
#[inline]
pub(crate) fn is_plain(text: &[u8]) -> bool {
    const EACH: u64 = u64::MAX / 0xFF;
    // Only a byte below a blank borrows, and that byte is itself caught.
    let odd = |word: u64| (word | word.wrapping_sub(EACH * 0x20)) & (EACH * 0x80);
    if let Some(&last) = text.last_chunk() {
        let words = text.as_chunks().0.iter().chain([&last]);
        return words.fold(0, |found, &word| found | odd(u64::from_le_bytes(word))) == 0;
    }
    let Some((&first, &last)) = text.first_chunk().zip(text.last_chunk()) else {
        return text.iter().all(|byte| (b' '..0x80).contains(byte));
    };
    let [first, last] = [first, last].map(|half| u64::from(u32::from_le_bytes(half)));
    odd(first << 32 | last) == 0
}

/// Prints a string. A carriage return in it sets the column back to 0.
#[inline]
pub fn text(console: &mut Console, text: &[u8]) -> Result<(), Closed> {
    if is_plain(text) || text.iter().all(|&byte| byte != b'\r' && byte.is_ascii()) {
        return console.print(text);
    }
    let is_unicode = core::str::from_utf8(text).is_ok();
    for &byte in text {
        if is_unicode || byte.is_ascii() {
            console.print(&[byte])?;
        } else {
            // The terminal ignored the eighth bit, but BASIC counted a column whatever was left.
            let shown = byte & 0x7F;
            console.print(&[shown])?;
            console.column += usize::from(shown < b' ');
        }
        if byte == b'\r' {
            console.column = 0;
        }
    }
    Ok(())
}

/// Ends the line unless it is empty.
pub fn fresh_line(console: &mut Console) -> Result<(), Closed> {
    if console.column == 0 { Ok(()) } else { console.new_line() }
}

fn print_number(runtime: &mut Runtime, number: Single) -> Result<(), Closed> {
    numeral(&mut runtime.console, number.format(runtime.dialect.version).as_bytes())
}

fn print_number_anywhere(runtime: &mut Runtime, number: Single) -> Result<(), Closed> {
    runtime.console.print(number.format(runtime.dialect.version).as_bytes())?;
    runtime.console.print(b" ")
}

fn print_text(runtime: &mut Runtime, bytes: &[u8]) -> Result<(), Closed> {
    text(&mut runtime.console, bytes)
}

fn print_comma(runtime: &mut Runtime) -> Result<(), Closed> {
    let width = runtime.console.width;
    next_zone(&mut runtime.console, width)
}

fn print_comma_fixed(runtime: &mut Runtime) -> Result<(), Closed> {
    next_zone(&mut runtime.console, runtime.options.width.unwrap_or(runtime.dialect.width.into()))
}

fn next_zone(console: &mut Console, width: usize) -> Result<(), Closed> {
    if console.column / ZONE + 1 >= width / ZONE {
        console.new_line()
    } else {
        console.spaces(ZONE - console.column % ZONE)
    }
}

fn print_tab(runtime: &mut Runtime, column: u8) -> Result<(), Closed> {
    runtime.console.spaces(usize::from(column).saturating_sub(runtime.console.column))
}

fn print_spaces(runtime: &mut Runtime, count: u8) -> Result<(), Closed> {
    runtime.console.spaces(count.into())
}

fn print_new_line(runtime: &mut Runtime) -> Result<(), Closed> {
    runtime.console.new_line()
}

fn column(runtime: &mut Runtime) -> u8 {
    runtime.console.column as u8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_one_odd_byte_is_found() {
        for (length, byte) in (1..20).flat_map(|length| (0..=255).map(move |byte| (length, byte))) {
            for (at, filler) in (0..length).flat_map(|at| [(at, b' '), (at, 0x7F)]) {
                let mut text = alloc::vec![filler; length];
                text[at] = byte;
                assert_eq!(is_plain(&text), (b' '..0x80).contains(&byte), "{text:?}");
            }
        }
    }
}
