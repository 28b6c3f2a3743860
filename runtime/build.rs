//! Tells `basicc-codegen` where this crate's source is, to build the library that executables link.

fn main() {
    println!("cargo::rustc-check-cfg=cfg(standalone)");
    println!("cargo::rerun-if-changed=src");
    let root = std::env::var("CARGO_MANIFEST_DIR").expect("Cargo sets it");
    println!("cargo::metadata=source={root}/src");
}
