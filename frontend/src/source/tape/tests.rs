//! Tapes, against what the originals recorded.

use super::read;
use crate::source::physical_lines;
use crate::tokens::crunch;
use crate::{Dialect, ListedLine, Listing, Span};

/// A dialect, a program, and in hexadecimal what its original recorded for it.
const RECORDED: [(&str, &str, &str); 3] = [
    (
        "altair-8k",
        "10 GO TO 5:P RINT a:?\"to\":rem to\n\
         20 DATA TO,\"b:c\":A1=LEFT$(A$,1E+2)",
        "D3D3D34153190A008820353A502052AF20413A9622746F223A8E20746F00701914008320544F2C22623A6322\
         3A4131ACC32841242C3145A43229000000",
    ),
    (
        "altair-8k-3.2",
        "10 GO  SUB 5:P RINT A^2:INPUT B",
        "D3D3D34187170A008C20353A962041A8323A842042000000",
    ),
    (
        "altair-extended",
        "10 PRINT 1;12;300;1.5;1#;&H1F;&17;40000;1E10;2%;3.141593' TO\n\
         20 IF ERL=5 THEN A1=INT(0)\\2 ELSE ON B GOTO 1,256:DATA 1",
        "D3D3D3D3D3D3D3D3D3D3414E550A009120123B0F0C3B1C2C013B1D000040813B1F00000000000000813B0C1F\
         003B0B0F003B1D00401C903B1DF90215A23B133B1DDE0F49823A8FDB20544F007C5514008B20D6F00E050020\
         CF204131F0FF85281129FD13203AA2209520422089200E01002C0E00013A84203100000000000000000000",
    ),
];

fn bytes(hexadecimal: &str) -> Vec<u8> {
    let pairs = (0..hexadecimal.len()).step_by(2);
    pairs.map(|at| u8::from_str_radix(&hexadecimal[at..at + 2], 16).unwrap()).collect()
}

/// The record of a program whose line numbers have two digits.
fn record(dialect: &str, text: &[u8]) -> Option<Vec<u8>> {
    let lines = physical_lines(text).filter_map(|span| {
        let number = str::from_utf8(text[span.range()].get(..2)?).ok()?.parse().ok()?;
        Some(ListedLine { number, span, body: Span { start: span.start + 2, ..span } })
    });
    let listing = Listing { name: String::new(), text: text.into(), lines: lines.collect() };
    crunch::record(&listing, Dialect::named(dialect)?.tape?)
}

#[test]
fn a_program_is_recorded_as_the_original_recorded_it() {
    for (dialect, program, recorded) in RECORDED {
        assert_eq!(record(dialect, program.as_bytes()).unwrap(), bytes(recorded), "{dialect}");
    }
}

#[test]
fn the_text_of_a_tape_makes_the_same_tape() {
    for (dialect, _, recorded) in RECORDED {
        let decoded = read(&[&[0; 20], &bytes(recorded)[..]].concat()).unwrap().unwrap();
        assert_eq!(decoded.warning, None);
        assert_eq!(decoded.dialect.unwrap().name(), dialect);
        assert_eq!(record(dialect, &decoded.text).unwrap(), bytes(recorded), "{dialect}");
    }
}

#[test]
fn the_last_whole_program_is_taken_with_a_warning() {
    let [first, second] = [b"10 END", b"20 RUN"].map(|text| record("altair-8k", text).unwrap());
    let decoded = read(&[&first[..], &second, &first[..8]].concat()).unwrap().unwrap();
    assert_eq!(decoded.text, b"20 RUN\n");
    assert!(decoded.warning.unwrap().message.starts_with("of the 3 programs"));
    let cut = read(&first[..first.len() - 1]).unwrap().unwrap();
    assert_eq!(cut.warning.unwrap().message, "the tape ends or is damaged in program A");
}

#[test]
fn a_listing_with_parity_bits_is_not_a_tape() {
    let listing = b"10 REM\r\n20 PRINT \"HISSS, HISS\"\r\n".map(|byte| byte | 0x80);
    assert!(read(&[&listing[..], &[0; 10]].concat()).is_none());
}

#[test]
fn fuzz_tapes() {
    for mut random in basicc_fuzzing::rounds(300) {
        let (dialect, _, recorded) = RECORDED[random.usize(..RECORDED.len())];
        let mut tape = bytes(recorded);
        for _ in 0..random.usize(1..6) {
            let at = random.usize(..tape.len());
            tape[at] = random.u8(..);
        }
        if let Some(Ok(decoded)) = read(&tape) {
            assert!(record(dialect, &decoded.text).is_some());
        }
    }
}
