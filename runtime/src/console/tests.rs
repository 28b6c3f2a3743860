//! The console over a scripted terminal.

use super::*;

#[test]
fn a_line_wraps_before_the_character_that_would_pass_the_width() {
    let mut console = Console::scripted(b"", 4);
    console.print(b"ABCD").unwrap();
    assert_eq!(console.column, 4);
    console.print(b"\x07EFGHI").unwrap();
    assert_eq!(console.column, 1);
    assert_eq!(console.transcript(), b"ABCD\x07\nEFGH\nI");
}

#[test]
fn a_character_of_several_bytes_takes_one_column() {
    let mut console = Console::scripted(b"", 2);
    console.print("é€ñ".as_bytes()).unwrap();
    assert_eq!(console.transcript(), "é€\nñ".as_bytes());
}

#[test]
fn output_longer_than_the_buffer_is_kept_whole() {
    let mut console = Console::scripted(b"", UNLIMITED_WIDTH);
    let text = b"0123456789".repeat(buffer::CAPACITY / 4);
    console.spaces(100).unwrap();
    console.print(&text).unwrap();
    assert_eq!(console.transcript(), [&[b' '; 100], &text[..]].concat());
}

#[test]
fn replies_end_in_any_way_and_are_echoed() {
    let mut console = Console::scripted(b"A\r\n\nB\rC", 72);
    for reply in ["A", "", "B", "C"] {
        assert_eq!(console.read_line().unwrap(), reply.as_bytes());
    }
    assert_eq!(console.read_line(), Err(Closed::EndOfInput));
    assert_eq!(console.transcript(), b"A\n\nB\nC\n");
}

#[test]
fn keys_are_not_echoed_and_can_be_raised() {
    let mut console = Console::scripted(b"y\n", 72);
    console.capitals = true;
    assert_eq!(console.has_key(false), Ok(true));
    assert_eq!(console.read_key(), Ok(b'Y'));
    assert_eq!(console.read_key(), Ok(b'\r'));
    assert_eq!(console.has_key(true), Err(Closed::EndOfInput));
    assert_eq!(console.transcript(), b"");
}

#[test]
fn trimming_holds_blanks_back_across_flushes() {
    let mut console = Console::scripted(b"", 72);
    console.trim_lines();
    for piece in ["A ", " B ", " ", "\n"] {
        console.write(piece.as_bytes()).unwrap();
        console.flush().unwrap();
    }
    assert_eq!(console.transcript(), b"A  B\n");
}
