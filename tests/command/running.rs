//! How runs through pipes start and end, and the options that change them.

use crate::support::{MODES, Ran, Scratch, run};
use std::io::Read;
use std::process::Stdio;

/// What `source` does with these compiler flags and run-time options, the same in every mode.
fn ran(source: &str, flags: &[&str], options: &[&str], input: &str) -> Ran {
    let (scratch, arguments) = (Scratch::with_program(source), [&["p.bas"], flags].concat());
    let [first, others @ ..] =
        MODES.map(|mode| run(scratch.program(mode, &arguments).args(options), input));
    others.iter().for_each(|other| assert_eq!(*other, first));
    first
}

#[test]
fn stop_is_a_success_and_an_error_is_not() {
    assert_eq!(ran("10 STOP", &[], &[], "").status, Some(0));
    assert_eq!(ran("10 PRINT LOG(0)", &[], &[], "").status, Some(1));
}

#[test]
fn a_faulty_statement_does_what_it_can_first() {
    let ran =
        run(&mut Scratch::with_program("10 PRINT 1;*").basicc(&["run", "p.bas", "--lenient"]), "");
    assert_eq!((ran.status, &*ran.stdout), (Some(1), " 1 \n?SN ERROR IN 10\n"));
}

#[test]
fn piped_replies_are_echoed_and_raised_only_on_request() {
    let source = "10 INPUT A$: PRINT A$";
    assert_eq!(ran(source, &[], &[], "yes\r\n").stdout, "? yes\nyes\n");
    assert_eq!(ran(source, &[], &["--no-capitals", "--capitals"], "yes").stdout, "? YES\nYES\n");
}

#[test]
fn every_dialect_takes_lower_case() {
    for dialect in basicc_frontend::DIALECTS {
        let scratch = Scratch::with_program("10 let a=2\n20 goto 40\n30 print 1\n40 print \"Ab\"");
        let arguments = ["run", "p.bas", "--strict", "--dialect", dialect.name()];
        let ran = run(&mut scratch.basicc(&arguments), "");
        assert_eq!(ran.stdout.trim(), "Ab", "{}: {ran:?}", dialect.name());
    }
}

#[test]
fn the_seed_fixes_the_random_numbers() {
    let number = |options| ran("10 PRINT RND(1)", &[], options, "").stdout;
    assert_eq!(number(&["--seed", "0"]), number(&[]));
    assert_ne!(number(&["--seed", "1"]), number(&["--seed=2"]));
}

#[test]
fn the_width_is_where_lines_wrap() {
    assert_eq!(ran("10 PRINT \"ABCDEFG\"", &[], &["--width", "5"], "").stdout, "ABCDE\nFG\n");
    let wide = ran("10 PRINT TAB(100);\"A\"", &[], &["--width", "0"], "");
    assert_eq!(wide.stdout, format!("{:100}A\n", ""));
}

#[test]
fn slowing_a_program_changes_nothing_else() {
    let source = "10 FOR I=1 TO 3: GOSUB 20: NEXT: END\n20 IF I<>2 THEN PRINT I;\n30 RETURN";
    assert_eq!(
        ran(source, &["--period-speed"], &["--baud", "9600"], ""),
        ran(source, &[], &[], "")
    );
}

#[test]
fn the_trace_shows_each_line_reached() {
    let ran =
        ran("10 GOSUB 40: IF 0 THEN 10\n20 END\n30 REM\n40 REM\n50 RETURN", &["--trace"], &[], "");
    assert_eq!(ran.stderr, "[10 GOSUB 40: IF 0 THEN 10]\n[40 REM]\n[50 RETURN]\n[20 END]\n");
}

#[test]
fn the_profile_counts_each_line() {
    let scratch = Scratch::with_program("10 FOR I=1 TO 3\n20 NEXT: END\n30 STOP");
    for mode in MODES {
        let ran = run(&mut scratch.program(mode, &["p.bas", "--profile"]), "");
        let rows = ran.stderr.lines().skip(2).map(|row| (row[..12].trim(), &row[21..]));
        let expected = [("1", "10 FOR I=1 TO 3"), ("3", "20 NEXT: END"), ("", "30 STOP")];
        assert_eq!(rows.collect::<Vec<_>>(), expected);
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let scratch = Scratch::with_program("10 PRINT \"Y\": GOTO 10");
    for mode in MODES {
        let mut command = scratch.program(mode, &["p.bas"]);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 2]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &*output.stderr), (Some(0), &[][..]));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let scratch = Scratch::with_program("10 PRINT 1");
    for mode in MODES {
        let full = std::fs::File::create("/dev/full").unwrap();
        let output = scratch.program(mode, &["p.bas"]).stdout(full).output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert_eq!(output.stderr, b"error: cannot write the output: No space left on device\n");
    }
}

#[test]
fn replies_may_have_a_byte_order_mark_or_be_in_utf_16() {
    let (scratch, replies) = (Scratch::with_program("10 INPUT A,B:PRINT A*B"), "\u{FEFF}5,4\r\n");
    let utf_16: Vec<_> = replies.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for mode in MODES {
        for input in [replies.as_bytes(), &utf_16] {
            assert_eq!(run(&mut scratch.program(mode, &["p.bas"]), input).stdout, "? 5,4\n 20 \n");
        }
    }
}
