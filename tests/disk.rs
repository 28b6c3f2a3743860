//! Extended BASIC's disk and printer, seen from the host.

mod support;

use support::{MODES, Mode, Ran, Scratch, run};

const PROGRAM: [&str; 3] = ["p.bas", "--dialect", "altair-extended"];

/// In each mode, runs `source` with the folder `disk` as its disk, after `prepare` and before `check`.
fn in_each_mode(source: &str, prepare: impl Fn(&Scratch), check: impl Fn(&Scratch, Ran)) {
    for mode in MODES {
        let scratch = Scratch::with_program(source);
        std::fs::create_dir(scratch.path("disk")).unwrap();
        prepare(&scratch);
        let ran = run(scratch.program(mode, &PROGRAM).args(["--disk", "disk"]), "");
        check(&scratch, ran);
    }
}

#[test]
fn files_hold_the_originals_bytes_even_after_an_error() {
    let source = r#"10 OPEN "O",1,"TEXT":PRINT #1,"A",1.5:PRINT #1,"B";
        20 OPEN "R",2,"RECORDS":FIELD 2,2 AS I$,4 AS S$
        30 LSET I$=MKI$(-2):LSET S$=MKS$(.1):PUT 2,2:PRINT 1/0"#;
    in_each_mode(
        source,
        |_| {},
        |scratch, ran| {
            assert_eq!(ran.stdout, "DIVISION BY ZERO IN 30\n");
            assert_eq!(scratch.read("disk/TEXT"), b"A              1.5 \r\nB");
            let records = [&[0; 128][..], b"\xFE\xFF\xCD\xCC\x4C\x7D", &[0; 122]].concat();
            assert_eq!(scratch.read("disk/RECORDS"), records);
        },
    );
}

#[test]
fn open_files_are_whole_after_stop_and_the_end_of_input() {
    for ending in ["STOP", "INPUT A"] {
        let source = format!(r#"10 OPEN "O",1,"TEXT":PRINT #1,"KEPT";:{ending}"#);
        in_each_mode(&source, |_| {}, |scratch, _| assert_eq!(scratch.read("disk/TEXT"), b"KEPT"));
    }
}

#[test]
fn no_name_leads_out_of_the_folder_or_to_a_device() {
    let source = r#"10 DATA ../OUT,..\OUT,"C:OUT","A:B",CON,nul.TXT,AUX,..,A.,A*
        20 FOR I=1 TO 10: READ N$: OPEN "O",1,N$: PRINT #1,I: CLOSE: NEXT: RESTORE
        30 FOR I=1 TO 10: READ N$: OPEN "I",1,N$: INPUT #1,N: PRINT N;: CLOSE: NEXT: PRINT
        40 NAME "../OUT" AS "/X": FILES"#;
    let check = |scratch: &Scratch, ran: Ran| {
        let mut words: Vec<_> = ran.stdout.split_whitespace().collect();
        words[10..].sort();
        let expected = r"1 2 3 4 5 6 7 8 9 10 .. ..\OUT /X A* A. A:B AUX C:OUT CON nul.TXT";
        assert_eq!(words.join(" "), expected);
        assert_eq!(scratch.path("disk").read_dir().unwrap().count(), 10);
        assert!(scratch.path("disk/%2FX").exists() && !scratch.path("OUT").exists());
    };
    in_each_mode(source, |_| {}, check);
}

#[test]
fn the_hosts_text_files_can_be_read() {
    let source = r#"10 OPEN "I",1,"data.txt":INPUT #1,A$,B,C$:PRINT A$;B;C$;EOF(1)"#;
    let write = |scratch: &Scratch| scratch.write("disk/data.txt", "ONE,2\nTHREE\n");
    in_each_mode(source, write, |_, ran| assert_eq!(ran.stdout, "ONE 2 THREE-1 \n"));
}

#[test]
fn the_printer_is_a_file_that_each_run_adds_to() {
    let source = r###"10 LPRINT "A",1;:PRINT LPOS(0):LPRINT USING "##";2:LPRINT TAB(130);"XYZ";"###;
    let earlier = |scratch: &Scratch| scratch.write("printer.txt", "EARLIER\n");
    in_each_mode(source, earlier, |scratch, ran| {
        assert_eq!(ran.stdout, " 17 \n");
        let paper = format!("EARLIER\nA              1  2\n{:130}XY\nZ\n", "");
        assert_eq!(scratch.read("printer.txt"), paper.as_bytes());
    });
}

#[test]
fn run_starts_another_program_or_says_what_to_compile() {
    let scratch = Scratch::with_program("10 PRINT \"MENU\":RUN \"GAME\"");
    scratch.write("game.bas", "10 PRINT \"GAME\";7\\2");
    let menu = |mode| run(&mut scratch.program(mode, &PROGRAM), "");
    let uncompiled = menu(Mode::Executable);
    assert_eq!((uncompiled.status, &*uncompiled.stdout), (Some(1), "MENU\n"));
    let advice: Vec<_> = uncompiled.stderr.split('`').nth(1).unwrap().split(' ').collect();
    assert_eq!(advice[0], "basicc");
    run(&mut scratch.basicc(&advice[1..]), "");
    for mode in MODES {
        assert_eq!(menu(mode).stdout, "MENU\nGAME 3 \n", "{mode:?}");
    }
}

#[test]
fn a_chained_program_gets_the_files_and_the_rest_of_the_input() {
    let scratch = Scratch::with_program(r#"10 INPUT A$:OPEN "O",1,"NOTE":PRINT #1,A$:RUN "NEXT""#);
    scratch.write("NEXT.BAS", r#"10 OPEN "I",1,"NOTE":INPUT #1,A$:INPUT B$:PRINT A$;B$"#);
    run(&mut scratch.basicc(&["NEXT.BAS", "--dialect", "altair-extended"]), "");
    for mode in MODES {
        assert_eq!(run(&mut scratch.program(mode, &PROGRAM), "X\nY\n").stdout, "? X\n? Y\nXY\n");
    }
}

#[test]
fn a_saved_program_is_a_source() {
    let scratch = Scratch::new();
    scratch.write("SAVED", b"\xFF\x17\x55\x0A\x00\x91\x18\xFD\x13\x00\x00\x00");
    assert_eq!(run(&mut scratch.basicc(&["list", "SAVED"]), "").stdout, "10 PRINT7\\2\n");
    for mode in MODES {
        assert_eq!(run(&mut scratch.program(mode, &["SAVED"]), "").stdout, " 3 \n");
    }
}

#[test]
fn the_prompt_remembers_fields_and_the_last_error() {
    let typed = "OPEN \"R\",1,\"Z\":FIELD 1,3 AS F$\nLSET F$=\"AB\"\nPRINT 1/0\nPRINT F$;ERR;ERL\n";
    let scratch = Scratch::new();
    let ran = run(&mut scratch.basicc(&["repl", "--dialect", "altair-extended"]), typed);
    assert!(ran.stdout.ends_with("\nAB  11  65535 \nOK\n"), "{}", ran.stdout);
}
