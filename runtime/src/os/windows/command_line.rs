//! A process's arguments as one line, by the rules of Microsoft's C library.

use alloc::vec::Vec;
use core::iter::repeat_n;

/// The line that gives a process these `words`, its name first.
pub fn join<'a>(words: impl Iterator<Item = &'a [u8]>) -> Vec<u8> {
    let mut line = Vec::new();
    for word in words {
        line.push(b'"');
        let mut backslashes = 0;
        for &byte in word {
            // Backslashes are special only before a quotation mark.
            line.extend(repeat_n(b'\\', if byte == b'"' { backslashes + 1 } else { 0 }));
            line.push(byte);
            backslashes = if byte == b'\\' { backslashes + 1 } else { 0 };
        }
        line.extend(repeat_n(b'\\', backslashes).chain(*b"\" "));
    }
    line
}

/// The reverse of [`join`], for any line that a user may type.
#[cfg(any(standalone, test))]
pub fn split(line: &[u8]) -> Vec<Vec<u8>> {
    let (mut words, mut word) = (Vec::new(), None::<Vec<u8>>);
    let (mut bytes, mut backslashes, mut is_quoted) = (line.iter().peekable(), 0, false);
    while let Some(&byte) = bytes.next() {
        match byte {
            b' ' | b'\t' if !is_quoted => words.extend(word.take()),
            b'"' => {
                let word = word.get_or_insert_default();
                word.truncate(word.len() - usize::div_ceil(backslashes, 2));
                if backslashes % 2 == 1 || is_quoted && bytes.next_if_eq(&&b'"').is_some() {
                    word.push(byte);
                } else {
                    is_quoted = !is_quoted;
                }
            }
            _ => word.get_or_insert_default().push(byte),
        }
        backslashes = if byte == b'\\' { backslashes + 1 } else { 0 };
    }
    words.extend(word);
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn typed_lines_split_as_microsoft_documents() {
        let words = split(br#"C:\game  "a b" a\\\b a\\\"b a\\\\"b c" "" "a""b""#);
        let expected = [r"C:\game", "a b", r"a\\\b", r#"a\"b"#, r"a\\b c", "", r#"a"b"#];
        assert_eq!(words, expected.map(str::as_bytes));
    }

    #[test]
    fn any_words_can_be_passed_on() {
        let words =
            ["game", "", "\"\"", r"ends\", r#"\\" \"#, "--keys=1\r\n\t2"].map(str::as_bytes);
        assert_eq!(split(&join(words.into_iter())), words);
    }
}
