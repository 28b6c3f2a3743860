//! The Windows build at a console, which Wine makes of a pseudo-terminal. `.ci/cross windows` runs
//! these, with `BASICC_EXE` naming that build.

use super::pseudo_terminal::{CTRL_C, CTRL_D, Terminal};
use crate::support::{MODES, Mode, Scratch};
use std::process::Command;

/// The low byte of STATUS_CONTROL_C_EXIT.
const ENDED_BY_CTRL_C: i32 = 0x3A;

fn wine(scratch: &Scratch, program: &str, arguments: &[&str]) -> Command {
    let mut command = Command::new("wine");
    command.arg(program).args(arguments).current_dir(scratch.path(""));
    command
}

fn basicc(scratch: &Scratch, arguments: &[&str]) -> Command {
    wine(scratch, &std::env::var("BASICC_EXE").unwrap(), arguments)
}

/// Starts `command`, and waits for Wine to take over the keyboard, as it does at the first read.
fn at_console(command: &mut Command) -> Terminal {
    let mut terminal = Terminal::spawn(command);
    terminal.wait_for_key_mode();
    terminal
}

/// Has `play` play the first of `programs` in every mode. Each is a name and a source.
fn in_every_mode(programs: &[(&str, &str)], play: impl Fn(&mut Terminal)) {
    let scratch = Scratch::new();
    for (name, source) in programs {
        scratch.write(&format!("{name}.bas"), format!("1 REM DIALECT: EXTENDED\n{source}"));
        assert!(basicc(&scratch, &[&format!("{name}.bas")]).output().unwrap().status.success());
    }
    let [source, executable] = ["bas", "exe"].map(|ending| format!("{}.{ending}", programs[0].0));
    for mode in MODES {
        play(&mut at_console(&mut match mode {
            Mode::Executable => wine(&scratch, &executable, &[]),
            Mode::Jit => basicc(&scratch, &["run", &source]),
            Mode::Interpreter => basicc(&scratch, &["run", "--interpret", &source]),
        }));
    }
}

#[test]
#[ignore = "it needs Wine"]
fn a_reply_is_edited_and_recalled() {
    in_every_mode(&[("p", "10 INPUT \"NUMBER\";A: PRINT A*2: GOTO 10")], |terminal| {
        for (keys, doubled) in [("13\x1B[D2\r", "246"), ("\x1B[A\x7F\x1B[H-\r", "-24")] {
            terminal.expect("NUMBER");
            terminal.press(keys);
            terminal.expect(doubled);
        }
        terminal.press(CTRL_D);
        assert_eq!(terminal.wait(), Some(1));
    });
}

#[test]
#[ignore = "it needs Wine"]
fn text_does_not_depend_on_the_code_page() {
    in_every_mode(&[("p", "10 INPUT \"€\";A$: PRINT \"<\";A$;LEN(A$)*111")], |terminal| {
        terminal.expect("€");
        terminal.press("ßЖ\r");
        terminal.expect("<");
        terminal.expect("Ж");
        terminal.expect("444");
    });
}

#[test]
#[ignore = "it needs Wine"]
fn keys_are_polled_and_ctrl_c_ends_the_loop() {
    let source =
        "10 X=INP(0): PRINT \"READY\"\n20 IF INP(0) AND 1 THEN 20\n30 PRINT INP(1)*11: GOTO 20";
    in_every_mode(&[("p", source)], |terminal| {
        terminal.expect("READY");
        terminal.press("Z");
        terminal.expect("990");
        terminal.press(CTRL_C);
        assert_eq!(terminal.wait(), Some(ENDED_BY_CTRL_C));
    });
}

#[test]
#[ignore = "it needs Wine"]
fn a_chain_keeps_the_console_to_its_end() {
    let last = "10 INPUT \"LAST\";A: PRINT A*11\n20 GOTO 20";
    in_every_mode(&[("a", "10 RUN \"B\""), ("b", "10 RUN \"C\""), ("c", last)], |terminal| {
        terminal.expect("LAST");
        terminal.press("77\r");
        terminal.expect("847");
        terminal.press(CTRL_C);
        assert_eq!(terminal.wait(), Some(ENDED_BY_CTRL_C));
    });
}

#[test]
#[ignore = "it needs Wine"]
fn ctrl_c_at_the_prompt_stops_a_program_which_cont_then_resumes() {
    let scratch = Scratch::with_program(
        "10 A=7: PRINT \"GOING\"\n20 IF A THEN 20\n30 INPUT \"NUMBER\";B: PRINT B*11",
    );
    for options in [&[][..], &["--no-line-editor"]] {
        let mut terminal = at_console(basicc(&scratch, &["repl", "p.bas"]).args(options));
        for (shown, keys) in [
            ("OK", "RUN\r"),
            ("GOING", CTRL_C),
            ("BREAK", ""),
            ("OK", "PRINT A*111: A=0\r"),
            ("777", ""),
            ("OK", "CONT\r"),
            ("NUMBER", CTRL_C),
            ("BREAK", ""),
            ("OK", "GOTO 30\r"),
            ("NUMBER", "50\r"),
            ("550", ""),
            ("OK", "BYE\r"),
        ] {
            terminal.expect(shown);
            terminal.press(keys);
        }
        assert_eq!(terminal.wait(), Some(0));
    }
}
