//! Builds the runtime as one file, which `basicc` carries inside it to link executables: for
//! basicc's own platform, and for any others that `BASICC_TARGETS` lists.
//!
//! Cargo cannot yet give one crate another's static library, so this runs `rustc` itself. That is
//! why the runtime's three crates have no other dependencies.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=BASICC_TARGETS");
    let folder = PathBuf::from(variable("OUT_DIR"));
    let list = format!("{},{}", variable("TARGET"), env::var("BASICC_TARGETS").unwrap_or_default());
    let targets: BTreeSet<_> = list.split([',', ' ']).filter(|name| !name.is_empty()).collect();
    let row = |target| {
        let file = build(target, &folder.join(target));
        format!("({target:?}, include_bytes!({:?})),", file.to_string_lossy())
    };
    let rows: String = targets.into_iter().map(row).collect();
    fs::write(folder.join("runtimes.rs"), format!("&[{rows}]")).expect("OUT_DIR is writable");
}

/// Builds the runtime for `target` in `folder`, and returns the file to link with.
fn build(target: &str, folder: &Path) -> PathBuf {
    let optimise = format!("-Copt-level={}", variable("OPT_LEVEL"));
    let flags = env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    let rustc = |name: &str| {
        let source = variable(&format!("DEP_BASICC_{}_SOURCE", name.to_uppercase()));
        println!("cargo::rerun-if-changed={source}");
        let mut command = Command::new(variable("RUSTC"));
        command.arg(format!("{source}/lib.rs")).arg(format!("--crate-name=basicc_{name}"));
        command.arg(format!("--remap-path-prefix={source}={name}"));
        command.args(["--edition=2024", "--cap-lints=allow", "--target", target, &optimise]);
        command.args(["-Cpanic=abort", "-Ccodegen-units=1", "-Crelocation-model=pic"]);
        command.args(target.starts_with("x86_64").then_some("-Ctarget-cpu=x86-64-v2"));
        command.args(flags.split('\x1F').filter(|flag| flag.starts_with("--sysroot=")));
        command.arg("-L").arg(folder).arg("--out-dir").arg(folder);
        command
    };
    run(rustc("numbers").arg("--crate-type=rlib"));
    run(rustc("altair").arg("--crate-type=rlib"));
    // The object only takes in the other crates if the library is asked for too.
    run(rustc("runtime")
        .args(["--extern=basicc_numbers", "--extern=basicc_altair", "--cfg=standalone"])
        .args(["--crate-type=staticlib", "--emit=obj,link", "-Clto"]));
    // The library adds Rust's routines for 128-bit arithmetic, which only MSVC does not supply.
    folder.join(if target.ends_with("msvc") { "basicc_runtime.lib" } else { "basicc_runtime.o" })
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("Cargo did not set {name}"))
}

fn run(command: &mut Command) {
    let status = command.status().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(status.success(), "{command:?} failed");
}
