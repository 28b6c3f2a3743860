//! What a build writes, and what it leaves alone.

use crate::support::{Scratch, run};
use std::os::unix::fs::symlink;

const HELLO: &str = "10 PRINT \"HELLO\"\n";

#[test]
fn the_executable_is_named_after_the_source_and_needs_nothing_else() {
    let scratch = Scratch::with_program(HELLO);
    let built = run(&mut scratch.basicc(&["p.bas"]), "");
    assert_eq!((built.status, &*built.stdout, &*built.stderr), (Some(0), "", ""));
    assert_eq!(scratch.names(), ["p", "p.bas"]);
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
    for name in ["two words", "it's \"$(x)\"", "-dash", "@file", "é鹤"] {
        let source = format!("{name}.bas");
        scratch.write(&source, HELLO);
        assert_eq!(run(&mut scratch.basicc(&["--", &source]), "").status, Some(0), "{name}");
        assert_eq!(run(&mut scratch.executable(name), "").stdout, "HELLO\n");
    }
}

#[test]
fn the_source_is_never_overwritten() {
    let scratch = Scratch::with_program(HELLO);
    scratch.write("bare", HELLO);
    symlink("p.bas", scratch.path("link")).unwrap();
    for arguments in [&["p.bas", "-o", "./p.bas"][..], &["p.bas", "-o", "link"], &["bare"]] {
        let built = run(&mut scratch.basicc(arguments), "");
        assert_eq!(built.status, Some(1));
        assert!(built.stderr.contains("it is the source"), "{built:?}");
    }
    assert_eq!([scratch.read("p.bas"), scratch.read("bare")], [HELLO.as_bytes(); 2]);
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
fn a_link_is_followed_and_never_replaced() {
    let scratch = Scratch::with_program(HELLO);
    for (link, target) in [("link", "later"), ("ring", "ring")] {
        symlink(target, scratch.path(link)).unwrap();
    }
    assert_eq!(run(&mut scratch.basicc(&["p.bas", "-o", "link"]), "").status, Some(0));
    assert_eq!(run(&mut scratch.executable("later"), "").stdout, "HELLO\n");
    let refused = run(&mut scratch.basicc(&["p.bas", "-o", "ring"]), "");
    assert!(refused.stderr.contains("symbolic links"), "{refused:?}");
    assert!(scratch.path("link").is_symlink() && scratch.path("ring").is_symlink());
}

#[test]
fn an_open_file_is_added_to() {
    let scratch = Scratch::with_program(HELLO);
    let form = run(&mut scratch.basicc(&["p.bas", "--emit", "ir"]), "").stdout;
    // These are links as /dev/stdout and /dev/stderr are.
    for (link, target) in [("out", "/dev/fd/1"), ("err", "/dev/fd/2")] {
        symlink(target, scratch.path(link)).unwrap();
    }
    let log = std::fs::File::create(scratch.path("log")).unwrap();
    for output in ["out", "out", "err"] {
        let mut build = scratch.basicc(&["p.bas", "--emit", "ir", "-o", output]);
        build.stdout(log.try_clone().unwrap()).stderr(log.try_clone().unwrap());
        assert!(build.status().unwrap().success() && scratch.path(output).is_symlink());
    }
    assert_eq!(scratch.read("log"), form.repeat(3).as_bytes());
}

#[test]
fn a_failed_build_leaves_things_as_they_were() {
    let scratch = Scratch::with_program("10 PRNT 1\n");
    scratch.write("good.bas", HELLO);
    scratch.write("p", "the old one");
    assert_eq!(run(&mut scratch.basicc(&["p.bas"]), "").status, Some(1));
    let mut without_linker = scratch.basicc(&["good.bas", "-o", "p"]);
    without_linker.env("PATH", "").env_remove("CC").env("TMPDIR", scratch.path(""));
    let built = run(&mut without_linker, "");
    assert!(built.stderr.contains("install a C compiler"), "{built:?}");
    assert_eq!(scratch.read("p"), b"the old one");
    assert_eq!(scratch.names(), ["good.bas", "p", "p.bas"]);
}

#[test]
fn a_file_that_cannot_be_used_is_named() {
    let scratch = Scratch::with_program(HELLO);
    let complaint = |arguments| run(&mut scratch.basicc(arguments), "").stderr;
    assert_eq!(complaint(&["q.bas"]), "error: cannot read q.bas: No such file or directory\n");
    assert!(complaint(&["p.bas", "-o", "."]).contains("it is a folder; name another file"));
    assert!(complaint(&["p"]).ends_with("; did you mean p.bas?\n"));
    assert_eq!(
        complaint(&["p.bas", "-o", "no/p"]),
        "error: cannot write no/p: No such file or directory\n"
    );
}

#[test]
fn the_same_source_gives_the_same_executable() {
    let build = || {
        let scratch = Scratch::with_program("10 FOR I=1 TO 3: A$=A$+STR$(I/3): NEXT: PRINT A$\n");
        run(&mut scratch.basicc(&["p.bas"]), "");
        scratch.read("p")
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

#[test]
fn another_target_gets_an_object_file_only() {
    const ELF_MACHINE: usize = 18;
    let (target, machine) = match cfg!(target_arch = "aarch64") {
        true => ("x86_64-unknown-linux-gnu", 62),
        false => ("aarch64-unknown-linux-gnu", 183),
    };
    let scratch = Scratch::with_program(HELLO);
    let refused = run(&mut scratch.basicc(&["p.bas", "--target", target]), "");
    assert!(refused.stderr.contains("--emit obj"), "{refused:?}");
    run(&mut scratch.basicc(&["p.bas", "--target", target, "--emit", "obj"]), "");
    assert_eq!(scratch.read("p.o")[ELF_MACHINE], machine);
}
