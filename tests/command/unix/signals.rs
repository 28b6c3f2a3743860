//! Signals end or stop a run as they would any program, and leave nothing behind.

use super::pseudo_terminal::{CTRL_C, Terminal};
use crate::support::{MODES, Mode, Scratch};
use libc::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use std::io::{Read, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

const READS_A_KEY: &str = "10 IF INP(0) AND 1 THEN 10\n20 PRINT INP(1)";

pub fn wait_until(mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < Duration::from_secs(60), "it has hung");
        std::thread::sleep(Duration::from_millis(5));
    }
}

pub fn send(child: &Child, signal: i32) {
    // SAFETY: the process is our child, and has not been waited for.
    unsafe { libc::kill(child.id() as _, signal) };
}

/// For a child: undoes the ignoring of signals that tests inherit in the background or under `nohup`.
pub fn restore_defaults() {
    for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM, libc::SIGTSTP] {
        // SAFETY: the default action needs no handler.
        unsafe { libc::signal(signal, libc::SIG_DFL) };
    }
}

/// Starts `command` with `handler` for Ctrl-C, whatever the tests were started with.
pub fn start(command: &mut Command, handler: usize) -> Child {
    // SAFETY: `signal` is safe between `fork` and `exec`.
    unsafe {
        command.pre_exec(move || {
            restore_defaults();
            libc::signal(SIGINT, handler);
            Ok(())
        })
    };
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap()
}

/// Starts a program that has printed a line, which is still in its buffer, and then does `rest`.
fn start_after_printing(scratch: &Scratch, mode: Mode, rest: &str, handler: usize) -> Child {
    scratch.write("p.bas", format!("10 PRINT \"BUFFERED\": OPEN \"O\",1,\"READY\"\n20 {rest}"));
    let child = start(&mut scratch.program(mode, &["p.bas", "--dialect", "extended"]), handler);
    wait_until(|| scratch.path("READY").exists());
    child
}

#[test]
fn ctrl_c_flushes_a_program_that_is_spinning_and_then_kills_it() {
    for mode in MODES {
        let child = start_after_printing(&Scratch::new(), mode, "GOTO 20", libc::SIG_DFL);
        send(&child, SIGINT);
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.signal(), &*output.stdout), (Some(SIGINT), &b"BUFFERED\n"[..]));
    }
}

#[test]
fn ctrl_c_kills_a_program_after_its_profile() {
    let scratch = Scratch::with_program("10 PRINT \"SPIN\"\n20 GOTO 20");
    for mode in MODES {
        let mut terminal = Terminal::spawn(&mut scratch.program(mode, &["p.bas", "--profile"]));
        terminal.expect("SPIN");
        terminal.press(CTRL_C);
        assert_eq!(terminal.ending().signal(), Some(SIGINT));
    }
}

#[test]
fn a_ctrl_c_that_was_ignored_stays_so() {
    for mode in MODES {
        let mut child = start_after_printing(&Scratch::new(), mode, "INPUT A", libc::SIG_IGN);
        send(&child, SIGINT);
        child.stdin.take().unwrap().write_all(b"1\n").unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(0));
    }
}

#[test]
fn ctrl_z_does_not_freeze_a_program_that_has_no_shell() {
    let scratch = Scratch::with_program(READS_A_KEY);
    for mode in MODES {
        let mut terminal = Terminal::spawn(&mut scratch.program(mode, &["p.bas"]));
        terminal.wait_for_key_mode();
        terminal.press("\x1AA\r");
        terminal.expect(" 65 ");
    }
}

#[test]
fn ctrl_z_gives_the_terminal_back_until_the_job_is_continued() {
    let scratch = Scratch::with_program(READS_A_KEY);
    scratch.program(Mode::Executable, &["p.bas"]);
    let mut shell = Command::new("sh");
    shell
        .args(["-c", "set -m; ./program; echo PAUSED; read line; fg"])
        .current_dir(scratch.path(""));
    let mut terminal = Terminal::spawn(&mut shell);
    terminal.wait_for_key_mode();
    terminal.press("\x1A");
    terminal.expect("PAUSED");
    assert!(terminal.is_in_line_mode());
    terminal.press("\r");
    terminal.wait_for_key_mode();
    terminal.press("A");
    terminal.expect(" 65 ");
}

#[test]
fn a_signal_at_the_prompt_restores_the_terminal() {
    let scratch = Scratch::new();
    for signal in [SIGTERM, SIGHUP, SIGQUIT] {
        let mut terminal = Terminal::spawn(&mut scratch.basicc(&["repl"]));
        terminal.wait_for_key_mode();
        terminal.signal(signal);
        assert_eq!((terminal.wait(), terminal.is_in_line_mode()), (Some(128 + signal), true));
    }
}

#[test]
fn a_full_pipe_does_not_hold_up_the_end() {
    let scratch = Scratch::with_program("10 PRINT \"FULL\"\n20 GOTO 20");
    let children = MODES.map(|mode| {
        let (reader, mut writer) = std::os::unix::net::UnixStream::pair().unwrap();
        writer.set_nonblocking(true).unwrap();
        while writer.write(&[0; 512]).is_ok() {}
        writer.set_nonblocking(false).unwrap();
        // The trace flushes before each line, so the program has started once one is shown.
        let mut command = scratch.program(mode, &["p.bas", "--trace"]);
        command.stdout(std::os::fd::OwnedFd::from(writer)).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        send(&child, SIGTERM);
        (child, reader)
    });
    for (mut child, _reader) in children {
        wait_until(|| child.try_wait().unwrap().is_some());
        assert_eq!(child.wait().unwrap().signal(), Some(SIGTERM));
    }
}

#[test]
fn an_interrupted_build_leaves_no_files() {
    let scratch = Scratch::with_program("10 END");
    let (script, started) = (scratch.path("slow"), scratch.path("started"));
    scratch
        .write("slow", format!(": >\"$TMPDIR/own\"; : >'{}'; exec sleep 100", started.display()));
    let mut build = scratch.basicc(&["p.bas"]);
    build.env("CC", format!("sh {}", script.display())).env("TMPDIR", scratch.path(""));
    let mut child = start(&mut build, libc::SIG_DFL);
    wait_until(|| started.exists());
    send(&child, SIGINT);
    assert_eq!(child.wait().unwrap().signal(), Some(SIGINT));
    assert_eq!(scratch.names(), ["p.bas", "slow", "started"]);
}
