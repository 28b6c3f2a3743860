//! What a feature costs: each program's time over that of a twin which does without it.

use crate::measure::{cost, median};
use crate::{Bench, RUN_TIME, basicc, stem};
use std::path::{Path, PathBuf};
use std::process::Command;

/// SCELBAL and MicroWorld BASIC cannot count much further.
const MOST_REPEATS: u32 = 400_000;

impl Bench<'_> {
    pub fn pairs(&self, is_chosen: &dyn Fn(&str) -> bool) {
        let is_program =
            |name: &str| !name.ends_with(".twin") && is_chosen(&format!("pairs/{name}"));
        let programs = self.sources("pairs", &is_program);
        if !programs.is_empty() {
            println!("Features, time over the twin's");
            let logarithms: f64 = programs.iter().map(|path| self.pair(path).ln()).sum();
            println!("  {:22}{:6.2}", "geometric mean", (logarithms / programs.len() as f64).exp());
        }
    }

    /// Each 8K program compiled as BASIC-80, whose time is set over its own as 8K BASIC.
    pub fn basic_80(&self, is_chosen: &dyn Fn(&str) -> bool) {
        let mut programs = self.sources("programs", &|name| is_chosen(&format!("mbasic/{name}")));
        programs.retain(|program| !program.with_extension("c").exists());
        if programs.is_empty() {
            return;
        }
        println!("BASIC-80, time over 8K BASIC's");
        let executables =
            ["mbasic", "altair-8k"].map(|dialect| (dialect, self.scratch.join(dialect)));
        let ratio = |program: &PathBuf| {
            let [ours, twin] = executables.each_ref().map(|(dialect, executable)| {
                cost(basicc().arg(program).args(["--dialect", dialect, "-o"]).arg(executable), "");
                self.timer(executable)
            });
            let ratio = median(|| ours() / twin());
            println!("  {:22}{ratio:6.2}", stem(program));
            ratio
        };
        let logarithms: f64 = programs.iter().map(ratio).map(f64::ln).sum();
        println!("  {:22}{:6.2}", "geometric mean", (logarithms / programs.len() as f64).exp());
    }

    fn pair(&self, program: &Path) -> f64 {
        let (ours, twin) = (self.scratch.join("program"), self.scratch.join("twin"));
        cost(basicc().arg(program).arg("-o").arg(&ours), "");
        cost(basicc().arg(program.with_extension("twin.bas")).arg("-o").arg(&twin), "");
        let transcript = program.with_extension("out");
        if transcript.exists() {
            self.expect_transcript(&ours, "1\n", &transcript);
        }
        let (ours, twin) = (self.timer(&ours), self.timer(&twin));
        let ratio = median(|| ours() / twin());
        println!("  {:22}{ratio:6.2}", stem(program));
        ratio
    }

    /// What measures the seconds of one repetition, in a run that is long enough.
    fn timer(&self, executable: &Path) -> impl Fn() -> f64 {
        let seconds = move |repeats: u32| {
            cost(Command::new(executable).current_dir(self.scratch), &format!("{repeats}\n"))
                .seconds
        };
        let mut repeats = 1;
        while repeats < MOST_REPEATS && seconds(repeats) < RUN_TIME / 2.0 {
            repeats *= 4;
        }
        move || seconds(repeats) / f64::from(repeats)
    }
}
