//! What a program has written is in its files whenever anyone could look.

use super::signals::{send, start, wait_until};
use crate::support::{MODES, Scratch, run};
use std::io::Read;
use std::os::unix::process::CommandExt;
use std::process::Stdio;

const ARGUMENTS: [&str; 3] = ["p.bas", "--dialect", "extended"];

/// A program that writes to every kind of file and closes none, deletes BUSY, and then does `rest`.
fn writer(rest: &str) -> Scratch {
    let scratch = Scratch::with_program(format!(
        "10 OPEN \"O\",1,\"TEXT\": OPEN \"R\",2,\"RECORDS\": FIELD #2,128 AS R$
20 PRINT #1,\"NEW\": LPRINT \"PAPER\"
30 FOR I=100 TO 1 STEP -1: LSET R$=STRING$(128,I): PUT #2,I: NEXT
40 KILL \"BUSY\"
50 {rest}"
    ));
    scratch.write("TEXT", "AN OLDER AND LONGER TEXT");
    scratch.write("BUSY", "");
    scratch
}

fn assert_complete(scratch: &Scratch) {
    let read = |name| std::fs::read(scratch.path(name)).unwrap();
    assert_eq!((read("TEXT"), read("printer.txt")), (b"NEW\r\n".into(), b"PAPER\n".into()));
    assert_eq!(read("RECORDS"), Vec::from_iter((1..=100).flat_map(|record| [record; 128])));
}

#[test]
fn after_a_signal() {
    for (mode, signal) in MODES.into_iter().zip([libc::SIGINT, libc::SIGTERM, libc::SIGHUP]) {
        let scratch = writer("GOTO 50");
        let mut child = start(&mut scratch.program(mode, &ARGUMENTS), libc::SIG_DFL);
        wait_until(|| !scratch.path("BUSY").exists());
        send(&child, signal);
        child.wait().unwrap();
        assert_complete(&scratch);
    }
}

#[test]
fn during_a_wait_for_input() {
    for mode in MODES {
        let scratch = writer("INPUT A");
        let mut command = scratch.program(mode, &ARGUMENTS);
        let mut child = start(command.stderr(Stdio::null()), libc::SIG_DFL);
        child.stdout.as_mut().unwrap().read_exact(&mut [0; 2]).unwrap();
        assert_complete(&scratch);
        child.wait().unwrap();
    }
}

#[test]
fn after_an_error_and_before_a_read() {
    for mode in MODES {
        let scratch = writer("OPEN \"I\",3,\"TEXT\": INPUT #3,A$: PRINT A$: PUT #2,0");
        let ran = run(&mut scratch.program(mode, &ARGUMENTS), "");
        assert!(ran.stdout.starts_with("NEW\nBAD RECORD NUMBER"), "{ran:?}");
        assert_complete(&scratch);
    }
}

#[test]
fn a_write_that_finds_no_room_at_the_end_is_reported() {
    for (ending, words) in [("CLOSE", "DISK FULL IN 20"), ("END", "cannot write")] {
        let source = format!("10 OPEN \"O\",1,\"TEXT\": PRINT #1,STRING$(200,65)\n20 {ending}");
        let scratch = Scratch::with_program(source);
        let mut command = scratch.program(MODES[0], &ARGUMENTS);
        let cap = libc::rlimit { rlim_cur: 100, rlim_max: 100 };
        // SAFETY: `setrlimit` is safe between `fork` and `exec`.
        unsafe { command.pre_exec(move || Ok(_ = libc::setrlimit(libc::RLIMIT_FSIZE, &cap))) };
        let ran = run(&mut command, "");
        assert!(ran.status == Some(1) && (ran.stdout + &ran.stderr).contains(words), "{ending}");
    }
}
