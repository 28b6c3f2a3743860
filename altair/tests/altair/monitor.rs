//! The monitor's commands.

use crate::bench::{Script, fuzz, machine, mutate};
use basicc_altair::Stop;
use basicc_altair::monitor::Monitor;

const PROGRAM: &str = "MVI A,'A'|L: OUT 1|INR A|CPI 'D'|JNZ L|HLT";

fn converse(commands: &str) -> (Script, Stop) {
    let commands = commands.split('|').map(String::from).collect();
    let mut script = Script { commands, cycle_limit: Some(50_000), ..Script::default() };
    let stop = Monitor::new(true, false).run(&mut machine(PROGRAM), &mut script);
    (script, stop)
}

#[test]
fn stepping_and_breakpoints() {
    let (script, stop) = converse("|s 2|b 2|b|g|q");
    assert_eq!(
        script.shown,
        [
            "0000  3E 41     MVI A,41H      A=00 BC=0000 DE=0000 HL=0000 SP=0000 -----",
            "0002  D3 01     OUT 01H        A=41 BC=0000 DE=0000 HL=0000 SP=0000 -----",
            "0005  FE 44     CPI 44H        A=42 BC=0000 DE=0000 HL=0000 SP=0000 ---P-",
            "0002  D3 01     OUT 01H",
            "0002  D3 01     OUT 01H        A=42 BC=0000 DE=0000 HL=0000 SP=0000 S---C",
        ]
    );
    assert_eq!((stop, &script.printed[..]), (Stop::Quit, "A"));
}

#[test]
fn memory_and_registers_are_changed() {
    let (script, stop) = converse("d 6 106Q|r a 67.|r pc 2|e 5 2|u 5 1|g");
    assert_eq!(script.shown[1], format!("0005  {:48} .F", "FE 46"));
    assert_eq!(script.shown[2..], ["0005  FE 46     CPI 46H", "halted at 000A"]);
    assert_eq!((stop, &script.printed[..]), (Stop::Halted(10), "CDE"));
}

#[test]
fn a_halted_machine_can_be_started_again() {
    assert_eq!(converse("g|g 0|q").0.printed, "ABCABC");
}

#[test]
fn a_faulty_command_changes_nothing() {
    let (script, _) = converse("d 1 42 100|r x 1|e zz|what");
    let expected = [
        "100 does not fit in a byte",
        "there is no register X",
        "ZZ is not a number from 0 to FFFF",
        "that is not a command; ? lists them",
    ];
    assert_eq!(script.shown[1..], expected);
    assert_eq!(script.printed, "ABC");
}

#[test]
fn the_trace_shows_every_instruction() {
    let mut script = Script::default();
    Monitor::new(false, true).run(&mut machine(PROGRAM), &mut script);
    assert_eq!(script.shown.len(), 14);
}

#[test]
fn fuzz_commands() {
    fuzz(|random| {
        let commands = mutate(random, b"e fff8 20|u ffff 3|d ffff 1 2|r h 1|b 4|c 4|t|w 1|s 9|g 0");
        assert!(!converse(&String::from_utf8_lossy(&commands)).0.shown.is_empty());
    });
}
