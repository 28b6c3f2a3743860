//! The command line. Each subcommand is a clap `Args` with a `run` that returns an exit status.

mod arguments;
mod build;
mod check;
mod directory;
mod list;
mod manual;
mod output;
mod run;
mod run_options;
mod source;

pub(crate) use run_options::RunOptions;
pub(crate) use source::dialect_parser;

use crate::{Failure, report};
use basicc_runtime::run::start;
use clap::{CommandFactory, Parser, Subcommand};
use std::io::IsTerminal;
use std::process::ExitCode;

/// A command's exit status, or why it could not do its job.
pub(crate) type Outcome = Result<u8, Failure>;

const EXAMPLES: &str = "\
Examples:
  basicc game.bas && ./game             Compile a program, and play it
  basicc run game.bas --seed 7          Run it at once, with repeatable random numbers
  basicc run trek.bas --dialect tiny    Run a Palo Alto Tiny BASIC program
  basicc check game.bas                 Look for typos
  basicc list games.dsk                 See what is on a disk image
  basicc run games.dsk:CHESS            Run a program from it
  basicc game.bas --emit asm            See the machine code
  basicc                                Type a program in at the OK prompt";

#[derive(Parser)]
#[command(name = "basicc", version, about, long_about = None, after_help = EXAMPLES)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
#[command(args_override_self = true, arg_required_else_help = true)]
struct CommandLine {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    build: build::Build,
}

#[derive(Subcommand)]
enum Command {
    Build(build::Build),
    Run(run::Run),
    Check(check::Check),
    Repl(crate::repl::Repl),
    List(list::List),
    Boot(crate::machine::Boot),
    Asm(crate::machine::Asm),
    Completions(manual::Completions),
    Man(manual::Man),
}

/// Does what the process's arguments say.
pub fn main() -> ExitCode {
    let (mut root, is_terminal) = (CommandLine::command(), std::io::stdin().is_terminal());
    let arguments = arguments::arranged(&root, std::env::args_os().collect(), is_terminal);
    let CommandLine { command, build } = CommandLine::try_parse_from(&arguments)
        .unwrap_or_else(|mistake| arguments::reworded(&mut root, &arguments, mistake).exit());
    let outcome = match command.unwrap_or(Command::Build(build)) {
        Command::Build(command) => command.run(),
        Command::Run(command) => command.run(),
        Command::Check(command) => command.run(),
        Command::Repl(command) => command.run(),
        Command::List(command) => command.run(),
        Command::Boot(command) => command.run(),
        Command::Asm(command) => command.run(),
        Command::Completions(command) => command.run(),
        Command::Man(command) => command.run(),
    };
    outcome.unwrap_or_else(failed).into()
}

/// Tells of a failure, and returns the exit status for it.
fn failed(failure: Failure) -> u8 {
    if let Failure::Message(message) = failure {
        report::show_error(&message);
    }
    start::FAILURE
}
