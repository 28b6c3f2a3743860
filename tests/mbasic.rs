//! What BASIC-80 does with the host, where the original is no guide.

mod support;

use basicc_frontend::{Dialect, chained, source};
use basicc_runtime::{console::Console, options::Options, run::start};
use support::{MODES, Ran, Scratch, run};

const PROGRAM: [&str; 3] = ["p.bas", "--dialect", "basic-80"];

fn in_each_mode(source: &str, input: &str, prepare: fn(&Scratch), check: impl Fn(&Scratch, Ran)) {
    for mode in MODES {
        let scratch = Scratch::with_program(source);
        prepare(&scratch);
        let ran = run(&mut scratch.program(mode, &PROGRAM), input);
        check(&scratch, ran);
    }
}

#[test]
fn a_piped_key_comes_only_to_a_program_that_waits_for_it() {
    let source = r#"10 WHILE INKEY$<>"":WEND:INPUT A
        20 K$=INKEY$:IF K$="" THEN 20
        30 PRINT A;K$;INPUT$(2)
        40 IF INKEY$="" THEN 40"#;
    in_each_mode(
        source,
        "5\nxyz",
        |_| {},
        |_, ran| {
            assert_eq!((&*ran.stdout, ran.status), ("? 5\n 5 xyz\n", Some(1)));
            assert!(ran.stderr.contains("input ended"), "{ran:?}");
        },
    );
}

#[test]
fn an_open_string_keeps_its_last_blanks_in_basic_80_alone() {
    for (rest, printed) in [("WHILE 0:WEND", "AB  |\n"), ("END", "AB|\n")] {
        let scratch = Scratch::with_program(format!("10 A$=\"AB  \n20 PRINT A$;\"|\":{rest}  \n"));
        assert_eq!(run(&mut scratch.program(MODES[0], &["p.bas"]), "").stdout, printed);
        assert_eq!(run(&mut scratch.program(MODES[0], &PROGRAM), "").stdout, "AB  |\n");
    }
}

#[test]
fn a_file_is_found_in_the_other_case_and_ends_at_control_z() {
    let source = r#"10 OPEN "I",1,"B:NOTES.TXT":WHILE NOT EOF(1):LINE INPUT #1,L$:PRINT L$:WEND
        20 OPEN "O",2,"COPY.TEXT":WRITE #2,L$,1.5"#;
    let prepare = |scratch: &Scratch| scratch.write("notes.txt", "one\r\ntwo\r\n\x1Astale");
    in_each_mode(source, "", prepare, |scratch, ran| {
        assert_eq!(ran.stdout, "one\ntwo\n");
        assert_eq!(scratch.read("COPY.TEX"), b"\"two\",1.5\r\n");
    });
}

#[test]
fn a_routine_has_cpms_console_and_is_told_of_the_rest() {
    // LXI D,0D010H; MVI C,function; JMP 5
    let source = "10 R=&HD000:FOR A=R TO R+7:READ B:POKE A,B:NEXT:DATA 17,16,208,14,10,195,5,0
        20 POKE R+16,4:CALL R:PRINT PEEK(R+17)
        30 POKE R+16,62:POKE R+17,62:POKE R+22,36:POKE R+4,9:CALL R:PRINT
        40 POKE R+4,15:CALL R";
    in_each_mode(
        source,
        "abcdef\n",
        |_| {},
        |_, ran| {
            assert_eq!((&*ran.stdout, ran.status), ("abcdef\n 4 \n>>abcd\n", Some(1)));
            assert!(ran.stderr.contains("BDOS function 15"), "{ran:?}");
        },
    );
}

#[test]
fn a_large_array_reaches_the_next_program() {
    let source = "10 DIM A#(3000):A#(3000)=.1#:COMMON A#():CHAIN \"NEXT\"";
    let prepare = |scratch: &Scratch| scratch.write("next.bas", "10 PRINT A#(3000)");
    in_each_mode(source, "", prepare, |_, ran| assert_eq!(ran.stdout, " .1 \n", "{ran:?}"));
}

#[test]
fn a_keyword_without_its_blank_gets_a_hint() {
    let scratch = Scratch::with_program("10 PRINTA;B");
    let ran = run(&mut scratch.basicc(&PROGRAM), "");
    assert!(ran.stderr.contains("finds PRINT only as a word of its own"), "{ran:?}");
}

#[test]
fn fuzz_damaged_handovers() {
    let (dialect, disk) = (Dialect::named("mbasic").unwrap(), Scratch::new());
    let listing = source::split("p.bas", b"10 PRINT A;B$(1):GET 1\n", dialect).listing;
    for mut random in basicc_fuzzing::rounds(200) {
        let mut handover = Vec::new();
        for _ in 0..random.usize(..8) {
            let length = random.u8(..14);
            handover.extend([random.u8(..8), length, 0, 0, 0]);
            handover.extend((0..length).filter_map(|_| random.choice(*b"\0\0\x01\x02AB$%IOR\xFF")));
        }
        let program = chained::parse(&chained::merged(listing.clone(), &handover), &handover);
        let folder = disk.path("").into_os_string().into_encoded_bytes();
        let options = Options { disk: Some(folder), ..Options::default() };
        let console = Console::scripted(b"", 80);
        let mut runtime = start::begin(dialect.runtime, program.image.clone(), options, console);
        assert!(basicc::execute(&program, basicc::Mode::Interpret, &mut runtime).is_ok());
    }
}
