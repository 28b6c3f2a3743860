//! Builds the runtime as one object file, which `basicc` carries inside it to link executables.
//!
//! Cargo cannot yet give one crate another's static library, so this runs `rustc` itself. That is
//! why the runtime's three crates have no other dependencies.

use std::env;
use std::path::PathBuf;
use std::process::Command;

fn main() {
    let folder = PathBuf::from(variable("OUT_DIR"));
    let target = variable("TARGET");
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-env=RUNTIME_TARGET={target}");
    let optimise = format!("-Copt-level={}", variable("OPT_LEVEL"));
    let rustc = |name: &str| {
        let source = variable(&format!("DEP_BASICC_{}_SOURCE", name.to_uppercase()));
        println!("cargo::rerun-if-changed={source}");
        let mut command = Command::new(variable("RUSTC"));
        command.arg(format!("{source}/lib.rs")).arg(format!("--crate-name=basicc_{name}"));
        command.arg(format!("--remap-path-prefix={source}={name}"));
        command.args(["--edition=2024", "--cap-lints=allow", "--target", &target, &optimise]);
        command.args(["-Cpanic=abort", "-Ccodegen-units=1", "-Crelocation-model=pic"]);
        command.args(target.starts_with("x86_64").then_some("-Ctarget-cpu=x86-64-v2"));
        command.arg("-L").arg(&folder).arg("--out-dir").arg(&folder);
        command
    };
    run(rustc("numbers").arg("--crate-type=rlib"));
    run(rustc("altair").arg("--crate-type=rlib"));
    // The object only takes in the other crates if the library is asked for too.
    run(rustc("runtime")
        .args(["--extern=basicc_numbers", "--extern=basicc_altair", "--cfg=standalone"])
        .args(["--crate-type=staticlib", "--emit=obj,link", "-Clto"]));
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("Cargo did not set {name}"))
}

fn run(command: &mut Command) {
    let status = command.status().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(status.success(), "{command:?} failed");
}
