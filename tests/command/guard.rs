//! No output takes the place of a file that it is not meant for.

use crate::support::{MODES, Ran, Scratch, exe, run};
use std::fs::File;
use std::process::Command;

const HELLO: &str = "10 PRINT \"HELLO\"\n";
const TAPE: &[u8] = b"\xD2\xD2\xD2\xD2\0\0\0\x81";
const TOKENISED: &[u8] = b"\xFF\x17\x55\x0A\x00\x91\x18\xFD\x13\x00\x00\x00";

fn basicc(scratch: &Scratch, arguments: &str) -> Command {
    scratch.basicc(&arguments.split(' ').collect::<Vec<_>>())
}

/// A folder of things that are not to be lost, with `program` as `p.bas`.
fn valuables(program: &str) -> Scratch {
    let scratch = Scratch::with_program(program);
    for name in ["TREK.BAS", "STOCK.BAS", "game.bas"] {
        scratch.write(name, HELLO);
    }
    let bare: [(_, &[u8]); 4] = [
        ("TREK", HELLO.as_bytes()),
        ("STOCK", b"BOLTS,12\r\n"),
        ("SCORES", TAPE),
        ("SAVED", TOKENISED),
    ];
    for (name, contents) in bare {
        scratch.write(name, contents);
        // On Windows, this is what is in an executable's way.
        scratch.write(&exe(name), contents);
    }
    scratch.write("u.asm", "MVI A,1\nRET\n");
    scratch.write("code.bin", [0xC9]);
    scratch.write("locked", "kept");
    scratch.make_read_only("locked");
    scratch
}

/// Runs a command that must fail for `reason`, and leave the file `name` as it was.
fn refused(scratch: &Scratch, command: &mut Command, name: &str, reason: &str) {
    let before = scratch.read(name);
    let ran = run(command, "");
    assert!(ran.status == Some(1) && ran.stderr.contains(reason), "{command:?}: {ran:?}");
    assert!(ran.stderr.contains(name) && scratch.read(name) == before, "{command:?}: {ran:?}");
}

#[test]
fn a_default_name_replaces_only_an_earlier_output() {
    let scratch = valuables(HELLO);
    for name in ["p.o", "u.bin", "u.hex", "program"] {
        scratch.write(name, "Someone's notes\n");
    }
    scratch.write(&exe("p"), b"\x7FELF of another compiler");
    for (arguments, name, reason) in [
        ("STOCK.BAS", "STOCK", "it is a text file"),
        ("TREK.BAS", "TREK", "it is a BASIC program"),
        ("run STOCK.BAS --emit exe", "STOCK", "no earlier output"),
        ("p.bas", &exe("p"), "no earlier output"),
        ("p.bas --emit obj", "p.o", "name another file with -o"),
        ("asm u.asm", "u.bin", "no earlier output"),
        ("asm u.asm --emit hex", "u.hex", "no earlier output"),
    ] {
        refused(&scratch, &mut basicc(&scratch, arguments), name, reason);
    }
}

#[test]
fn each_output_replaces_its_own_kind() {
    let scratch = Scratch::new();
    for version in 1..=2 {
        scratch.write("p.bas", format!("10 PRINT {version}"));
        scratch.write("u.asm", format!("MVI A,{version}\nRET\n"));
        let builds = "p.bas|p.bas --emit obj|p.bas --emit asm -o p.asm|asm u.asm|asm u.asm --emit hex|\
                      asm u.asm -o u.lst|asm u.asm -o loader.bas";
        for arguments in builds.split('|') {
            let ran = run(&mut basicc(&scratch, arguments), "");
            assert_eq!((ran.status, &*ran.stderr), (Some(0), ""), "{arguments}");
        }
    }
    assert_eq!(run(&mut scratch.executable("p"), "").stdout, " 2 \n");
    scratch.write("loader.bas", [&scratch.read("loader.bas")[..], b"90 PRINT USR(0)\n"].concat());
    refused(&scratch, &mut basicc(&scratch, "asm u.asm -o loader.bas"), "loader.bas", "BASIC");
}

