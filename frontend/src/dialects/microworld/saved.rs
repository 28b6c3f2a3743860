//! The tape that SAVE punches: a leader of rubouts, STX, the program's text, ETX and nulls.

use crate::source::saved::{Fit, Saved};

const STX: u8 = 0x02;
const ETX: u8 = 0x03;

/// The text on such a tape, with a line feed after each line. `None` for any other file.
pub fn text(tape: &[u8]) -> Option<Result<Saved, String>> {
    let tape = tape.iter().map(|byte| byte & 0x7F).skip_while(|byte| matches!(byte, 0 | 0x7F));
    let tape: Vec<u8> = tape.collect();
    // The text is as it lies in memory, where a carriage return comes before the first line too.
    let [STX, b'\r', lines @ ..] = &tape[..] else { return None };
    Some(match lines.iter().position(|&byte| byte == ETX || byte == 0) {
        Some(end) => {
            let text = lines[..end].iter().filter(|&&byte| byte != b'\n');
            let text = text.map(|&byte| if byte == b'\r' { b'\n' } else { byte }).collect();
            Ok(Saved { text, fit: Fit::Possible })
        }
        None => Err("the saved program is cut short: its tape has no end mark".into()),
    })
}

#[cfg(test)]
mod tests {
    use crate::source::{Unreadable, decode};

    #[test]
    fn a_tape_is_read_and_names_its_dialect() {
        let tape = [&[0xFF; 32][..], b"\x02\r10 PRINT 1\r20 END\r\x03", &[0; 80]].concat();
        let decoded = decode(&tape).unwrap();
        assert_eq!(decoded.text, b"10 PRINT 1\n20 END\n");
        assert_eq!(decoded.dialect.map(|dialect| dialect.name()), Some("microworld"));
        assert!(matches!(decode(&tape[..45]), Err(Unreadable::Damaged(_))));
    }
}
