//! `basicc repl` at a terminal.

use super::pseudo_terminal::{CTRL_C, CTRL_D, Terminal};
use crate::support::Scratch;

fn at_terminal(scratch: &Scratch, arguments: &[&str]) -> Terminal {
    let mut terminal = Terminal::spawn(&mut scratch.basicc(arguments));
    terminal.expect("OK\n");
    terminal
}

/// Types at the line editor, once it is listening.
fn enter(terminal: &mut Terminal, keys: &str) {
    terminal.expect("\x1B[?2004h");
    terminal.press(keys);
}

#[test]
fn edit_takes_single_keys_without_the_line_editor() {
    let scratch = Scratch::with_program("10 PRINT 123\n");
    let arguments = ["repl", "p.bas", "--dialect", "altair-extended", "--no-line-editor"];
    let mut terminal = at_terminal(&scratch, &arguments);
    terminal.press("EDIT 10\r");
    terminal.wait_for_key_mode();
    terminal.press("S2D");
    terminal.expect("10 PRINT 1\\2\\");
    terminal.press("\rRUN\r");
    terminal.expect(" 13 \nOK");
}

#[test]
fn ctrl_c_at_the_prompt_loses_nothing() {
    let scratch = Scratch::with_program("10 PRINT 6*7\n");
    let mut terminal = at_terminal(&scratch, &["repl", "p.bas", "--no-line-editor"]);
    terminal.press(CTRL_C);
    terminal.expect("^C");
    terminal.press("RUN\r");
    terminal.expect(" 42 \nOK");
}

#[test]
fn ctrl_c_stops_a_program_which_cont_then_resumes() {
    let scratch =
        Scratch::with_program("10 A=7: PRINT \"GOING\"\n20 IF A THEN 20\n30 INPUT B: PRINT B*2\n");
    let mut terminal = at_terminal(&scratch, &["repl", "p.bas"]);
    enter(&mut terminal, "RUN\r");
    terminal.expect("GOING\n");
    terminal.press(CTRL_C);
    terminal.expect("BREAK IN ");
    enter(&mut terminal, "PRINT A*6: A=0\r");
    terminal.expect(" 42 \nOK");
    enter(&mut terminal, "CONT\r");
    terminal.expect("? ");
    terminal.press(CTRL_C);
    terminal.expect("BREAK IN 30\nOK");
    enter(&mut terminal, "CONT\r");
    terminal.expect("? ");
    terminal.press("50\r");
    terminal.expect(" 100 \nOK");
    enter(&mut terminal, CTRL_D);
    assert_eq!((terminal.wait(), terminal.is_in_line_mode()), (Some(0), true));
}

#[test]
fn a_program_at_the_prompt_can_poll_the_keyboard() {
    let scratch = Scratch::new();
    let mut terminal = at_terminal(&scratch, &["repl"]);
    enter(&mut terminal, "X=INP(0): PRINT 6*7: WAIT 0,1,1: PRINT INP(1): WAIT 0,1,1\r");
    terminal.expect(" 42 ");
    terminal.press("A");
    terminal.expect(" 65 ");
    terminal.press(CTRL_C);
    terminal.expect("BREAK\nOK");
}

#[test]
fn lines_are_edited_recalled_and_typed_ahead() {
    let scratch = Scratch::new();
    let mut terminal = at_terminal(&scratch, &["repl", "--dialect", "altair-extended"]);
    enter(&mut terminal, "10 PRINT 111\rRUN\r");
    terminal.expect(" 111 \nOK");
    enter(&mut terminal, "EDIT 10\r");
    enter(&mut terminal, "*2\r");
    enter(&mut terminal, "\x1B[A\x1B[A\x1B[A\r");
    terminal.expect(" 222 \nOK");
}

#[test]
fn leaving_with_unsaved_work_asks_first() {
    let scratch = Scratch::new();
    let mut terminal = at_terminal(&scratch, &["repl"]);
    enter(&mut terminal, "10 END\r");
    enter(&mut terminal, CTRL_D);
    terminal.expect("Leave anyway");
    terminal.press("n\r");
    terminal.expect("OK\n");
    enter(&mut terminal, "SAVE p\r");
    enter(&mut terminal, CTRL_D);
    assert_eq!((terminal.wait(), scratch.read("p.bas")), (Some(0), b"10 END\n".into()));
}
