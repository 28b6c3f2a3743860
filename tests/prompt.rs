//! `basicc repl`, through pipes.

mod support;

use std::path::Path;
use support::{Ran, Scratch, run};

/// Pipes in `lines`, which `|` separates.
fn converse(scratch: &Scratch, dialect: &str, lines: &str) -> Ran {
    let ran = run(&mut scratch.basicc(&["repl", "--dialect", dialect]), lines.replace('|', "\n"));
    assert_eq!(ran.status, Some(0), "{ran:?}");
    Ran { stdout: ran.stdout.replace('\n', "|"), ..ran }
}

/// Each `tests/prompt/DIALECT.out` is what the original showed when `DIALECT.in` was typed at it.
#[test]
fn conversations_go_as_with_the_originals() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/prompt");
    let recorded =
        basicc_frontend::DIALECTS.iter().filter(|dialect| dialect.name() != "altair-8k-mods");
    for name in recorded.map(|dialect| dialect.name()) {
        let read = |end| std::fs::read_to_string(folder.join(format!("{name}.{end}"))).unwrap();
        let ran = converse(&Scratch::new(), name, &read("in"));
        assert_eq!(ran.stdout, read("out").replace('\n', "|"), "{name}");
    }
}

#[test]
fn the_mods_number_delete_and_copy_lines_and_keep_variables() {
    let ran = converse(
        &Scratch::new(),
        "altair-8k-mods",
        "A=3|AUTO|PRINT A|5 REM|STOP||DEL 105|EDIT 7,5|  RX||GOTO 1000",
    );
    let expected = "* AUTO|1000 PRINT A|1100 5 REM|105 STOP|205||OK|* DEL 105||OK|* EDIT 7,5|7 REX|7 REX|* GOTO 1000| 3|";
    assert!(ran.stdout.contains(expected), "{ran:?}");
}

#[test]
fn a_number_and_a_step_start_auto_again() {
    let ran = converse(&Scratch::new(), "altair-8k-mods", "AUTO|REM A|1500,10|REM B|REM C||LIST");
    assert!(ran.stdout.contains("* LIST|") && ran.stdout.contains("|1100 1500,10|"), "{ran:?}");
    assert!(ran.stdout.contains("|1000 REM A|1500 REM B|1510 REM C|"), "{ran:?}");
}

#[test]
fn line_zero_is_a_direct_command_in_tiny_basic_alone() {
    let ran = converse(&Scratch::new(), "tiny", "0 PRINT 77|0|0 LIST");
    assert!(ran.stdout.ends_with(">0 PRINT 77|    77||OK|>0||OK|>0 LIST||OK|>"), "{ran:?}");
    let ran = converse(&Scratch::new(), "microworld", "0 PRINT 77");
    assert!(ran.stdout.contains("SYNTAX ERROR"), "{ran:?}");
}

#[test]
fn every_prompt_numbers_deletes_edits_renumbers_and_lists() {
    for dialect in basicc_frontend::DIALECTS.iter().map(|dialect| dialect.name()) {
        let lines = "AUTO 5,2|GOTO 9|PRINT 1|PRINT 2|PRINT 3|PRINT 4||DELETE 7|EDIT 11|X3|\
                     RENUM 100|LIST 100-120|RUN";
        let ran = converse(&Scratch::new(), dialect, &lines.replace("X3|", edit_keys(dialect)));
        let (listed, output) =
            ran.stdout.split_once("LIST 100-120").unwrap().1.split_once("RUN").unwrap();
        let listed: Vec<_> =
            listed.split('|').map(str::trim).filter(|line| line.starts_with('1')).collect();
        assert_eq!(listed, ["100 GOTO 110", "110 PRINT 2", "120 PRINT 33"], "{dialect}");
        let digits = output.replace(|mark| !('1'..='9').contains(&mark), "");
        assert_eq!((&*digits, &*ran.stderr), ("2334", ""), "{dialect}");
    }
}

/// The keys that put a 3 at the end of `PRINT 3`, and store it.
fn edit_keys(dialect: &str) -> &'static str {
    if dialect == "altair-8k-mods" { "6 I3|" } else { "X3|" }
}

#[test]
fn editing_commands_that_a_dialect_lacked_are_not_statements() {
    for dialect in ["altair-8k", "tiny", "scelbal", "microworld"] {
        let ran = converse(&Scratch::new(), dialect, "10 DELETE 20|20 REM KEPT|RUN|LIST");
        assert!(ran.stdout.split_once("LIST").unwrap().1.contains("KEPT"), "{ran:?}");
    }
}

#[test]
fn editing_commands_say_why_they_fail() {
    let ran = converse(&Scratch::new(), "tiny", "10 STOP|DELETE 5-15|EDIT 5|RENUM 0|AUTO X|LIST");
    assert_eq!(
        ran.stderr,
        "error: nothing is deleted: the last line named must exist\n\
         error: there is no such line\n\
         error: RENUM must keep the lines in order, and numbered from 1 to 32767\n\
         error: write AUTO [FIRST][,STEP]\n"
    );
    assert!(ran.stdout.contains("LIST|  10 STOP|"), "{ran:?}");
}

#[test]
fn renum_warns_of_a_computed_jump() {
    let ran = converse(&Scratch::new(), "tiny", "1 GOTO 2|2 GOTO 3+A|3 STOP|RENUM|RENUM");
    assert!(ran.stderr.starts_with("warning: line 20 (it was 2) works out"), "{ran:?}");
    assert_eq!(ran.stderr.lines().count(), 1);
}

