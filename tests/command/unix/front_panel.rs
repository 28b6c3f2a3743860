//! The sense switches, DBG-8800 and the 2650's SENSE, which need a person at a terminal.

use super::pseudo_terminal::{CTRL_C, CTRL_D, Terminal};
use crate::support::{MODES, Mode, Scratch};

const ADVICE: &str = "flip the sense switches";
const F1: &str = "\x1BOP";
const F8: &str = "\x1B[19~";

fn play(source: &str, options: &[&str]) -> (Terminal, Scratch) {
    let scratch = Scratch::with_program(source);
    let terminal = Terminal::spawn(scratch.program(Mode::Interpreter, &["p.bas"]).args(options));
    (terminal, scratch)
}

#[test]
fn a_program_that_watches_the_switches_sees_them_flipped() {
    let scratch = Scratch::with_program("10 S=INP(255): IF S<>L THEN PRINT S;: L=S\n20 GOTO 10");
    for mode in MODES {
        let mut terminal = Terminal::spawn(scratch.program(mode, &["p.bas"]).arg("--switches=2"));
        terminal.expect(ADVICE);
        for (key, shown) in [("1", " 130 "), (F8, " 131 "), ("7", " 129 "), (F1, " 1 ")] {
            terminal.press(key);
            terminal.expect(shown);
        }
        terminal.press(CTRL_C);
        assert_eq!((terminal.wait(), terminal.is_in_line_mode()), (Some(130), true));
    }
}

#[test]
fn wait_ends_when_its_switch_is_raised() {
    let (mut terminal, _scratch) = play("10 WAIT 255,4: PRINT \"UP\"", &[]);
    terminal.expect(ADVICE);
    terminal.press("6");
    terminal.expect("UP");
    assert_eq!((terminal.wait(), terminal.is_in_line_mode()), (Some(0), true));
}

#[test]
fn a_program_that_uses_the_keyboard_keeps_its_digits() {
    let source = "10 INPUT A: PRINT A;INP(255): INPUT A: PRINT A;INP(255)\n\
                  20 S=INP(255): IF INP(0) AND 1 THEN 20\n30 PRINT INP(1);INP(255)";
    let (mut terminal, _scratch) = play(source, &[]);
    for (keys, shown) in [("1\r".into(), " 1  0 "), (format!("2{F1}3\r"), " 23  128 ")] {
        terminal.expect("? ");
        terminal.wait_for_key_mode();
        terminal.press(&keys);
        terminal.expect(shown);
    }
    terminal.wait_for_key_mode();
    terminal.press(&format!("{F8}4"));
    terminal.expect(" 52  129 ");
}

#[test]
fn dbg_8800_tells_enter_from_a_line_feed_and_is_reached_by_ctrl_c() {
    let scratch = Scratch::new();
    scratch.write("p.asm", "MVI A,'*'\nOUT 1\nL: JMP L");
    let mut terminal = Terminal::spawn(&mut scratch.basicc(&["boot", "p.asm", "--dbg"]));
    terminal.wait_for_key_mode();
    terminal.press("0/\n\rP");
    assert!(terminal.expect("*").ends_with("0/ 76 \n1/ 52 \nP\n"));
    terminal.press(CTRL_C);
    terminal.expect("\nBREAK @4\n");
    terminal.press(CTRL_D);
    assert_eq!((terminal.wait(), terminal.is_in_line_mode()), (Some(0), true));
}

#[test]
fn a_key_pulls_the_2650s_sense_low() {
    // TPSU 80H; BCTR,EQ back; BSTA,UN CHIN; STRA,R0 1100; RETC,UN
    let source = "5 REM DIALECT: MICROWORLD\n10 FOR I=0 TO 10:READ B:POKE(1088+I,B):NEXT I\n\
                  20 CALL(1088):PRINT PEEK(1100)\n30 DATA 180,128,24,124,63,2,134,204,4,76,23";
    let (mut terminal, _scratch) = play(source, &[]);
    terminal.wait_for_key_mode();
    terminal.press("K");
    terminal.expect(" 75");
}
