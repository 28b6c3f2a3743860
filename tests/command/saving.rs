//! SAVE and LOAD at the prompt lose nothing.

use crate::support::{Ran, Scratch, run};

/// Pipes in `lines`, which `|` separates.
fn converse(scratch: &Scratch, dialect: &str, lines: &str) -> Ran {
    run(&mut scratch.basicc(&["repl", "--dialect", dialect]), lines.replace('|', "\n"))
}

fn text(scratch: &Scratch, name: &str) -> String {
    String::from_utf8(scratch.read(name)).unwrap()
}

#[test]
fn a_file_that_was_not_loaded_is_kept_under_a_name_of_its_own() {
    let scratch = Scratch::with_program("10 REM FIRST\n");
    let ran =
        converse(&scratch, "8k", "10 REM SECOND|SAVE p|20 END|SAVE p|NEW|10 REM THIRD|SAVE p");
    assert_eq!(scratch.names(), ["p.bas", "p.bas.1.bak", "p.bas.2.bak"]);
    assert_eq!(text(&scratch, "p.bas.1.bak"), "10 REM FIRST\n");
    assert_eq!(text(&scratch, "p.bas.2.bak"), "10 REM SECOND\n20 END\n");
    assert!(ran.stderr.starts_with("note: what was in ./p.bas is kept as ./p.bas.1.bak\n"));
    // The same script again changes nothing.
    assert_eq!(converse(&scratch, "8k", "10 REM THIRD|SAVE p").stderr, "");
}

#[test]
fn a_file_that_has_changed_since_it_was_loaded_is_kept() {
    let scratch = Scratch::with_program("10 END\n");
    converse(
        &scratch,
        "extended",
        "LOAD p|OPEN \"O\",1,\"X\":PRINT #1,\"NEWS\":CLOSE|KILL \"p.bas\"|NAME \"X\" AS \"p.bas\"|SAVE p",
    );
    assert_eq!(text(&scratch, "p.bas.1.bak"), "NEWS\r\n");
}

#[test]
fn a_name_in_another_case_is_another_file_until_it_is_loaded() {
    let scratch = Scratch::new();
    scratch.write("chess.bas", "10 REM OLD\n");
    converse(&scratch, "8k", "LOAD \"CHESS\"|20 END|SAVE \"CHESS\"");
    assert_eq!(scratch.names(), ["chess.bas"]);
    converse(&scratch, "8k", "10 REM NEW|SAVE \"CHESS\"");
    let all: Vec<_> = scratch.names().iter().map(|name| text(&scratch, name)).collect();
    assert_eq!(all, ["10 REM NEW\n", "10 REM OLD\n20 END\n"]);
}

#[test]
fn read_only_files_and_tapes_are_refused() {
    let scratch = Scratch::with_program("10 END\n");
    scratch.make_read_only("p.bas");
    let ran = converse(&scratch, "8k", "LOAD p|20 STOP|SAVE p|DIM A(0):CSAVE*A|SAVE cassette.tap");
    assert!(ran.stderr.contains("it is read-only") && ran.stderr.contains("a cassette tape"));
    assert_eq!(scratch.read("p.bas"), b"10 END\n");
    assert_eq!(scratch.read("cassette.tap"), b"\xD2\xD2\xD2\xD2\0\0\0\0");
}

#[test]
fn comments_stay_with_their_lines() {
    let before = "#!/usr/bin/env -S basicc run --dialect altair-extended\n# Title\n1 END\n\n# Part 2\n2 STOP\n# End\n";
    let scratch = Scratch::with_program(before);
    assert_eq!(converse(&scratch, "extended", "LOAD p|RENUM|5 REM|SAVE p").stderr, "");
    let after = before.replace("1 END", "5 REM\n10 END").replace("2 STOP", "20 STOP");
    assert_eq!(text(&scratch, "p.bas"), after);
}

#[test]
fn what_load_leaves_out_is_kept() {
    for old in ["```\n10 END\n```\n", "10 PRINT \"A\nB\"\n", "10 END\n10 STOP\n"] {
        let scratch = Scratch::with_program(old);
        converse(&scratch, "8k", "LOAD p|SAVE p");
        assert_eq!(text(&scratch, "p.bas.1.bak"), old);
    }
    let scratch = Scratch::with_program("10 END\r\n\x1A\x1A");
    assert_eq!(converse(&scratch, "8k", "LOAD p|20 END|SAVE p").stderr, "");
    assert_eq!(text(&scratch, "p.bas"), "10 END\r\n20 END\r\n");
}

#[test]
fn a_saved_program_remembers_its_dialect() {
    for dialect in basicc_frontend::DIALECTS.iter().map(|dialect| dialect.name()) {
        let scratch = Scratch::new();
        converse(&scratch, dialect, "10 PRINT 7/2|20 PRINT 1/3|SAVE p");
        let told =
            run(&mut scratch.basicc(&["run", "--interpret", "p.bas", "--dialect", dialect]), "");
        assert_eq!(run(&mut scratch.basicc(&["run", "--interpret", "p.bas"]), ""), told);
        let ran = converse(&scratch, dialect, "LOAD p|LIST|30 END|SAVE p");
        assert!(ran.stderr.is_empty() && !ran.stdout.contains("DIALECT"), "{ran:?}");
    }
}

#[test]
fn a_listing_in_another_dialect_is_loaded_with_a_warning() {
    let scratch = Scratch::new();
    converse(&scratch, "tiny", "10 PRINT 7/2|SAVE t");
    assert_eq!(text(&scratch, "t.bas"), "REM DIALECT: tiny\n10 PRINT 7/2\n");
    let ran = converse(&scratch, "8k", "LOAD t");
    assert!(ran.stderr.contains("is in tiny, but is read here as altair-8k"), "{ran:?}");
    scratch.write("m.bas", "10 PRINT MID$(\"AB\",2)\n");
    assert!(converse(&scratch, "tiny", "LOAD m").stderr.contains("is in altair-8k"));
    assert_eq!(converse(&scratch, "extended", "LOAD m").stderr, "");
}

#[test]
fn a_program_names_only_what_is_on_its_disk() {
    let scratch = Scratch::new();
    std::fs::create_dir(scratch.path("disk")).unwrap();
    scratch.write("notes.txt", "10 REM NOTES\n");
    let outside = scratch.path("notes.txt").display().to_string();
    let typed = |lines: String| {
        run(&mut scratch.basicc(&["repl", "--dialect", "extended", "--disk", "disk"]), lines)
    };
    for command in ["SAVE", "LOAD", "MERGE"] {
        for name in ["../notes.txt", &outside] {
            let ran = typed(format!("10 {command} \"{name}\"\nRUN\n"));
            assert!(ran.stderr.contains("only the files in the disk's folder"), "{ran:?}");
        }
    }
    assert_eq!(scratch.names(), ["disk", "notes.txt"]);
    assert_eq!(typed("10 SAVE \"OWN\"\nRUN\nA=1: SAVE \"../mine\"\n".into()).stderr, "");
    assert!(scratch.path("disk/OWN.bas").exists() && scratch.path("mine.bas").exists());
}
