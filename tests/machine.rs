//! The emulated Altair from the command line: under BASIC, `boot` and `asm`.

mod support;

use support::{MODES, Mode, Ran, Scratch, run};

const ECHO: &str = "L: IN 0|RRC|JC L|IN 1|CPI '.'|JZ DONE|ADI 20H|OUT 1|JMP L|DONE: HLT";
const CALL_USR: &str = "10 POKE 73,0: POKE 74,112: PRINT USR(5)";

/// A folder with `p.bas` and `p.asm`, in which `|` separates lines.
fn folder(basic: &str, assembly: &str) -> Scratch {
    let scratch = Scratch::with_program(basic.replace('|', "\n"));
    scratch.write("p.asm", assembly.replace('|', "\n"));
    scratch
}

/// Runs `p.bas` in each mode, which must agree.
fn everywhere(scratch: &Scratch, dialect: &str, options: &[&str], input: &str) -> Ran {
    let runs = MODES.map(|mode| {
        run(scratch.program(mode, &["p.bas", "--dialect", dialect]).args(options), input)
    });
    runs.into_iter().reduce(|a, b| if a == b { a } else { panic!("{a:?} and {b:?}") }).unwrap()
}

fn with_routine(dialect: &str, basic: &str, assembly: &str, input: &str) -> Ran {
    everywhere(&folder(basic, assembly), dialect, &["--load", "p.asm@7000H"], input)
}

fn basicc(scratch: &Scratch, arguments: &str, input: &str) -> Ran {
    run(&mut scratch.basicc(&arguments.split(' ').collect::<Vec<_>>()), input)
}

#[test]
fn memory_is_as_documented() {
    let scratch = folder("10 POKE 9000,1: PRINT PEEK(0);PEEK(4);PEEK(56);PEEK(9000);PEEK(-1)", "");
    assert_eq!(everywhere(&scratch, "altair-8k", &[], "").stdout, " 118  56  201  1  255 \n");
    let small = everywhere(&scratch, "altair-8k", &["--ram", "8K"], "");
    assert_eq!(small.stdout, " 118  56  201  255  255 \n");
}

#[test]
fn a_routine_that_goes_astray_is_reported_with_its_address() {
    for (assembly, message) in [
        ("NOP|HLT", "halted at address 28673 (7001H)"),
        ("RST 3", "jumped to address 24 (0018H), in the BASIC interpreter that is not there"),
    ] {
        let ran = with_routine("altair-8k", CALL_USR, assembly, "");
        assert!(ran.status == Some(1) && ran.stderr.contains(message), "{ran:?}");
    }
}

#[test]
fn a_4k_routine_sets_usrloc_and_reads_the_switches() {
    let scratch =
        folder("10 PRINT USR(0)", "ORG 67|DW 4050|ORG 4050|IN 255|MOV B,A|XRA A|LHLD 6|PCHL");
    let ran = everywhere(&scratch, "altair-4k", &["--load", "p.asm", "--switches", "77"], "");
    assert_eq!(ran.stdout, " 77 \n");
}

#[test]
fn extended_routines_take_each_type() {
    let basic = "10 DEFUSR=28672: DEFUSR1=28680: PRINT USR(\"HAL\");USR1(20.7);USR1(3#);USR1(-4%)";
    let assembly = "XCHG|INX H|MOV E,M|INX H|MOV D,M|XCHG|INR M|RET|\
                    CALL FETCH|DAD H|PUSH H|LHLD 6|XTHL|RET|FETCH: LHLD 4|PCHL";
    assert_eq!(with_routine("altair-extended", basic, assembly, "").stdout, "IAL 40  6 -8 \n");
}

#[test]
fn udf_changes_scelbals_accumulator() {
    let ran = with_routine("scelbal", "10 PRINT UDF(3)|20 END", "LXI H,157H|INR M|RET", "");
    assert_eq!(ran.stdout.trim(), "6.0");
}

#[test]
fn an_interrupt_routine_runs_between_statements() {
    let basic = "10 POKE 73,0: POKE 74,112: X=USR(0): OUT 0,1|\
                 20 K=PEEK(28674): IF K=0 THEN 20|30 PRINT K";
    let assembly = "EI|RET|KEY: DB 0|TAKE: IN 1|STA KEY|RET|ORG 56|JMP TAKE";
    assert_eq!(with_routine("altair-8k", basic, assembly, "A").stdout, " 65 \n");
}