#[test]
fn help_lists_what_works_in_each_dialect() {
    for dialect in basicc_frontend::DIALECTS {
        let page = converse(&Scratch::new(), dialect.name(), "HELP").stdout;
        let count = |name| page.matches(&format!("|  {name} ")).count();
        for name in ["LIST", "RUN", "AUTO", "DELETE", "EDIT", "RENUM", "SAVE", "LOAD", "BYE"] {
            assert_eq!(count(name), 1, "{name} in {page}");
        }
        assert_eq!(count("CSAVE"), dialect.tape.iter().count(), "{page}");
    }
}

#[test]
fn a_program_is_saved_loaded_and_merged() {
    let scratch = Scratch::new();
    scratch.write("more.bas", "20 PRINT 2\n");
    converse(&scratch, "altair-8k", "10 print \"Hé\"|SAVE game");
    assert_eq!(scratch.read("game.bas"), "10 print \"Hé\"\n".as_bytes());
    let ran =
        converse(&scratch, "altair-extended", "LOAD \"GAME\",R|MERGE \"MORE\"|RUN|RUN \"MORE\"");
    assert_eq!(
        ran.stdout,
        "OK|LOAD \"GAME\",R|Hé|OK|MERGE \"MORE\"|OK|RUN|Hé| 2 |OK|RUN \"MORE\"| 2 |OK|"
    );
}

#[test]
fn a_command_that_fails_loses_nothing() {
    let scratch = Scratch::with_program("10 REM PRECIOUS\n");
    scratch.write("prose.txt", "No program here.");
    let lines = "SAVE p|10 PRINT 5|LOAD none|LOAD prose.txt|CLOAD \"Z\"|SAVE no/where|BUILD p.bas|\
                 CSAVE \"A\"|SAVE cassette.tap|RUN";
    let ran = converse(&scratch, "altair-8k", lines);
    assert!(ran.stdout.ends_with("RUN| 5 |OK|"), "{ran:?}");
    assert_eq!(ran.stderr.matches("error: ").count(), 7, "{ran:?}");
    assert_eq!(scratch.read("p.bas"), b"10 REM PRECIOUS\n");
    assert!(scratch.read("cassette.tap").starts_with(b"\xD3\xD3\xD3A"));
}

#[test]
fn the_cassette_holds_several_programs() {
    let lines =
        "10 PRINT 1|CSAVE \"A\"|10 PRINT 2|CSAVE \"B\"|CLOAD? \"A\"|CLOAD? \"B\"|CLOAD \"A\"|RUN";
    for dialect in ["altair-8k", "altair-extended"] {
        let ran = converse(&Scratch::new(), dialect, lines);
        let expected = "CLOAD? \"A\"|NO GOOD|OK|CLOAD? \"B\"|OK|CLOAD \"A\"|OK|RUN| 1 |OK|";
        assert!(ran.stdout.ends_with(expected), "{ran:?}");
    }
}

#[test]
fn build_makes_an_executable() {
    let scratch = Scratch::new();
    converse(&scratch, "tiny", "10 PRINT 6*7|BUILD \"answer\"");
    assert_eq!(run(&mut scratch.executable("answer"), "").stdout, "    42\n");
}

#[test]
fn a_faulty_statement_that_holds_a_command_is_not_obeyed() {
    for statement in ["PRINT NEW", "RENEW=1", "NEWS=1", "A=1 NEW", "IF 0 THEN NEW", "A=1:NEW 5"] {
        let ran = converse(&Scratch::new(), "altair-8k", &format!("10 {statement}|RUN|LIST"));
        assert!(ran.stdout.ends_with(&format!("|10 {statement}|OK|")), "{ran:?}");
    }
}

#[test]
fn a_name_like_a_command_can_be_assigned() {
    let ran = converse(&Scratch::new(), "altair-8k", "HELP=2|PRINT HE|BYE|PRINT 3");
    assert_eq!(ran.stdout, "OK|HELP=2|OK|PRINT HE| 2 |OK|BYE|");
}

#[test]
fn fuzz_commands() {
    const LINES: &str = "10 FOR I=1 TO 2|20 GOSUB 50|30 NEXT I|40 END|50 STOP|60 RETURN|70 DATA 1,2|20|50|\
        RUN|CONT|NEXT I|RETURN|GOSUB 60|GOTO 60|READ A|PRINT A|DIM B(2)|FOR J=1 TO 2|LIST|LIST 9-1|CLEAR|\
        DELETE 30-|RENUM 7,30,0|RENUM|EDIT .|3 2DIX|KX9CAB|A=1:CONT|?:NEW|AUTO 65529||CSAVE \"A\"|CLOAD \"A\"|SAVE x|LOAD x|MERGE x|\"|\u{1A}|é|99999999999";
    let lines: Vec<_> = LINES.split('|').collect();
    for mut random in basicc_fuzzing::rounds(24) {
        let dialect = random.choice(basicc_frontend::DIALECTS).unwrap().name();
        let typed = (0..60).map(|_| lines[random.usize(..lines.len())]);
        let typed: Vec<_> = lines[..7].iter().copied().chain(typed).collect();
        converse(&Scratch::new(), dialect, &typed.join("|"));
    }
}
