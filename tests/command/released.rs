//! The files in `tests/released/` were stored by release 0.1.0 (commit 79e9845), and must always
//! open. They are never made again.

use crate::support::{MODES, Mode, Scratch, run};
use std::path::Path;

/// A folder with a copy of the stored files, and `program` as `p.bas`.
fn stored(program: &str) -> Scratch {
    let scratch = Scratch::with_program(program);
    for name in ["saved.bas", "tape.tap", "NOTES", "RECORDS"] {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released").join(name);
        scratch.write(name, std::fs::read(path).unwrap());
    }
    scratch
}

#[test]
fn a_saved_program_runs_and_loads() {
    let scratch = stored("");
    assert_eq!(run(&mut scratch.basicc(&["run", "saved.bas"]), "").stdout, "SAVED 3.5 \n");
    let ran = run(&mut scratch.basicc(&["repl"]), "LOAD \"saved\"\nLIST\n");
    assert!(ran.stdout.contains("10 PRINT \"SAVED\";7/2\n20 REM Kept as typed: é\n"), "{ran:?}");
    assert_eq!(ran.stderr, "");
}

#[test]
fn a_tapes_program_runs_and_loads() {
    let scratch = stored("");
    assert_eq!(run(&mut scratch.basicc(&["run", "tape.tap"]), "").stdout, "TAPED .25 \n");
    let ran = run(&mut scratch.basicc(&["repl", "--cassette", "tape.tap"]), "CLOAD \"P\"\nRUN\n");
    assert!(ran.stdout.contains("TAPED .25 \n"), "{ran:?}");
}

#[test]
fn a_tapes_arrays_load_in_order_and_can_be_saved_again() {
    let scratch =
        stored("10 DIM A(2),B(1): CLOAD*A: CLOAD*B: PRINT A(0);A(2);B(1): B(1)=B(1)+1: CSAVE*B");
    for (mode, count) in MODES.into_iter().zip(42..) {
        let ran = run(scratch.program(mode, &["p.bas"]).args(["--cassette", "tape.tap"]), "");
        assert_eq!(ran.stdout, format!(" 1.5 -3  {count} \n"));
    }
    assert_eq!(run(&mut scratch.program(Mode::Jit, &["tape.tap"]), "").stdout, "TAPED .25 \n");
}

#[test]
fn sequential_and_random_files_are_read() {
    let scratch = stored(
        r#"10 OPEN "I",1,"NOTES": LINE INPUT #1,A$: INPUT #1,B,C: PRINT A$;B;C;EOF(1)
        20 OPEN "R",2,"RECORDS": FIELD 2,2 AS I$,4 AS S$,8 AS D$,5 AS T$: GET 2,2
        30 PRINT CVI(I$);CVS(S$);CVD(D$);T$"#,
    );
    for mode in MODES {
        let ran = run(&mut scratch.program(mode, &["p.bas", "--dialect", "altair-extended"]), "");
        assert_eq!(ran.stdout, "ONE, TWO 1.5 -2 -1 \n-2  .1  .3333333333333333   END\n");
    }
}
