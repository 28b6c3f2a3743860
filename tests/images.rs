//! Programs and their files on disk images.

#[path = "../altair/tests/altair/media.rs"]
mod media;
mod support;

use basicc_altair::disk::Medium;
use media::Disk;
use support::{MODES, Mode, Ran, Scratch, exe, run};

/// `10 PRINT7\2`, as Extended BASIC saves it.
const SAVED: &[u8] = b"\xFF\x17\x55\x0A\x00\x91\x18\xFD\x13\x00\x00\x00";

/// A folder with the image `a.dsk`, and the empty folder `out`.
fn with_image(disk: &Disk) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("a.dsk", &disk.image);
    std::fs::create_dir(scratch.path("out")).unwrap();
    scratch
}

fn basicc(scratch: &Scratch, arguments: &[&str]) -> Ran {
    run(&mut scratch.basicc(arguments), "")
}

/// In each mode, runs the disk's program P with `out` as its folder. The image must not change.
fn in_each_mode(disk: &Disk, check: impl Fn(&Scratch, Ran)) {
    for mode in MODES {
        let scratch = with_image(disk);
        check(&scratch, run(scratch.program(mode, &["a.dsk:P"]).args(["--disk", "out"]), ""));
        assert!(scratch.read("a.dsk") == disk.image, "{mode:?}");
    }
}

fn written(scratch: &Scratch) -> usize {
    std::fs::read_dir(scratch.path("out")).unwrap().count()
}

fn assert_refused(ran: Ran, reason: &str) {
    assert!(ran.status == Some(1) && ran.stderr.contains(reason), "{ran:?}");
}

#[test]
fn the_directory_says_what_each_file_is() {
    let files: &[(&str, &[u8])] =
        &[("SAVED", SAVED), ("TEXT", b"10 END\r\n"), ("NOTES", b"HELLO\r\n"), ("NIL", b"")];
    let mut disk = Disk::mits(Medium::Minidisk, files);
    disk.add_random("STOCK", &[1; 128]);
    let scratch = with_image(&disk);
    let directory = "Altair Disk BASIC on an Altair Minidisk: 5 files\n\
        SAVED               12  program\n\
        TEXT                 8  program\n\
        NOTES                7  text\n\
        NIL                  0  empty\n\
        STOCK              640  random file\n";
    assert_eq!(basicc(&scratch, &["list", "a.dsk"]).stdout, directory);
    assert_eq!(basicc(&scratch, &["list", "a.dsk:NOTES"]).stdout, "HELLO\n");
    assert_eq!(basicc(&scratch, &["list", "--raw", "a.dsk:NOTES"]).stdout, "HELLO\r\n");
}

#[test]
fn every_command_takes_a_file_on_an_image() {
    let scratch = with_image(&Disk::mits(Medium::Altair, &[("MY GAME", SAVED)]));
    let quiet = |stdout: &str| Ran { status: Some(0), stdout: stdout.into(), stderr: "".into() };
    assert_eq!(basicc(&scratch, &["list", "a.dsk:my game"]), quiet("10 PRINT7\\2\n"));
    assert_eq!(basicc(&scratch, &["run", "a.dsk:MY GAME"]), quiet(" 3 \n"));
    assert_eq!(basicc(&scratch, &["check", "a.dsk:MY GAME"]), quiet(""));
    assert_eq!(basicc(&scratch, &["a.dsk:MY GAME"]), quiet(""));
    assert_eq!(run(&mut scratch.executable("my game"), ""), quiet(" 3 \n"));
    let has_image = scratch.read(&exe("my game")).windows(SAVED.len()).any(|it| it == SAVED);
    assert!(!has_image, "a program that uses no files needs none");
}

#[test]
fn a_host_file_with_a_colon_in_its_name_comes_first() {
    if cfg!(unix) {
        let scratch = with_image(&Disk::mits(Medium::Minidisk, &[("P", SAVED)]));
        scratch.write("a.dsk:P", "10 PRINT 1");
        assert_eq!(basicc(&scratch, &["run", "a.dsk:P"]).stdout, " 1 \n");
    }
}

