//! `cargo bench`: the speed of compiled programs, against C and against their twins; of the
//! compiler; and of the 8080.
//!
//! Arguments choose the measurements whose names contain them.

mod baseline;
mod long_program;
mod measure;
mod pairs;

use basicc_altair::Memory;
use basicc_altair::image::{Format, Image};
use basicc_runtime::{console::Console, machine::Altair, options::Options};
use measure::{cost, median};
use std::path::{Path, PathBuf};
use std::process::Command;

/// How long each run of a baseline should take, in seconds.
const RUN_TIME: f64 = 0.15;
const BASELINE_FLAGS: [&str; 5] =
    ["-O2", "-march=native", "-ffp-contract=off", "-fno-math-errno", "-w"];

fn main() {
    let names: Vec<_> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    let is_chosen = |name: &str| names.is_empty() || names.iter().any(|it| name.contains(it));
    let folder = tempfile::tempdir().expect("a scratch folder");
    let bench = Bench { root: env!("CARGO_MANIFEST_DIR").as_ref(), scratch: folder.path() };
    bench.programs(&is_chosen);
    bench.pairs(&is_chosen);
    bench.basic_80(&is_chosen);
    if is_chosen("compiler") {
        bench.compiler();
    }
    if is_chosen("8080") {
        bench.processor();
    }
}

struct Bench<'a> {
    root: &'a Path,
    scratch: &'a Path,
}

impl Bench<'_> {
    fn programs(&self, is_chosen: &dyn Fn(&str) -> bool) {
        let paths = self.sources("programs", is_chosen);
        // Only 8K BASIC is translated; the other dialects' programs come with their C.
        let (others, translated): (Vec<_>, _) =
            paths.into_iter().partition(|it| it.with_extension("c").exists());
        for (title, group) in [("8K BASIC", translated), ("Other dialects", others)] {
            if !group.is_empty() {
                println!("{title}, time over C's");
                let logarithms: f64 = group.iter().map(|path| self.ratio(path).ln()).sum();
                println!(
                    "  {:18}{:6.2}",
                    "geometric mean",
                    (logarithms / group.len() as f64).exp()
                );
            }
        }
    }

    fn ratio(&self, program: &Path) -> f64 {
        let (ours, theirs) = (self.scratch.join("basic"), self.baseline(program));
        cost(basicc().arg(program).arg("-o").arg(&ours), "");
        self.expect_transcript(&ours, "3\n", &program.with_extension("out"));

        let seconds =
            |path, repeats: f64| cost(&mut Command::new(path), &format!("{repeats}\n")).seconds;
        // Tiny BASIC cannot count further.
        let repeats = (1000.0 * RUN_TIME / seconds(&theirs, 1000.0)).floor().min(32767.0);
        let ratio = median(|| seconds(&ours, repeats) / seconds(&theirs, repeats));
        println!("  {:18}{ratio:6.2}", stem(program));
        ratio
    }

    fn baseline(&self, program: &Path) -> PathBuf {
        let mut source = program.with_extension("c");
        if !source.exists() {
            source = self.write("baseline.c", &baseline::to_c(&read(program)));
        }
        let executable = self.scratch.join("baseline");
        cost(
            Command::new("cc")
                .args(BASELINE_FLAGS)
                .arg(source)
                .arg("-lm")
                .arg("-o")
                .arg(&executable),
            "",
        );
        executable
    }

    fn compiler(&self) {
        let output = self.scratch.join("compiled");
        let compile = |source: &Path| cost(basicc().arg(source).arg("-o").arg(&output), "");
        let [short, long] = [1000, 10_000]
            .map(|lines| self.write(&format!("{lines}.bas"), &long_program::long_program(lines)));
        println!("Compiling and linking");
        for source in [&self.root.join("examples/reversi.bas"), &short, &long] {
            let (seconds, lines) =
                (median(|| compile(source).seconds), read(source).lines().count());
            let size = output.metadata().expect("the executable").len() / 1024;
            println!("  {lines:5} lines {seconds:12.2} s, to {size} KiB");
        }
        let time = median(|| compile(&long).seconds / compile(&short).seconds);
        let memory = compile(&long).kibibytes / compile(&short).kibibytes;
        println!(
            "  ten times the lines take {time:.1} times the time and {memory:.1} times the memory"
        );
    }

    fn processor(&self) {
        let program = self.root.join("examples/8080/primes.asm");
        let seconds = median(|| cost(basicc().arg("boot").arg(&program), "").seconds);
        let rate = instructions(&read(&program)) as f64 / seconds / 1e6;
        println!("The 8080\n  {rate:.0} million instructions a second");
    }

    /// The chosen BASIC programs in a folder of `benches/`, in order.
    fn sources(&self, folder: &str, is_chosen: &dyn Fn(&str) -> bool) -> Vec<PathBuf> {
        let entries = std::fs::read_dir(self.root.join("benches").join(folder)).expect("a folder");
        let mut paths: Vec<_> = entries.map(|entry| entry.expect("an entry").path()).collect();
        paths.retain(|path| {
            path.extension().is_some_and(|it| it == "bas") && is_chosen(&stem(path))
        });
        paths.sort();
        paths
    }

    fn expect_transcript(&self, executable: &Path, replies: &str, transcript: &Path) {
        let replies = std::fs::File::open(self.write("replies", replies)).expect("the replies");
        let output = Command::new(executable).current_dir(self.scratch).stdin(replies).output();
        let printed = String::from_utf8_lossy(&output.expect("it runs").stdout).into_owned();
        assert_eq!(printed.trim(), read(transcript).trim(), "{transcript:?}");
    }

    fn write(&self, name: &str, contents: &str) -> PathBuf {
        let path = self.scratch.join(name);
        std::fs::write(&path, contents).expect("the scratch folder is writable");
        path
    }
}

/// How many instructions an 8080 program executes.
fn instructions(source: &str) -> u64 {
    let image = Image::read(Format::Assembly, source.as_bytes(), 0).expect("it assembles");
    let mut altair = Altair::new(&Options::default(), Memory::SIZE);
    image.install(&mut altair.machine.memory);
    altair.machine.cpu.pc = image.entry();
    assert!(altair.run(&mut Console::scripted(b"", 72)).is_ok());
    altair.machine.cpu.instructions
}

fn basicc() -> Command {
    Command::new(env!("CARGO_BIN_EXE_basicc"))
}

fn read(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{path:?}: {error}"))
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into()
}
