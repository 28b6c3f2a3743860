//! `basicc boot` of tapes and disks, and of files that are neither.

#[path = "../altair/tests/altair/media.rs"]
mod media;
mod support;

use basicc_altair::disk::Medium;
use media::Disk;
use support::{Ran, Scratch, run};

/// `MVI A,'A'`, `OUT 1`, `HLT`.
const PRINTS_A: &[u8] = b"\x3EA\xD3\x01\x76";

/// Selects drive 0, loads the head, starts a write, writes an `X`, lets go of the drive and halts.
const WRITES: &[u8] = b"\xAF\xD3\x08\x3E\x84\xD3\x09\x3EX\xD3\x0A\x3E\x80\xD3\x08\x76";

fn boot(scratch: &Scratch, arguments: &[&str]) -> Ran {
    run(scratch.basicc(&["boot"]).args(arguments), "")
}

#[test]
fn tapes_and_disks_boot_as_they_are() {
    let scratch = Scratch::new();
    scratch.write("a.tap", media::tape(0x200, PRINTS_A));
    scratch.write("big.dsk", Disk::mits(Medium::Altair, &[]).booting(PRINTS_A).image);
    scratch.write("mini.dsk", Disk::cpm(Medium::Minidisk, &[]).booting(PRINTS_A).image);
    for name in ["a.tap", "big.dsk", "mini.dsk"] {
        let quiet = Ran { status: Some(0), stdout: "A".into(), stderr: "".into() };
        assert_eq!(boot(&scratch, &[name]), quiet, "{name}");
    }
}

#[test]
fn a_run_that_writes_says_whether_that_is_kept() {
    let (scratch, image) = (Scratch::new(), Disk::mits(Medium::Altair, &[]).booting(WRITES).image);
    scratch.write("a.dsk", &image);
    assert!(boot(&scratch, &["a.dsk"]).stderr.contains("a.dsk is not kept without --keep-writes"));
    assert!(scratch.read("a.dsk") == image);
    assert!(boot(&scratch, &["a.dsk", "--keep-writes"]).stderr.contains("a.dsk is kept"));
    assert!(scratch.read("a.dsk") == [b"X", &image[1..]].concat());
}

#[test]
fn what_does_not_boot_is_explained() {
    let scratch = Scratch::new();
    for (name, contents, reason) in [
        ("p.bas", b"10 PRINT 1\n".to_vec(), "`basicc run p.bas` runs"),
        ("notes", b"Dear Ed,\n".into(), "it is text"),
        ("a.tap", PRINTS_A.into(), "not one of MITS's checksummed tapes"),
        ("a.gz", b"\x1F\x8B\x08\0".into(), "it is a gzip archive"),
        ("data.dsk", Disk::mits(Medium::Altair, &[]).image, "no system on its first track"),
        ("ibm.dsk", Disk::cpm(Medium::Ibm3740, &[]).image, "it is an IBM 3740 disk"),
        ("edt.bin", media::records("EDT\0", 0xA40, PRINTS_A), "name it after PS2-MON.TAP"),
    ] {
        scratch.write(name, contents);
        let ran = boot(&scratch, &[name]);
        assert!(ran.status == Some(1) && ran.stderr.contains(reason), "{ran:?}");
    }
}

#[test]
fn bytes_that_may_be_anything_are_run_with_a_note() {
    let scratch = Scratch::new();
    ["odd", "raw.bin"].iter().for_each(|name| scratch.write(name, PRINTS_A));
    for (name, is_noted) in [("odd", true), ("odd@0", false), ("raw.bin", false)] {
        let ran = boot(&scratch, &[name]);
        assert_eq!((&*ran.stdout, ran.stderr.contains("run as 8080 code")), ("A", is_noted));
    }
}
