//! Runs every program in `tests/cases/DIALECT/` and `examples/` in every mode, against its transcript.
//!
//! Beside `NAME.bas` stand `NAME.out`, the transcript, and optionally `NAME.in`, the replies, and
//! `NAME.args`, run-time options in which `{}` is the program's folder. Each run has an empty
//! folder to itself. `BASICC_CASES=WORD` keeps to the programs with that word in their path.
//! `tests/cases/README.md` says where the transcripts come from.

mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use support::{MODES, Mode, Scratch, run};

#[test]
fn cases_match_their_transcripts() {
    check_all("tests/cases", |program| {
        let dialect = program.parent().and_then(Path::file_name).unwrap().to_str().unwrap();
        vec!["--lenient", "--dialect", dialect]
    });
}

#[test]
fn examples_match_their_transcripts() {
    check_all("examples", |_| vec!["--strict"]);
}

/// Checks the programs under `folder`, each compiled with its `flags`, on every core.
fn check_all(folder: &str, flags: fn(&Path) -> Vec<&str>) {
    let mut programs = programs_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder));
    assert!(!programs.is_empty(), "{folder} holds no programs");
    if let Ok(word) = std::env::var("BASICC_CASES") {
        programs.retain(|program| program.to_string_lossy().contains(&word));
    }
    let runs = Mutex::new(programs.iter().flat_map(|program| MODES.map(|mode| (program, mode))));
    let next = || runs.lock().unwrap().next();
    let failures = Mutex::new(Vec::new());
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                while let Some((program, mode)) = next() {
                    if let Err(fault) = check(program, mode, &flags(program)) {
                        let failure = format!("{} ({mode:?}): {fault}", program.display());
                        failures.lock().unwrap().push(failure);
                    }
                }
            });
        }
    });
    let failures = failures.into_inner().unwrap();
    assert!(failures.is_empty(), "{} runs failed:\n{}", failures.len(), failures.join("\n"));
}

fn programs_under(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| programs_under(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|extension| extension == "bas") => vec![path.into()],
        Err(_) => Vec::new(),
    }
}

fn check(program: &Path, mode: Mode, flags: &[&str]) -> Result<(), String> {
    let beside = |extension| fs::read(program.with_extension(extension));
    let wanted = beside("out").map_err(|error| format!("no transcript: {error}"))?;
    let options = String::from_utf8(beside("args").unwrap_or_default()).unwrap();
    let folder = program.parent().unwrap().to_str().unwrap();
    let scratch = Scratch::new();
    let arguments = [&[program.to_str().unwrap()], flags].concat();
    let mut command = scratch.try_program(mode, &arguments).map_err(|built| built.stderr)?;
    command.args(options.split_whitespace().map(|option| option.replace("{}", folder)));
    let ran = run(&mut command, beside("in").unwrap_or_default());
    if !matches!(ran.status, Some(0 | 1)) {
        return Err(format!("it ended with status {:?}: {}", ran.status, ran.stderr));
    }
    let (got, wanted) = (lines(&ran.stdout), lines(&String::from_utf8_lossy(&wanted)));
    match (0..got.len().max(wanted.len())).find(|&row| got.get(row) != wanted.get(row)) {
        Some(row) => {
            Err(format!("line {} is {:?}, not {:?}", row + 1, got.get(row), wanted.get(row)))
        }
        None => Ok(()),
    }
}

/// Carriage returns, nulls and blank lines at either end are not compared.
fn lines(transcript: &str) -> Vec<String> {
    transcript.replace(['\r', '\0'], "").trim_matches('\n').split('\n').map(Into::into).collect()
}
