//! How a run starts and ends, the same in an executable, the JIT and the interpreter.

use alloc::format;
use alloc::string::String;

use super::chain;
use super::excerpt::excerpt;
use crate::console::{Closed, Console, INTERRUPTED_STATUS, UNLIMITED_WIDTH};
use crate::options::{self, Options, Usage};
use crate::os::{self, Descriptor};
use crate::{Dialect, Image, Random, Runtime, Stop};
use basicc_numbers::mbf;

/// The exit status after END, STOP or the last line.
pub const SUCCESS: u8 = 0;
/// The exit status after a BASIC error, a refused source, or input that ends too soon.
pub const FAILURE: u8 = 1;
/// The exit status after a mistake on the command line.
pub const USAGE: u8 = 2;

/// The whole life of an executable, whose `arguments` begin with its name. Returns its exit status.
pub fn main(
    arguments: &[&[u8]],
    dialect: &'static Dialect,
    image: Image,
    run: impl FnOnce(&mut Runtime) -> Stop,
) -> u8 {
    let Some((path, arguments)) = arguments.split_first() else { return USAGE };
    let name = String::from_utf8_lossy(path);
    let options = match Options::parse(arguments.iter().copied()) {
        Ok(options) => Options { home: Some(chain::home(path)), ..options },
        Err(usage) => return answer(usage, &name, &image.name),
    };
    let console = Console::process(&options);
    let mut runtime = begin(dialect, image, options, console);
    let stop = run(&mut runtime);
    let stop = match wind_up(&mut runtime, stop) {
        Stop::Chain => chain::replace_process(&mut runtime, arguments),
        stop => stop,
    };
    conclude(&mut runtime, stop)
}

/// Sets up a run on `console`: its width, its capitals and its random numbers.
pub fn begin(
    dialect: &'static Dialect,
    image: Image,
    options: Options,
    mut console: Console,
) -> Runtime {
    let usual_width = if dialect.width == 0 { UNLIMITED_WIDTH } else { dialect.width.into() };
    console.width = options.width.unwrap_or(usual_width);
    let is_played = console.is_interactive();
    let seed = options.seed.map(u64::from).or_else(|| is_played.then(os::now));
    let mut runtime = Runtime::new(dialect, image, options, console);
    choose_capitals(&mut runtime);
    runtime.seed = seed.filter(|&seed| seed != 0);
    if let Some(seed) = runtime.seed {
        runtime.random = Random::new(mbf::Random::seeded(dialect.version, seed));
    }
    runtime
}

/// Decides, for the program that `runtime` now holds, whether replies are raised to capitals.
pub fn choose_capitals(runtime: &mut Runtime) {
    let suits = || runtime.console.is_interactive() && !has_lower_case(&runtime.image);
    runtime.console.capitals = runtime.options.capitals.unwrap_or_else(suits);
}

/// Prints what the original printed for `stop`, closes files and flushes. Returns how the run
/// ended after all: a program that ended well can still fail here.
pub fn wind_up(runtime: &mut Runtime, stop: Stop) -> Stop {
    let announced = match stop {
        Stop::Break | Stop::Error(_) => (runtime.dialect.announce)(runtime, stop),
        _ => Ok(()),
    };
    let flushed = runtime.console.flush();
    let finished = announced.and(runtime.finish_parts());
    let outcome = finished.and(flushed.and(runtime.console.restore()).map_err(Stop::from));
    match (stop, outcome) {
        (Stop::End | Stop::Break | Stop::Chain, Err(failure)) => failure,
        _ => stop,
    }
}

/// Explains on standard error a run that went wrong, and returns the exit status.
pub fn conclude(runtime: &mut Runtime, stop: Stop) -> u8 {
    if runtime.console.column > 0 && Descriptor::OUTPUT.is_terminal() {
        let _ = runtime.console.new_line();
    }
    match explanation(runtime, stop) {
        Some(text) => {
            os::report(&text);
            FAILURE
        }
        None if stop == Stop::Closed(Closed::Interrupted) => INTERRUPTED_STATUS,
        None => SUCCESS,
    }
}

/// What went wrong in plain words, with the source line; `None` if nothing did.
pub fn explanation(runtime: &Runtime, stop: Stop) -> Option<String> {
    let message = match stop {
        Stop::End | Stop::Break | Stop::Closed(Closed::Interrupted) => return None,
        Stop::Closed(Closed::Output) => {
            // The reader of a pipe has all that it wants: that is no failure.
            let error = runtime.console.output_error().filter(|&e| e != os::Error::BROKEN_PIPE)?;
            return Some(format!("error: cannot write the output: {error}\n"));
        }
        Stop::Closed(Closed::EndOfInput) => "input ended while the program waited for more".into(),
        Stop::Failed | Stop::Chain => runtime.remark.clone(),
        Stop::Error(error) => {
            let meaning = (runtime.dialect.meaning)(error);
            let meaning = meaning.map_or_else(|| format!("error number {}", error.0), Into::into);
            match runtime.remark.as_str() {
                "" => meaning,
                remark => format!("{meaning}: {remark}"),
            }
        }
    };
    Some(format!("error: {message}\n{}", excerpt(&runtime.image, runtime.position)))
}

/// Answers arguments that start no run of the executable `name`, which was built from `source`.
fn answer(usage: Usage, name: &str, source: &str) -> u8 {
    let mistake = match usage {
        Usage::Help => {
            let written = Descriptor::OUTPUT.write(options::help(name).as_bytes());
            return if written.is_ok() { SUCCESS } else { FAILURE };
        }
        Usage::CompileTime(flag) => format!(
            "'{flag}' adds code to the program, so it is given when compiling:\n\n  \
             basicc {source} {flag} -o {name}\n  basicc run {source} {flag}"
        ),
        Usage::Mistake(mistake) => mistake,
    };
    os::report(&format!("error: {mistake}\n\nFor more information, try '--help'.\n"));
    USAGE
}

/// Whether a string or a DATA item has a small letter, so that the program may expect some.
fn has_lower_case(image: &Image) -> bool {
    image.lines.iter().any(|&line| {
        let text = image.text_of(line);
        let data = text.windows(4).position(|word| word.eq_ignore_ascii_case(b"DATA"));
        let strings = text.split(|&byte| byte == b'"').skip(1).step_by(2);
        strings.chain(data.map(|start| &text[start + 4..])).flatten().any(u8::is_ascii_lowercase)
    })
}
