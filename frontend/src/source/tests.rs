//! Each form in which a listing is saved gives the same lines as a clean one.

use super::*;
use crate::DIALECTS;

const CLEAN: &str = "10 PRINT \"IT'S  2\";2^3\n20 A=A-1: GOTO 10\n";

/// The program's lines, as `basicc list` shows them.
fn listed(bytes: impl AsRef<[u8]>) -> String {
    let text = decode(bytes.as_ref()).unwrap().text;
    let Split { listing, errors, .. } = split("", &text, DIALECTS[0]);
    assert_eq!(errors, []);
    let lines = listing.lines.iter().map(|line| str::from_utf8(&text[line.span.range()]).unwrap());
    lines.map(|line| format!("{line}\n")).collect()
}

fn with_top_bit(rule: fn(u8) -> bool) -> Vec<u8> {
    let text = CLEAN.replace('\n', "\r\n");
    text.bytes().map(|byte| byte | u8::from(rule(byte)) << 7).collect()
}

#[test]
fn lines_end_in_any_way() {
    for ending in ["\n", "\r", "\r\n", "\n\r", "\r\r\n", "\r\n\0\0\0", " \t\n\n", "\x0C\n"] {
        assert_eq!(listed(CLEAN.replace('\n', ending)), CLEAN, "{ending:?}");
    }
    assert_eq!(listed(CLEAN.replacen('\n', "\r\n", 1)), CLEAN);
    assert_eq!(listed(CLEAN.trim_end()), CLEAN);
}

#[test]
fn a_line_feed_within_a_line_continues_it() {
    assert_eq!(listed(CLEAN.replace('\n', "\r\n").replace(": ", ":\n\r")), CLEAN);
}

#[test]
fn each_line_of_the_file_stays_a_line() {
    assert_eq!(decode(b"10 A\r\n\r\n\r\n20 B\r\n").unwrap().text, b"10 A\n\n\n20 B\n");
}

#[test]
fn byte_order_marks_and_utf16_are_read() {
    let text = "10 PRINT \"é€\"\n";
    assert_eq!(listed(format!("\u{FEFF}{text}")), text);
    for mark in ["\u{FEFF}", ""] {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let units = mark.encode_utf16().chain(text.encode_utf16());
            assert_eq!(listed(units.flat_map(bytes).collect::<Vec<_>>()), text);
        }
    }
}

#[test]
fn latin_1_is_read_with_a_warning() {
    let bytes = b"10 PRINT \x93CAF\xC9 \x80\x94\n";
    assert_eq!(listed(bytes), "10 PRINT \"CAFÉ €\"\n");
    assert_eq!(decode(bytes).unwrap().warning.unwrap().code, "encoding");
    assert_eq!(decode("10 PRINT \"CAFÉ\"".as_bytes()).unwrap().warning, None);
}

#[test]
fn what_follows_control_z_is_dropped() {
    let padding = b"\x1A\x1A30 STOP\r\n\x01\x02\x03\xE5\xE5\x04\x05";
    assert_eq!(listed([CLEAN.as_bytes(), padding].concat()), CLEAN);
}

#[test]
fn paper_tape_is_read() {
    let parities: [fn(u8) -> bool; 4] =
        [|_| false, |_| true, |byte| byte.count_ones() % 2 == 1, |byte| byte.count_ones() % 2 == 0];
    for parity in parities {
        for leader in [0, 0x7F, 0x80, 0xFF] {
            let mut tape = [vec![leader; 60], with_top_bit(parity), vec![leader; 60]].concat();
            tape.insert(65, 0x7F);
            assert_eq!(listed(tape), CLEAN, "{leader:#X}");
        }
    }
}

#[test]
fn typography_is_undone() {
    let page = "\t10\tPRINT\u{A0}“IT’S\u{A0} 2”;2↑3\n\u{A0} 20 A=A−1\u{200B}: GOTO 10\n";
    assert_eq!(listed(page), CLEAN);
    assert_eq!(listed("10 PRINT \"A”"), "10 PRINT \"A\"\n");
}

#[test]
fn a_terminal_s_colours_and_invisible_marks_are_dropped() {
    assert_eq!(listed("\x1B[1;32m10\x1B[0m A=6÷3—1\u{200E}\n"), "10 A=6/3-1\n");
    assert_eq!(listed("10 PRINT \"\x1B[2J\"\n"), "10 PRINT \"\x1B[2J\"\n");
}

