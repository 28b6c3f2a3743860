//! Takes arguments in any natural order, and says where a misplaced one belongs.

use basicc_runtime::options::FLAGS;
use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Arg, Command};
use std::ffi::OsString;

/// The process's arguments with the subcommand first, wherever it stood, as clap needs it.
/// At a terminal, nothing but options of the prompt's means the prompt.
pub fn arranged(root: &Command, mut arguments: Vec<OsString>, is_terminal: bool) -> Vec<OsString> {
    let Words { operands, options } = Words::of(root, &arguments);
    let is_command = |&&index: &&usize| {
        arguments[index] == "help" || root.find_subcommand(&arguments[index]).is_some()
    };
    let suits_prompt = |option: &String| owners(root, option).any(|(name, _)| name == "repl");
    if let Some(&index) = operands.iter().take(2).find(is_command) {
        arguments[1..=index].rotate_right(1);
    } else if is_terminal && operands.is_empty() && options.iter().all(suits_prompt) {
        arguments.insert(arguments.len().min(1), "repl".into());
    }
    arguments
}

/// Clap's complaint about `arguments`, or a better one where its own would mislead.
pub fn reworded(root: &mut Command, arguments: &[OsString], mistake: clap::Error) -> clap::Error {
    let context = |kind| mistake.get(kind).map(ContextValue::to_string);
    let kind = mistake.kind();
    let message = match kind {
        // After a file, or a misspelt command, clap takes any further word for a subcommand.
        ErrorKind::ArgumentConflict => context(ContextKind::InvalidSubcommand).map(|word| {
            let commands: Vec<_> = root.get_subcommands().map(Command::get_name).collect();
            format!(
                "unexpected argument '{word}': give one FILE, or start with a command\n  \
                 [commands: {}]",
                commands.join(", ")
            )
        }),
        ErrorKind::UnknownArgument => {
            let command = arguments.get(1).and_then(|word| root.find_subcommand(word));
            let command = command.map_or("build", Command::get_name);
            context(ContextKind::InvalidArg).and_then(|option| misplaced(root, command, &option))
        }
        ErrorKind::MissingRequiredArgument => context(ContextKind::InvalidArg)
            .filter(|missing| missing.starts_with("<FILE>"))
            .map(|_| "no FILE is given: name one, or `-` for standard input".into()),
        _ => None,
    };
    message.map_or(mistake, |message| root.error(kind, message))
}

/// The arguments, less the program's name and the values of options.
#[derive(Default)]
struct Words {
    /// Where the files and the subcommand are, up to any `--`.
    operands: Vec<usize>,
    /// The options, each without its value.
    options: Vec<String>,
}

impl Words {
    fn of(root: &Command, arguments: &[OsString]) -> Self {
        let mut words = Self::default();
        let mut rest = arguments.iter().map(|word| word.to_string_lossy()).enumerate().skip(1);
        while let Some((index, word)) = rest.next() {
            if word == "-" || !word.starts_with('-') {
                words.operands.push(index);
                continue;
            }
            words.options.push(word.split('=').next().unwrap_or_default().into());
            if word == "--" {
                break;
            }
            if owners(root, &word).any(|(_, option)| takes_value(option)) {
                rest.next();
            }
        }
        words
    }
}

fn takes_value(option: &Arg) -> bool {
    option.get_num_args().map_or(option.get_action().takes_values(), |count| count.takes_values())
}

/// The subcommands that take the option spelt `word`, each with its definition of it.
fn owners<'a>(root: &'a Command, word: &'a str) -> impl Iterator<Item = (&'a str, &'a Arg)> {
    let is_meant = move |option: &&Arg| {
        option.get_long().is_some_and(|long| word == format!("--{long}"))
            || option.get_short().is_some_and(|short| word == format!("-{short}"))
    };
    root.get_subcommands().filter_map(move |command| {
        Some((command.get_name(), command.get_arguments().find(is_meant)?))
    })
}

/// Says what does take an option that `command` does not.
fn misplaced(root: &Command, command: &str, option: &str) -> Option<String> {
    let names: Vec<_> = owners(root, option).map(|(name, _)| name).collect();
    if names.is_empty() || names.contains(&command) {
        return None;
    }
    let is_run_time = FLAGS.iter().any(|flag| option.strip_prefix("--") == Some(flag.name));
    let takers = match is_run_time && command == "build" {
        true => "the executable when you start it, or to `basicc run`".into(),
        false => format!("`basicc {}`", names.join("` or `basicc ")),
    };
    Some(format!("'{option}' is not an option of `basicc {command}`: give it to {takers}"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use clap::CommandFactory;

    #[test]
    fn the_subcommand_comes_to_the_front() {
        for (typed, meant) in [
            ("--dialect tiny run p", "run --dialect tiny p"),
            ("-O0 --seed=1 --capitals run p", "run -O0 --seed=1 --capitals p"),
            ("p --strict check", "check p --strict"),
            ("p -o run", "p -o run"),
            ("-- run", "-- run"),
            ("check run", "check run"),
            ("help run", "help run"),
            ("", "repl"),
            ("--dialect tiny", "repl --dialect tiny"),
            ("--help", "--help"),
            ("-o p", "-o p"),
        ] {
            let words = |line: &str| -> Vec<OsString> {
                ["basicc"].into_iter().chain(line.split_whitespace()).map(Into::into).collect()
            };
            let root = crate::command::CommandLine::command();
            assert_eq!(arranged(&root, words(typed), true), words(meant));
        }
    }
}
