//! Intel HEX, raw images and cassette records.

use crate::bench::{fuzz, mutate};
use basicc_altair::hex;
use basicc_altair::image::{Format, Image, Segment};
use basicc_altair::tape::{self, Layout, Program};

const HEX: &str = ":030100003E41D3AA\n:02010300017683\n:00010001FE\n";

/// What 8K BASIC 4.0 recorded for `CSAVE "A"` of `10 PRINT "HI";A:REM X` and `20 GOTO 10`.
const RECORD: &[u8] =
    b"\xD3\xD3\xD3A\x4A\x19\x0A\0\x96 \"HI\";A:\x8E X\0\x53\x19\x14\0\x88 10\0\0\0";

#[test]
fn hex_is_read_and_written() {
    let image = hex::read(HEX.as_bytes(), 0).unwrap();
    assert_eq!(image.segments, [Segment { address: 256, bytes: vec![0x3E, 0x41, 0xD3, 1, 0x76] }]);
    assert_eq!(hex::write(&image), ":050100003E41D3017631\n:00010001FE\n");
    assert_eq!(hex::read(HEX.as_bytes(), 16).unwrap().entry(), 272);
    let top = Image::read(Format::Binary, &[7; 40], 0xFFD8).unwrap();
    assert_eq!(hex::read(hex::write(&top).as_bytes(), 0).unwrap(), top);
}

#[test]
fn a_segment_record_moves_what_follows_and_an_end_is_looked_for() {
    let text = b":020000020100FB\n:01001000C926\n:0400000301000010E8\n";
    let image = hex::read(text, 0).unwrap();
    assert_eq!(image.segments, [Segment { address: 0x1010, bytes: vec![0xC9] }]);
    assert_eq!(image.start, Some(0x1010));
    assert!(hex::read(b":020000021000EC\n:01001000C926\n", 0).is_err());
    assert!(!hex::has_end(text) && hex::has_end(HEX.as_bytes()));
}

#[test]
fn an_object_tape_of_signetics_is_read_as_hex() {
    let tape = ":0440032704213FDA\r\n:0443032B02B417EC\r\n:044000\r\n";
    assert_eq!(Format::of(b"a.obj", tape.as_bytes()), Format::Hex);
    let bytes = vec![0x04, 0x21, 0x3F, 0x02, 0xB4, 0x17];
    let image = Image { segments: vec![Segment { address: 0x440, bytes }], start: Some(0x440) };
    assert_eq!(hex::read(tape.as_bytes(), 0).unwrap(), image);
    for (sound, damaged) in [(":0443", ":0444"), ("B417", "B517"), ("B417", "B4")] {
        assert!(hex::read(tape.replace(sound, damaged).as_bytes(), 0).is_err(), "{damaged}");
    }
    // Intel's, cut short where it looks like the end of one of these.
    assert!(hex::read(b":030100003E41D3AA\n:100100", 0).is_err());
}

#[test]
fn a_file_is_known_by_its_name_or_contents() {
    assert_eq!(Format::of(b"a.ASM", b""), Format::Assembly);
    assert_eq!(Format::of(b"a.txt", HEX.as_bytes()), Format::Hex);
    assert_eq!(Format::of(b"a.bin", b":\0\0"), Format::Binary);
    assert!(Image::read(Format::Binary, &[0, 0], 0xFFFF).is_err());
}

#[test]
fn a_record_of_the_original_is_read_and_written_back() {
    let tape = [b"\0\0noise\xD3", &b"x"[..], &RECORD[..27], RECORD].concat();
    let [cut, whole] = &tape::programs(&tape)[..] else { panic!("expected two programs") };
    assert_eq!((whole.is_complete, whole.program.lines.len()), (true, 2));
    assert_eq!((cut.is_complete, cut.program.lines.len()), (false, 1));
    let layout = Layout { marks: 3, address: 0x1939, trailer: 0 };
    assert_eq!(whole.program.to_bytes(layout).unwrap(), RECORD);
    let huge = Program { name: b'A', lines: vec![(1, vec![1; 250]); 300] };
    assert_eq!(huge.to_bytes(layout), None);
}

#[test]
fn fuzz_hex_and_tapes() {
    fuzz(|random| {
        if let Ok(image) = hex::read(&mutate(random, HEX.as_bytes()), random.u16(..)) {
            assert!(image.to_binary().len() <= 0x1_0000);
        }
        assert!(tape::programs(&mutate(random, RECORD)).len() <= 3);
    });
}