#[test]
fn a_named_output_replaces_no_input_listing_or_tape() {
    let scratch = valuables(HELLO);
    for (arguments, name, reason) in [
        ("asm u.asm -o game.bas", "game.bas", "it is a BASIC program"),
        ("asm u.asm -o TREK", "TREK", "it is a BASIC program"),
        ("p.bas -o SAVED", "SAVED", "it is a BASIC program"),
        ("p.bas -o SCORES", "SCORES", "it is a cassette tape"),
        ("p.bas --emit asm -o u.asm", "u.asm", "it is an assembly source"),
        ("p.bas --load code.bin -o code.bin", "code.bin", "--load reads"),
        ("run p.bas --cassette code.bin -o code.bin", "code.bin", "it is the cassette"),
        ("run p.bas --channel 1=code.bin -o code.bin", "code.bin", "a channel's file"),
        ("p.bas --emit obj -o locked", "locked", "it is read-only"),
    ] {
        refused(&scratch, &mut basicc(&scratch, arguments), name, reason);
    }
    assert_eq!(run(&mut basicc(&scratch, "p.bas --emit ir -o STOCK"), "").status, Some(0));
}

#[test]
fn build_at_the_prompt_replaces_only_an_executable() {
    let scratch = valuables(HELLO);
    let source = exe("SAVED");
    let typed = format!(
        "LOAD \"{source}\"\nBUILD SAVED\nBUILD TREK\nBUILD STOCK\nBUILD SCORES\n\
                 BUILD code.bin\nBUILD new\nBUILD new\n"
    );
    let names = [&*source, &exe("TREK"), &exe("STOCK"), &exe("SCORES"), "code.bin"];
    let before = names.map(|name| scratch.read(name));
    let ran = run(&mut basicc(&scratch, "repl --dialect extended --load code.bin"), typed);
    assert_eq!(ran.stderr.matches("error: cannot write").count(), 5, "{ran:?}");
    assert!(ran.stderr.contains(&format!("{source}: it is the source")), "{ran:?}");
    assert_eq!(names.map(|name| scratch.read(name)), before);
    assert_eq!(run(&mut scratch.executable("new"), "").stdout, " 3 \n");
}

#[test]
fn a_programs_devices_leave_listings_and_inputs_alone() {
    for (dialect, statement, option) in [
        ("microworld", "PRINT #1,5", "--channel=1="),
        ("extended", "LPRINT 5", "--printer="),
        ("8k-mods", "SET PRINT ON", "--printer="),
        ("8k", "CSAVE \"A\"", "--cassette="),
    ] {
        let scratch = valuables(&format!("10 {statement}\n"));
        for mode in MODES {
            let program = scratch.program(mode, &["p.bas", "--dialect", dialect]);
            let with = |name: &str| {
                let mut command = Command::new(program.get_program());
                command.args(program.get_args()).current_dir(scratch.path(""));
                command.arg(format!("{option}{name}")).args(["--load", "code.bin"]);
                command
            };
            for name in ["p.bas", "TREK", "SAVED", "u.asm", "code.bin", "locked"] {
                refused(&scratch, &mut with(name), name, "it is ");
            }
            if dialect != "8k" {
                refused(&scratch, &mut with("SCORES"), "SCORES", "it is a cassette tape");
            }
            assert_eq!(run(&mut with("out"), "").status, Some(0), "{dialect} {mode:?}");
        }
    }
}

#[test]
fn a_channel_empties_no_file_that_is_in_use() {
    let scratch = Scratch::with_program("10 INPUT #1,A\n20 PRINT #2,A+1\n");
    let program = "run p.bas --dialect microworld --channel 1=data --channel";
    scratch.write("data", "5\n");
    run(&mut basicc(&scratch, &format!("{program} 2=./data")), "");
    assert_eq!(scratch.read("data"), b"5\n 6\n");

    scratch.write("log", "earlier\n");
    let log = File::options().append(true).open(scratch.path("log")).unwrap();
    assert!(basicc(&scratch, &format!("{program} 2=log")).stdout(log).status().unwrap().success());
    assert_eq!(scratch.read("log"), b"earlier\n 6\n");

    let replies = File::open(scratch.path("log")).unwrap();
    let ran = basicc(&scratch, &format!("{program} 2=log")).stdin(replies).output().unwrap();
    assert!(String::from_utf8_lossy(&ran.stderr).contains("it is the standard input"), "{ran:?}");
}

