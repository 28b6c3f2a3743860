//! What a build writes, and what it leaves alone.

use crate::support::{Scratch, exe, run};

const HELLO: &str = "10 PRINT \"HELLO\"\n";

#[test]
fn the_executable_is_named_after_the_source_and_needs_nothing_else() {
    let scratch = Scratch::with_program(HELLO);
    let built = run(&mut scratch.basicc(&["p.bas"]), "");
    assert_eq!((built.status, &*built.stdout, &*built.stderr), (Some(0), "", ""));
    assert!(scratch.names().len() == 2 && scratch.path(&exe("p")).is_file());
    std::fs::remove_file(scratch.path("p.bas")).unwrap();
    assert_eq!(run(scratch.executable("p").env_clear(), "").stdout, "HELLO\n");
}

#[test]
fn the_source_can_be_standard_input() {
    let scratch = Scratch::new();
    assert_eq!(run(&mut scratch.basicc(&["run", "-"]), HELLO).stdout, "HELLO\n");
    run(&mut scratch.basicc(&["build", "-"]), HELLO);
    assert_eq!(run(&mut scratch.executable("program"), "").stdout, "HELLO\n");
}

#[test]
fn odd_names_are_only_names() {
    let scratch = Scratch::new();
    for name in ["two words", "it's $(x) %y%", "v1.2", "-dash", "@file", "é鹤"] {
        let source = format!("{name}.bas");
        scratch.write(&source, HELLO);
        assert_eq!(run(&mut scratch.basicc(&["--", &source]), "").status, Some(0), "{name}");
        assert_eq!(run(&mut scratch.executable(name), "").stdout, "HELLO\n");
    }
}

#[test]
fn the_source_is_never_overwritten() {
    let scratch = Scratch::with_program(HELLO);
    let bare = exe("bare");
    scratch.write(&bare, HELLO);
    for arguments in [&["p.bas", "-o", "./p.bas"][..], &[&bare]] {
        let built = run(&mut scratch.basicc(arguments), "");
        assert_eq!(built.status, Some(1));
        assert!(built.stderr.contains("it is the source"), "{built:?}");
    }
    assert_eq!([scratch.read("p.bas"), scratch.read(&bare)], [HELLO.as_bytes(); 2]);
}

#[test]
fn another_program_is_not_overwritten_either() {
    let scratch = Scratch::with_program(HELLO);
    scratch.write("Q.BAS", "10 END");
    let built = run(&mut scratch.basicc(&["-o", "Q.BAS", "p.bas"]), "");
    assert!(built.status == Some(1) && built.stderr.contains("is a BASIC program"), "{built:?}");
    assert_eq!(scratch.read("Q.BAS"), b"10 END");
    // An executable with such a name is no program, and is rebuilt.
    for _ in 0..2 {
        assert_eq!(run(&mut scratch.basicc(&["p.bas", "-o", "r.bas"]), "").status, Some(0));
    }
}

#[test]
fn a_failed_build_leaves_things_as_they_were() {
    let scratch = Scratch::with_program("10 PRNT 1\n");
    scratch.write("good.bas", HELLO);
    scratch.write(&exe("p"), "the old one");
    assert_eq!(run(&mut scratch.basicc(&["p.bas"]), "").status, Some(1));
    let mut without_linker = scratch.basicc(&["good.bas", "-o", "p"]);
    without_linker.env("PATH", "").env_remove("CC").env("TMPDIR", scratch.path(""));
    let built = run(&mut without_linker, "");
    assert!(built.stderr.contains("install a C compiler"), "{built:?}");
    assert_eq!(scratch.read(&exe("p")), b"the old one");
    assert_eq!(scratch.names().len(), 3);
}

#[test]
fn a_file_that_cannot_be_used_is_named() {
    let scratch = Scratch::with_program(HELLO);
    let complaint = |arguments| run(&mut scratch.basicc(arguments), "").stderr;
    let missing = basicc_runtime::os::Error::NOT_FOUND;
    assert_eq!(complaint(&["q.bas"]), format!("error: cannot read q.bas: {missing}\n"));
    assert!(complaint(&["p.bas", "-o", "."]).contains("it is a folder; name another file"));
    assert!(complaint(&["p"]).ends_with("; did you mean p.bas?\n"));
    let said = complaint(&["p.bas", "-o", "no/p.exe"]);
    assert!(said.starts_with("error: cannot write no/p.exe: ") && !said.contains("tmp"), "{said}");
}

#[test]
fn the_same_source_gives_the_same_executable() {
    let build = || {
        let scratch = Scratch::with_program("10 FOR I=1 TO 3: A$=A$+STR$(I/3): NEXT: PRINT A$\n");
        run(&mut scratch.basicc(&["p.bas"]), "");
        scratch.read(&exe("p"))
    };
    assert!(build() == build());
}

#[test]
fn each_stage_can_be_seen() {
    let scratch = Scratch::with_program(HELLO);
    for (stage, sign) in [("ir", "HELLO"), ("clif", "function"), ("asm", "ret")] {
        let built = run(&mut scratch.basicc(&["p.bas", "--emit", stage]), "");
        assert!(built.stdout.contains(sign), "{built:?}");
    }
    assert_eq!(scratch.names(), ["p.bas"]);
}
