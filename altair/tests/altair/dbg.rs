//! DBG-8800's commands.

use crate::bench::{Script, fuzz, machine, mutate};
use basicc_altair::Stop;
use basicc_altair::monitor::Monitor;

const PROGRAM: &str = "MVI A,'A'|L: OUT 1|INR A|CPI 'F'|JNZ L|HLT";

fn converse(keys: &[u8]) -> (Script, Stop) {
    let mut script =
        Script { presses: keys.to_vec().into(), cycle_limit: Some(50_000), ..Script::default() };
    let stop = Monitor::dbg_8800(false).run(&mut machine(PROGRAM), &mut script);
    (script, stop)
}

/// What is typed out after the greeting, with `|` for each line's end.
fn paper(keys: &str) -> String {
    let paper = converse(format!("{keys}\x04").as_bytes()).0.paper;
    paper.strip_prefix("DEBUG @0\n").unwrap().replace('\n', "|")
}

#[test]
fn locations_are_opened_changed_and_left() {
    assert_eq!(paper("1/102\n^\r.+2-1/\r"), "1/ 101 102|2/ 323 ^|1/ 102 |.+2-1/ 323 |");
    assert_eq!(paper("0-1/7\x1b[B\x1b[A"), "0-1/ 0 7|0/ 76 ^|177777/ 7 |");
    assert_eq!(paper("1/5\x7f1/\r\n"), "1/ 101 5|? abandoned|1/ 101 |");
}

#[test]
fn each_mode_is_shown_and_typed() {
    assert_eq!(paper("\x1bd1/200\r$O/"), "$D 1/ 65 200|$O / 310 |");
    assert_eq!(
        paper("$W10/\t177001\n^;"),
        "$W 10/ 2 |2/ 723 177001|4/ 177074 ^|2/ 177001 ;1 376 |"
    );
    assert_eq!(
        paper("$A1/\"a^$\"\n\r1,3T0,0T"),
        "$A 1/ A \"a^$\"|4/ < |1,3T|1/ a|2/ ^|3/ $|0,0T|0/ >|"
    );
    assert_eq!(paper("$A3/"), "$A 3/ ^A |");
    assert_eq!(
        paper("$S7/;\t\n\n^^"),
        "$S 7/ JNZ 2 ;302 2 0 |2/ OUT 1 |4/ INR A |5/ CPI 106 ^|4/ INR A ^|2/ OUT 1 |"
    );
}

#[test]
fn instructions_are_typed_in_octal() {
    let typed = paper("$S100/lxi sp,1000\nxchg\npush psw\nmvi a,'/'\njmp .-10\r100,107T");
    let block = "T|100/ LXI SP,1000|103/ XCHG|104/ PUSH PSW|105/ MVI A,57|107/ JMP 77|";
    assert!(typed.ends_with(block), "{typed}");
}

#[test]
fn registers_lie_as_push_stores_them() {
    assert_eq!(
        paper("C/1\n2\n\r$WC/\rSP/400\r$OSP+1/"),
        "C/ 0 1|B/ 0 2|E/ 0 |$W C/ 1001 |SP/ 0 400|$O SP+1/ 1 |"
    );
    assert_eq!(paper("S/377\rS,AT"), "S/ 2 377|S,AT|S/ 327|A/ 0|");
    assert_eq!(converse(b"A/104\r2G").0.printed, "DE");
}

#[test]
fn breakpoints_are_numbered_and_passed_over() {
    assert_eq!(paper("4X12X4XQ0Y7XQYQ"), "4X|12X|4X|Q|0@4|1@12|0Y|7X|Q|0@7|1@12|Y|Q|");
    let (script, stop) = converse(b"2X0GP2PA/\x04");
    assert!(script.paper.ends_with("P\n0 BREAK @2\n2P\n0 BREAK @2\nA/ 105 \n"), "{}", script.paper);
    assert_eq!((stop, &script.printed[..]), (Stop::Quit, "ABCD"));
    assert_eq!(paper("P0G$S./P\r"), "P|HALT @12|0G|HALT @12|$S ./ HLT P|");
}

#[test]
fn when_the_keys_run_out_the_machine_runs_on() {
    let (script, stop) = converse(b"2X");
    assert_eq!((stop, &script.printed[..]), (Stop::Halted(10), "ABCDE"));
}

#[test]
fn a_mistake_is_explained_and_changes_nothing() {
    for (keys, mistake) in [
        ("1/400\r", "400 does not fit in a byte"),
        ("1/8\r", "expected an octal number up to 177777"),
        ("102\r", "nothing is open; ? lists the commands"),
        ("$S0/ORG 5\r", "ORG is not an 8080 instruction"),
        ("$S0/MVI A\r", "MVI takes two operands"),
        ("$A1/B\r", "characters go in quotes"),
        ("$ASP/'abc\r", "there are no more registers that way"),
        ("HG", "H is a register, and not an address"),
        ("5,1T", "the block's end does not follow its start"),
        ("20X21X22X23X24X25X26X27X30X", "all eight breakpoints are set; Y removes them"),
    ] {
        let (script, _) = converse(keys.as_bytes());
        assert!(script.paper.ends_with(&format!("\n? {mistake}\n")), "{}", script.paper);
        assert_eq!(script.printed, "ABCDE");
    }
}

#[test]
fn fuzz_keys() {
    fuzz(|random| {
        let sample =
            b"$S177777/JMP .+'a'\n\t^;$WSP+1/\n^7\rS-1,HT$A./\"x\n$D4X.-1X1YQ2P\x1b[A0,7T0G";
        assert!(converse(&mutate(random, sample)).0.paper.ends_with('\n'));
    });
}
