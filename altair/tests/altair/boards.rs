//! The console, cassette and switches, and interrupts.

use crate::bench::{Script, machine};
use basicc_altair::Stop;

#[test]
fn each_console_board_echoes_until_the_input_ends() {
    for source in [
        "L: IN 0|RRC|JC L|IN 1|OUT 1|JMP L",
        "L: IN 0|ANI 20H|JZ L|IN 1|ORI 80H|OUT 1|JMP L",
        "MVI A,3|OUT 16|MVI A,11H|OUT 16|L: IN 16|RRC|JNC L|IN 17|OUT 17|JMP L",
    ] {
        let mut script = Script::typing("HELLO");
        assert_eq!(script.run(source).1, Stop::InputEnded);
        assert_eq!(script.printed, "HELLO");
    }
}

#[test]
fn piped_keys_are_kept_from_a_program_that_only_glances() {
    let mut script = Script::typing("A");
    let source = "L: IN 0|RRC|JNC DONE|MVI C,30|W: DCR C|JNZ W|DCR B|JNZ L|DONE: HLT";
    let (machine, _) = script.run(source);
    assert_eq!((machine.cpu.bc, script.keys.len()), (0, 1));
}

#[test]
fn a_poll_with_a_time_limit_outlives_the_input() {
    let (_, stop) = Script::default().run("L: IN 0|DCX B|MOV A,B|ORA C|JNZ L|HLT");
    assert_eq!(stop, Stop::Halted(8));
}

#[test]
fn switches_and_empty_ports() {
    let mut machine = machine("IN 255|MOV B,A|IN 200|HLT");
    machine.boards.switches = 0x5A;
    machine.run(&mut Script::default());
    assert_eq!((machine.cpu.bc, machine.cpu.a), (0x5A00, 0xFF));
}

#[test]
fn the_cassette_plays_and_records_until_it_runs_out() {
    let mut script = Script { tape: [1, 200].into(), ..Script::default() };
    let (_, stop) = script.run("L: IN 6|ANI 81H|JNZ L|IN 7|INR A|OUT 7|JMP L");
    assert_eq!((stop, &script.recorded[..]), (Stop::TapeEnded, &[2, 201][..]));
}

#[test]
fn a_key_interrupts_a_halt_or_a_loop() {
    for (enable, idle) in [("MVI A,1|OUT 0", "HLT"), ("MVI A,91H|OUT 16", "NOP")] {
        let mut script = Script::typing("AB.C");
        let handler = "ORG 56|IN 1|OUT 1|CPI '.'|JZ DONE|EI|RET|DONE: HLT";
        let (_, stop) = script.run(&format!("{enable}|EI|L: {idle}|JMP L|{handler}"));
        assert_eq!((stop, &script.printed[..]), (Stop::Halted(67), "AB."));
    }
}

#[test]
fn a_halt_for_a_key_ends_with_the_input() {
    assert_eq!(Script::default().run("MVI A,1|OUT 0|EI|HLT").1, Stop::InputEnded);
}

#[test]
fn ei_takes_effect_after_the_next_instruction() {
    let (machine, stop) = Script::default().run("MVI A,2|OUT 0|EI|INR B|INR B|ORG 56|HLT");
    assert_eq!(
        (stop, machine.cpu.bc, machine.cpu.interrupts_enabled),
        (Stop::Halted(56), 256, false)
    );
    assert_eq!(Script::default().run("MVI A,2|OUT 0|EI|DI|HLT").1, Stop::Halted(6));
}
