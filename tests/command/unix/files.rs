//! Links, permissions, files that a shell has opened or limited, and what an executable holds.

use crate::support::{MODES, Mode, Ran, Scratch, run};
use std::fs::Permissions;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

const HELLO: &str = "10 PRINT \"HELLO\"\n";
const PROGRAM: [&str; 3] = ["p.bas", "--dialect", "altair-extended"];

/// Runs `program` by a shell `script`, in which it is `"$@"`.
fn through_shell(scratch: &Scratch, script: &str, program: &Command) -> Ran {
    let mut shell = Command::new("sh");
    shell.args(["-c", script, "sh"]).current_dir(scratch.path(""));
    run(shell.arg(program.get_program()).args(program.get_args()), "")
}

#[test]
fn a_full_disk_is_the_originals_error() {
    for (access, write) in [("O", "PRINT #1,SPACE$(200)"), ("R", "PUT 1")] {
        let source = format!("10 OPEN \"{access}\",1,\"BIG\"\n20 {write}:GOTO 20");
        let scratch = Scratch::with_program(source);
        for mode in MODES {
            let program = scratch.program(mode, &PROGRAM);
            let ran = through_shell(&scratch, r#"ulimit -f 8; exec "$@""#, &program);
            assert_eq!((ran.status, &*ran.stdout), (Some(1), "DISK FULL IN 20\n"), "{mode:?}");
        }
    }
}

#[test]
fn a_file_never_takes_the_place_of_a_closed_stream() {
    let scratch = Scratch::with_program(r#"10 OPEN "O",1,"TEXT":PRINT #1,"KEPT";:INPUT "SEEN";A"#);
    for mode in MODES {
        let program = scratch.program(mode, &PROGRAM);
        for closed in [">&-", "2>&-", "<&- >&- 2>&-"] {
            through_shell(&scratch, &format!(r#"exec "$@" {closed}"#), &program);
            assert_eq!(scratch.read("TEXT"), b"KEPT", "{mode:?} {closed}");
        }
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
fn saving_again_keeps_the_files_permissions() {
    let scratch = Scratch::with_program("10 END\n");
    std::fs::set_permissions(scratch.path("p.bas"), Permissions::from_mode(0o600)).unwrap();
    run(&mut scratch.basicc(&["repl"]), "10 STOP\nSAVE p");
    let mode = scratch.path("p.bas").metadata().unwrap().permissions().mode();
    assert_eq!((scratch.read("p.bas"), mode & 0o777), (b"10 STOP\n".into(), 0o600));
}

#[test]
fn the_source_is_not_overwritten_through_a_link() {
    let scratch = Scratch::with_program(HELLO);
    symlink("p.bas", scratch.path("link")).unwrap();
    let built = run(&mut scratch.basicc(&["p.bas", "-o", "link"]), "");
    assert!(built.status == Some(1) && built.stderr.contains("it is the source"), "{built:?}");
    assert_eq!(scratch.read("p.bas"), HELLO.as_bytes());
}

#[test]
fn a_program_follows_no_link_out_of_its_disk() {
    let scratch = Scratch::with_program(r#"10 OPEN "O",1,"LINK""#);
    std::fs::create_dir(scratch.path("disk")).unwrap();
    scratch.write("notes", "kept");
    symlink("../notes", scratch.path("disk/LINK")).unwrap();
    for mode in MODES {
        let ran = run(scratch.program(mode, &PROGRAM).args(["--disk", "disk"]), "");
        assert_eq!(ran.stdout, "DISK I/O ERROR IN 10\n");
        assert!(ran.stderr.contains("LINK is a symbolic link"), "{}", ran.stderr);
        assert_eq!(scratch.read("notes"), b"kept");
    }
}

/// MinGW gets the runtime in one piece, of which its linker can drop nothing.
#[test]
fn a_program_without_the_machine_does_not_link_it() {
    for (basic, is_linked) in [("10 PRINT PEEK(1)", true), ("10 PRINT 1", false)] {
        let scratch = Scratch::with_program(basic);
        scratch.program(Mode::Executable, &["p.bas"]);
        let mark = b"the 8080 halted";
        assert_eq!(
            scratch.read("program").windows(mark.len()).any(|bytes| bytes == mark),
            is_linked
        );
    }
}
