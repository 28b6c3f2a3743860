//! Holds the compiler to the interpreter on random programs, down to the last bit.

mod control;
mod expressions;
mod generator;
mod numerical;
mod storage;

use basicc::{Mode, Settings, Strictness, analyse, execute, on_large_stack};
use basicc_frontend::Dialect;
use basicc_frontend::program::Program;
use basicc_ir::Level;
use basicc_runtime::{Stop, console::Console, options::Options, run::start};
use generator::{Generator, Language};

const REPLIES: &str = "3\n2.5\n-7\n16777215\n0\n1\n.1\n40000\n";

#[test]
fn fuzz_compiled_programs_against_the_interpreter() {
    compare_all(|seed| {
        let (language, dialect) = match seed % 8 {
            0 | 1 => (Language::Extended, "altair-extended"),
            3 | 4 => (Language::Basic80, "mbasic"),
            2 => (Language::Tiny, "tiny"),
            _ => (Language::Altair8k, "altair-8k"),
        };
        (dialect, Generator::program(seed, language))
    });
}

#[test]
fn fuzz_each_dialects_rules_for_loops() {
    compare_all(|seed| {
        let dialects =
            [("altair-8k", "THEN"), ("tiny", "GOTO"), ("scelbal", "THEN"), ("microworld", "THEN")];
        let (dialect, then) = dialects[seed as usize % dialects.len()];
        (dialect, control::program(seed, then, false))
    });
}

#[test]
fn fuzz_loops_and_subroutines_with_errors_trapped() {
    compare_all(|seed| ("altair-extended", control::program(seed, "THEN", true)));
}

#[test]
fn fuzz_each_formats_arithmetic() {
    compare_all(|seed| {
        let words = &numerical::VOCABULARIES[seed as usize % numerical::VOCABULARIES.len()];
        (words.dialect, numerical::program(seed, words))
    });
}

#[test]
fn fuzz_data_and_memory() {
    compare_all(storage::program);
}

/// Compares the programs that `generate` makes from seeds, each with the name of its dialect.
fn compare_all(generate: fn(u64) -> (&'static str, String)) {
    let seeds = || basicc_fuzzing::rounds(200).map(|rng| rng.get_seed());
    let endings: Vec<_> =
        on_large_stack(|| seeds().map(|seed| compare(seed, generate(seed))).collect());
    let finished = endings.iter().filter(|&&stop| stop == Stop::End).count();
    println!("{} programs, of which {finished} ran to their end", endings.len());
    assert!(finished * 4 > endings.len(), "too many programs stop early to show much");
}

/// Runs one program in every way, and gives how it ended.
fn compare(seed: u64, (dialect, source): (&str, String)) -> Stop {
    let settings = Settings {
        dialect: Dialect::named(dialect),
        strictness: Strictness::Lenient,
        ..Settings::default()
    };
    let program = analyse("random.bas", source.as_bytes(), settings).program.unwrap();
    let expected = outcome(&program, Mode::Interpret);
    // The optimiser is where the risk is.
    for level in
        [Level::Full, Level::None].into_iter().take(if seed.is_multiple_of(5) { 2 } else { 1 })
    {
        let found = std::panic::catch_unwind(|| outcome(&program, Mode::Jit(level))).ok();
        assert_eq!(found.as_ref(), Some(&expected), "seed {seed}, {dialect}, {level:?}:\n{source}");
    }
    expected.0
}

/// How a run ended, where if that was an error, and what it printed.
fn outcome(program: &Program, mode: Mode) -> (Stop, Option<u32>, String) {
    let console = Console::scripted(REPLIES.repeat(100).as_bytes(), 72);
    let (dialect, image) = (program.dialect.runtime, program.image.clone());
    let mut runtime = start::begin(dialect, image, Options::default(), console);
    let stop = execute(program, mode, &mut runtime).unwrap();
    let position = matches!(stop, Stop::Error(_)).then_some(runtime.position);
    (stop, position, String::from_utf8_lossy(runtime.console.transcript()).into())
}
