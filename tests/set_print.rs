//! SET PRINT, by which the modified 8K BASIC copies its output to the printer.

mod support;

use support::{MODES, Scratch, run};

const PROGRAM: &str = "10 PRINT 1:SET PRINT ON:INPUT A:PRINT A:SET PRINT OFF:PRINT 3\n";
const FLAGS: [&str; 3] = ["p.bas", "--dialect", "altair-8k-mods"];

#[test]
fn the_printer_gets_what_is_printed_while_it_is_on() {
    for mode in MODES {
        let scratch = Scratch::with_program(PROGRAM);
        let ran = run(scratch.program(mode, &FLAGS).args(["--printer", "paper"]), "2\n");
        assert_eq!(ran.stdout, " 1\n? 2\n 2\n 3\n");
        assert_eq!(scratch.read("paper"), b"? 2\n 2\n");
    }
}

#[test]
fn a_printer_that_cannot_be_written_ends_the_run() {
    for mode in MODES {
        let scratch = Scratch::with_program(PROGRAM);
        let ran = run(scratch.program(mode, &FLAGS).args(["--printer", "no/paper"]), "2\n");
        assert_eq!(ran.status, Some(1));
        assert!(ran.stderr.contains("cannot write the printer's file"), "{}", ran.stderr);
    }
}
