//! Tapes, octal listings and disks as programs, and the boards that serve them.

use crate::bench::{Script, fuzz, machine, mutate};
use crate::media::{Disk, records, tape};
use basicc_altair::disk::{Medium, Unbootable, boot_program};
use basicc_altair::image::{Format, Image, Segment};
use basicc_altair::{Drive, Reel, Stop};
use std::sync::mpsc;

fn read(name: &str, contents: &[u8]) -> Result<Image, String> {
    let format = Format::of(name.as_bytes(), contents);
    Image::read(format, contents, 0).map_err(|faults| faults[0].message.clone())
}

fn code(length: usize) -> Vec<u8> {
    (0..length).map(|at| (at % 251) as u8).collect()
}

#[test]
fn a_tape_is_read_with_or_without_its_loader() {
    let segments = vec![Segment { address: 0x4000, bytes: code(600) }];
    for tape in [tape(0x4000, &code(600)), records("ONE", 0x4000, &code(600))] {
        let expected = Image { segments: segments.clone(), start: Some(0x4000) };
        assert_eq!(read("any.bin", &tape), Ok(expected));
    }
}

#[test]
fn a_damaged_tape_is_refused() {
    let sound = tape(0, &code(600));
    let second = sound.len() - 8 - 94 - 262;
    let changed = |at: usize| [&sound[..at], &[0xEE], &sound[at + 1..]].concat();
    for (tape, fault) in [
        (changed(second - 9), "has a checksum error in record 1"),
        (changed(second + 9), "has a checksum error in record 2"),
        (changed(second), "has lost the mark of record 2"),
        (sound[..second + 9].into(), "is cut short in record 2"),
        (sound[..sound.len() - 8].into(), "is cut short before record 4"),
    ] {
        assert_eq!(read("x.tap", &tape), Err(format!("the tape {fault}")));
    }
}

#[test]
fn octal_listings_are_read_in_each_layout() {
    for (listing, address) in [
        ("7722/076   MVI A,101 ;a letter\n7723/101\n      ;and stop\n7724/166   HLT", 0o7722),
        ("| ADDRESS | DATA |\n|---|---|\n| 000 | 076 |\n| 001 | 101 (or 102) |\n| 002 | 166 |", 0),
        ("OCTAL ADDRESS  OCTAL DATA\r\n100 076 101\r\n102 166\r\n", 0o100),
        ("001 000  076 101  MVI A,101\n001 002  166      HLT", 0x100),
        ("001.000: 076 101\n         166", 0x100),
        ("076 101 166\n", 0),
        ("076\n101\n166\n", 0),
    ] {
        let segments = vec![Segment { address, bytes: vec![0o076, 0o101, 0o166] }];
        assert_eq!(
            read("x.txt", listing.as_bytes()),
            Ok(Image { segments, start: None }),
            "{listing}"
        );
    }
}

#[test]
fn a_mistyped_listing_is_refused() {
    for (line, fault) in [
        ("002 168", "a byte is not an octal number up to 377"),
        ("002 1G6", "a byte is not an octal number up to 377"),
        ("002 466", "a byte is not an octal number up to 377"),
        ("O02 166", "the address is not an octal number up to 177777"),
        ("001 166", "address 001 has been given a byte already"),
    ] {
        let listing = format!("000 076\n001 101\n{line}\n");
        assert_eq!(read("x.txt", listing.as_bytes()), Err(fault.into()));
    }
    assert_eq!(Format::of(b"x", b"100 PRINT 101\n110 GOTO 100\n"), Format::Binary);
}

#[test]
fn fuzz_tapes_and_listings() {
    let samples =
        [tape(0xFE00, &code(500)), b"177776/076 101\n001.000: 166 ; 0\n| 004 | 000 |".into()];
    fuzz(|random| {
        for (sample, name) in samples.iter().zip(["x.tap", "x.oct"]) {
            if let Ok(image) = read(name, &mutate(random, sample)) {
                assert!(image.to_binary().len() <= 0x1_0000);
            }
        }
    });
}

#[test]
fn a_disk_boots_the_program_on_its_first_tracks() {
    for medium in [Medium::Altair, Medium::Minidisk] {
        let blank = Disk::cpm(medium, &[]);
        assert_eq!(boot_program(medium, &blank.image), Err(Unbootable::NoSystem));
        let mut image = blank.booting(&code(40 * 128)).image;
        assert_eq!(boot_program(medium, &image).unwrap().to_binary(), code(40 * 128));
        image[200] ^= 1;
        assert!(matches!(boot_program(medium, &image), Err(Unbootable::Damaged(_))));
    }
}

