//! Tells a listing from a report with numbered lines, without a parser.

use alloc::vec::Vec;

/// Keywords that a statement starts with, each with bytes of which the rest of it must have one.
/// The short ones are Tiny BASIC's.
#[rustfmt::skip]
const OPENINGS: [(&str, &str); 22] = [
    ("PRINT", ""), ("REM", ""), ("INPUT", ""), ("DATA", ""), ("READ", ""), ("NEXT", ""),
    ("GOTO", ""), ("GOSUB", ""), ("RETURN", ""), ("END", ""), ("STOP", ""), ("CSAVE", ""),
    ("LPRINT", ""), ("OPEN", "\"$"), ("POKE", ","), ("DIM", "("), ("DEF", "=-"), ("LET", "="),
    ("FOR", "="), ("IF", "=<>#"), ("P.", "\"#"), ("PR.", "\"#"),
];

/// Whether `bytes` start a listing, with or without parity bits, in UTF-8 or UTF-16.
pub(super) fn is_listing(bytes: &[u8]) -> bool {
    let plain = bytes.iter().map(|byte| (byte & 0x7F).to_ascii_uppercase());
    // Byte-order marks and leader come to no more than these.
    let text: Vec<u8> = plain.filter(|byte| !b" \t\0\x7E\x7F".contains(byte)).collect();
    let text = if bytes.starts_with("\u{FEFF}".as_bytes()) { &text[3..] } else { &text };
    let (mut lines, mut numbered, mut statements, mut keywords) = (0, 0, 0, 0);
    for line in text.split(|byte| b"\r\n".contains(byte)) {
        lines +=
            usize::from(!matches!(line, [] | [b'#' | b'`' | 0x1A, ..] | [b'R', b'E', b'M', ..]));
        let digits = line.iter().take_while(|byte| byte.is_ascii_digit()).count();
        if digits > 0 {
            let body = &line[digits..];
            numbered += 1;
            keywords += usize::from(has_keyword(body));
            statements += usize::from(has_keyword(body) || is_assignment(body));
        }
    }
    // Either they are half of the file, or they stand out from the prose around them.
    keywords > 0 && statements * 2 >= if keywords >= 3 { numbered } else { lines }
}

fn has_keyword(body: &[u8]) -> bool {
    OPENINGS.iter().any(|(keyword, marks)| {
        body.strip_prefix(keyword.as_bytes()).is_some_and(|rest| match *marks {
            "" => could_be_operands(keyword, rest),
            _ => rest.iter().any(|byte| marks.as_bytes().contains(byte)),
        })
    })
}

/// Turns down the words that only start like a keyword, such as PRINTER and ENDIVES.
fn could_be_operands(keyword: &str, rest: &[u8]) -> bool {
    let letters = rest.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    match keyword {
        "REM" | "DATA" => true,
        "END" | "STOP" | "RETURN" => matches!(rest, [] | [b':' | b';', ..]),
        _ => letters <= 1 || rest.get(letters).is_some_and(|byte| b"($;,".contains(byte)),
    }
}

fn is_assignment(body: &[u8]) -> bool {
    let name = body.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    matches!(body[name..], [b'=' | b'(' | b'$' | b'%' | b'\'', ..]) && body.contains(&b'=')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn listings_are_told_from_reports() {
        let wide: Vec<u8> =
            "\u{FEFF}10 END\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
        let listings: [&[u8]; 7] = [
            b"10 print \"hi\"",
            b"10 A=1\n20 B$(2)=\"\"\n30 GO TO 10\n",
            b"#!/usr/bin/env basicc\n# Notes\n10 P.\"HI\"\n",
            b"\xB1\xB0\xA0\xC5\xCE\xC4\x8D\x8A",
            b"Type\nthis\nin,\nand\nthen\nrun\nit:\n10 INPUT A\n20 PRINT A\n30 END\nThat\nis\nall.",
            "\u{FEFF}10 END".as_bytes(),
            &wide,
        ];
        for listing in listings {
            assert!(is_listing(listing), "{}", listing.escape_ascii());
        }
        let reports = [
            " 1  2  3 \n",
            "1 FOR SALE\n2 PRINTERS\n3 ENDIVES\n",
            " 1 X= 5\n 2 X= 7\n",
            "STOCK\n1 DATA TAPES\n2 RIBBONS\n",
            "0000 DB 00    IN 0\n0002 C9    RET\n",
        ];
        for report in reports {
            assert!(!is_listing(report.as_bytes()), "{report}");
        }
    }
}