#[test]
fn reading_an_images_files_writes_nothing() {
    let source = br#"10 OPEN "I",1,"TEXT":INPUT #1,A$,B:OPEN "R",2,"STOCK":FIELD 2,2 AS F$
        20 GET 2,2:PRINT A$;B;F$;LOF(2):FILES"#;
    let mut disk = Disk::mits(Medium::Altair, &[("P", source), ("TEXT", b"ONE,2\r\n")]);
    disk.add_random("STOCK", &[[b'A'; 128], [b'B'; 128]].concat());
    in_each_mode(&disk, |scratch, ran| {
        assert_eq!(ran.stdout, "ONE 2 BB 5 \nP         TEXT      STOCK     ");
        assert_eq!(written(scratch), 0);
    });
}

#[test]
fn what_is_written_goes_to_the_folder_and_is_read_from_there() {
    let source = br#"10 OPEN "O",1,"TEXT":PRINT #1,"NEW":CLOSE:OPEN "I",1,"TEXT":INPUT #1,A$
        20 OPEN "R",2,"STOCK":OPEN "R",3,"STOCK":FIELD 2,2 AS F$:FIELD 3,2 AS G$
        30 LSET F$="XY":PUT 2,1:GET 3,1:PRINT A$;G$;:GET 3,2:PRINT G$"#;
    let mut disk = Disk::mits(Medium::Altair, &[("P", source), ("TEXT", b"OLD\r\n")]);
    disk.add_random("STOCK", &[[b'A'; 128], [b'B'; 128]].concat());
    in_each_mode(&disk, |scratch, ran| {
        assert_eq!(ran.stdout, "NEWXYBB\n");
        assert_eq!(scratch.read("out/TEXT"), b"NEW\r\n");
        assert!(scratch.read("out/STOCK").starts_with(b"XY"));
    });
}

#[test]
fn an_images_files_can_be_deleted_and_renamed() {
    let source = br#"10 ON ERROR GOTO 30:NAME "A" AS "B":KILL "B":NAME "A" AS "B":FILES:PRINT
        20 OPEN "I",1,"A":KILL "A":END
        30 PRINT ERR;:RESUME NEXT"#;
    let disk = Disk::mits(Medium::Minidisk, &[("P", source), ("A", b"ONE"), ("B", b"TWO")]);
    in_each_mode(&disk, |scratch, ran| {
        assert_eq!(ran.stdout, " 58 P         B         \n 53  53 ");
        assert_eq!((scratch.read("out/B"), written(scratch)), (b"ONE".into(), 1));
    });
}