/// Selects drive 1, steps to track 1, writes sector 5, and prints its first bytes as read back.
const WRITE_AND_READ: &str = "LXI SP,0|MVI A,1|OUT 8|MVI A,4|OUT 9|MVI A,1|OUT 9|OUT 9|MVI A,2|OUT 9|\
    CALL FIND|MVI A,80H|OUT 9|MVI B,140|W: IN 8|RRC|JC W|MOV A,B|ANI 7FH|OUT 10|DCR B|JNZ W|\
    CALL FIND|R: IN 8|RLC|JC R|IN 10|OUT 1|IN 10|OUT 1|HLT|\
    FIND: IN 9|RAR|JC FIND|ANI 1FH|CPI 5|JNZ FIND|RET";

#[test]
fn the_controller_writes_and_reads_a_sector() {
    for medium in [Medium::Altair, Medium::Minidisk] {
        let (mut machine, mut host) = (machine(WRITE_AND_READ), Script::default());
        let (sender, written) = mpsc::channel();
        for drive in 0..2 {
            let sender = sender.clone();
            let on_write = move |at, bytes: &[u8]| sender.send((drive, at, bytes[136])).unwrap();
            machine.boards.floppy.drives.push(Drive::new(medium, Vec::new(), Box::new(on_write)));
        }
        assert!(matches!(machine.run(&mut host), Stop::Halted(_)));
        assert_eq!(host.printed, "\x0C\x0B");
        assert_eq!(Vec::from_iter(written.try_iter()), [(1, (medium.sectors() + 5) * 137, 4)]);
    }
}

#[test]
fn waiting_for_a_disk_that_is_not_there_stops_the_machine() {
    let mut machine = machine("MVI A,3|OUT 8|L: IN 8|D: XTHL|DCR B|JNZ D|ANI 8|JNZ L|HLT");
    machine.boards.floppy.drives.push(Drive::new(Medium::Altair, Vec::new(), Box::new(|_, _| ())));
    assert_eq!(machine.run(&mut Script::default()), Stop::DriveEmpty(3));
}

#[test]
fn absent_disks_and_the_second_serial_port_have_nothing_ready() {
    let (machine, _) = Script::default().run("XRA A|OUT 8|IN 8|MOV B,A|IN 18|MOV C,A|HLT");
    assert_eq!(machine.cpu.bc, 0xFF02);
}

#[test]
fn a_slow_loop_that_only_waits_gets_its_keys() {
    let slow = "L: MVI B,20|D: DCR B|JNZ D|IN 16|RRC|JNC L|IN 17|OUT 17|JMP L";
    let mut host = Script::typing("AB");
    assert_eq!((host.run(slow).1, &*host.printed), (Stop::InputEnded, "AB"));
}

#[test]
fn a_reel_goes_round_until_a_search_has_failed() {
    let mut machine = machine("L: IN 6|RRC|JC L|IN 7|CPI 'B'|JNZ N|INR C|N: JMP L");
    machine.boards.reel = Some(Reel::new(b"AB".into(), b"B".into()));
    assert_eq!((machine.run(&mut Script::default()), machine.cpu.bc), (Stop::TapeEnded, 2));
}

#[test]
fn the_operator_changes_tapes_and_switch_15_when_asked() {
    let editor = "LXI SP,0|LXI H,ASK|CALL SAY|IN 255|MOV B,A|W: IN 255|CMP B|JZ W|MVI A,'T'|OUT 7|\
        CALL SAY|IN 7|MOV B,A|IN 7|MOV C,A|CALL SAY|IN 7|HLT|\
        SAY: MOV A,M|INX H|ORA A|RZ|OUT 1|JMP SAY|\
        ASK: DB 'CHANGE SENSE SWITCH 15',0,'FILE NAME=',0,'  ?',0";
    let (mut machine, mut host) = (machine(editor), Script::default());
    machine.boards.reel = Some(Reel::new(b"P".into(), b"S".into()));
    machine.run(&mut host);
    assert_eq!((&machine.cpu.bc.to_be_bytes(), machine.cpu.a), (b"ST", b'P'));
    assert_eq!(host.recorded, b"T");
}