#[test]
fn html_is_undone() {
    let clean = "10 IF A<B THEN C=D>E: PRINT \"&lt;'\"\n";
    let escaped = "10 IF A&lt;B THEN C=D&GT;E: PRINT &quot;&amp;lt;&#39;&#x22;\n";
    assert_eq!(listed(escaped), clean);
    let page = "<pre><code><span class=\"n\">10</span> IF A<B THEN C=D>E: PRINT \"&amp;lt;'\"<br/>";
    assert_eq!(listed(page), clean);
    assert_eq!(listed("<pre>10 A=1<br>20 END</pre>"), "10 A=1\n20 END\n");
    let meant = "10 PRINT \"&lt;pre&gt;\": REM &amp;\n20 DATA &lt;\n";
    assert_eq!(listed(meant), meant);
}

#[test]
fn strings_keep_their_characters() {
    let line = "10 PRINT \"“↑” – 鹤’s\t\x07\"\n";
    assert_eq!(listed(line), line);
}

#[test]
fn lines_are_sorted_and_the_later_wins() {
    assert_eq!(listed(format!("20 STOP\n30 END\n{CLEAN}30\n")), CLEAN);
}

#[test]
fn what_surrounds_a_program_is_passed_over() {
    for (before, after) in [
        ("#!/usr/bin/env -S basicc run\n", ""),
        ("```basic\n", "```\n"),
        ("NEW\nOK\n", "RUN\n"),
        ("6217 BYTES FREE\nALTAIR BASIC\nOK\nlist\n\n", "OK\nRUN\n 1  2  3\n"),
        ("", "RUN\nIT'S\n 8  9\nOK\n"),
        ("RUN\n5\n", "READY.\n"),
        ("<!DOCTYPE html>\n<h1>1 GAME</h1>\n<PRE class=\"a b\">", "</PRE><p>\n30 years on\n"),
        ("READY\n>LIST\n", "READY\n>"),
    ] {
        assert_eq!(listed(format!("{before}{CLEAN}{after}")), CLEAN, "{before}");
    }
}

/// The codes of what is said about `source`, whose lines `|` separates.
fn codes(source: &str) -> Vec<&'static str> {
    let Split { errors, warnings, .. } =
        split("", source.replace('|', "\n").as_bytes(), DIALECTS[0]);
    errors.iter().chain(&warnings).map(|diagnostic| diagnostic.code).collect()
}

fn repaired(source: &str) -> String {
    let Repair { text, changes, errors } = repair(source.replace('|', "\n").as_bytes());
    assert!(errors.is_empty() && !changes.is_empty(), "{source}");
    String::from_utf8(text).unwrap().trim_end().replace('\n', "|")
}

#[test]
fn text_is_skipped_with_one_note() {
    let (first, second) = CLEAN.trim_end().split_once('\n').unwrap();
    for (before, between, after) in [
        ("MY GAME|by J. Smith (1978)||", "", ""),
        ("PRINT SHOP|==========|", "", "|END OF THE WHOLE LISTING"),
        ("101 BASIC GAMES|", "", "||1978 Creative Computing"),
        ("3 NUMBERS||", "", "|Hope this helps!"),
        ("8K BASIC|Listing 1|", "", "|SAVE \"X\""),
        ("CLEAR 500|", "", "|CSAVE \"A\"|OK"),
        ("1. Type it in.|2. Set A=5 if you want more.|```|", "", "|```|20 is the last line."),
        ("~~~|", "|~~~|Then, for the loop:|~~~", "|~~~|It prints:|```|10 GREEN BOTTLES|```"),
        ("[code]", "", "[/code]"),
        ("[quote=bob]Try this:|[CODE=basic]|", "", "|[/CODE]|[/quote]"),
        ("", "|Page 12", "|- 13 -"),
        ("", "||12 CREATIVE COMPUTING||(continued)", ""),
        ("", "|and here is the rest of it:", "|END OF LISTING"),
        ("", "", "|RUN|10 GREEN BOTTLES| 20  30|20|OK"),
        ("", "", "|RUN|10 FOR THE MONEY|A=5"),
        ("", "", "||Sample run:|? 5|10 ITEMS AT $5"),
        ("", "", "|| 1  2| 10  20"),
    ] {
        let source = format!("{before}{first}{between}|{second}{after}");
        assert_eq!(codes(&source), ["skipped-text"], "{source}");
        assert_eq!(listed(source.replace('|', "\n")), CLEAN, "{source}");
    }
}

#[test]
fn output_never_replaces_a_line() {
    for output in ["10 PRINT 2", "10 PRINT 2|OK", "30 PRINT 2|OK"] {
        let source = format!("{CLEAN}RUN|{output}");
        assert_eq!(listed(source.replace('|', "\n")), CLEAN, "{source}");
        assert_eq!(codes(&source), ["outside-listing"], "{source}");
    }
    assert_eq!(listed(format!("10 STOP\nRUN\nBREAK IN 10\nOK\n{CLEAN}RUN\n")), CLEAN);
}

