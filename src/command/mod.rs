//! The command line. Each subcommand is a clap `Args` with a `run` that returns an [`Outcome`].

mod check;
mod list;
mod manual;
mod run;
mod run_options;
mod source;

pub(crate) use run_options::RunOptions;
pub(crate) use source::dialect_parser;

use crate::{Failure, report};
use basicc_runtime::start;
use clap::{Parser, Subcommand};
use std::process::ExitCode;

/// A command's exit status, or why it could not do its job.
pub(crate) type Outcome = Result<u8, Failure>;

const EXAMPLES: &str = "\
Examples:
  basicc game.bas && ./game             Compile a program, and play it
  basicc run game.bas --seed 7          Run it at once, with repeatable random numbers
  basicc run trek.bas --dialect tiny    Run a Palo Alto Tiny BASIC program
  basicc check game.bas                 Look for typos
  basicc game.bas --emit asm            See the machine code
  basicc                                Type a program in at the OK prompt";

/// An exact, optimising compiler for the BASICs of the first microcomputers
#[derive(Parser)]
#[command(name = "basicc", version, after_help = EXAMPLES)]
#[command(args_conflicts_with_subcommands = true, args_override_self = true)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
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
    let outcome = match CommandLine::parse().command {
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
