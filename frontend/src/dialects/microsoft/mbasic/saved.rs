//! BASIC-80's saved programs. They have Extended BASIC's form, and may be enciphered by `SAVE ,P`.

use super::keywords::LEXICON;
use crate::dialects::microsoft::altair_extended;
use crate::dialects::microsoft::saved::{self, Lister};
use crate::source::saved::{Fit, Saved};
use basicc_numbers::mbf::Version;
use basicc_runtime::dialects::microsoft::LINE_FEED;

/// The first byte of a protected file.
const PROTECTED: u8 = 0xFE;

/// The tokens that Extended BASIC lacks, or has for other words.
#[rustfmt::skip]
const NEW_TOKENS: [(&str, u8); 11] = [
    ("WHILE", 0xB4), ("WEND", 0xB5), ("CALL", 0xB6), ("WRITE", 0xB7), ("COMMON", 0xB8),
    ("CHAIN", 0xB9), ("OPTION", 0xBA), ("RANDOMIZE", 0xBB), ("SYSTEM", 0xBD), ("RESET", 0xCC),
    ("INKEY$", 0xDD),
];

/// The cipher's keys, which are the first bytes of the series for SIN and for ATN.
const SIN_KEY: [u8; 13] =
    [0xFB, 0xD7, 0x1E, 0x86, 0x65, 0x26, 0x99, 0x87, 0x58, 0x34, 0x23, 0x87, 0xE1];
const ATN_KEY: [u8; 11] = [0x4A, 0xD7, 0x3B, 0x78, 0x02, 0x6E, 0x84, 0x7B, 0xFE, 0xC1, 0x2F];

/// Every file of CP/M's is a whole number of these.
const RECORD: usize = 128;

const LISTER: Lister =
    Lister { keyword, version: Version::Basic80, parts_words: true, line_feed: Some(LINE_FEED) };

/// A saved program, or what is wrong with the file. `None` if the file is not of this kind.
pub fn read(file: &[u8]) -> Option<Result<Saved, String>> {
    let listed = match file.split_first()? {
        (&saved::MARK, lines) => LISTER.list(lines),
        (&PROTECTED, lines) => LISTER.list(&deciphered(lines)),
        _ => return None,
    };
    let saved = listed.map(|listed| {
        let fit = match file.len().is_multiple_of(RECORD) {
            true => Fit::Likely("the file is padded as CP/M's are"),
            // Its forerunner for CP/M did join words, and BASIC-80 runs what that saved.
            false if listed.has_joined_words => Fit::Foreign,
            false => Fit::Possible,
        };
        Saved { text: listed.text, fit }
    });
    (saved.is_ok() || !saved::may_be_text(file)).then_some(saved)
}

fn keyword(token: u8) -> Option<&'static str> {
    let new = NEW_TOKENS.iter().find(|entry| entry.1 == token).map(|entry| entry.0);
    new.or_else(|| {
        altair_extended::saved::keyword(token).filter(|it| LEXICON.keywords.contains(it))
    })
}

