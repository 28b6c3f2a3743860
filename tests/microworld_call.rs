//! MicroWorld BASIC's CALL, where the original's transcripts cannot show it: `--load`, and code
//! that goes astray.

mod support;

use support::{MODES, Mode, Ran, Scratch, run};

const PROGRAM: [&str; 3] = ["p.bas", "--dialect", "microworld"];

/// Runs `basic`, with `code` at 1088.
fn with_code(basic: &str, code: &[u8], input: &str) -> Ran {
    let scratch = Scratch::with_program(basic);
    scratch.write("p.bin", code);
    run(scratch.program(Mode::Interpreter, &PROGRAM).args(["--load", "p.bin@1088"]), input)
}

#[test]
fn code_that_is_loaded_or_built_in_shares_memory_with_peek_and_poke() {
    let scratch = Scratch::with_program("10 POKE(1100,20):CALL(1088):PRINT PEEK(1100);PEEK(29)");
    // LODR,R0 1100; ADDZ R0; STRR,R0 1100; RETC,UN
    scratch.write("p.bin", [0x08, 0x0A, 0x80, 0xC8, 0x07, 0x17]);
    for mode in MODES {
        let arguments = [&PROGRAM[..], &["--load", "p.bin@1088"]].concat();
        assert_eq!(run(&mut scratch.program(mode, &arguments), "").stdout, " 40 4\n");
    }
}

#[test]
fn code_that_goes_astray_is_reported_with_its_address() {
    for (code, message) in [
        (&[0xC0, 0x40][..], "halted at address 1089 (0441H)"),
        (&[0x90], "address 1088 (0440H), where 90H is no instruction"),
        (&[0x00, 0x00, 0xC0], "address 1091 (0443H), where no code has been put"),
        (&[0x1F, 0x70, 0x00], "address 28672 (7000H), where no code has been put"),
        (&[0x3F, 0x03, 0x10], "(0310H), in a part of the monitor that is not there"),
        (&[0xBB, 0x7D], "(1FFDH), in the BASIC interpreter that is not there"),
        (&[0x04, b'G', 0x1F, 0x02, 0x46], "needs a digit from 0 to F, not `G`"),
        (&[0x1F, 0x02, 0x86], "input ended"),
    ] {
        let ran = with_code("10 POKE(1901,23):CALL(1088):PRINT 2", code, "");
        assert_eq!((ran.status, &*ran.stdout), (Some(1), ""), "{ran:?}");
        assert!(ran.stderr.contains(message), "{ran:?}");
    }
}

#[test]
fn leaving_for_the_monitor_or_the_prompt_ends_the_program() {
    for address in [0, 29, 34, 2048, 2061] {
        let ran = with_code(&format!("10 PRINT 1:CALL({address}):PRINT 2"), &[], "");
        assert_eq!((ran.status, &*ran.stdout), (Some(0), " 1\n"), "{ran:?}");
    }
}

#[test]
fn code_may_be_put_where_the_monitor_and_basic_were() {
    let basic = "10 POKE(138,23):CALL(138):POKE(5406,23):CALL(5406):PRINT 1";
    assert_eq!(with_code(basic, &[], "").stdout, " 1\n");
}

#[test]
fn gnum_takes_the_numbers_of_a_line_in_turn() {
    // LINE; then twice GNUM, STRT and a return.
    let code = [0x3F, 0x00, 0x5B, 0x3F, 0x02, 0xDB, 0x1F, 0x00, 0xA4];
    let basic = "10 CALL(1088):GOSUB 20:CALL(1091):GOSUB 20:CALL(1091):GOSUB 20:END\n\
                 20 PRINT PEEK(1037);PEEK(1038);PEEK(1065):RETURN";
    assert_eq!(
        with_code(basic, &code, "1A2B  F\n").stdout,
        "1A2B  F\r\n 26 43 1\n 0 15 1\n 0 0 0\n"
    );
}

/// MinGW's linker keeps the whole runtime.
#[cfg(unix)]
#[test]
fn only_a_program_with_call_links_the_processor() {
    for (basic, is_linked) in [("10 CALL(1088)", true), ("10 POKE(1088,PEEK(1089))", false)] {
        let scratch = Scratch::with_program(basic);
        scratch.program(Mode::Executable, &PROGRAM);
        let program = scratch.read("program");
        let has = |mark: &[u8]| program.windows(mark.len()).any(|bytes| bytes == mark);
        assert_eq!((has(b"no code has been put"), has(b"the 8080 halted")), (is_linked, false));
    }
}

#[test]
fn list_goes_to_a_channels_file() {
    let scratch = Scratch::with_program("10 PRINT 1\n20 PRINT 2\n30 END");
    let arguments = [&["repl", "--channel", "1=listing"][..], &PROGRAM].concat();
    let ran = run(&mut scratch.basicc(&arguments), "LET N=5\nLIST#N,10,20\n");
    assert!(!ran.stdout.contains("PRINT"), "{ran:?}");
    assert_eq!(scratch.read("listing"), b"10 PRINT 1\n20 PRINT 2\n");
}