#[test]
fn a_program_changes_neither_its_source_nor_a_read_only_file() {
    let program = "10 INPUT N,A$: ON N GOTO 20,30,40\n20 OPEN \"O\",1,A$: END\n\
                   30 OPEN \"R\",1,A$: GET 1,1: PUT 1,1: END\n40 KILL A$\n";
    let scratch = valuables(program);
    for mode in MODES {
        let mut command = scratch.program(mode, &["p.bas", "--dialect", "extended"]);
        for reply in ["1,p.bas", "2,p.bas", "3,p.bas", "1,locked", "2,locked", "3,locked", "2,TREK"]
        {
            let Ran { status, stdout, .. } = run(&mut command, reply);
            assert!(status == Some(1) && stdout.contains("DISK I/O ERROR"), "{mode:?} {reply}");
        }
    }
    let kept = ["p.bas", "locked", "TREK"].map(|name| scratch.read(name));
    assert_eq!(kept, [program, "kept", HELLO].map(str::as_bytes));
}

#[test]
fn a_listing_under_a_data_files_name_is_set_aside() {
    for mode in MODES {
        let scratch =
            valuables("10 FOR I=1 TO 2: OPEN \"O\",1,\"TREK\": PRINT #1,\"1 END\": CLOSE: NEXT");
        let ran = run(&mut scratch.program(mode, &["p.bas", "--dialect", "extended"]), "");
        assert_eq!(
            ran.stderr,
            "note: ./TREK is kept as ./TREK.1.bak, since it is a BASIC program\n"
        );
        assert_eq!(
            [scratch.read("TREK"), scratch.read("TREK.1.bak")],
            ["1 END\r\n", HELLO].map(str::as_bytes)
        );
    }
}

#[test]
fn the_disk_must_be_there() {
    let scratch = Scratch::with_program(HELLO);
    for mode in MODES {
        for (disk, reason) in [("--disk=", "the name is empty"), ("--disk=none", "no such folder")]
        {
            let ran = run(scratch.program(mode, &["p.bas"]).arg(disk), "");
            assert!(ran.status == Some(2) && ran.stderr.contains(reason), "{ran:?}");
        }
    }
}

#[test]
fn an_array_that_is_saved_again_counts_on() {
    let scratch = Scratch::with_program("10 DIM S(10): CLOAD*S: S(0)=S(0)+1: CSAVE*S: PRINT S(0)");
    run(&mut basicc(&scratch, "repl"), "DIM S(10): CSAVE*S\n");
    for (mode, count) in MODES.into_iter().zip(1..) {
        assert_eq!(run(&mut scratch.program(mode, &["p.bas"]), "").stdout, format!(" {count} \n"));
    }
    let ran = run(&mut basicc(&scratch, "repl p.bas"), "RUN\nRUN\nRUN\n");
    assert_eq!(ran.stdout, "OK\nRUN\n 4 \nOK\nRUN\n 5 \nOK\nRUN\n 6 \nOK\n");
}

#[test]
fn json_is_all_that_json_gives() {
    let scratch = valuables(HELLO);
    scratch.write("bad.asm", "JMP NOWHERE");
    scratch.write("short.hex", ":01000000C936\n");
    for (arguments, file, code, status) in [
        ("check none.bas", "none.bas", "unreadable", 1),
        ("asm none.asm", "none.asm", "unreadable", 1),
        ("p.bas --load none.bin", "none.bin", "unreadable", 1),
        ("run p.bas --load bad.asm", "bad.asm", "8080", 1),
        ("run p.bas --load short.hex", "short.hex", "8080", 0),
        ("STOCK.BAS", "STOCK.BAS", "output", 1),
    ] {
        let ran = run(basicc(&scratch, arguments).arg("--message-format=json"), "");
        let report: serde_json::Value = serde_json::from_str(&ran.stderr).expect(arguments);
        assert_eq!((&report["file"], &report["code"]), (&file.into(), &code.into()));
        assert_eq!(ran.status, Some(status));
    }
}