#[test]
fn piped_keys_are_shared_between_the_ports_and_input() {
    let scratch =
        folder("10 PRINT INP(0): WAIT 0,1,1: PRINT INP(1): WAIT 16,1: INPUT A: PRINT A", "");
    assert_eq!(everywhere(&scratch, "altair-8k", &[], "X42\n").stdout, " 3 \n 88 \n? 42\n 42 \n");
}

#[test]
fn a_wait_that_cannot_end_is_reported() {
    for (statement, message) in
        [("WAIT 255,1", "port 255 will never"), ("WAIT 0,1,1", "input ended")]
    {
        let ran = everywhere(&folder(&format!("10 {statement}"), ""), "altair-8k", &[], "");
        assert!(ran.status == Some(1) && ran.stderr.contains(message), "{ran:?}");
    }
}

#[test]
fn a_load_given_when_compiling_is_built_in() {
    let scratch = folder(CALL_USR, "ORG 7000H|MVI A,1|MVI B,2|LHLD 6|PCHL");
    let mut program = scratch.program(Mode::Executable, &["p.bas", "--load", "p.asm"]);
    std::fs::remove_file(scratch.path("p.asm")).unwrap();
    assert_eq!(run(&mut program, "").stdout, " 258 \n");
    scratch.write("bad.asm", "NOP\nJMP NOWHERE");
    let ran = run(program.args(["--load", "bad.asm"]), "");
    assert!(ran.stderr.contains("bad.asm:2: `NOWHERE` is not defined"), "{ran:?}");
}

#[test]
fn csave_adds_to_a_tape_which_then_runs_as_a_source() {
    for mode in MODES {
        let scratch = folder("10 PRINT \"HI\": CSAVE \"P\"", "");
        scratch.write("t.tap", b"\0\0old");
        run(scratch.program(mode, &["p.bas"]).args(["--cassette", "t.tap"]), "");
        assert!(scratch.read("t.tap").starts_with(b"\0\0old\xD3\xD3\xD3P"));
        assert_eq!(run(&mut scratch.program(mode, &["t.tap"]), "").stdout, "HI\n");
        assert_eq!(scratch.read("cassette.tap"), scratch.read("t.tap")[5..]);
    }
}

#[test]
fn arrays_go_to_tape_and_back() {
    let basic = "10 DIM A(1,1),B(3),C(9): A(1,0)=1: A(0,1)=-3: CSAVE*A: CLOAD*B: PRINT B(1);B(2)|20 CLOAD*C";
    for mode in MODES {
        let scratch = folder(basic, "");
        let ran = run(&mut scratch.program(mode, &["p.bas"]), "");
        assert_eq!(ran.stdout, " 1 -3 \n");
        assert!(
            ran.stderr.contains("the cassette cassette.tap ends before the array does"),
            "{ran:?}"
        );
        let recorded = b"\xD2\xD2\xD2\xD2\0\0\0\0\0\0\0\x81\0\0\xC0\x82\0\0\0\0";
        assert_eq!(scratch.read("cassette.tap"), recorded);
    }
}

#[test]
fn a_tape_that_cannot_be_written_is_reported() {
    let options = ["--cassette", "nowhere/t.tap"];
    let ran = everywhere(&folder("10 OUT 7,1", ""), "altair-8k", &options, "");
    assert!(ran.status == Some(1) && ran.stderr.contains("cannot be written"), "{ran:?}");
}

#[test]
fn boot_runs_each_kind_of_image_until_it_halts_or_the_input_ends() {
    let scratch = folder("", ECHO);
    basicc(&scratch, "asm p.asm", "");
    basicc(&scratch, "asm p.asm --origin 100H -o high.hex", "");
    for image in ["p.asm", "p.bin", "high.hex"] {
        for input in ["HI.NO", "HI"] {
            let ran = basicc(&scratch, &format!("boot {image}"), input);
            assert_eq!((ran.status, &*ran.stdout, &*ran.stderr), (Some(0), "hi", ""));
        }
    }
}

