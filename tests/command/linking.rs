//! The choice of a target and of a linker.

use crate::support::{Scratch, exe, run};

const HELLO: &str = "10 PRINT \"HELLO\"\n";

#[test]
fn each_target_gets_its_own_kind_of_object() {
    let scratch = Scratch::with_program(HELLO);
    for (target, place, mark) in [
        ("x86_64-unknown-linux-gnu", 16, &[1, 0, 62, 0][..]),
        ("aarch64-unknown-linux-gnu", 16, &[1, 0, 183, 0]),
        ("x86_64-pc-windows-gnu", 0, &[0x64, 0x86]),
        ("x86_64-pc-windows-msvc", 0, &[0x64, 0x86]),
        ("x86_64-apple-darwin", 0, &[0xCF, 0xFA, 0xED, 0xFE, 7, 0, 0, 1]),
        ("aarch64-apple-darwin", 0, &[0xCF, 0xFA, 0xED, 0xFE, 12, 0, 0, 1]),
    ] {
        let built =
            run(&mut scratch.basicc(&["p.bas", "-g", "--target", target, "--emit", "obj"]), "");
        assert_eq!(built.status, Some(0), "{built:?}");
        assert!(scratch.read("p.o")[place..].starts_with(mark), "{target}");
    }
}

#[test]
fn a_target_that_the_code_would_not_suit_is_refused() {
    let scratch = Scratch::with_program(HELLO);
    for target in [
        "aarch64_be-unknown-linux-gnu",
        "aarch64-unknown-linux-gnu_ilp32",
        "x86_64-unknown-linux-gnux32",
        "aarch64-pc-windows-msvc",
        "i686-unknown-linux-gnu",
    ] {
        let built = run(&mut scratch.basicc(&["p.bas", "--target", target, "--emit", "obj"]), "");
        assert!(built.status == Some(2) && built.stderr.contains("the targets are"), "{built:?}");
    }
}

#[test]
fn a_target_without_its_runtime_says_what_to_install() {
    let scratch = Scratch::with_program(HELLO);
    let ran = run(&mut scratch.basicc(&["p.bas", "--target", "aarch64-unknown-linux-musl"]), "");
    for advice in ["rustup target add aarch64-unknown-linux-musl", "BASICC_TARGETS", "--emit obj"] {
        assert!(ran.status == Some(1) && ran.stderr.contains(advice), "{ran:?}");
    }
}

#[test]
fn a_static_executable_names_no_loader() {
    let scratch = Scratch::with_program(HELLO);
    let built = run(&mut scratch.basicc(&["p.bas", "--static"]), "");
    if std::env::consts::OS == "macos" {
        return assert!(built.stderr.contains("drop --static"), "{built:?}");
    }
    assert_eq!((built.status, &*built.stderr), (Some(0), ""));
    assert_eq!(run(&mut scratch.executable("p"), "").stdout, "HELLO\n");
    assert!(!scratch.read(&exe("p")).windows(9).any(|name| name == b"/ld-linux"));
}

#[test]
fn a_linker_that_is_missing_is_named() {
    let scratch = Scratch::with_program(HELLO);
    let ran = run(&mut scratch.basicc(&["p.bas", "--linker", "no-such-linker"]), "");
    assert!(ran.status == Some(1) && ran.stderr.contains("`no-such-linker`"), "{ran:?}");
    assert_eq!(scratch.names(), ["p.bas"]);
}
