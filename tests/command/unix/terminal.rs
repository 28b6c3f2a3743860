//! Runs at a real terminal.

use super::pseudo_terminal::{CTRL_C, CTRL_D, Terminal};
use crate::support::{MODES, Scratch};

/// Has `play` play `source` in every mode.
fn in_every_mode(source: &str, flags: &[&str], options: &[&str], play: impl Fn(&mut Terminal)) {
    let scratch = Scratch::with_program(source);
    for mode in MODES {
        play(&mut Terminal::spawn(
            scratch.program(mode, &[&["p.bas"], flags].concat()).args(options),
        ));
    }
}

fn reply_shown(source: &str, options: &[&str], shown: &str) {
    in_every_mode(source, &[], options, |terminal| {
        terminal.expect("? ");
        terminal.wait_for_key_mode();
        terminal.press("yes\r");
        assert_eq!(terminal.expect("."), format!("yes\n{shown}"));
        assert_eq!(terminal.wait(), Some(0));
    });
}

#[test]
fn replies_are_raised_for_a_program_in_capitals() {
    reply_shown("10 input a$: print a$;\".\"", &[], "YES");
    reply_shown("10 INPUT A$: PRINT A$;\".\"", &["--no-capitals"], "yes");
    reply_shown("10 INPUT \"Name\";A$: PRINT A$;\".\"", &[], "yes");
}

#[test]
fn a_reply_is_edited_and_recalled() {
    in_every_mode("10 INPUT A: PRINT A*2: GOTO 10", &[], &[], |terminal| {
        for (keys, doubled) in [("13\x1B[D2\r", " 246 "), ("\x1B[A\x7F\x1B[H-\r", "-24 ")] {
            terminal.expect("? ");
            terminal.wait_for_key_mode();
            terminal.press(keys);
            assert!(!terminal.expect(doubled).contains(['[', '?']));
        }
        terminal.wait_for_key_mode();
        terminal.press(CTRL_C);
        assert_eq!((terminal.wait(), terminal.is_in_line_mode()), (Some(130), true));
    });
}

#[test]
fn a_period_terminals_codes_are_translated() {
    let source = "10 PRINT CHR$(26);CHR$(27);\"=\";CHR$(32+4);CHR$(32+9);\"A\";CHR$(10);\"B\"";
    in_every_mode(source, &[], &["--terminal", "ADM-3A"], |terminal| {
        assert_eq!(terminal.expect("\n"), "\x1B[H\x1B[2J\x1B[5;10HA\x1BDB");
    });
}

#[test]
fn output_shows_at_once_and_ctrl_c_ends_a_loop() {
    in_every_mode("10 PRINT \"SPIN\";\n20 GOTO 20", &[], &[], |terminal| {
        terminal.expect("SPIN");
        terminal.press(CTRL_C);
        assert_eq!(terminal.wait(), Some(130));
    });
}

#[test]
fn ctrl_c_still_gives_the_profile() {
    in_every_mode(
        "10 PRINT \"SPIN\"\n20 FOR I=0 TO 1: I=0: NEXT",
        &["--profile"],
        &[],
        |terminal| {
            terminal.expect("SPIN");
            terminal.press(CTRL_C);
            terminal.expect("20 FOR I=0");
            assert_eq!(terminal.wait(), Some(130));
        },
    );
}

#[test]
fn ctrl_c_and_ctrl_d_end_a_wait_for_input() {
    for (key, status) in [(CTRL_C, 130), (CTRL_D, 1)] {
        in_every_mode("10 INPUT A", &[], &[], |terminal| {
            terminal.expect("? ");
            terminal.press(key);
            assert_eq!(terminal.wait(), Some(status));
        });
    }
}

#[test]
fn keys_need_no_enter_and_the_terminal_is_restored() {
    for (key, shown, status) in [("A", " 65 ", 0), (CTRL_C, "", 130)] {
        in_every_mode("10 IF INP(0) AND 1 THEN 10\n20 PRINT INP(1)", &[], &[], |terminal| {
            terminal.wait_for_key_mode();
            terminal.press(key);
            assert_eq!(terminal.expect("\n"), shown);
            assert_eq!(terminal.wait(), Some(status));
            assert!(terminal.is_in_line_mode());
        });
    }
}

#[test]
fn each_game_at_a_terminal_is_different() {
    let scratch = Scratch::with_program("10 PRINT RND(1);RND(1)");
    let play = || Terminal::spawn(&mut scratch.basicc(&["run", "p.bas"])).expect("\n");
    let first = play();
    assert!(play() != first || play() != first);
}

#[test]
fn diagnostics_are_coloured_unless_no_color_is_set() {
    let scratch = Scratch::with_program("10 GOTO 20");
    for (no_color, is_coloured) in [("", true), ("1", false)] {
        let mut command = scratch.basicc(&["check", "p.bas"]);
        let shown = Terminal::spawn(command.env("NO_COLOR", no_color)).expect("no line 20");
        assert_eq!(shown.contains('\x1B'), is_coloured);
    }
}

#[test]
fn the_command_alone_starts_the_prompt() {
    let scratch = Scratch::new();
    let mut terminal = Terminal::spawn(&mut scratch.basicc(&[]));
    terminal.expect("OK");
    terminal.press("PRINT 6*7\r");
    terminal.expect(" 42 ");
}

#[test]
fn keys_are_polled_at_a_terminal_which_is_then_restored() {
    let scratch =
        Scratch::with_program("10 IF INP(0) AND 1 THEN 10\n20 PRINT \"KEY\";INP(1): GOTO 10");
    for mode in MODES {
        let mut terminal = Terminal::spawn(&mut scratch.program(mode, &["p.bas"]));
        terminal.wait_for_key_mode();
        terminal.press("Z");
        assert_eq!(terminal.expect("KEY 90"), "");
        terminal.press(CTRL_C);
        assert_eq!((terminal.wait(), terminal.is_in_line_mode()), (Some(130), true));
    }
}

#[test]
fn boot_passes_ctrl_c_to_the_machine() {
    let scratch = Scratch::new();
    let echo = "L: IN 0|RRC|JC L|IN 1|CPI '.'|JZ DONE|ADI 20H|OUT 1|JMP L|DONE: HLT";
    scratch.write("p.asm", echo.replace('|', "\n"));
    let mut terminal = Terminal::spawn(&mut scratch.basicc(&["boot", "p.asm"]));
    terminal.wait_for_key_mode();
    terminal.press(CTRL_C);
    terminal.expect("#");
    terminal.press(".");
    assert_eq!((terminal.wait(), terminal.is_in_line_mode()), (Some(0), true));
}
