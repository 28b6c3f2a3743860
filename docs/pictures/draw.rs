//! Draws `diagnostic.svg`, the README's picture, from what basicc shows on a pseudo-terminal.
//!
//! Run it with `cargo build && cargo run --example draw`. It needs util-linux's `script`.

use std::error::Error;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

const LISTING: &str = "10 INPUT \"YOUR GUESS\";G\n20 IF G<>7 THEN 1O\n30 PRNIT \"RIGHT\"\n";
const COMMANDS: [&str; 2] = ["cat guess.bas", "basicc check guess.bas"];

fn main() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("guess.bas"), LISTING)?;
    let built = env::current_exe()?.ancestors().nth(2).ok_or("no build folder")?.to_owned();
    let inherited = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths([built].into_iter().chain(env::split_paths(&inherited)))?;
    let mut screen = String::new();
    for command in COMMANDS {
        let mut terminal = Command::new("script");
        terminal.args(["--quiet", "--command", command, "/dev/null"]).current_dir(&folder);
        terminal.env("PATH", &path).env("TERM", "xterm-256color").env_remove("NO_COLOR");
        let shown = String::from_utf8(terminal.output()?.stdout)?.replace('\r', "");
        screen += &format!("\x1B[1;32m$\x1B[m {command}\n{shown}");
    }
    let picture = anstyle_svg::Term::new().render_svg(screen.trim_end());
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    Ok(fs::write(root.join("docs/pictures/diagnostic.svg"), picture)?)
}