#[test]
fn chained_programs_come_from_the_image() {
    let next = br#"10 INPUT B$:OPEN "I",1,"TEXT":INPUT #1,A$:PRINT A$;B$:RUN "LAST""#;
    let files: &[(&str, &[u8])] =
        &[("P", br#"10 INPUT A$:RUN "NEXT""#), ("NEXT", next), ("TEXT", b"T"), ("LAST", SAVED)];
    let scratch = with_image(&Disk::mits(Medium::Altair, files));
    for mode in MODES {
        let ran = run(&mut scratch.program(mode, &["a.dsk:P"]), "X\nY\n");
        assert_eq!(ran.stdout, "? X\n? Y\nTY\n 3 \n", "{mode:?}: {}", ran.stderr);
    }
    scratch.write("LAST.bas", "10 PRINT 4");
    assert!(run(&mut scratch.program(Mode::Jit, &["a.dsk:P"]), "X\nY\n").stdout.ends_with(" 4 \n"));
}

#[test]
fn executables_do_without_the_image() {
    let next = br#"10 OPEN "I",1,"TEXT":INPUT #1,A$:PRINT A$"#;
    let files: &[(&str, &[u8])] = &[("P", br#"10 RUN "NEXT""#), ("NEXT", next), ("TEXT", b"T")];
    let scratch = with_image(&Disk::mits(Medium::Minidisk, files));
    basicc(&scratch, &["a.dsk:P"]);
    std::fs::rename(scratch.path("a.dsk"), scratch.path("b.dsk")).unwrap();
    assert_refused(run(&mut scratch.executable("p"), ""), "NEXT has not been compiled");
    basicc(&scratch, &["b.dsk:NEXT"]);
    std::fs::remove_file(scratch.path("b.dsk")).unwrap();
    assert_eq!(run(&mut scratch.executable("p"), "").stdout, "T\n");
}

#[test]
fn an_image_can_be_the_disk_of_any_program() {
    let scratch = with_image(&Disk::mits(Medium::Minidisk, &[("TEXT", b"T")]));
    scratch.write("p.bas", r#"10 OPEN "I",1,"TEXT":INPUT #1,A$:PRINT A$:OPEN "O",2,"a.dsk""#);
    for mode in MODES {
        let mut program = scratch.program(mode, &["p.bas", "--dialect", "extended"]);
        let ran = run(program.args(["--disk", "a.dsk"]), "");
        assert_eq!(ran.stdout, "T\nDISK I/O ERROR IN 10\n");
        assert_refused(ran, "a.dsk is left alone, since it is the disk image");
    }
}

#[test]
fn no_output_replaces_the_image() {
    let disk =
        Disk::mits(Medium::Minidisk, &[("P", br#"10 OPEN "O",1,"../a.dsk":OPEN "O",2,"a.dsk""#)]);
    let scratch = with_image(&disk);
    for mode in MODES {
        assert_refused(run(&mut scratch.program(mode, &["a.dsk:P"]), ""), "it is the disk image");
    }
    assert_refused(basicc(&scratch, &["a.dsk:P", "-o", "a.dsk"]), "it is the source");
    assert_refused(basicc(&scratch, &["a.dsk:P", "-o", "a.dsk:Q"]), "only reads disk images");
    assert!(scratch.read("a.dsk") == disk.image);
}

#[test]
fn the_prompt_keeps_the_image_that_it_has_loaded_from() {
    let scratch =
        with_image(&Disk::mits(Medium::Altair, &[("ONE", SAVED), ("TWO", b"20 PRINT 2")]));
    let typed = "LOAD \"a.dsk:ONE\"\nMERGE \"TWO\"\nSAVE \"a.dsk:ONE\"\nSAVE \"ONE\"\n\
        RUN \"TWO\"\nLOAD \"ONE\",R\n";
    let ran = run(&mut scratch.basicc(&["repl", "--dialect", "extended"]), typed);
    assert!(ran.stdout.ends_with("\n 2 \nOK\nLOAD \"ONE\",R\n 3 \n 2 \nOK\n"), "{ran:?}");
    let file = format!(".{}a.dsk:ONE", std::path::MAIN_SEPARATOR);
    assert_eq!(ran.stderr, format!("error: cannot write {file}: basicc only reads disk images\n"));
    let ran = run(&mut scratch.basicc(&["repl", "a.dsk:ONE"]), "RUN \"TWO\"\n");
    assert!(ran.stdout.ends_with("\n 2 \nOK\n"), "{ran:?}");
}

#[test]
fn a_program_on_a_disk_of_cpms_is_basic_80() {
    let source =
        br#"10 OPEN "I",1,"b:text.dat":WHILE NOT EOF(1):INPUT #1,A$:PRINT A$;CINT(2.7):WEND
        20 OPEN "R",2,"STOCK.DAT",2:FIELD 2,2 AS F$:GET 2,2:PRINT F$:LSET F$="XY":PUT 2,1
        30 CLOSE:NAME "TEXT.DAT" AS "OLD.DAT":KILL "P.BAS":FILES "*.*""#;
    let files: &[(&str, &[u8])] =
        &[("P.BAS", source), ("TEXT.DAT", b"T\r\n"), ("STOCK.DAT", b"AABB")];
    in_each_mode(&Disk::cpm(Medium::Ibm3740, files), |scratch, ran| {
        assert_eq!((&*ran.stdout, &*ran.stderr), ("T 3 \nBB\nOLD     .DAT  STOCK   .DAT  ", ""));
        assert!(scratch.read("out/STOCK.DAT").starts_with(b"XYBB"));
    });
}

#[test]
fn a_saved_file_that_fits_two_dialects_says_so_unless_its_disk_decides() {
    let mut saved = b"\xFF\xD4\x61\x0A\x00\x91 \x12:\xBD\0\0\0".to_vec();
    let scratch = with_image(&Disk::cpm(Medium::Minidisk, &[("P.BAS", &saved)]));
    saved.resize(128, 0x1A);
    scratch.write("p.bas", saved);
    let note =
        "read as mbasic, since the file is padded as CP/M's are; its tokens fit altair-extended";
    for command in ["list", "check", "run"] {
        assert!(basicc(&scratch, &[command, "p.bas"]).stderr.contains(note), "{command}");
        assert_eq!(basicc(&scratch, &[command, "p.bas", "--dialect", "mbasic"]).stderr, "");
        assert_eq!(basicc(&scratch, &[command, "a.dsk:P"]).stderr, "");
    }
    assert_eq!(basicc(&scratch, &["list", "a.dsk:P"]).stdout, "10 PRINT 1:SYSTEM\n");
}

#[test]
fn damage_spoils_only_its_own_file() {
    let source = br#"10 OPEN "I",1,"BAD""#;
    let mut disk = Disk::mits(Medium::Altair, &[("BAD", &[b'A'; 300]), ("P", source)]);
    let (first, second) = (disk.nth_sector(0), disk.nth_sector(1));
    disk.put(second, [1, 128, first.0 as u8, first.1 as u8], b"");
    let damage = "damaged: its chain comes round again to track 6, sector 0";
    in_each_mode(&disk, |_, ran| {
        assert_eq!(ran.stdout, "DISK I/O ERROR IN 10\n");
        assert_refused(ran, damage);
    });
    let scratch = with_image(&disk);
    assert!(basicc(&scratch, &["list", "a.dsk"]).stdout.contains(damage));
    assert_refused(basicc(&scratch, &["run", "a.dsk:BAD"]), damage);
}

#[test]
fn what_cannot_be_read_is_explained() {
    let disk = Disk::cpm(Medium::Ibm3740, &[("P.BAS", b"10 PRINT 1"), ("BIG", &[1; 40_000])]);
    let scratch = with_image(&disk);
    scratch.write("cut.dsk", &disk.image[..30_000]);
    scratch.write("odd.dsk", [0x81; 100_000]);
    scratch.write("text.dsk", "10 PRINT 1");
    for (arguments, reason) in [
        (["run", "a.dsk"], "a.dsk is a whole disk of CP/M's: name one of its files"),
        (["run", "a.dsk:Q"], "the disk has no file `Q`; `basicc list a.dsk` shows its files"),
        (["run", "b.dsk:P"], "cannot read b.dsk"),
        (["list", "cut.dsk"], "cut.dsk is cut short: it lacks its last 226256 bytes"),
        (["list", "cut.dsk:BIG"], "the file BIG is damaged: the image ends before track"),
        (["list", "odd.dsk"], "it is no disk image that basicc knows"),
        (["run", "odd.dsk:P"], "it is no disk image that basicc knows"),
    ] {
        assert_refused(basicc(&scratch, &arguments), reason);
    }
    for source in ["cut.dsk:P", "text.dsk"] {
        assert_eq!(basicc(&scratch, &["run", source]).stdout, " 1 \n");
    }
}

#[test]
fn fuzz_listing_damaged_images() {
    let files: &[(&str, &[u8])] = &[("P", SAVED), ("TEXT", b"10 PRINT\r\n")];
    let disks = [Disk::mits(Medium::Minidisk, files), Disk::cpm(Medium::Minidisk, files)];
    let scratch = Scratch::new();
    for mut random in basicc_fuzzing::rounds(20) {
        let sound = &disks[random.usize(..disks.len())];
        let mut disk = Disk::mits(sound.medium, &[]);
        disk.image.clone_from(&sound.image);
        let places = [(34, 0), disk.nth_sector(0), disk.nth_record(0), disk.nth_record(8)];
        for place in places {
            disk.patch(place, random.usize(..32), &[random.u8(..)]);
        }
        scratch.write("a.dsk", &disk.image);
        for source in ["a.dsk", "a.dsk:P"] {
            let ran = basicc(&scratch, &["list", source]);
            let is_explained = ran.status == Some(1) && ran.stderr.contains("error");
            assert!(ran.status == Some(0) || is_explained, "{ran:?}");
        }
    }
}