#[test]
fn a_faulty_line_is_not_taken_for_text() {
    for source in ["5 PRNT A||10 END", "10 END||20 ED", "10 END|5 CLS", "10 A=1|20 FOO BAR|30 END"]
    {
        assert!(!codes(source).contains(&"skipped-text"), "{source}");
    }
    for source in ["DIM A(5)|10 END", "10 A=1|PRINT TOTAL|20 END", "10 A=1||GOTO 10", "1O END"] {
        assert_eq!(codes(source), ["no-line-number"], "{source}");
    }
}

#[test]
fn damage_is_named_and_repaired() {
    let full = format!("10 PRINT \"{}", "AB".repeat(15));
    for (source, code, meant) in [
        ("10 DATA 1,2,|30,40|30 END", "wrapped-line", "10 DATA 1,2,30,40|30 END"),
        ("30 END|40 DATA 1,2,|30,40", "wrapped-line", "30 END|40 DATA 1,2,30,40"),
        ("10 END|20 IF A THEN|10", "wrapped-line", "10 END|20 IF A THEN 10"),
        ("20 PRINT \"YOU HAVE|10 LEFT\"", "wrapped-line", "20 PRINT \"YOU HAVE 10 LEFT\""),
        ("10 REM A LONG|STORY|20 END", "wrapped-line", "10 REM A LONG STORY|20 END"),
        ("10 DATA ROME,LOS|ANGELES", "no-line-number", "10 DATA ROME,LOS ANGELES"),
        ("10 A=1:|  PRINT A", "no-line-number", "10 A=1:PRINT A"),
        ("10 A=1|:PRINT A", "no-line-number", "10 A=1:PRINT A"),
        (&format!("{full}|CD\""), "no-line-number", &format!("{full}CD\"")),
        ("l0 PRINT|20 END", "no-line-number", "10 PRINT|20 END"),
        ("20 PRINT A 30 B=1|40 END", "joined-line", "20 PRINT A|30 B=1|40 END"),
        ("10 REM TITLE 20 A=5", "joined-line", "10 REM TITLE|20 A=5"),
        ("10 GOTO 30 20 PRINT \"A\"30 END", "joined-line", "10 GOTO 30|20 PRINT \"A\"|30 END"),
        ("10 A=1||10||20 END", "empty-line", "10 A=1|20 END"),
    ] {
        assert_eq!(codes(source), [code], "{source}");
        assert_eq!(repaired(source), meant);
    }
}

#[test]
fn numbers_within_a_line_are_not_other_lines() {
    for line in [
        "10 IF A THEN 15 REM WHY",
        "10 IF A> 15 PRINT A",
        "10 PRINT \"A 15 B=1\"",
        "10 REM ADD 15 FOR EACH ONE",
        "10 REM LINE 15 PRINT IS SLOW",
        "10 REM WAS 50 A=1",
    ] {
        assert_eq!(codes(&format!("{line}|20 END")), [""; 0], "{line}");
    }
}

#[test]
fn binary_and_huge_files_are_refused() {
    let mut random = fastrand::Rng::with_seed(1);
    let noise: Vec<_> = (0..5000).map(|_| random.u8(..)).collect();
    for bytes in [noise, vec![0; 100], [b"\x89PNG\r\n\x1A\n", &[2; 50][..]].concat()] {
        assert_eq!(decode(&bytes).err(), Some(Unreadable::Binary));
    }
    assert_eq!(decode(&vec![b'\n'; LARGEST_SOURCE + 1]).err(), Some(Unreadable::TooLarge));
}

#[test]
fn fuzz_decoding() {
    const PIECES: &str = "10|20 |99999999999|\r|\n|\r\n|\"|“|”|↑|é|\0|\x1A|\x7F|>| |\t|LIST|OK|REM|#|A|RUN|,|=|[code]|[/code]|```|PRINT|DATA|PAGE|l0 |<pre>|<|&lt;|&#|;|\x1B[";
    let pieces: Vec<_> = PIECES.split('|').collect();
    for mut random in basicc_fuzzing::rounds(5000) {
        let seed = random.get_seed();
        let mut bytes = Vec::new();
        for _ in 0..random.usize(..40) {
            match random.u8(..12) {
                0 => bytes.push(random.u8(..)),
                _ => bytes.extend(random.choice(&pieces).unwrap().bytes()),
            }
        }
        let Ok(Decoded { text, .. }) = decode(&bytes) else { continue };
        let Split { listing, errors, warnings } = split("", &text, DIALECTS[0]);
        assert!(repair(&text).text.len() <= 2 * text.len(), "seed {seed}");
        assert!(listing.lines.is_sorted_by(|one, next| one.number < next.number), "seed {seed}");
        let spans = errors.iter().chain(&warnings).map(|diagnostic| diagnostic.span);
        for span in spans.chain(listing.lines.iter().map(|line| line.span)) {
            assert!(!text[span.range()].contains(&b'\n'), "seed {seed}");
        }
    }
}