/// Two counters run down through the keys. One is taken from a byte, and the other added to it.
fn deciphered(bytes: &[u8]) -> Vec<u8> {
    let counted = |key: &'static [u8]| (1..=key.len() as u8).zip(key).rev().cycle();
    let keys = counted(&SIN_KEY).zip(counted(&ATN_KEY));
    let plain = bytes.iter().zip(keys).map(|(byte, ((added, sin), (taken, atn)))| {
        (byte.wrapping_sub(taken) ^ sin ^ atn).wrapping_add(added)
    });
    plain.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Dialect;
    use crate::dialects::microsoft::saved::tests::saved;
    use crate::source::{Expected, Unreadable, decode, decode_as};

    /// `SAVE "P",P` of the two lines in [`a_protected_program_is_listed`], up to its end mark.
    const PROTECTED_FILE: &[u8] = b"\
        \xFE\x3B\x1A\x2B\xC1\x7E\x09\x87\x14\x17\x03\x6B\xBD\xD4\x21\xDA\xF5\x25\x16\xCA\xEA\x1D\
        \x61\xED\x98\x1F\xD3\x87\xFE\xD9\xBE\x57\x2B\xE1\x8D\xC9\x6F\x32\x25\xC7\xA7\xCB\x12\xD4\
        \x5A\xFA\x1F\xEC\x61\x3C\x7F\x2D\x80\xF7\x45\xAC\xE4\x64\xC6\x2F\x6B\x52\x02\x55\x62\xD5\
        \xFF\x09\xF5\x45\xA9\x22\xC0\x72\x56\x83\x82\x84\x25\x3D\xD1\x55\x87\xB5\xA2\xEA\x1C\x4B\
        \xD1\x11\xA5\xE8\x91\x5C\x2F\x61\x83\xA7\x2C\x34\x49\x32\x06\xD5\x18\xF5\xE1\x52\x6A\xEB\
        \xA1\xDC\xC3\x89\x9E\xF8\xD9\x86\x8E\xEC\xB1\x15\x36\x36\x87\x7E\xD5\xCD\x06\xD3\xBB\x53\
        \x95\x6F\xE1\xBA\x9F\x7C\x58\x09\xA3\x4D\x65\xAF\xA5\x2A\x90\x61\xBF\x94\xF5\x05\xA8\xAF\
        \xAA";

    fn file(tokens: &[u8]) -> Vec<u8> {
        saved(0x61CA, &[(10, tokens)])
    }

    fn padded(mut file: Vec<u8>) -> Vec<u8> {
        file.resize(file.len().next_multiple_of(RECORD), 0x1A);
        file
    }

    /// The dialect, the text after the line's number, and whether there is a note.
    fn judged(file: &[u8], expected: Expected) -> (&'static str, String, bool) {
        let decoded = decode_as(file, expected).unwrap();
        let text = String::from_utf8_lossy(&decoded.text[3..]).trim_end().into();
        (decoded.dialect.unwrap().name(), text, decoded.warning.is_some())
    }

    #[test]
    fn a_protected_program_is_listed() {
        let decoded = decode(PROTECTED_FILE).unwrap();
        assert_eq!(decoded.text, b"\
            10 WHILE TOTAL<3:TOTAL=TOTAL+1.5:PRINT \"ROUND\";TOTAL;&HFF;.1#:WEND\n\
            20 IF TOTAL THEN SYSTEM ELSE 10 ' both keys come round only after 143 bytes, so here are more\n");
        assert_eq!((decoded.dialect.unwrap().name(), decoded.warning), ("mbasic", None));
        assert!(matches!(decode(&PROTECTED_FILE[..99]), Err(Unreadable::Damaged(_))));
    }

    #[test]
    fn words_are_parted_as_list_parts_them() {
        for (tokens, text) in [
            (&b"\x82I\xF0A\xCE\x0F\x0A\xD1\xFF\x85(B)"[..], "FOR I=A TO 10 STEP INT(B)"),
            (
                b"\x8BA$\xCF\x91\xD3A(\xD2\x12(B))\xD0\x13)C:\xA2\x81",
                "IF A$THEN PRINT FNA(USR1(B))TAB(2)C ELSE END",
            ),
            (b"\x8BA\xCF\x0E\x0A\x01:\xA2\x81", "IF A THEN 266ELSE END"),
            (b"\x84A\nB:\x91\"A\nB\"\n:\x8FARK", "DATA A\x0BB:PRINT\"A\x0BB\"\x0B:REM ARK"),
            (b"\xB4\xF2 \xDD\xF0\"\":\xB5:\x8F\xDBX", "WHILE INKEY$=\"\":WEND'X"),
        ] {
            assert_eq!(judged(&padded(file(tokens)), Expected::default()).1, text);
        }
    }

    #[test]
    fn evidence_tells_whose_a_file_is() {
        const EXTENDED: &str = "altair-extended";
        for (file, dialect, text, is_noted) in [
            (file(b"\xBB \x12"), "mbasic", "RANDOMIZE 1", false),
            (file(b"SCORE\xF0\x12:\xBD"), "mbasic", "SCORE=1:SYSTEM", false),
            (file(b"\x91 \"SCORE\":\x84 SCORE"), EXTENDED, "PRINT \"SCORE\":DATA SCORE", true),
            (padded(file(b"\xBE \x11")), EXTENDED, "MOUNT 0", false),
            (file(b"\x91A:\xBD"), EXTENDED, "PRINTA:UNLOAD", false),
            (padded(file(b"\x91A:\xBD")), "mbasic", "PRINT A:SYSTEM", true),
            (padded(saved(0x550D, &[(10, b"\xBD")])), EXTENDED, "UNLOAD", true),
        ] {
            assert_eq!(judged(&file, Expected::default()), (dialect, text.into(), is_noted));
        }
    }

    #[test]
    fn what_is_expected_settles_a_doubt() {
        let (mbasic, extended) = (Dialect::named("mbasic"), Dialect::named("altair-extended"));
        let chosen = Expected { chosen: mbasic, usual: extended };
        assert_eq!(judged(&file(b"\xBD"), chosen), ("mbasic", "SYSTEM".into(), false));
        assert_eq!(judged(&file(b"\x91A"), chosen).1, "PRINT A");
        let usual = Expected { chosen: None, usual: extended };
        assert_eq!(judged(&padded(file(b"\xBD")), usual).1, "UNLOAD");
        assert_eq!(judged(&file(b"\xB5"), usual), ("mbasic", "WEND".into(), false));
    }

    #[test]
    fn another_basics_tokens_are_named_as_that() {
        let Err(Unreadable::Damaged(fault)) = decode(&file(b"A\xE7\x12")) else { panic!() };
        assert!(fault.contains("unknown token 231 at its start") && fault.contains("GW-BASIC"));
    }

    #[test]
    fn fuzz_damaged_protected_files() {
        for mut random in basicc_fuzzing::rounds(2000) {
            let mut bytes = PROTECTED_FILE.to_vec();
            bytes[random.usize(1..PROTECTED_FILE.len())] = random.u8(..);
            if let Some(Ok(saved)) = read(&bytes) {
                assert!(saved.text.ends_with(b"\n"));
            }
        }
    }
}
