//! Runs the commands in the README and the manual, and holds them to the output shown.
//!
//! In a `console` fence a line that starts with `$ ` is a command, and the lines after it are what
//! it prints, on either stream. A line of `...` stands for any lines. `$ cat NAME` creates the file
//! if it is not there. A comment before the fence can give standard input, `<!-- types: 1|2 -->`,
//! or say why it is left out, `<!-- not run: WHY -->`. Each page has a folder of its own, which
//! starts with a copy of `examples/`.

#![cfg(unix)]

mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use support::{Scratch, run};

/// A command, and what the page says of it.
struct Example {
    line: usize,
    command: String,
    input: String,
    shown: Vec<String>,
}

#[test]
fn commands_print_what_the_pages_show() {
    let mut failures = Vec::new();
    let mut count = 0;
    for page in pages() {
        let scratch = Scratch::new();
        copy(&root().join("examples"), &scratch.path("examples"));
        for example in examples(&fs::read_to_string(&page).unwrap()) {
            count += 1;
            if let Err(printed) = check(&example, &scratch) {
                let Example { line, command, .. } = example;
                failures
                    .push(format!("{}:{line}: `{command}` printed:\n{printed}", page.display()));
            }
        }
    }
    assert!(count > 0 && failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn links_lead_to_files_and_headings() {
    let mut broken = Vec::new();
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let targets = text.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for target in targets.filter(|target| !target.starts_with("https://")) {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let path = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            if !path.exists() || !(anchor.is_empty() || anchors(&path).contains(&anchor.into())) {
                broken.push(format!("{}: {target}", page.display()));
            }
        }
    }
    assert_eq!(broken, [""; 0]);
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn pages() -> Vec<PathBuf> {
    let manual = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let manual = manual.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    manual.chain([root().join("README.md")]).collect()
}

fn anchors(page: &Path) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap();
    let headings = text.lines().filter(|line| line.starts_with('#'));
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
        words.replace(|mark: char| !mark.is_alphanumeric() && !"-_".contains(mark), "")
    };
    headings.map(anchor).collect()
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        if entry.path().is_dir() {
            copy(&entry.path(), &to.join(entry.file_name()));
        } else {
            fs::copy(entry.path(), to.join(entry.file_name())).unwrap();
        }
    }
}

fn examples(page: &str) -> Vec<Example> {
    let mut examples: Vec<Example> = Vec::new();
    let (mut lines, mut comment) = (page.lines().zip(1..), "");
    while let Some((line, _)) = lines.next() {
        if line == "```console" && !comment.starts_with("not run: ") {
            let typed =
                comment.strip_prefix("types: ").map(|typed| typed.replace('|', "\n") + "\n");
            for (text, line) in lines.by_ref().take_while(|(text, _)| *text != "```") {
                let Some(command) = text.strip_prefix("$ ") else {
                    examples.last_mut().unwrap().shown.push(text.into());
                    continue;
                };
                let input = typed.clone().unwrap_or_default();
                examples.push(Example { line, command: command.into(), input, shown: Vec::new() });
            }
        }
        if !line.is_empty() {
            comment =
                line.strip_prefix("<!-- ").and_then(|it| it.strip_suffix(" -->")).unwrap_or("");
        }
    }
    examples
}

/// The error is what the command printed instead.
fn check(example: &Example, scratch: &Scratch) -> Result<(), String> {
    let listed = example.command.strip_prefix("cat ").filter(|name| !name.contains(' '));
    if let Some(name) = listed.filter(|name| !scratch.path(name).exists()) {
        scratch.write(name, example.shown.join("\n") + "\n");
    }
    let folder = Path::new(env!("CARGO_BIN_EXE_basicc")).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    // The tests have built what `cargo run` would.
    let command = example.command.replace("cargo run --quiet --release --", "basicc");
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("exec 2>&1; {command}")]).current_dir(scratch.path(""));
    let printed = run(shell.env("PATH", path).env("NO_COLOR", "1"), &example.input).stdout;
    let shown = example.shown.join("\n");
    let [wanted, got] = [&shown, &printed].map(|text| {
        let lines = text.trim_start_matches(['\r', '\n']).trim_end().lines();
        lines.map(str::trim_end).collect::<Vec<_>>()
    });
    let is_hidden_failure = !shown.contains("error") && printed.contains("error: ");
    if fits(&wanted, &got) && !is_hidden_failure { Ok(()) } else { Err(printed) }
}

fn fits(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        [gap, rest @ ..] if gap.trim() == "..." => {
            (0..=printed.len()).any(|skipped| fits(rest, &printed[skipped..]))
        }
        [line, rest @ ..] => printed.first() == Some(line) && fits(rest, &printed[1..]),
    }
}