#[test]
fn boot_leaves_room_for_an_endless_memory_test_to_end() {
    let measure =
        "LXI H,99|L: INX H|MVI A,37H|MOV M,A|CMP M|JNZ DONE|JMP L|DONE: MOV A,H|OUT 1|HLT";
    assert_eq!(basicc(&folder("", measure), "boot p.asm", "").stdout, "p");
    let top = "MVI A,'T'|STA 0FFFFH|LDA 0FFFFH|OUT 1|HLT";
    assert_eq!(basicc(&folder("", top), "boot p.asm", "").stdout, "T");
}

#[test]
fn the_monitor_serves_boot_and_usr() {
    let scratch = folder(CALL_USR, "MVI A,'A'|OUT 1|RET");
    let ran = basicc(&scratch, "boot p.asm --monitor", "s\nr a 42\ns\nq\n");
    assert_eq!((ran.status, &*ran.stdout), (Some(0), "B"));
    assert!(ran.stderr.contains("8080> s\n0002  D3 01     OUT 01H        A=41"), "{ran:?}");
    let ran = everywhere(&scratch, "altair-8k", &["--load", "p.asm@7000H", "--trace-8080"], "");
    assert_eq!((&*ran.stdout, ran.stderr.lines().count()), ("A 5 \n", 3));
}

#[test]
fn the_example_shim_serves_a_cp_m_program() {
    let scratch = folder("", "MVI C,9|LXI D,TEXT|CALL 5|MVI C,2|MVI E,'!'|JMP 5|TEXT: DB 'OK$'");
    scratch.write("cpm.asm", include_str!("../examples/8080/cpm.asm"));
    assert_eq!(basicc(&scratch, "boot cpm.asm --load p.asm@100H", "").stdout, "OK!");
}

#[test]
fn a_data_loader_puts_the_code_in_memory() {
    let scratch = folder("", "ORG 7000H|XRA A|MVI B,9|LHLD 6|PCHL");
    let loader = basicc(&scratch, "asm p.asm --emit data --first-line 1", "").stdout;
    scratch.write("p.bas", loader + "9" + CALL_USR);
    assert_eq!(everywhere(&scratch, "altair-8k", &[], "").stdout, " 9 \n");
}

#[test]
fn faulty_assembly_writes_nothing() {
    let scratch = folder("", "LOOP: NOP\r JMP LOPO\r");
    let ran = basicc(&scratch, "asm p.asm", "");
    assert!(ran.status == Some(1) && ran.stderr.contains("--> p.asm:2:6"), "{ran:?}");
    assert_eq!(scratch.names(), ["p.asm", "p.bas"]);
    scratch.write("p.asm", "NOP");
    assert_eq!(basicc(&scratch, "asm p.asm -o ./p.asm", "").status, Some(1));
    assert_eq!(scratch.read("p.asm"), b"NOP");
}

#[test]
fn faults_in_assembly() {
    let nested = format!("DB {}1", "(".repeat(65));
    let lines = [
        "LOOP: JMP LOPO| MVO A,B|NEXT MVO A,B|MVI A,FFH|MVI A,200+100|PUSH SP|DW 65536|MOV A|MOV M,M",
        "RST 8|LOOP: NOP|1: NOP| +|EQU 1|DB|ORG|DB 1/0|DB (1|DB 1+|DB )|DB 1 2|DB 1,|DW 'ABC'|DB 'A",
        "DB é|ELSE|ENDIF|IF|ENDIF|ORG 0FFFFH|DW 0|IF 1",
        &nested,
    ];
    let shown = [&lines.join("|"), "DS N|L:|N EQU 1-L"]
        .map(|source| basicc(&folder("", source), "asm p.asm", "").stderr);
    insta::assert_snapshot!(shown.concat());
}

#[test]
fn faults_in_images() {
    let scratch = folder("", "; nothing");
    let records = "hello|:|:0G|:020000007688|:0100000076FF|:02FFFF00000000|:00000006FA";
    scratch.write("p.hex", records.replace('|', "\n"));
    scratch.write("p.bin", [0, 0]);
    let shown = ["p.hex", "p.bin@0xFFFF", "p.asm", "none"]
        .map(|image| basicc(&scratch, &format!("boot {image}"), "").stderr);
    let missing = basicc_runtime::os::Error::NOT_FOUND.to_string();
    insta::assert_snapshot!(shown.concat().replace(&missing, "No such file or directory"));
}
