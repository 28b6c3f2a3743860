//! The assembler's syntaxes and warnings, and the debugger through a pipe.

use crate::support::{MODES, Ran, Scratch, run};

fn with_source(source: &str, arguments: &str, input: &str) -> Ran {
    let scratch = Scratch::new();
    scratch.write("p.asm", source.replace('|', "\n"));
    run(&mut scratch.basicc(&arguments.split(' ').collect::<Vec<_>>()), input)
}

#[test]
fn a_syntax_is_chosen_or_else_their_differences_are_warned_of() {
    for (option, bytes, is_warned) in
        [("", "BAC", true), (" --syntax standard", "BAC", false), (" --syntax cpm", "AB", false)]
    {
        let ran = with_source("DW 'AB'|IF 2|DB 'C'|ENDIF", &format!("asm p.asm -o -{option}"), "");
        assert_eq!((ran.status, &*ran.stdout), (Some(0), bytes), "{ran:?}");
        assert_eq!(ran.stderr.matches("warning").count(), if is_warned { 2 } else { 0 }, "{ran:?}");
        assert_eq!(ran.stderr.contains("p.asm:2:4"), is_warned, "{ran:?}");
    }
}

#[test]
fn the_option_that_a_refusal_suggests_takes_the_source() {
    let source = "10 DB 'A'! DB 'B'";
    assert!(with_source(source, "asm p.asm -o -", "").stderr.contains("--syntax cpm"));
    assert_eq!(with_source(source, "asm p.asm -o - --syntax cpm", "").stdout, "AB");
}

#[test]
fn a_source_with_warnings_is_not_loaded_in_silence() {
    let ran = with_source("HLT|DW 'AB'", "boot p.asm", "");
    assert!(ran.status == Some(0) && ran.stderr.contains("`basicc asm` shows where"), "{ran:?}");
}

#[test]
fn dbg_8800_serves_boot() {
    let ran = with_source("MVI A,'A'|OUT 1|HLT", "boot p.asm --dbg", "0/\n102\r2XPA/\rP");
    let paper = "DEBUG @0\n0/ 76 \n1/ 101 102\n2X\nP\n0 BREAK @2\nA/ 102 \nP\nHALT @4\n";
    assert_eq!((ran.status, &*ran.stdout, &*ran.stderr), (Some(0), "B", paper));
}

#[test]
fn dbg_8800_serves_usr_and_leaves_the_rest_of_the_input_to_basic() {
    let scratch = Scratch::with_program("10 POKE 73,0: POKE 74,112: X=USR(0): INPUT Y: PRINT X+Y");
    scratch.write("p.asm", "ORG 7000H\nMVI A,0\nMVI B,2\nLHLD 6\nPCHL");
    for mode in MODES {
        let mut program = scratch.program(mode, &["p.bas", "--load", "p.asm"]);
        let ran = run(program.arg("--dbg"), "$S70002/MVI B,50\r70000G2\n");
        assert_eq!(ran.stdout, "? 2\n 42 \n", "{ran:?}");
    }
}
