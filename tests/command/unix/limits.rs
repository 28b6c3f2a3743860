//! Hostile sources get a clear refusal or the dialect's error, in every mode and in 2 GiB.

use crate::support::{MODES, Mode, Ran, Scratch, run};
use std::os::unix::process::CommandExt;
use std::process::Command;

fn run_capped(mut command: Command) -> Ran {
    let cap = libc::rlimit { rlim_cur: 2 << 30, rlim_max: 2 << 30 };
    // SAFETY: `setrlimit` is safe between `fork` and `exec`.
    unsafe {
        command.pre_exec(move || match libc::setrlimit(libc::RLIMIT_AS, &cap) {
            0 => Ok(()),
            _ => Err(std::io::Error::last_os_error()),
        })
    };
    run(&mut command, "")
}

/// Checks that each mode ends with `status`, having briefly said `words` on one stream or the other.
fn check(source: impl AsRef<[u8]>, status: i32, words: &str) {
    let scratch = Scratch::with_program(source);
    for mode in MODES {
        let ran = match mode {
            Mode::Executable => match run_capped(scratch.basicc(&["p.bas"])) {
                Ran { status: Some(0), .. } => run_capped(scratch.executable("p")),
                refusal => refusal,
            },
            _ => run_capped(scratch.program(mode, &["p.bas"])),
        };
        let said = ran.stdout + &ran.stderr;
        assert!(said.len() < 1000, "{mode:?} said {} bytes", said.len());
        assert!(ran.status == Some(status) && said.contains(words), "{mode:?}: {said}");
    }
}

fn brackets(depth: usize) -> String {
    format!("10 PRINT {}7{}", "(".repeat(depth), ")".repeat(depth))
}

#[test]
fn deep_brackets() {
    check(brackets(90), 0, " 7 ");
    check(brackets(2000), 1, "too large");
    check(brackets(200_000), 1, "the limit is 4096");
}

#[test]
fn long_sums() {
    let sum = |terms: usize| format!("10 A=1: PRINT A{}", "+A".repeat(terms - 1));
    check(sum(400), 0, " 400 ");
    check(sum(500_000), 1, "the limit is 4096");
}

#[test]
fn a_program_too_large_to_compile() {
    let line = |number| format!("{number} {}\n", "?A:".repeat(1000));
    let scratch = Scratch::with_program((1..200).map(line).collect::<String>());
    let ran = run_capped(scratch.basicc(&["p.bas"]));
    assert!(ran.stderr.contains("larger than the limit of 750000 operations"), "{ran:?}");
}

#[test]
fn endless_gosub() {
    check("10 GOSUB 10", 1, "?OM ERROR IN 10");
}

#[test]
fn a_function_that_calls_itself() {
    check("10 DEF FNA(X)=FNA(X)+1\n20 PRINT FNA(1)", 1, "?OM ERROR IN 20");
}

#[test]
fn functions_that_each_call_the_last_twice() {
    let mut source = String::from("1 DEF FNA(X)=X+1\n");
    for (number, (last, next)) in (2..).zip(('A'..).zip('B'..='Z')) {
        source += &format!("{number} DEF FN{next}(X)=FN{last}(X)+FN{last}(X)\n");
    }
    // The last must be compiled, but evaluating it would take the interpreter minutes.
    check(source + "100 PRINT FNK(0): IF RND(1)>1 THEN PRINT FNZ(0)", 0, " 1024 ");
}

#[test]
fn huge_arrays() {
    check("10 DIM A(30000,30000,30000)", 1, " ERROR IN 10");
    check("10 DIM A$(30000,30000)", 1, " ERROR IN 10");
}

#[test]
fn binary_and_endless_files() {
    let executable = std::fs::read("/bin/sh").unwrap();
    check(&executable[..executable.len().min(1 << 20)], 1, "binary file");
    let endless = run_capped(Scratch::new().basicc(&["run", "/dev/zero"]));
    assert!(endless.stderr.contains("larger than the limit of 2 MiB"), "{endless:?}");
}
